package powermodem

import "math"

// pulseReach is how many symbols either pulse spreads to each side.
const pulseReach = 3

// phasePulse is the integral of formula 3's g(t), with t in symbols: it rises from 0 to 1.
func phasePulse(t float64) float64 {
	const bt = 0.3
	sigma := math.Sqrt(math.Ln2) / (2 * math.Pi * bt)
	ramp := func(x float64) float64 {
		return x*(1+math.Erf(x/sigma/math.Sqrt2))/2 + sigma*math.Exp(-x*x/(2*sigma*sigma))/math.Sqrt(2*math.Pi)
	}
	return ramp(t+0.5) - ramp(t-0.5)
}

// linearPulse is the main term of GMSK's Laurent expansion, as in EDGE, centred on zero. The standard
// gives 8PSK and 16QAM no pulse, so it stands in; its energy is within 1% of one symbol's.
func linearPulse(t float64) float64 {
	if math.Abs(t) >= 2.5 {
		return 0
	}
	product := 1.0
	for i := range 4 {
		if u := t + 2.5 + float64(i); u < 4 {
			product *= math.Sin(math.Pi / 2 * phasePulse(u-2))
		} else {
			product *= math.Cos(math.Pi / 2 * phasePulse(u-6))
		}
	}
	return product
}

// shaping is the minimum-phase factor of the pulse's autocorrelation: what a symbol looks like once
// it has been matched, sampled and had its noise whitened.
var shaping = func() (f [3]float64) {
	var r [3]float64
	for lag := range r {
		for t := -2.5; t < 2.5; t += 1.0 / 16 {
			r[lag] += linearPulse(t) * linearPulse(t+float64(lag)) / 16
		}
	}
	// The factor's sum and alternating sum are the roots of the spectrum at its two ends.
	low, high := math.Sqrt(r[0]+2*r[1]+2*r[2]), math.Sqrt(r[0]-2*r[1]+2*r[2])
	outer := (low + high) / 2
	f[0] = (outer + math.Sqrt(outer*outer-4*r[2])) / 2
	f[1], f[2] = (low-high)/2, outer-f[0]
	return f
}()
