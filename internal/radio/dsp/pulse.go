package dsp

import "math"

// Pulse is an even impulse response in continuous time, so that it suits any sample rate.
type Pulse struct {
	// Reach is the time in seconds, either side of zero, beyond which At is zero.
	Reach float64
	At    func(seconds float64) float64
}

// LowPass returns a Kaiser-windowed filter that is flat up to pass and down by attenuation
// decibels, which must exceed 50, from stop.
func LowPass(passHz, stopHz, attenuation float64) Pulse {
	reach := (attenuation - 7.95) / (14.36 * (stopHz - passHz)) / 2
	beta := 0.1102 * (attenuation - 8.7)
	return Pulse{reach, func(t float64) float64 {
		if math.Abs(t) >= reach {
			return 0
		}
		return sinc((passHz+stopHz)*t) * bessel0(beta*math.Sqrt(1-t*t/(reach*reach)))
	}}
}

// RootRaisedCosine returns the pulse, cut off a number of symbols either side of its peak.
func RootRaisedCosine(symbolRate, rollOff float64, symbols int) Pulse {
	reach := float64(symbols) / symbolRate
	return Pulse{reach, func(seconds float64) float64 {
		if math.Abs(seconds) > reach {
			return 0
		}
		// The shift steps off the formula's removable poles.
		t := math.Abs(seconds*symbolRate) + 1e-6
		edge := 4 * rollOff * t
		return (math.Sin(math.Pi*t*(1-rollOff)) + edge*math.Cos(math.Pi*t*(1+rollOff))) / (math.Pi * t * (1 - edge*edge))
	}}
}

// Taps samples the pulse about its peak, with a gain of one at zero frequency.
func (p Pulse) Taps(rate float64) []float32 {
	half := int(p.Reach*rate + 1e-9)
	taps := make([]float32, 2*half+1)
	p.Sample(taps, rate, float64(half))
	return taps
}

// Sample fills taps with the peak at a fractional index.
func (p Pulse) Sample(taps []float32, rate, peak float64) {
	var sum float32
	for i := range taps {
		taps[i] = float32(p.At((float64(i) - peak) / rate))
		sum += taps[i]
	}
	for i := range taps {
		taps[i] /= sum
	}
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

func bessel0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-9*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}
