// Package air is the simulated radio channel: what happens to samples between two antennas.
package air

import (
	"math"
	"math/rand/v2"
)

// bitRate is that of the 4FSK air interface, which Eb/N0 is reckoned against.
const bitRate = 9600

// Noise is seeded white Gaussian noise.
type Noise struct {
	random *rand.Rand
	sigma  float64
}

// NewNoise returns noise of a given total power.
func NewNoise(seed uint64, power float64) *Noise {
	return &Noise{rand.New(rand.NewPCG(seed, seed)), math.Sqrt(power / 2)}
}

// NoisePower returns the noise, over a whole sample rate, that leaves a carrier at Eb/N0 decibels.
func NoisePower(carrierPower, ebN0, rate float64) float64 {
	return carrierPower / bitRate / math.Pow(10, ebN0/10) * rate
}

// Add adds the noise to samples.
func (n *Noise) Add(iq []complex64) {
	for i := range iq {
		iq[i] += complex(float32(n.sigma*n.random.NormFloat64()), float32(n.sigma*n.random.NormFloat64()))
	}
}
