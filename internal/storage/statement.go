package storage

import (
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"

	"pdtdesk/internal/fault"
)

// maxWords keeps a pasted page of text within SQLite's limit on the depth of an expression.
const maxWords = 500

// CROSS JOIN keeps sessions as the outer loop. Each one's events then come from an index in
// order, so nothing is sorted and a page costs the same however long the log is.
const selectRows = `SELECT s.id, e.t_ns, e.id, e.last_t_ns, e.kind, e.repeats, e.json, s.start_us, s.source, s.simulated,
	EXISTS (SELECT 1 FROM speech WHERE event = e.id)
	FROM sessions s CROSS JOIN events e WHERE e.session = s.id`

// parameters collects the values of a statement.
type parameters []any

// bind adds a value and returns its placeholder, which may be used many times.
func (p *parameters) bind(value any) string {
	*p = append(*p, value)
	return fmt.Sprintf("?%d", len(*p))
}

// statement returns q as SQL. Nothing that the user typed is in the text.
func (q Query) statement() (string, []any, error) {
	words := distinct(strings.Fields(fold(q.Text)))
	if len(words) > maxWords {
		return "", nil, fault.New(fs.ErrInvalid, "a search can have at most %d words", maxWords)
	}

	var args parameters
	terms := []string{selectRows}
	if q.Simulated != nil {
		terms = append(terms, "s.simulated = "+args.bind(*q.Simulated))
	}
	if q.Before != nil {
		terms = append(terms, following(args.bind(q.Before.ID), q.OldestFirst))
	}
	for _, word := range words {
		terms = append(terms, "instr(e.search, "+args.bind(word)+") > 0")
	}
	statement := strings.Join(terms, " AND ")

	// SQLite merges a UNION ALL in order. With IN it would sort, or pass over every other kind.
	if len(q.Kinds) > 0 {
		var selects []string
		for _, kind := range distinct(q.Kinds) {
			selects = append(selects, statement+" AND e.kind = "+args.bind(kind))
		}
		statement = strings.Join(selects, " UNION ALL ")
	}

	if q.OldestFirst {
		statement += " ORDER BY 1, 2, 3"
	} else {
		statement += " ORDER BY 1 DESC, 2 DESC, 3 DESC"
	}
	if q.Limit > 0 {
		statement += " LIMIT " + args.bind(q.Limit)
	}
	return statement, args, nil
}

// following is the condition for rows that come after the one with the given id. It is written as
// a bound on sessions and a bound on each one's events, so that both can seek in an index.
func following(id string, oldestFirst bool) string {
	beyond, noBound := "<", int64(math.MaxInt64)
	if oldestFirst {
		beyond, noBound = ">", math.MinInt64
	}
	session := "(SELECT session FROM events WHERE id = " + id + ")"
	t := "(SELECT t_ns FROM events WHERE id = " + id + ")"
	return fmt.Sprintf("s.id %[1]s= %[2]s AND (e.t_ns, e.id) %[1]s (iif(s.id = %[2]s, %[3]s, %[4]d), %[5]s)",
		beyond, session, t, noBound, id)
}

func distinct(values []string) []string { return slices.Compact(slices.Sorted(slices.Values(values))) }
