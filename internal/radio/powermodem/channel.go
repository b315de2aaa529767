package powermodem

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"pdtdesk/internal/stack/power/burst"
)

// NoEcho is the weakest echo, which stands for none.
const NoEcho = -30

// Conditions are what the air does to a carrier.
type Conditions struct {
	// SNR is the direct path's Es/N0 in decibels: its power against the noise in the carrier's width.
	SNR      float64
	OffsetHz float64
	// Echo is the level in decibels of a path that comes one symbol late, at a phase that drifts.
	Echo float64
}

// Channel applies conditions to a transmitter's samples.
type Channel struct {
	rate          float64
	random        *rand.Rand
	turn, echoing complex128
	delayed       [SamplesPerSymbol]complex128
}

// NewChannel returns a seeded channel.
func NewChannel(w burst.Width, seed uint64) *Channel {
	random := rand.New(rand.NewPCG(seed, uint64(w)))
	return &Channel{rate: Rate(w), random: random, turn: cmplx.Rect(1, 2*math.Pi*random.Float64()), echoing: 1}
}

// Apply spoils a slot in place.
func (c *Channel) Apply(slot []complex64, conditions Conditions) {
	const driftHz = 0.7
	var echo complex128
	if c.echoing *= cmplx.Rect(1, 2*math.Pi*driftHz*float64(len(slot))/c.rate); conditions.Echo > NoEcho {
		echo = scaled(c.echoing, math.Pow(10, conditions.Echo/20))
	}
	step := cmplx.Rect(1, 2*math.Pi*conditions.OffsetHz/c.rate)
	sigma := Amplitude * math.Sqrt(SamplesPerSymbol/2*math.Pow(10, -conditions.SNR/10))
	for i, sample := range slot {
		x, late := complex128(sample), &c.delayed[i%SamplesPerSymbol]
		slot[i] = complex64((x+echo**late)*c.turn + complex(sigma*c.random.NormFloat64(), sigma*c.random.NormFloat64()))
		*late, c.turn = x, c.turn*step
	}
}
