// Package resample changes the sample rate of a stream of sound.
package resample

import (
	"math"

	"pdtdesk/internal/radio/dsp"
)

const (
	// reach is the filter's half length, and so its delay, in samples of the lower rate.
	reach = 16
	// passed is the share of the lower rate's band at which the filter has fallen by 6 dB.
	passed = 0.92
	phases = 256
)

// Converter is a windowed-sinc resampler.
type Converter struct {
	from, to int
	// taps has a filter for each fraction of an input sample.
	taps    [][]float32
	pending []float32
	// position is where the next output lies in pending, in input samples times to.
	position int
}

// New returns a converter between two rates. Equal rates pass through, with no delay.
func New(from, to int) *Converter {
	c := &Converter{from: from, to: to}
	if from == to {
		return c
	}
	stretch := max(1, float64(from)/float64(to))
	half := int(math.Ceil(reach * stretch))
	c.pending = make([]float32, 2*half-1)
	for phase := range phases {
		taps := make([]float32, 2*half)
		for i := range taps {
			t := float64(i-half+1) - float64(phase)/phases
			sinc := 1.0
			if x := math.Pi * t * passed / stretch; x != 0 {
				sinc = math.Sin(x) / x
			}
			angle := math.Pi * t / float64(half)
			taps[i] = float32(passed / stretch * sinc * (0.42 + 0.5*math.Cos(angle) + 0.08*math.Cos(2*angle)))
		}
		c.taps = append(c.taps, taps)
	}
	return c
}

// Append converts the next samples, and appends the result to out.
func (c *Converter) Append(out, in []int16) []int16 {
	if c.taps == nil {
		return append(out, in...)
	}
	for _, sample := range in {
		c.pending = append(c.pending, float32(sample))
	}
	for ; c.position/c.to+len(c.taps[0]) <= len(c.pending); c.position += c.from {
		taps := c.taps[c.position%c.to*phases/c.to]
		window := c.pending[c.position/c.to:][:len(taps)]
		var sum float32
		for i, tap := range taps {
			sum += tap * window[i]
		}
		out = append(out, int16(dsp.Clamp(sum, math.MaxInt16)))
	}
	c.pending = dsp.Drop(c.pending, c.position/c.to)
	c.position %= c.to
	return out
}
