package band

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// sieve lets each burst through once, though the receivers either side of it may both hear it.
type sieve struct {
	// heard holds the bursts of this block, and before those of the last.
	heard, before []Heard
}

func newSieve() sieve { return sieve{make([]Heard, 0, MaxCarriers), make([]Heard, 0, MaxCarriers)} }

func twins(a, b *Heard) bool {
	return a.channel != b.channel && (a.Time-b.Time).Abs() < time.Millisecond && math.Abs(a.CarrierHz-b.CarrierHz) < 3000
}

// better prefers the twin that decoded, and then the one nearer to its receiver's centre.
func better(a, b *Heard) bool {
	if a.Proven() != b.Proven() {
		return a.Proven()
	}
	return math.Abs(a.CarrierHz-a.channel.offsetHz) < math.Abs(b.CarrierHz-b.channel.offsetHz)
}

func (s *sieve) add(h *Heard) {
	for i := range s.before {
		if twins(h, &s.before[i]) {
			return
		}
	}
	for i := range s.heard {
		if twin := &s.heard[i]; twins(h, twin) {
			if better(h, twin) {
				*twin = *h
			}
			return
		}
	}
	s.heard = append(s.heard, *h)
}

// take returns the block's bursts in order of time.
func (s *sieve) take() []Heard {
	slices.SortStableFunc(s.heard, func(x, y Heard) int { return cmp.Compare(x.Time, y.Time) })
	s.heard, s.before = s.before[:0], s.heard
	return s.before
}
