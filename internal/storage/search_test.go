package storage

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

func TestWordsAreLiteralSubstrings(t *testing.T) {
	const (
		chinese = "应急通信 ＳＯＳ １２０"
		aloha   = "C_ALOHA 382.0875"
		near    = "CXALOHA 382x0875"
		marks   = `100% it's "done" \ Émile`
		broken  = "bad\xff\x00tail"
	)
	db := newLog(t)
	begin(t, db, Source{}, message(chinese), message(aloha), message(near), message(marks), message(broken))
	for text, want := range map[string][]string{
		" \t":         {chinese, aloha, near, marks, broken},
		"急":           {chinese},
		"通信\u3000应急":  {chinese},
		"急应":          nil,
		"sos 120":     {chinese},
		"ｃ＿ａｌｏｈａ":     {aloha},
		"382.0875":    {aloha},
		"_":           {aloha},
		"0875 Aloha":  {aloha, near},
		"aloha sos":   nil,
		"aloha OR 应急": nil,
		"%":           {marks},
		"'":           {marks},
		`"done"`:      {marks},
		`\`:           {marks},
		"éMILE":       {marks},
		"*":           nil,
		"?1":          nil,
		"tail":        {broken},
		"\xff":        {broken},
	} {
		expect(t, db, Query{Text: text, OldestFirst: true}, want...)
	}
}

func TestTheLongestSearch(t *testing.T) {
	var text string
	for i := range maxWords {
		text += strconv.Itoa(i) + " "
	}
	db := newLog(t)
	begin(t, db, Source{}, message(text))
	expect(t, db, Query{Text: text, Kinds: []string{"call", "message"}}, text)
	if err := db.Search(t.Context(), Query{Text: text + "more"}, nil); !errors.Is(err, fs.ErrInvalid) {
		t.Error(err)
	}
}

func TestPagesAgreeWithAPlainSortAndFilter(t *testing.T) {
	type stored struct {
		Entry
		session   int
		simulated bool
	}
	kinds := []string{"call", "message", "pdu"}
	db := newLog(t)
	seeded.Check(t, func(r *rapid.T) {
		_, err := db.pool.Exec("DELETE FROM sessions")
		must(t, err)
		// Later sessions start earlier by the clock, and all are added to in turn.
		simulated := rapid.SliceOfN(rapid.Bool(), 1, 3).Draw(r, "simulated")
		var sessions []*Session
		for i, s := range simulated {
			sessions = append(sessions, begin(t, db, Source{Simulated: s, Start: noon.AddDate(0, 0, -i)}))
		}
		var all []stored
		for i := range rapid.IntRange(0, 30).Draw(r, "entries") {
			session := rapid.IntRange(0, len(sessions)-1).Draw(r, "session")
			e := message(strconv.Itoa(i))
			e.Kind, e.T = rapid.SampledFrom(kinds).Draw(r, "kind"), time.Duration(rapid.IntRange(-1, 3).Draw(r, "t"))
			must(t, sessions[session].Add([]Entry{e}))
			all = append(all, stored{e, session, simulated[session]})
		}
		q := Query{
			Text:        rapid.SampledFrom([]string{"", "1"}).Draw(r, "text"),
			Kinds:       rapid.SliceOfN(rapid.SampledFrom(kinds), 0, 3).Draw(r, "kinds"),
			Simulated:   rapid.Ptr(rapid.Bool(), true).Draw(r, "only simulated"),
			Limit:       rapid.IntRange(0, 4).Draw(r, "limit"),
			OldestFirst: rapid.Bool().Draw(r, "oldest first"),
		}

		slices.SortStableFunc(all, func(a, b stored) int { return cmp.Or(a.session-b.session, int(a.T-b.T)) })
		if !q.OldestFirst {
			slices.Reverse(all)
		}
		var want, got []string
		for _, s := range all {
			if strings.Contains(s.Search, q.Text) && (len(q.Kinds) == 0 || slices.Contains(q.Kinds, s.Kind)) &&
				(q.Simulated == nil || *q.Simulated == s.simulated) {
				want = append(want, s.Search)
			}
		}
		for page := search(t, db, q); len(page) > 0 && len(got) <= len(all); page = search(t, db, q) {
			if q.Limit > 0 && len(page) > q.Limit {
				r.Fatalf("a page of %d rows", len(page))
			}
			got, q.Before = append(got, texts(page)...), &page[len(page)-1]
		}
		if !slices.Equal(got, want) {
			r.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestNothingFollowsARemovedRow(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{}, message("older"))
	begin(t, db, Source{Identity: "a"}, message("interrupted"))
	removed := search(t, db, Query{})[0]
	begin(t, db, Source{Identity: "a"}, message("again"))
	expect(t, db, Query{Before: &removed})
}

// The plan, unlike a stopwatch, shows on any machine that a page does not cost the whole log.
func TestPagesSeekAndNeverSort(t *testing.T) {
	db := newLog(t)
	for _, kinds := range [][]string{nil, {"call"}, {"call", "message"}} {
		for _, q := range []Query{
			{}, {OldestFirst: true}, {Since: noon, Until: noon, Simulated: new(true)},
			{Before: &Row{ID: 1}}, {Before: &Row{ID: 1}, OldestFirst: true},
		} {
			q.Kinds, q.Limit = kinds, 100
			plan := planOf(t, db, q)
			if strings.Contains(plan, "TEMP B-TREE") || strings.Contains(plan, "SCAN e") ||
				q.Before != nil && !strings.Contains(plan, "AND t_ns") ||
				strings.Count(plan, "events_by_kind") != len(kinds) {
				t.Errorf("%+v:\n%s", q, plan)
			}
		}
	}
}

func planOf(t *testing.T, db *DB, q Query) string {
	statement, args := q.orderedStatement()
	rows, err := db.pool.Query("EXPLAIN QUERY PLAN "+statement, args...)
	must(t, err)
	defer rows.Close()
	var steps []string
	for rows.Next() {
		var step string
		must(t, rows.Scan(new(int), new(int), new(int), &step))
		steps = append(steps, step)
	}
	must(t, rows.Err())
	return strings.Join(steps, "\n")
}

func TestASearchCanBeStopped(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{}, message("a"), message("b"), message("c"))

	enough, calls := errors.New("enough"), 0
	err := db.Search(t.Context(), Query{}, func(Row) error { calls++; return enough })
	if !errors.Is(err, enough) || calls != 1 {
		t.Errorf("%v after %d rows", err, calls)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := db.Search(ctx, Query{}, func(Row) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}
