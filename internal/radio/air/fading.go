package air

import (
	"math"
	"math/rand/v2"
)

// paths is enough for an envelope that is close to Rayleigh's.
const paths = 32

// Fading is flat Rayleigh fading of unit mean power: the sum of paths that reach a moving antenna
// from all round.
type Fading struct {
	// The phase and speed of each path are in radians, and radians for each run.
	phase, speed [paths]float64
	// The gain moves in a straight line over each run of samples.
	run, left   int
	gain, slope complex64
}

// DopplerHz returns the greatest Doppler shift of a carrier at a speed.
func DopplerHz(carrierHz, kilometresPerHour float64) float64 {
	const light = 299_792_458
	return carrierHz * kilometresPerHour / 3.6 / light
}

// NewFading returns seeded fading with a greatest Doppler shift.
func NewFading(seed uint64, dopplerHz, rate float64) *Fading {
	const runsPerCycle = 100
	random := rand.New(rand.NewPCG(seed, ^seed))
	f := &Fading{run: int(max(min(rate/dopplerHz/runsPerCycle, rate), 1))}
	for i := range paths {
		bearing := math.Pi * (float64(i) + random.Float64()) / paths
		f.phase[i], f.speed[i] = 2*math.Pi*random.Float64(), 2*math.Pi*dopplerHz*math.Cos(bearing)*float64(f.run)/rate
	}
	f.gain = f.advance()
	return f
}

func (f *Fading) advance() complex64 {
	var sum complex128
	for i := range paths {
		f.phase[i] = math.Mod(f.phase[i]+f.speed[i], 2*math.Pi)
		sin, cos := math.Sincos(f.phase[i])
		sum += complex(cos, sin)
	}
	return complex64(sum / complex(math.Sqrt(paths), 0))
}

// Apply fades the next samples in place.
func (f *Fading) Apply(iq []complex64) {
	for i := range iq {
		if f.left == 0 {
			f.slope, f.left = (f.advance()-f.gain)/complex(float32(f.run), 0), f.run
		}
		iq[i] *= f.gain
		f.gain, f.left = f.gain+f.slope, f.left-1
	}
}
