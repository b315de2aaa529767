package storage

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"
)

const (
	benchRows, benchSessions = 1_000_000, 20
	benchStep                = time.Second
	// benchPage is the Log screen's.
	benchPage    = 200
	searchTarget = 100 * time.Millisecond
)

// trafficEntry is shaped like what the monitor logs of 2,000 radios: nearly all signalling, with
// bytes that never repeat. Only the first entry has the party 7 and the character 鑫.
func trafficEntry(random *rand.Rand, i int) Entry {
	src, dst := 1048577+random.Uint32N(2000), 1048577+random.Uint32N(100)
	kind, words := "pdu", fmt.Sprintf("channel %d slot 1 TV_GRANT 信道 时隙 %012x%012x", random.IntN(16), random.Uint64()>>16, random.Uint64()>>16)
	switch {
	case i == 0:
		kind, words, src = "message", "message 消息 鑫", 7
	case i%50 == 0:
		text := make([]rune, 20)
		for j := range text {
			text[j] = '一' + random.Int32N(3000)
		}
		kind, words = "message", "message 消息 "+string(text)
	case i%10 == 0:
		kind, words = "call", fmt.Sprintf("%.1f s group call 组呼", 60*random.Float64())
	}
	from, to := src+31771623, dst+31872323
	return Entry{
		Kind: kind, T: time.Duration(i%(benchRows/benchSessions)) * benchStep, Freq: 382087500, Src: src, Dst: dst,
		Search: fmt.Sprint(words, " ", from, to, " 382.0875 MHz ", src, dst),
		JSON: fmt.Appendf(nil, `{"event":%q,"t":%d,"freq":382087500,"slot":1,"colour":1,"check":"ok","src":%d,"dst":%d,"src_number":"%d","dst_number":"%d",`+
			`"summary":%q,"fields":{"channel":7,"slot":1,"late_entry":false,"emergency":false,"offset":false,"src":%[3]d,"dst":%[4]d}}`, kind, i, src, dst, from, to, words),
	}
}

func benchTime(row int) time.Time { return noon.Add(time.Duration(row) * benchStep) }

func millionRows(b *testing.B) *DB {
	db, random, started := newLog(b), rand.New(rand.NewPCG(1, 2)), time.Now()
	var session *Session
	var batch []Entry
	for i := range benchRows {
		if i%(benchRows/benchSessions) == 0 {
			session = begin(b, db, Source{Start: benchTime(i)})
		}
		if batch = append(batch, trafficEntry(random, i)); len(batch) == 2000 {
			must(b, session.Add(batch))
			batch = batch[:0]
		}
	}
	for id := int64(500); id < benchRows; id += 1000 {
		must(b, db.SetNote(id, "已核实 checked"))
	}
	info, err := os.Stat(db.path)
	must(b, err)
	fmt.Printf("%d rows, %d MB, written in %.0f s\n", benchRows, info.Size()>>20, time.Since(started).Seconds())
	return db
}

// BenchmarkSearch takes the Log screen's page from a million rows, and fails if the median misses the target.
func BenchmarkSearch(b *testing.B) {
	db := millionRows(b)
	for _, c := range []struct {
		name string
		q    Query
		want int
	}{
		{"first page", Query{}, benchPage},
		{"page near the end", Query{Before: &Row{ID: 1000}}, benchPage},
		{"kind", Query{Kinds: []string{"message", "position"}}, benchPage},
		{"time range", Query{Since: benchTime(1000), Until: benchTime(1100)}, 100},
		{"common word", Query{Text: "grant"}, benchPage},
		{"common word near the end", Query{Text: "grant", Before: &Row{ID: 1000}}, benchPage},
		{"scattered character", Query{Text: "丁"}, -1},
		{"rare character", Query{Text: "鑫"}, 1},
		{"word of notes", Query{Text: "核"}, benchPage},
		{"absent word", Query{Text: "nothing"}, 0},
		{"absent number", Query{Text: "3282099999"}, 0},
		{"rare bytes", Query{Text: "abcde"}, -1},
		{"short bytes", Query{Text: "abcd"}, benchPage},
		{"common words never together", Query{Text: "grant 组呼"}, 0},
		{"party", Query{Parties: []string{"32821200"}}, benchPage},
		{"rare party", Query{Parties: []string{"7"}}, 1},
		{"all filters", Query{Text: "组", Kinds: []string{"call"}, Parties: []string{"32821200"}, Since: noon, Until: benchTime(900_000)}, -1},
	} {
		b.Run(c.name, func(b *testing.B) {
			c.q.Limit = benchPage
			var times []time.Duration
			for b.Loop() {
				started := time.Now()
				// A want of -1 is some, but less than a page, so that the whole log is searched.
				if got := len(search(b, db, c.q)); got != c.want && (c.want >= 0 || got == 0 || got == benchPage) {
					b.Fatalf("%d rows, want %d", got, c.want)
				}
				times = append(times, time.Since(started))
			}
			slices.Sort(times)
			median := times[len(times)/2]
			b.ReportMetric(median.Seconds()*1000, "median-ms")
			b.ReportMetric(times[len(times)-1].Seconds()*1000, "worst-ms")
			if median >= searchTarget {
				b.Errorf("the median is %v, and the target is under %v", median, searchTarget)
			}
		})
	}
}
