package modem

import (
	"math"

	"pdtdesk/internal/radio/dsp"
)

// A span is a slot and a few symbols either side, which tell where its phase begins and ends.
const (
	spanMargin  = 4
	spanSymbols = SlotSymbols + 2*spanMargin
	spanBurst   = spanMargin + cachSymbols
	spanSync    = spanBurst + syncStart
)

// stretch is a run of a span's symbols.
type stretch struct{ first, last int }

var (
	wholeSpan   = stretch{0, spanSymbols}
	syncStretch = stretch{spanSync, spanSync + syncSymbols}
)

// planes holds a span's samples by their place in the symbol, so that each row is one vector.
type planes [SamplesPerSymbol][spanSymbols]float32

const (
	delaySteps = 32
	delayWidth = 22
	// shapeReach is how many symbols either side bend the phase by enough to matter.
	shapeReach = 4
)

// delays keeps out the next channel, and moves the signal by a fraction of a sample.
var delays = func() (taps [delaySteps + 1][delayWidth]float32) {
	for step := range taps {
		dsp.LowPass(4300, 8300, 55).Sample(taps[step][:], Rate, delayWidth/2-1+float64(step)/delaySteps)
	}
	return taps
}()

// ownPhase is the share of its phase step that a symbol has made at each of its samples. Bends is
// how far each neighbour then is from having made all of its step, or none.
var ownPhase, bends = func() (own [SamplesPerSymbol]float32, bends [SamplesPerSymbol][2*shapeReach + 1]float32) {
	const steps = 100
	pulse := dsp.RootRaisedCosine(1, rollOff, 2*shapeReach)
	made := func(t float64) float32 {
		share := 0.5
		for i := range steps {
			share += pulse.At(t*(float64(i)+0.5)/steps) * t / steps
		}
		return float32(share)
	}
	for j := range SamplesPerSymbol {
		t := float64(j-SamplesPerSymbol/2) / SamplesPerSymbol
		own[j] = made(t)
		for m := 1; m <= shapeReach; m++ {
			bends[j][shapeReach-m], bends[j][shapeReach+m] = made(t+float64(m))-1, made(t-float64(m))
		}
	}
	return own, bends
}()

// baseband is one span's IQ, on frequency and on time, beside the symbols that it is thought to hold.
type baseband struct {
	estimate
	re, im planes
	// padded holds the symbols, or their means, between zeroes.
	padded [spanSymbols + 2*shapeReach]float32

	// turns is the phase that the symbols predict, negated, and restRe and restIm the IQ without it.
	turns, restRe, restIm planes

	mixedRe, mixedIm, ramp, filtered [spanSymbols*SamplesPerSymbol + delayWidth]float32
}

func (b *baseband) symbols() []float32 { return b.padded[shapeReach:][:spanSymbols] }

// turnsPerLevel is the phase that a symbol of 1 adds.
func (b *baseband) turnsPerLevel() float32 { return b.gain / SymbolRate }

// cut takes a stretch from the history, by the present estimate.
func (b *baseband) cut(h *history, s stretch) {
	// The discriminator's output, which timing is reckoned on, lies half a sample late.
	position := b.at - 0.5 + float64((s.first-spanBurst)*SamplesPerSymbol-SamplesPerSymbol/2-h.first)
	whole, n := int(position), (s.last-s.first)*SamplesPerSymbol
	taps := delays[int((position-float64(whole))*delaySteps+0.5)][:]

	from, step := whole-(delayWidth/2-1), -b.offset/Rate
	ramp := b.ramp[:n+delayWidth]
	for i := range ramp {
		ramp[i] = step * float32(i)
	}
	copy(b.mixedRe[:], h.re[from:from+len(ramp)])
	copy(b.mixedIm[:], h.im[from:from+len(ramp)])
	dsp.Rotate(b.mixedRe[:], b.mixedIm[:], ramp)
	b.deal(&b.re, b.mixedRe[:], taps, s)
	b.deal(&b.im, b.mixedIm[:], taps, s)
}

func (b *baseband) deal(to *planes, mixed, taps []float32, s stretch) {
	filtered := b.filtered[:(s.last-s.first)*SamplesPerSymbol]
	clear(filtered)
	dsp.Correlate(filtered, mixed, taps)
	for k := s.first; k < s.last; k++ {
		y := (*[SamplesPerSymbol]float32)(filtered[(k-s.first)*SamplesPerSymbol:])
		to[0][k], to[1][k], to[2][k], to[3][k], to[4][k] = y[0], y[1], y[2], y[3], y[4]
	}
}

// unbend takes out the phase that each symbol's neighbours add to it, so that it depends on them
// only through its starting phase.
func (b *baseband) unbend(s stretch) {
	for j := range b.turns {
		clear(b.turns[j][s.first:s.last])
	}
	b.remove(s)
}

// unwind takes out all the modulation, which leaves a steady carrier if the symbols are right.
func (b *baseband) unwind(s stretch) {
	var phase float32
	symbols, scale := b.symbols(), -b.turnsPerLevel()
	for k := s.first; k < s.last; k++ {
		step := symbols[k] * scale
		for j := range SamplesPerSymbol {
			b.turns[j][k] = phase + step*ownPhase[j]
		}
		phase += step
	}
	b.remove(s)
}

// remove adds the bends to turns, and turns the IQ by the sum.
func (b *baseband) remove(s stretch) {
	for j, taps := range bends {
		for m := range taps {
			taps[m] *= -b.turnsPerLevel()
		}
		turns, re, im := b.turns[j][s.first:s.last], b.restRe[j][s.first:s.last], b.restIm[j][s.first:s.last]
		dsp.Correlate(turns, b.padded[s.first:], taps[:])
		copy(re, b.re[j][s.first:])
		copy(im, b.im[j][s.first:])
		dsp.Rotate(re, im, turns)
	}
}

// rest returns the mean of what is left of one symbol.
func (b *baseband) rest(k int) (re, im float32) {
	x, y := &b.restRe, &b.restIm
	return (x[0][k] + x[1][k] + x[2][k] + x[3][k] + x[4][k]) / SamplesPerSymbol,
		(y[0][k] + y[1][k] + y[2][k] + y[3][k] + y[4][k]) / SamplesPerSymbol
}

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }
