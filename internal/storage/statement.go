package storage

import (
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"

	"pdtdesk/internal/fault"
)

// These keep a pasted page of text within SQLite's limit on the depth of an expression.
const maxWords, maxParties = 500, 100

const (
	selectColumns = `SELECT s.id, e.t_ns, e.id, e.last_t_ns, e.kind, e.repeats, e.json, s.start_us, s.source, s.simulated,
		EXISTS (SELECT 1 FROM speech WHERE event = e.id), ifnull(n.note, '')`
	joinNote    = " LEFT JOIN notes n ON n.event = e.id"
	joinSession = " CROSS JOIN sessions s ON s.id = e.session"

	// An entry's JSON holds the numbers of its parties after these.
	srcNumberKey, dstNumberKey = `"src_number":"`, `"dst_number":"`
)

// parameters collects the values of a statement, so that nothing that the user typed is in its text.
type parameters []any

// bind adds a value and returns its placeholder, which may be used many times.
func (p *parameters) bind(value any) string {
	*p = append(*p, value)
	return fmt.Sprintf("?%d", len(*p))
}

func (q Query) words() []string { return distinct(strings.Fields(fold(q.Text))) }

func (q Query) check() error {
	if len(q.words()) > maxWords {
		return fault.New(fs.ErrInvalid, "a search can have at most %d words", maxWords)
	}
	if len(q.Parties) > maxParties {
		return fault.New(fs.ErrInvalid, "a search can name at most %d parties", maxParties)
	}
	return nil
}

// orderedStatement is for a query with no text and no party. CROSS JOIN keeps sessions as the outer
// loop. Each one's events then come from an index in order, so nothing is sorted and a page costs
// the same however long the log is.
func (q Query) orderedStatement() (string, []any) {
	var args parameters
	index := "events_by_time"
	if len(q.Kinds) > 0 {
		index = "events_by_kind"
	}
	statement := selectColumns + " FROM sessions s CROSS JOIN events e INDEXED BY " + index + " ON e.session = s.id" + joinNote +
		" WHERE " + q.rowBounds(&args)

	// SQLite merges a UNION ALL in order. With IN it would sort, or pass over every other kind.
	if len(q.Kinds) > 0 {
		var selects []string
		for _, kind := range distinct(q.Kinds) {
			selects = append(selects, statement+" AND e.kind = "+args.bind(kind))
		}
		statement = strings.Join(selects, " UNION ALL ")
	}
	return statement + q.order(), args
}

// unindexedStatement chooses among the rows that the word index cannot answer for: the newest, and
// those with notes.
func (q Query) unindexedStatement() (string, []any) {
	var args parameters
	conditions := q.rowBounds(&args) + q.contents(&args)
	firstUnindexed := fmt.Sprintf("(SELECT indexed_blocks * %d FROM log_state)", blockRows)
	return selectColumns + " FROM events e NOT INDEXED" + joinSession + joinNote + " WHERE e.id >= " + firstUnindexed + " AND " + conditions +
		" UNION ALL " + selectColumns + " FROM notes n CROSS JOIN events e ON e.id = n.event" + joinSession +
		" WHERE n.event < " + firstUnindexed + " AND " + conditions + q.order(), args
}

// listedStatement chooses among rows that the word index found. The caller sets the first two
// values: a JSON array of their ids, and their session.
func (q Query) listedStatement() (string, []any) {
	args := parameters{nil, nil}
	// Only the ids are sorted, so that no more than a page of whole rows is read.
	chosen := "SELECT s.id, e.t_ns, e.id AS chosen FROM json_each(?1) j CROSS JOIN events e ON e.id = j.value" + joinSession + joinNote +
		" WHERE s.id = ?2 AND n.event IS NULL AND " + q.rowBounds(&args) + q.order()
	return selectColumns + " FROM (" + chosen + ") CROSS JOIN events e ON e.id = chosen" + joinSession + joinNote, args
}

// spanStatement chooses the spans that can hold rows of q, in its order.
func (q Query) spanStatement() (string, []any) {
	var args parameters
	front := "p.last_t_ns"
	if q.OldestFirst {
		front = "p.first_t_ns"
	}
	conditions := q.bounds(&args, "p.first_t_ns", "p.last_t_ns")
	q.Limit = 0
	return "SELECT s.id, " + front + ", p.block, p.first_id, p.last_id FROM sessions s CROSS JOIN word_spans p ON p.session = s.id WHERE " +
		conditions + q.order(), args
}

func (q Query) order() string {
	order := " ORDER BY 1 DESC, 2 DESC, 3 DESC"
	if q.OldestFirst {
		order = " ORDER BY 1, 2, 3"
	}
	if q.Limit > 0 {
		order += " LIMIT " + strconv.Itoa(q.Limit)
	}
	return order
}

// bounds is the condition on the sessions s, and on something of theirs that lasts from the time
// first to last. Each end has one bound, so that SQLite can seek to it in an index.
func (q Query) bounds(args *parameters, first, last string) string {
	conditions := []string{"1"}
	if q.Simulated != nil {
		conditions = append(conditions, "s.simulated = "+args.bind(*q.Simulated))
	}
	earliest, latest := strconv.Itoa(-math.MaxInt64), strconv.Itoa(math.MaxInt64)
	if !q.Since.IsZero() {
		earliest = "(" + args.bind(q.Since.UnixMicro()) + " - s.start_us) * 1000"
	}
	if !q.Until.IsZero() {
		latest = "(" + args.bind(q.Until.UnixMicro()) + " - s.start_us) * 1000 - 1"
	}
	if q.Before != nil {
		session, t := placeOf(args.bind(q.Before.ID))
		if q.OldestFirst {
			conditions = append(conditions, "s.id >= "+session)
			earliest = fmt.Sprintf("iif(s.id = %s, max(%s, %[3]s), %[3]s)", session, t, earliest)
		} else {
			conditions = append(conditions, "s.id <= "+session)
			latest = fmt.Sprintf("iif(s.id = %s, min(%s, %[3]s), %[3]s)", session, t, latest)
		}
	}
	return strings.Join(append(conditions, last+" >= "+earliest, first+" <= "+latest), " AND ")
}

// rowBounds is bounds for the events e, where the id parts those of the same time.
func (q Query) rowBounds(args *parameters) string {
	conditions := q.bounds(args, "e.t_ns", "e.t_ns")
	if q.Before == nil {
		return conditions
	}
	id, beyond := args.bind(q.Before.ID), "<"
	if q.OldestFirst {
		beyond = ">"
	}
	session, t := placeOf(id)
	return fmt.Sprintf("%s AND (s.id != %s OR e.t_ns != %s OR e.id %s %s)", conditions, session, t, beyond, id)
}

func placeOf(id string) (session, t string) {
	return "(SELECT session FROM events WHERE id = " + id + ")", "(SELECT t_ns FROM events WHERE id = " + id + ")"
}

// contents is what the word index answers, as more conditions on the events e and their notes n.
func (q Query) contents(args *parameters) string {
	var conditions, kinds, parties []string
	for _, kind := range q.Kinds {
		kinds = append(kinds, "e.kind = "+args.bind(kind))
	}
	for _, party := range q.Parties {
		parties = append(parties, fmt.Sprintf(
			"e.src != 0 AND (CAST(e.src AS TEXT) = %[1]s OR instr(e.json, %[2]s)) OR e.dst != 0 AND (CAST(e.dst AS TEXT) = %[1]s OR instr(e.json, %[3]s))",
			args.bind(party), args.bind(srcNumberKey+party+`"`), args.bind(dstNumberKey+party+`"`)))
	}
	for _, choices := range [][]string{kinds, parties} {
		if len(choices) > 0 {
			conditions = append(conditions, " AND ("+strings.Join(choices, " OR ")+")")
		}
	}
	for _, word := range q.words() {
		conditions = append(conditions, fmt.Sprintf(" AND (instr(e.search, %[1]s) OR instr(n.search, %[1]s))", args.bind(word)))
	}
	return strings.Join(conditions, "")
}

func distinct(values []string) []string { return slices.Compact(slices.Sorted(slices.Values(values))) }
