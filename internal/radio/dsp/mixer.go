package dsp

import "math"

// Mixer shifts a signal in frequency, with no jump in phase between blocks.
type Mixer struct {
	// Turn is the shift in radians for each sample.
	Turn  float64
	phase float64
}

// Mix shifts the next samples in place.
func (m *Mixer) Mix(re, im []float32) {
	sin, cos := math.Sincos(m.phase)
	stepSin, stepCos := math.Sincos(m.Turn)
	for i, x := range re {
		c, s := float32(cos), float32(sin)
		re[i], im[i] = x*c-im[i]*s, x*s+im[i]*c
		cos, sin = cos*stepCos-sin*stepSin, cos*stepSin+sin*stepCos
	}
	m.phase = math.Mod(m.phase+m.Turn*float64(len(re)), 2*math.Pi)
}
