package live

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

// numbered returns samples whose I and Q bytes spell their numbers.
func numbered(first, count int64) []byte {
	var cu8 []byte
	for i := first; i < first+count; i++ {
		cu8 = append(cu8, byte(i>>8), byte(i))
	}
	return cu8
}

// However writes, outages and reads interleave, samples read plus samples lost is the time of each sample.
func TestRingKeepsToTheClock(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		const rate = 1000
		var sent, accounted int64
		r := newRing(rate, 50*time.Millisecond, func() time.Time { return time.UnixMilli(sent) })
		write := func(t *rapid.T) {
			count := rapid.Int64Range(1, 130).Draw(t, "count")
			sent += count
			r.write(numbered(sent-count, count))
		}
		read := func(size int) int {
			iq := make([]complex64, size)
			n, lost := r.read(iq)
			accounted += lost
			if got, want := asBytes(iq[:n]), numbered(accounted, int64(n)); string(got) != string(want) {
				t.Fatalf("at %d read %v, want %v", accounted, got, want)
			}
			accounted += int64(n)
			return n
		}
		t.Repeat(map[string]func(*rapid.T){
			"write":  write,
			"read":   func(t *rapid.T) { read(rapid.IntRange(0, 60).Draw(t, "size")) },
			"outage": func(t *rapid.T) { r.pause(); sent += rapid.Int64Range(0, 500).Draw(t, "length") },
		})
		write(t)
		for read(60) > 0 {
			continue
		}
		if accounted != sent {
			t.Fatalf("accounted for %d of %d samples", accounted, sent)
		}
	})
}

func TestRingBoundsItsGaps(t *testing.T) {
	var clock int64
	r := newRing(1000, time.Second, func() time.Time { return time.UnixMilli(clock) })
	for range maxGaps + 10 {
		r.pause()
		clock += 5
		r.write(numbered(clock-1, 1))
	}
	_, overflowed := r.counts()
	n, lost := r.read(make([]complex64, 10))
	if len(r.gaps) > maxGaps || overflowed != 9 || n != 1 || lost != 10*4+9 {
		t.Errorf("%d gaps, %d overflowed, read %d after %d lost", len(r.gaps), overflowed, n, lost)
	}
}
