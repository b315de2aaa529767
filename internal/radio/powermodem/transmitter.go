package powermodem

import (
	"math"
	"math/cmplx"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/profile"
)

const (
	// SamplesPerSymbol is that of a transmitter.
	SamplesPerSymbol = 4
	// Amplitude is a transmitter's RMS, which leaves room for peaks, echoes and noise.
	Amplitude = 0.2
	// rampSymbols is how long GMSK takes to rise and to fall, within the guard time (7.3.2.2).
	rampSymbols = 8
	pulseTaps   = 2 * pulseReach * SamplesPerSymbol
)

// Rate returns the sample rate of a width's transmitter.
func Rate(w burst.Width) float64 { return SamplesPerSymbol * w.SymbolRate() }

// SlotSamples returns the length of a slot at that rate.
func SlotSamples(w burst.Width) int { return int(math.Round(Rate(w) * w.SlotTime().Seconds())) }

// Transmitter modulates the bursts of one width.
type Transmitter struct {
	*format
	codec   *burst.Codec
	symbols []complex128
	pulse   [pulseTaps]float32
	// arcs holds one symbol's samples of GMSK for each pattern of the six turns that shape it.
	arcs [1 << (2 * pulseReach)][SamplesPerSymbol]complex128
}

// NewTransmitter returns the transmitter of a width.
func NewTransmitter(w burst.Width, p *profile.Profile) *Transmitter {
	t := &Transmitter{format: newFormat(w, p), codec: burst.NewCodec(w)}
	t.symbols = make([]complex128, len(t.known))
	for i := range t.pulse {
		t.pulse[i] = float32(Amplitude * linearPulse(float64(i)/SamplesPerSymbol-pulseReach))
	}
	for pattern := range t.arcs {
		for i := range SamplesPerSymbol {
			var phase float64
			for age := range 2 * pulseReach {
				phase += float64(1-2*(pattern>>age&1)) * math.Pi / 2 * phasePulse(float64(age-pulseReach)+0.5+float64(i)/SamplesPerSymbol)
			}
			t.arcs[pattern][i] = cmplx.Rect(Amplitude, phase)
		}
	}
	return t
}

// Add adds a burst to the middle of a slot's samples.
func (t *Transmitter) Add(slot []complex64, b *burst.Burst) {
	t.place(t.symbols, t.codec.Encode(b))
	first := (len(slot) - len(t.symbols)*SamplesPerSymbol) / 2
	if t.width == burst.Narrow {
		t.addGMSK(slot, first)
		return
	}
	turn, step := complex(1, 0), cmplx.Rect(1, t.rotation)
	for k, symbol := range t.symbols {
		re, im := float32(real(symbol*turn)), float32(imag(symbol*turn))
		out := (*[pulseTaps]complex64)(slot[first+(k-pulseReach)*SamplesPerSymbol:])
		for i, tap := range &t.pulse {
			out[i] += complex(re*tap, im*tap)
		}
		turn *= step
	}
}

// addGMSK follows formulas 1 to 8. The bits outside the burst are ones, like its tails.
func (t *Transmitter) addGMSK(slot []complex64, first int) {
	n, pattern, settled := len(t.symbols), 0, complex(1, 0)
	for k := -rampSymbols; k < n+rampSymbols; k++ {
		settled *= complex(0, float64(1-2*(pattern>>(2*pulseReach-1))))
		pattern = pattern << 1 % len(t.arcs)
		if newest := k + pulseReach; newest > 0 && newest < n && t.symbols[newest] != t.symbols[newest-1] {
			pattern |= 1
		}
		for i, arc := range t.arcs[pattern] {
			at := k*SamplesPerSymbol + i
			if outside := max(-at, at-n*SamplesPerSymbol); outside > 0 {
				arc *= complex((1+math.Cos(math.Pi*float64(outside)/(rampSymbols*SamplesPerSymbol)))/2, 0)
			}
			slot[first+at] += complex64(settled * arc)
		}
	}
}
