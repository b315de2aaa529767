package powermodem

import (
	"math/cmplx"

	"pdtdesk/internal/stack/power/burst"
)

const (
	responseTaps = paths + len(shaping) - 1
	// The equaliser reaches so many symbols to each side. GMSK's neighbours are mostly in quadrature.
	longReach, shortReach = 8, 3
	maxWeights            = 2*longReach + 1
)

// response returns what one symbol looks like in the level signal, from mainPath symbols before it.
func (e *estimator) response(est estimate) (q [responseTaps]complex128) {
	for i, gain := range est.gains {
		for j, tap := range e.shape {
			q[i+j] += gain * tap
		}
	}
	return q
}

// equalise writes each payload symbol's unbiased least-mean-square estimate. What is believed of the
// other symbols is taken away first; shaped is that belief through the pulse, and doubt its variance.
func (e *estimator) equalise(out []complex128, est estimate, believed, shaped []complex128, doubt float64) {
	q, reach, noise := e.response(est), longReach, est.noise
	var lags [2*maxWeights - 1]complex128 // the response's autocorrelation, with lag 0 in the middle
	const zero = maxWeights - 1
	for lag := range q {
		sum := dot(q[:len(q)-lag], q[lag:])
		if e.width == burst.Narrow {
			sum = complex(real(sum), 0)
		}
		lags[zero+lag], lags[zero-lag] = sum, cmplx.Conj(sum)
	}
	if e.width == burst.Narrow {
		reach, noise = shortReach, noise/2
	}
	var system [maxWeights * maxWeights]complex128
	var weights [maxWeights]complex128
	n := 2*reach + 1
	for i := range n {
		for j := i; j < n; j++ {
			system[i*n+j] = scaled(lags[zero+i-j], doubt)
		}
		system[i*n+i] += complex(noise+1e-4*real(lags[zero]), 0)
	}
	weights[reach] = 1
	solve(system[:n*n], weights[:n])
	gain := real(dot(lags[zero-reach:][:n], weights[:])) + 1e-30
	var room [maxWeights + responseTaps - 1]complex128
	filter := room[:n+responseTaps-1]
	for i, w := range weights[:n] {
		for j, tap := range q {
			filter[n-1-i+j] += scaled(cmplx.Conj(w)*tap, 1/gain)
		}
	}

	e.derotate([]run{{0, len(e.level)}}, est.omega)
	g := &est.gains
	for k := paths; k < len(e.level)-1; k++ {
		if shaped[k+1] != 0 || shaped[k-2] != 0 {
			e.level[k] -= g[0]*shaped[k+1] + g[1]*shaped[k] + g[2]*shaped[k-1] + g[3]*shaped[k-2]
		}
	}
	for i, k := range e.payload {
		out[i] = believed[k] + dot(filter, e.level[margin+k-reach-mainPath:])
	}
}
