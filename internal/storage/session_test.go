package storage

import (
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func expectLogged(t *testing.T, db *DB, identity string, want bool) {
	t.Helper()
	if got, err := db.Logged(identity); got != want || err != nil {
		t.Errorf("Logged(%q) = %v, %v", identity, got, err)
	}
}

func TestOnlyAFinishedRecordingIsLogged(t *testing.T) {
	db := newLog(t)
	session := begin(t, db, Source{Identity: "a"})
	expectLogged(t, db, "a", false)
	must(t, session.Finish())
	expectLogged(t, db, "a", true)
	expectLogged(t, db, "b", false)
	must(t, begin(t, db, Source{}).Finish())
	expectLogged(t, db, "", false)
}

func TestBeginReplacesOnlyAnUnfinishedRunOfTheSameRecording(t *testing.T) {
	db := newLog(t)
	must(t, begin(t, db, Source{Identity: "a"}, message("whole")).Finish())
	begin(t, db, Source{Identity: "b"}, message("other"))
	begin(t, db, Source{}, message("live"))
	begin(t, db, Source{}, message("live again"))
	replaced := begin(t, db, Source{Identity: "a"}, message("interrupted"))
	begin(t, db, Source{Identity: "a"}, message("again"))

	expectFault(t, replaced.Add([]Entry{message("late")}), fs.ErrNotExist, db.path)
	expectFault(t, replaced.Finish(), fs.ErrNotExist, db.path)
	expect(t, db, Query{OldestFirst: true}, "whole", "other", "live", "live again", "again")
	var stored int
	must(t, db.pool.QueryRow("SELECT count(*) FROM events").Scan(&stored))
	if stored != 5 {
		t.Errorf("%d events are stored, want 5", stored)
	}
}

func heardAt(key string, seconds ...time.Duration) []Entry {
	var entries []Entry
	for _, s := range seconds {
		entries = append(entries, Entry{Kind: "pdu", T: s * time.Second, RepeatKey: key, RepeatGap: 5 * time.Second})
	}
	return entries
}

// run is a row's first and last second, and its count.
type run struct{ First, Last, Repeats int }

func expectRuns(t *testing.T, db *DB, want ...run) {
	t.Helper()
	var got []run
	for _, row := range search(t, db, Query{Kinds: []string{"pdu"}, OldestFirst: true}) {
		got = append(got, run{int(row.At.Sub(noon).Seconds()), int(row.LastAt.Sub(noon).Seconds()), row.Repeats})
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestRepeatsAreCountedHoweverTheyAreBatched(t *testing.T) {
	for name, c := range map[string]struct {
		entries []Entry
		want    []run
	}{
		"the gap runs from the last": {heardAt("a", 0, 5, 10), []run{{0, 10, 3}}},
		"silence starts a new row":   {heardAt("a", 0, 1, 7, 8), []run{{0, 1, 2}, {7, 8, 2}}},
		"no key":                     {heardAt("", 0, 0), []run{{0, 0, 1}, {0, 0, 1}}},
		"slightly out of order":      {heardAt("a", 0, 3, 2), []run{{0, 3, 3}}},
		"two keys":                   {slices.Concat(heardAt("a", 0), heardAt("b", 1), heardAt("a", 2)), []run{{0, 2, 2}, {1, 1, 1}}},
	} {
		t.Run(name, func(t *testing.T) {
			for _, size := range []int{1, 2, 100} {
				db := newLog(t)
				session := begin(t, db, Source{Start: noon})
				for batch := range slices.Chunk(c.entries, size) {
					must(t, session.Add(batch))
				}
				expectRuns(t, db, c.want...)
			}
		})
	}
}

func TestRepeatsStayInTheirSession(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{Start: noon}, heardAt("a", 0)...)
	begin(t, db, Source{Start: noon}, heardAt("a", 1)...)
	expectRuns(t, db, run{0, 0, 1}, run{1, 1, 1})
}

func TestAFloodOfKeysIsBoundedAndSparesASteadyBeacon(t *testing.T) {
	var m beacons
	m.remember("steady", beacon{row: 1})
	for i := range 10 * beaconsPerGeneration {
		m.remember(strconv.Itoa(i), beacon{})
		if i%1000 == 0 {
			b, known := m.recall("steady")
			if !known || b.row != 1 {
				t.Fatalf("forgotten after %d keys", i)
			}
			m.remember("steady", b)
		}
	}
	if held := len(m.recent) + len(m.older); held > 2*beaconsPerGeneration {
		t.Errorf("%d keys are held", held)
	}
}

func TestABatchThatFillsTheDiskCanBeRetried(t *testing.T) {
	db := newLog(t)
	db.pool.SetMaxOpenConns(1) // The page limit belongs to a connection.
	session := begin(t, db, Source{Start: noon}, heardAt("old", 0)...)
	batch := slices.Concat(heardAt("old", 1), heardAt("new", 2, 3), []Entry{message(strings.Repeat("x", 1<<20))})

	_, err := db.pool.Exec("PRAGMA max_page_count = 100")
	must(t, err)
	expectFault(t, session.Add(batch), ErrFull, db.path)
	expectRuns(t, db, run{0, 0, 1})

	_, err = db.pool.Exec("PRAGMA max_page_count = 100000")
	must(t, err)
	must(t, session.Add(batch))
	expectRuns(t, db, run{0, 1, 2}, run{2, 3, 2})
}

func TestSearchesSeeOnlyWholeBatches(t *testing.T) {
	const batches, size = 50, 10
	db := newLog(t)
	session := begin(t, db, Source{})
	var writer sync.WaitGroup
	defer writer.Wait()
	writer.Go(func() {
		for range batches {
			if err := session.Add(slices.Repeat([]Entry{message("m")}, size)); err != nil {
				t.Error(err)
			}
		}
	})
	for range batches {
		if seen := len(search(t, db, Query{})); seen%size != 0 {
			t.Errorf("saw %d rows", seen)
		}
	}
	writer.Wait()
	expect(t, db, Query{}, slices.Repeat([]string{"m"}, batches*size)...)
}
