package modem

import "pdtdesk/internal/radio/dsp"

// history holds the recent signal, indexed by the count of samples since the start.
type history struct {
	// first is the index of the oldest sample held.
	first int
	// level is the matched filter's output. Power is empty for discriminator audio.
	level, power []float32
	// re and im are the IQ itself, if any. They run ahead of level by the filters' delay.
	re, im []float32
	// signs holds, at each sample, whether it and those whole symbols before it lay below the mean.
	signs []uint32
	sums  [SamplesPerSymbol]float64
}

const (
	syncSamples = syncSymbols * SamplesPerSymbol
	// lookBack covers the CACH, the timing search and the interpolator.
	lookBack = syncSamples + 4*SamplesPerSymbol
	// lookAhead covers a burst, and the same margins.
	lookAhead = (BurstSymbols + 8) * SamplesPerSymbol
	// leadIn is silence before the input, so that a burst which began just before it is still found.
	leadIn = lookBack + syncStart*SamplesPerSymbol
)

func newHistory(iq bool) history {
	// This is room for all that forget leaves and a slot more, so that it need never grow.
	const room = lookBack + lookAhead + 4*slotSamples
	floats := func() []float32 { return make([]float32, leadIn, room) }
	h := history{first: -leadIn, level: floats(), signs: make([]uint32, leadIn, room)}
	if iq {
		h.power, h.re, h.im = floats(), floats(), floats()
	}
	return h
}

func (h *history) end() int { return h.first + len(h.level) }

// sign brings signs up to date with level.
func (h *history) sign() {
	phase := (h.first + leadIn + len(h.signs)) % SamplesPerSymbol
	for i := len(h.signs); i < len(h.level); i++ {
		h.sums[phase] += float64(h.level[i]) - float64(h.level[i-syncSamples])
		word := h.signs[i-SamplesPerSymbol] << 1
		if float64(h.level[i])*syncSymbols < h.sums[phase] {
			word |= 1
		}
		h.signs = append(h.signs, word)
		if phase++; phase == SamplesPerSymbol {
			phase = 0
		}
	}
}

// forget drops what no burst starting from scan onwards needs.
func (h *history) forget(scan int) {
	n := min(scan-lookBack, h.end()-lookBack) - h.first
	if n < 2*slotSamples {
		return
	}
	h.first, h.level, h.signs = h.first+n, dsp.Drop(h.level, n), dsp.Drop(h.signs, n)
	if len(h.power) > 0 {
		h.power, h.re, h.im = dsp.Drop(h.power, n), dsp.Drop(h.re, n), dsp.Drop(h.im, n)
	}
	// Summing afresh keeps one huge sample from leaving its rounding error for ever.
	clear(h.sums[:])
	for i := len(h.level) - syncSamples; i < len(h.level); i++ {
		h.sums[(h.first+leadIn+i)%SamplesPerSymbol] += float64(h.level[i])
	}
}

// sample interpolates the level and its slope at symbol spacing from a fractional index.
func (h *history) sample(values, slopes []float32, at float64) {
	at -= float64(h.first)
	index := int(at)
	t := float32(at - float64(index))
	// These are the weights of a Catmull-Rom spline, and of its derivative.
	w0, w1, w2, w3 := ((2-t)*t-1)*t/2, ((3*t-5)*t*t+2)/2, ((4-3*t)*t+1)*t/2, (t-1)*t*t/2
	d0, d1, d2, d3 := ((4-3*t)*t-1)/2, (9*t-10)*t/2, ((8-9*t)*t+1)/2, (3*t-2)*t/2
	for i := range values {
		y := h.level[index+i*SamplesPerSymbol-1:][:4]
		values[i] = w0*y[0] + w1*y[1] + w2*y[2] + w3*y[3]
		slopes[i] = d0*y[0] + d1*y[1] + d2*y[2] + d3*y[3]
	}
}
