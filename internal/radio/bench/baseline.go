package bench

import (
	"bytes"
	"math"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/burst"
)

// Discriminator is the baseline for sensitivity: a channel filter, a discriminator, a matched filter
// and hard decisions, before the same error correction as the receiver's. It is told the timing,
// the frequency and the deviation, and loses nothing to finding a sync.
func Discriminator(ebN0 float64, pdus int, seed uint64) Score {
	const perSymbol, rate = 10, 10 * modem.SymbolRate
	const slotSamples, cachSymbols = perSymbol * modem.SlotSymbols, modem.SlotSymbols - modem.BurstSymbols
	sent := scene.ControlPDUs(seed)
	iq := make([]complex64, (pdus+1)*slotSamples)
	scene.Scene{Rate: rate, Seed: seed, Carriers: []scene.Carrier{{Traffic: scene.Downlink(sent), EbN0: ebN0}}}.Start().Fill(iq)
	re, im := make([]float32, len(iq)), make([]float32, len(iq))
	for i, sample := range iq {
		re[i], im[i] = real(sample), imag(sample)
	}
	channel := dsp.LowPass(2500, 6500, 55).Taps(rate)
	levels := make([]float32, len(iq)-1)
	dsp.Discriminate(levels, make([]float32, len(levels)), filter(re, channel), filter(im, channel), 1/modem.RadiansPerLevel*perSymbol)
	levels = filter(levels, dsp.RootRaisedCosine(modem.SymbolRate, 0.2, 8).Taps(rate))

	score := Score{Sent: pdus}
	for index := range pdus {
		var soft [burst.Bits]float32
		for k := range modem.BurstSymbols {
			// A symbol's centre falls between two of the discriminator's outputs.
			centre := index*slotSamples + (cachSymbols+k)*perSymbol + perSymbol/2
			level := float64(levels[centre-1]+levels[centre]) / 2
			soft[2*k], soft[2*k+1] = float32(math.Copysign(1, level)), float32(math.Copysign(1, 2-math.Abs(level)))
		}
		var got burst.Received
		got.Decode(soft[:], burst.Data, burst.Base, scene.Syncs)
		if want := sent(index); got.Type == want.Type && bytes.Equal(got.Payload(), want.Payload()) {
			score.Right++
		}
	}
	return score
}

// filter adds no delay.
func filter(x, taps []float32) []float32 {
	padded, out := make([]float32, len(x)+len(taps)), make([]float32, len(x))
	copy(padded[len(taps)/2:], x)
	dsp.Correlate(out, padded, taps)
	return out
}
