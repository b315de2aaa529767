package modem

import (
	"math"
	"time"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

const (
	pulseReach = 8
	// ModulatorDelay is the time from a slot's start to that of its CACH in the modulator's output.
	ModulatorDelay = (2*pulseReach - 1) * time.Second / (2 * SymbolRate)
	// rampSymbols is how long a keyed transmitter takes to reach full power, inside the guard time.
	rampSymbols = 3
)

// Modulator turns slots into samples, at a whole number of samples for each symbol.
type Modulator struct {
	// Deviation is that of the outer symbols, in hertz. It starts at the standard's.
	Deviation float64

	syncs     *burst.SyncWords
	perSymbol int
	taps      [][]float32
	// symbols and keyed hold the slot being sent, after the tail of the one before.
	symbols []float32
	keyed   []bool
	shaped  []float32
	phase   float64
	level   float32
}

// NewModulator returns a modulator whose rate is samplesPerSymbol × SymbolRate.
func NewModulator(syncs *burst.SyncWords, samplesPerSymbol int) *Modulator {
	m := &Modulator{
		Deviation: DeviationHz, syncs: syncs, perSymbol: samplesPerSymbol,
		symbols: make([]float32, 2*pulseReach), keyed: make([]bool, 2*pulseReach),
	}
	pulse := dsp.RootRaisedCosine(SymbolRate, rollOff, pulseReach)
	for phase := range samplesPerSymbol {
		taps := make([]float32, 2*pulseReach+1)
		for k := range taps {
			taps[k] = float32(pulse.At((float64(pulseReach-k) + float64(phase)/float64(samplesPerSymbol)) / SymbolRate))
		}
		m.taps = append(m.taps, taps)
	}
	return m
}

// SlotSamples returns the number of samples in a slot.
func (m *Modulator) SlotSamples() int { return SlotSymbols * m.perSymbol }

// load shapes the next slot. With no CACH the transmitter is keyed for the burst alone, and with no
// burst it is off.
func (m *Modulator) load(cach *burst.CACH, b *burst.Burst) {
	tail := len(m.symbols) - 2*pulseReach
	m.symbols, m.keyed = dsp.Drop(m.symbols, tail), dsp.Drop(m.keyed, tail)
	var head [burst.CACHBits / 8]byte
	var body [burst.Bytes]byte
	first, last := 0, 0
	if b != nil {
		body, first, last = b.Encode(m.syncs), cachSymbols, SlotSymbols
	}
	if b != nil && b.Kind == burst.Reverse {
		first, last = cachSymbols+reverseFirst, cachSymbols+reverseLast
	}
	if cach != nil {
		head, first = cach.Encode(), 0
	}
	m.symbols = Symbols(Symbols(m.symbols, head[:]), body[:])
	for i := range SlotSymbols {
		m.keyed = append(m.keyed, i >= first && i < last)
		if i < first || i >= last {
			m.symbols[2*pulseReach+i] = 0
		}
	}
	m.shaped = dsp.Resize(m.shaped, m.SlotSamples())
	var column [SlotSymbols]float32
	for phase, taps := range m.taps {
		clear(column[:])
		dsp.Correlate(column[:], m.symbols, taps)
		for i, value := range column {
			m.shaped[i*m.perSymbol+phase] = value * float32(m.Deviation/3)
		}
	}
}

// Frequency returns the next slot as a discriminator would give it, in hertz. It is valid until the
// next call.
func (m *Modulator) Frequency(cach *burst.CACH, b *burst.Burst) []float32 {
	m.load(cach, b)
	return m.shaped
}

// Add adds the next slot to iq, which holds SlotSamples, at an offset and an amplitude.
func (m *Modulator) Add(iq []complex64, cach *burst.CACH, b *burst.Burst, offsetHz float64, amplitude float32) {
	m.load(cach, b)
	radiansPerHz, rampStep := 2*math.Pi/float64(m.perSymbol*SymbolRate), 1/float32(rampSymbols*m.perSymbol)
	phase, level := m.phase, m.level
	for symbol := range SlotSymbols {
		// The power rises ahead of the first symbol, and holds for one past the last.
		centre, first := symbol+pulseReach, symbol*m.perSymbol
		keyed := m.keyed[centre-2] || m.keyed[centre] || m.keyed[centre+rampSymbols+1]
		for i := first; i < first+m.perSymbol; i++ {
			if !keyed {
				if level = max(level-rampStep, 0); level == 0 {
					break
				}
			} else if level < 1 {
				level = min(level+rampStep, 1)
			}
			phase += radiansPerHz * (offsetHz + float64(m.shaped[i]))
			sin, cos := dsp.Sincos(phase)
			gain := amplitude * level * level * (3 - 2*level)
			iq[i] += complex(gain*cos, gain*sin)
		}
	}
	m.phase, m.level = math.Mod(phase, 2*math.Pi), level
}
