package band

import (
	"slices"
	"time"

	"pdtdesk/internal/radio/dsp"
)

const spikeBlocks = int(time.Second / blockTime)

// spike measures a tuner's DC over about a second, which leaves nothing of a carrier in it.
type spike struct {
	level  complex64
	re, im [spikeBlocks]float32
	blocks int
}

func (s *spike) learn(block []complex64) {
	sum, slot := dsp.Sum(block), s.blocks%spikeBlocks
	s.re[slot], s.im[slot] = real(sum)/float32(len(block)), imag(sum)/float32(len(block))
	s.blocks++
	n := min(s.blocks, spikeBlocks)
	s.level = complex(middleMean(s.re, n), middleMean(s.im, n))
}

// middleMean leaves out the extremes of the first n values, so that a click leaves no trace.
func middleMean(values [spikeBlocks]float32, n int) (mean float32) {
	slices.Sort(values[:n])
	middle := values[n/4 : n-n/4]
	for _, value := range middle {
		mean += value / float32(len(middle))
	}
	return mean
}
