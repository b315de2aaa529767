package dsp

import "math"

// Mixer shifts a signal in frequency, with no jump in phase between blocks.
type Mixer struct {
	// step and phase are in turns, and ramp holds the phases of one run that starts from zero.
	step, phase float64
	ramp        [256]float32
}

// NewMixer returns a mixer that moves every frequency up by shiftHz.
func NewMixer(shiftHz, rate float64) *Mixer {
	m := &Mixer{step: shiftHz / rate}
	for i := range m.ramp {
		m.ramp[i] = float32(math.Mod(m.step*float64(i), 1))
	}
	return m
}

// Mix shifts the next samples in place.
func (m *Mixer) Mix(re, im []float32) {
	for len(re) > 0 {
		n := min(len(re), len(m.ramp))
		rotateBy(re, im, m.ramp[:n], float32(m.phase))
		re, im, m.phase = re[n:], im[n:], m.phase+m.step*float64(n)
		m.phase -= math.Floor(m.phase)
	}
}
