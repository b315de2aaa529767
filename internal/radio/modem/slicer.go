package modem

import (
	"math"

	"pdtdesk/internal/radio/dsp"
)

// estimate is what it takes to read a burst: level = gain × symbol + offset, from index at.
// A negative gain is inverted polarity.
type estimate struct {
	at           float64
	gain, offset float32
}

// The symbols of a reverse channel burst, among those of a whole one.
const reverseFirst, reverseLast = syncStart - 12, syncStart + syncSymbols + 12

// slicer reads one slot's symbols, the CACH's first.
type slicer struct {
	estimate
	values, slopes [SlotSymbols]float32
	// symbols are the values in units of symbols, and weights how far each can be trusted.
	symbols, weights [SlotSymbols]float32
	// noise is the mean square distance to the nearest symbol.
	noise, power float32
}

func nearest(symbol float32) float32 {
	switch {
	case symbol >= 2:
		return 3
	case symbol >= 0:
		return 1
	case symbol >= -2:
		return -1
	}
	return -3
}

// read refines an estimate on the burst's own symbols from first to last, and samples the slot.
// The sync, where there is one, is known and needs no deciding.
func (s *slicer) read(h *history, start estimate, sync *template, sign float32, first, last int) {
	const passes, maxShift = 2, 0.8
	s.estimate = start
	first, last = first+cachSymbols, last+cachSymbols
	s.weigh(h, first, last)
	for range passes {
		s.resample(h)
		var n, sumA, sumAA, sumE, sumAE, slopeE, slopes float32
		for i := first; i < last; i++ {
			sent := nearest(s.symbols[i])
			if k := i - cachSymbols - syncStart; sync != nil && k >= 0 && k < syncSymbols {
				sent = sync.symbols[k] * sign
			}
			w, miss, slope := s.weights[i], dsp.Clamp(s.symbols[i]-sent, 1), s.slopes[i]/s.gain
			n, sumA, sumAA = n+w, sumA+w*sent, sumAA+w*sent*sent
			sumE, sumAE = sumE+w*miss, sumAE+w*sent*miss
			slopeE, slopes = slopeE+w*slope*miss, slopes+w*slope*slope
		}
		spread := n*sumAA - sumA*sumA
		if !(spread > 0 && slopes > 0) {
			break
		}
		stretch := dsp.Clamp((n*sumAE-sumA*sumE)/spread, 0.25)
		s.offset += s.gain * (sumE - stretch*sumA) / n
		s.gain *= 1 + stretch
		s.at -= float64(dsp.Clamp(slopeE/slopes, maxShift))
	}
	s.resample(h)
	s.noise = 0
	for _, symbol := range s.symbols[first:last] {
		miss := dsp.Clamp(symbol-nearest(symbol), 1.5)
		s.noise += miss * miss / float32(last-first)
	}
}

// modulated tells a burst from silence or a bare carrier, which fit one level perfectly.
func (s *slicer) modulated() bool {
	var sum, squares float32
	for _, symbol := range s.symbols[cachSymbols:] {
		symbol = dsp.Clamp(symbol, 3)
		sum, squares = sum+symbol/BurstSymbols, squares+symbol*symbol/BurstSymbols
	}
	return squares-sum*sum > 1
}

func (s *slicer) resample(h *history) {
	h.sample(s.values[:], s.slopes[:], s.at-cachSymbols*SamplesPerSymbol)
	scale := 1 / s.gain
	for i, value := range s.values {
		s.symbols[i] = (value - s.offset) * scale
	}
}

// weigh trusts a symbol less where the carrier dips, since that is where a discriminator clicks.
func (s *slicer) weigh(h *history, first, last int) {
	s.power = 0
	if len(h.power) > 0 {
		power := h.power[int(math.Round(s.at))-h.first-cachSymbols*SamplesPerSymbol-SamplesPerSymbol/2:]
		for i := range s.weights {
			p := power[i*SamplesPerSymbol:][:SamplesPerSymbol]
			s.weights[i] = (p[0] + p[1] + p[2] + p[3] + p[4]) / SamplesPerSymbol
		}
		for _, p := range s.weights[first:last] {
			s.power += p / float32(last-first)
		}
	}
	for i, p := range s.weights {
		s.weights[i] = 1
		if p < s.power {
			s.weights[i] = p / s.power
		}
	}
}

// soften writes two log-likelihood ratios for each symbol.
func (s *slicer) soften(soft *softSlot) {
	const leastNoise, wild = 0.1, 4.5
	scale := 2 / max(s.noise*(1+s.noise), leastNoise)
	for i, symbol := range s.symbols {
		size, certainty := dsp.Abs(symbol), scale*s.weights[i]
		if size > wild {
			certainty /= size
		}
		sign := symbol
		if size > 2 {
			sign = 2 * (symbol - symbol/size)
		}
		soft[2*i], soft[2*i+1] = dsp.Clamp(sign*certainty, maxCertainty), dsp.Clamp((2-size)*certainty, maxCertainty)
	}
}
