// Package resample changes the sample rate of a stream of speech.
package resample

import (
	"math"

	"pdtdesk/internal/radio/dsp"
)

// Converter keeps the telephone band. It holds back about 2 ms.
type Converter struct {
	resampler *dsp.Resampler
	in, out   []float32
}

// New returns a converter between two rates. Equal rates pass through untouched.
func New(from, to int) *Converter {
	if from == to {
		return new(Converter)
	}
	const passShare, stopShare, attenuation = 0.42, 0.55, 65
	lower := float64(min(from, to))
	filter := dsp.LowPass(passShare*lower, stopShare*lower, attenuation)
	return &Converter{resampler: dsp.NewResampling(filter, float64(from), float64(to)).NewResampler()}
}

// Append converts the next samples, and appends the result to out.
func (c *Converter) Append(out, in []int16) []int16 {
	if c.resampler == nil {
		return append(out, in...)
	}
	c.in = dsp.Resize(c.in, len(in))
	for i, sample := range in {
		c.in[i] = float32(sample)
	}
	c.out = c.resampler.Real(c.out[:0], c.in)
	for _, sample := range c.out {
		out = append(out, int16(dsp.Clamp(sample, math.MaxInt16)))
	}
	return out
}
