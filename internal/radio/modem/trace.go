package modem

import "math"

// Trace is the waveform of one burst, for plots.
type Trace struct {
	// Count rises with each burst.
	Count int
	// Wave is the matched filter's output in units of symbols. Symbol i lies at i × SamplesPerSymbol.
	Wave [BurstSymbols * SamplesPerSymbol]float32
	// Amplitude is the carrier's at each symbol, against its mean. It is 1 for discriminator audio.
	Amplitude [BurstSymbols]float32
}

// RadiansPerLevel is the phase that a symbol of 1 adds to the carrier.
const RadiansPerLevel = 2 * math.Pi * DeviationHz / 3 / SymbolRate

func (t *Trace) fill(h *history, s *slicer) {
	var values, slopes [BurstSymbols]float32
	for phase := range SamplesPerSymbol {
		h.sample(values[:], slopes[:], s.at+float64(phase))
		for i, value := range values {
			t.Wave[i*SamplesPerSymbol+phase] = (value - s.offset) / s.gain
		}
	}
	for i := range t.Amplitude {
		t.Amplitude[i] = 1
		if s.power > 0 {
			t.Amplitude[i] = float32(math.Sqrt(float64(h.power[int(s.at)-h.first+i*SamplesPerSymbol] / s.power)))
		}
	}
	t.Count++
}
