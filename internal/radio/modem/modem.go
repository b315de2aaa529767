// Package modem is the 4FSK physical layer of one 12.5 kHz channel: a receiver for IQ or
// discriminator audio, and a modulator that makes samples.
package modem

import (
	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

const (
	// SymbolRate is in symbols a second, of two bits each.
	SymbolRate = 4800
	// DeviationHz is that of an outer symbol.
	DeviationHz = 1944
	// Rate is the receiver's own sample rate.
	Rate = SamplesPerSymbol * SymbolRate
	// SamplesPerSymbol is at the receiver's rate.
	SamplesPerSymbol = 5
	// BurstSymbols is the length of a burst without the CACH or guard time.
	BurstSymbols = burst.Bits / 2
	// SlotSymbols is the length of a 30 ms slot.
	SlotSymbols = cachSymbols + BurstSymbols

	cachSymbols = burst.CACHBits / 2
	syncSymbols = burst.SyncBits / 2
	syncStart   = burst.SyncOffset / 2
	slotSamples = SlotSymbols * SamplesPerSymbol
	rollOff     = 0.2
)

// levels maps a dibit to its symbol.
var levels = [4]float32{1, 3, -1, -3}

// Symbols appends the symbols of packed bits: ±1 and ±3.
func Symbols(symbols []float32, packed []byte) []float32 {
	for _, b := range packed {
		symbols = append(symbols, levels[b>>6], levels[b>>4&3], levels[b>>2&3], levels[b&3])
	}
	return symbols
}

func matchedPulse() dsp.Pulse { return dsp.RootRaisedCosine(SymbolRate, rollOff, 5) }
