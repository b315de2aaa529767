package powermodem

import (
	"math"
	"math/cmplx"

	"pdtdesk/internal/stack/power/burst"
)

const (
	// margin is the number of symbols that every buffer holds before a burst, and after it.
	margin = 16
	// paths are a symbol apart: one early, the main one, and two late.
	paths    = 4
	mainPath = 1
	// MaxOffsetHz is the greatest frequency error that is searched.
	MaxOffsetHz = 1200
	pilotBlock  = 8
)

// pathPriors is the power that each path is expected to have. It keeps noise out of those that are absent.
var pathPriors = [paths]float64{0.05, math.Inf(1), 0.15, 0.02}

// estimate is what the channel did to a burst.
type estimate struct {
	// omega is the frequency error, in radians a symbol.
	omega float64
	gains [paths]complex128
	noise float64
}

// estimator fits the channel to known symbols. Its buffers are indexed by symbol, after the margin.
type estimator struct {
	*format
	// matched is the burst as sampled; white has its noise whitened; level is white with its rotation
	// and frequency error taken out.
	matched, white, level []complex128
	// shape is the pulse as level holds it.
	shape [len(shaping)]complex128
	// pilotRows are where known symbols account for the signal, and shapedPilots is what they give there.
	pilotRows, allRows   []run
	shapedPilots, shaped []complex128
	// workingNoise is the noise, against the signal, at which the width is near its limit.
	workingNoise float64

	blocks   []int
	sums     []complex128
	step     float64
	phasors  [][]complex128
	spectrum []float64
}

func newEstimator(f *format) *estimator {
	buffer := func() []complex128 { return make([]complex128, len(f.known)+2*margin) }
	e := &estimator{format: f, matched: buffer(), white: buffer(), level: buffer(), shapedPilots: buffer(), shaped: buffer(), workingNoise: 0.1}
	for i, tap := range shaping {
		e.shape[i] = cmplx.Rect(tap, -f.rotation*float64(i))
	}
	e.shapeInto(e.shapedPilots, f.known)
	before, after := 3, 1
	if f.width == burst.Narrow {
		before, after, e.workingNoise = 1, 0, 1.5 // noise outweighs the unknown neighbours
	}
	for _, r := range f.pilots {
		e.pilotRows = append(e.pilotRows, run{margin + r.start + before, r.length - before - after})
		for k := 0; k < r.length; k += pilotBlock {
			e.blocks = append(e.blocks, r.start+k)
		}
	}
	e.allRows, e.sums = []run{{margin + 3, len(f.known) - 4}}, make([]complex128, len(e.blocks))
	e.step = 2 * math.Pi / 6 / float64(e.blocks[len(e.blocks)-1]-e.blocks[0])
	reach := int(2 * math.Pi * MaxOffsetHz / f.width.SymbolRate() / e.step)
	for i := -reach; i <= reach; i++ {
		var row []complex128
		for _, k := range e.blocks {
			row = append(row, cmplx.Rect(1, -(f.rotation+float64(i)*e.step)*float64(k)))
		}
		e.phasors = append(e.phasors, row)
	}
	e.spectrum = make([]float64, len(e.phasors))
	return e
}

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

func (e *estimator) shapeInto(shaped, symbols []complex128) {
	var last, earlier complex128
	for k, s := range symbols {
		shaped[margin+k], last, earlier = e.shape[0]*s+e.shape[1]*last+e.shape[2]*earlier, s, last
	}
}

func (e *estimator) whiten() {
	var next, later complex128
	a, b, c := 1/shaping[0], shaping[1]/shaping[0], shaping[2]/shaping[0]
	for k := len(e.matched) - 1; k >= 0; k-- {
		next, later = scaled(e.matched[k], a)-scaled(later, c)-scaled(next, b), next
		e.white[k] = next
	}
}

// offsets appends the frequency errors that the pilots allow. They lie evenly through the burst, so
// there are several, about 215 Hz apart. Share is how much of their energy the best one explains.
func (e *estimator) offsets(omegas []float64) (_ []float64, share float64) {
	var received, sent, best float64
	step := cmplx.Rect(1, e.rotation)
	for i, start := range e.blocks {
		sum, turn := complex(0, 0), complex(1, 0)
		for k := start; k < start+pilotBlock; k++ {
			sum += e.matched[margin+k] * cmplx.Conj(e.known[k]*turn)
			received, sent, turn = received+power(e.matched[margin+k]), sent+power(e.known[k]), turn*step
		}
		e.sums[i] = sum
	}
	for i, row := range e.phasors {
		var sum complex128
		for k, phasor := range row {
			sum += e.sums[k] * phasor
		}
		if e.spectrum[i] = power(sum); e.spectrum[i] > best {
			best = e.spectrum[i]
		}
	}
	for i := 1; i < len(e.spectrum)-1; i++ {
		if p := e.spectrum[i]; p > best/2 && p > e.spectrum[i-1] && p >= e.spectrum[i+1] {
			omegas = append(omegas, float64(i-len(e.spectrum)/2)*e.step)
		}
	}
	return omegas, best / (received*sent + 1e-30)
}

func (e *estimator) derotate(rows []run, omega float64) {
	step := cmplx.Rect(1, -e.rotation-omega)
	for _, r := range rows {
		turn := cmplx.Rect(1, -(e.rotation+omega)*float64(r.start-margin))
		for k := r.start; k < r.start+r.length; k++ {
			e.level[k], turn = e.white[k]*turn, turn*step
		}
	}
}

// refine fits the paths, corrects the frequency by the slope of the phase that is left, and fits again.
func (e *estimator) refine(rows []run, shaped []complex128, omega float64) estimate {
	_, slope := e.fit(rows, shaped, omega)
	refined, _ := e.fit(rows, shaped, omega+slope)
	return refined
}

// fit finds the paths by least squares.
func (e *estimator) fit(rows []run, shaped []complex128, omega float64) (est estimate, slope float64) {
	e.derotate(rows, omega)
	var gram [paths * paths]complex128
	count := 0
	for _, r := range rows {
		count += r.length
		for i := range paths {
			x := shaped[r.start+mainPath-i:][:r.length]
			est.gains[i] += dot(x, e.level[r.start:])
			for j := i; j < paths; j++ {
				gram[i*paths+j] += dot(x, shaped[r.start+mainPath-j:])
			}
		}
	}
	for i := range paths {
		gram[i*paths+i] += complex(e.workingNoise/pathPriors[i], 0)
	}
	solve(gram[:], est.gains[:])
	var turned, spread float64
	g, middle := &est.gains, margin+float64(len(e.known))/2
	for _, r := range rows {
		for k := r.start; k < r.start+r.length; k++ {
			model, t := g[0]*shaped[k+1]+g[1]*shaped[k]+g[2]*shaped[k-1]+g[3]*shaped[k-2], float64(k)-middle
			est.noise += power(e.level[k] - model)
			turned, spread = turned+t*imag(e.level[k]*cmplx.Conj(model)), spread+t*t*power(model)
		}
	}
	est.omega, est.noise = omega, est.noise/float64(count-paths)+1e-30
	return est, turned / (spread + 1e-30)
}

// dot conjugates its first argument.
func dot(a, b []complex128) (sum complex128) {
	b = b[:len(a)]
	for i, x := range a {
		sum += cmplx.Conj(x) * b[i]
	}
	return sum
}

// solve replaces b with the solution of a positive definite system, of which it reads and spoils the upper triangle.
func solve(a, b []complex128) {
	n := len(b)
	for i := range n {
		for j := i + 1; j < n; j++ {
			factor := scaled(cmplx.Conj(a[i*n+j]), 1/real(a[i*n+i]))
			for k := j; k < n; k++ {
				a[j*n+k] -= factor * a[i*n+k]
			}
			b[j] -= factor * b[i]
		}
	}
	for i := n - 1; i >= 0; i-- {
		for j := i + 1; j < n; j++ {
			b[i] -= a[i*n+j] * b[j]
		}
		b[i] = scaled(b[i], 1/real(a[i*n+i]))
	}
}
