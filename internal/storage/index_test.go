package storage

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

// modelRow is what a plain reading of Query needs to know of a row.
type modelRow struct {
	Entry
	id      int64
	session int
	at      time.Time
	parties []string
	note    string
}

func (m modelRow) meets(q Query) bool {
	for word := range strings.FieldsSeq(q.Text) {
		if !strings.Contains(m.Search+" "+m.note, word) {
			return false
		}
	}
	return (len(q.Kinds) == 0 || slices.Contains(q.Kinds, m.Kind)) &&
		(len(q.Parties) == 0 || slices.ContainsFunc(q.Parties, func(party string) bool { return slices.Contains(m.parties, party) })) &&
		!m.at.Before(q.Since) && (q.Until.IsZero() || m.at.Before(q.Until)) && (q.Simulated == nil || *q.Simulated == (m.session == 1))
}

// modelLog fills two blocks and part of a third from sessions that take turns, out of time order.
func modelLog(t *testing.T) (db *DB, all []modelRow) {
	db = newLog(t)
	random := rand.New(rand.NewPCG(1, 2))
	starts := []time.Time{noon, noon.Add(-time.Minute), noon.Add(time.Minute)}
	var sessions []*Session
	for i, start := range starts {
		sessions = append(sessions, begin(t, db, Source{Start: start, Simulated: i == 1}))
	}
	for len(all) < 2*blockRows+500 {
		session := random.IntN(len(sessions))
		var batch []Entry
		for range 200 {
			e := Entry{
				Kind: []string{"call", "message", "pdu"}[random.IntN(3)], T: time.Duration(len(all)/20-random.IntN(100)) * time.Second,
				Src: random.Uint32N(30), Dst: 1 + random.Uint32N(30),
				Search: fmt.Sprintf("%c%c 9ab0%03xe x%d", '急'+random.IntN(20), '急'+random.IntN(20), random.IntN(4096), random.IntN(30)),
			}
			number := fmt.Sprint(100*(1+random.Uint32N(2)) + e.Dst)
			e.JSON = fmt.Appendf(nil, `{"dst_number":%q}`, number)
			parties := []string{number, fmt.Sprint(e.Dst)}
			if e.Src != 0 {
				parties = append(parties, fmt.Sprint(e.Src))
			}
			batch = append(batch, e)
			all = append(all, modelRow{e, int64(len(all) + 1), session, starts[session].Add(e.T), parties, ""})
		}
		must(t, sessions[session].Add(batch))
	}
	for i := 0; i < len(all); i += 97 {
		all[i].note = "注 x1"
		must(t, db.SetNote(all[i].id, all[i].note))
	}
	slices.SortStableFunc(all, func(a, b modelRow) int { return cmp.Or(a.session-b.session, cmp.Compare(a.T, b.T)) })
	return db, all
}

func drawQuery(r *rapid.T) Query {
	moment := rapid.Custom(func(r *rapid.T) time.Time {
		if rapid.Bool().Draw(r, "bounded") {
			return noon.Add(time.Duration(rapid.IntRange(-100, 500).Draw(r, "second")) * time.Second)
		}
		return time.Time{}
	})
	words := []string{"急", "急急", "注", "无", "x", "x1", "x29", "1", "ab", "0f3", "9ab01", "b00f3", "9ab00f3e", "9ab00f3f"}
	return Query{
		Text:        strings.Join(rapid.SliceOfN(rapid.SampledFrom(words), 0, 2).Draw(r, "words"), " "),
		Kinds:       rapid.SliceOfN(rapid.SampledFrom([]string{"call", "pdu", "cal"}), 0, 2).Draw(r, "kinds"),
		Parties:     rapid.SliceOfN(rapid.SampledFrom([]string{"1", "0", "01", "12", "112", "212"}), 0, 2).Draw(r, "parties"),
		Since:       moment.Draw(r, "since"),
		Until:       moment.Draw(r, "until"),
		Simulated:   rapid.Ptr(rapid.Bool(), true).Draw(r, "only simulated"),
		Limit:       rapid.SampledFrom([]int{0, 40, 700}).Draw(r, "limit"),
		OldestFirst: rapid.Bool().Draw(r, "oldest first"),
	}
}

func TestTheIndexAgreesWithAPlainFilterBeforeAndAfterPruning(t *testing.T) {
	db, all := modelLog(t)
	if blocks := countOf(t, db, "word_shelves WHERE shelf = 0"); blocks != 2 {
		t.Fatalf("%d blocks are indexed", blocks)
	}
	agree := func(r *rapid.T) {
		q := drawQuery(r)
		var want, got []int64
		for _, m := range all {
			if m.meets(q) {
				want = append(want, m.id)
			}
		}
		if !q.OldestFirst {
			slices.Reverse(want)
		}
		for page := search(t, db, q); len(page) > 0 && len(got) <= len(all); page = search(t, db, q) {
			if q.Limit > 0 && len(page) != min(q.Limit, len(want)-len(got)) {
				r.Fatalf("a page of %d rows", len(page))
			}
			for _, row := range page {
				got = append(got, row.ID)
			}
			q.Before = &page[len(page)-1]
		}
		if !slices.Equal(got, want) {
			r.Fatalf("got %d rows, want %d, or their order differs", len(got), len(want))
		}
	}
	seeded.Check(t, agree)

	oldest := noon.Add(150 * time.Second)
	must(t, db.SetRetention(1))
	_, err := db.Prune(t.Context(), oldest.AddDate(0, 0, 1), nil)
	must(t, err)
	all = slices.DeleteFunc(all, func(m modelRow) bool { return m.at.Before(oldest) && m.note == "" })
	seeded.Check(t, agree)
}

func TestTheMostPartiesOfASearch(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{}, Entry{Dst: maxParties, JSON: []byte("found")})
	var q Query
	for i := range maxParties {
		q.Parties = append(q.Parties, strconv.Itoa(i+1))
	}
	expect(t, db, q, "found")
	if q.Parties = append(q.Parties, "more"); db.Search(t.Context(), q, nil) == nil {
		t.Error("one more was accepted")
	}
}

func TestADamagedIndexIsReported(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{}, slices.Repeat([]Entry{message("word")}, blockRows)...)
	runSQL(t, db.path, "UPDATE word_shelves SET postings = x'7f00'")
	expectFault(t, db.Search(t.Context(), Query{Text: "word"}, func(Row) error { return nil }), ErrDamaged, db.path)
}

// Whatever a damaged shelf holds, reading it ends.
func FuzzShelf(f *testing.F) {
	words, postings := wordRows{"ab": {1, 300}, "b": {4095}}.encode()
	f.Add(words, postings)
	f.Fuzz(func(_ *testing.T, words, postings []byte) {
		for _, needle := range []string{"b", "\nb\n"} {
			new(rowSet).addMatches(words, postings, []byte(needle))
		}
	})
}
