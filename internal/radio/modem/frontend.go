package modem

import (
	"math"
	"slices"

	"pdtdesk/internal/radio/dsp"
)

// MaxSteerHz is how far off centre the receiver's passband can move.
const MaxSteerHz = 4000

// frontEnd filters IQ to one channel, discriminates it and applies the matched filter. It steers by
// shifting the filter instead of the signal, so that a move leaves no step in a burst.
type frontEnd struct {
	lowPass, matched []float32
	cos, sin, negSin []float32
	steerHz          float64

	// filtered is the index of the next sample to filter.
	filtered    int
	re, im      []float32
	turn, power []float32
}

func newFrontEnd() *frontEnd {
	f := &frontEnd{lowPass: dsp.LowPass(passHz, stopHz, 55).Taps(Rate), matched: matchedPulse().Taps(Rate)}
	floats := func(n int) []float32 { return make([]float32, n) }
	f.cos, f.sin, f.negSin = floats(len(f.lowPass)), floats(len(f.lowPass)), floats(len(f.lowPass))
	f.re, f.im = floats(1), floats(1)
	f.turn, f.power = floats(len(f.matched)/2), floats(len(f.matched)/2)
	f.steer(0)
	return f
}

const passHz, stopHz = 2500.0, 6500.0

func (f *frontEnd) steer(hz float64) {
	f.steerHz = max(-MaxSteerHz, min(hz, MaxSteerHz))
	for k, tap := range f.lowPass {
		sin, cos := math.Sincos(-2 * math.Pi * f.steerHz / Rate * float64(k-len(f.lowPass)/2))
		f.cos[k], f.sin[k], f.negSin[k] = tap*float32(cos), tap*float32(sin), -tap*float32(sin)
	}
}

// grow appends n zeroes, and returns the whole and the new part.
func grow(s []float32, n int) (whole, added []float32) {
	whole = slices.Grow(s, n)[:len(s)+n]
	clear(whole[len(s):])
	return whole, whole[len(s):]
}

// process appends the matched filter's output, in hertz, and the power beside it.
func (f *frontEnd) process(h *history, re, im []float32) {
	h.re, h.im = dsp.AppendTame(h.re, re), dsp.AppendTame(h.im, im)
	from := f.filtered - len(f.lowPass)/2 - h.first
	rawRe, rawIm := h.re[from:], h.im[from:]
	n := max(len(rawRe)-len(f.lowPass)+1, 0)
	f.filtered += n
	var newRe, newIm, newTurn, newPower []float32
	f.re, newRe = grow(f.re, n)
	f.im, newIm = grow(f.im, n)
	dsp.Correlate(newRe, rawRe, f.cos)
	dsp.Correlate(newRe, rawIm, f.negSin)
	dsp.Correlate(newIm, rawRe, f.sin)
	dsp.Correlate(newIm, rawIm, f.cos)

	f.turn, newTurn = grow(f.turn, n)
	f.power, newPower = grow(f.power, n)
	dsp.Discriminate(newTurn, newPower, f.re, f.im, Rate/(2*math.Pi))
	f.re, f.im = dsp.Drop(f.re, n), dsp.Drop(f.im, n)

	n = max(len(f.turn)-len(f.matched)+1, 0)
	var out []float32
	h.level, out = grow(h.level, n)
	dsp.Correlate(out, f.turn, f.matched)
	h.power = append(h.power, f.power[len(f.matched)/2:][:n]...)
	f.turn, f.power = dsp.Drop(f.turn, n), dsp.Drop(f.power, n)
}
