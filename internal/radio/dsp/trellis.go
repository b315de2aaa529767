package dsp

import "math"

const (
	// Branches is the size of the alphabet that a PhaseTrellis detects.
	Branches = 4

	// phaseStates is fine enough that rounding to a state costs about 0.1 dB.
	phaseStates = 64
	// wander is the variance, in states squared, that each symbol adds to the phase. It absorbs
	// phase noise and small errors of frequency and deviation. Three taps allow 0.25 to 0.75.
	wander = 0.55
	// leastLog2 bounds what one symbol can say against a branch, and keeps clear of denormals.
	leastLog2 = -30
)

type (
	circle = [phaseStates]float32
	// A ring holds the circle twice and a little more, so that any turn of it is one run.
	ring = [2*phaseStates + lanes]float32
	// Odds holds a weight for each symbol of the alphabet.
	Odds = [Branches]float32
)

var unitCircle = func() (c [2]circle) {
	for i := range phaseStates {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / phaseStates)
		c[0][i], c[1][i] = float32(cos*math.Log2E), float32(sin*math.Log2E)
	}
	return c
}()

// PhaseTrellis detects continuous-phase modulation by the BCJR algorithm. Its state is the carrier's
// phase itself, on a grid, so it needs no phase reference and suits any modulation index.
type PhaseTrellis struct {
	// weights holds, for each symbol and branch, the likelihood of each phase at the symbol's start.
	weights [][Branches]circle
	beliefs []circle
	jumps   []float32
	rings   [Branches]ring
	// taps spread each branch over three states, which begin at ahead or, seen from there, behind.
	taps          [Branches][3]float32
	ahead, behind [Branches]int
}

// Load takes a run of symbols. Branch b adds turns[b] to the phase. The log-likelihood of its being
// sent as symbol k from phase θ is the real part of fits[k][b] turned back by θ. Jumps[k], which
// must be above zero, is the weight of the phase's leaping to any one state there, as it may in a fade.
func (t *PhaseTrellis) Load(turns Odds, fits [][Branches]complex64, jumps []float32) {
	t.jumps = jumps
	for b, turn := range turns {
		whole := math.Round(float64(turn) * phaseStates)
		rest := turn*phaseStates - float32(whole)
		moment := wander + rest*rest
		t.taps[b] = [3]float32{(moment - rest) / 2, 1 - moment, (moment + rest) / 2}
		t.ahead[b], t.behind[b] = (int(whole)-1)&(phaseStates-1), (-int(whole)-1)&(phaseStates-1)
	}
	t.weights, t.beliefs = Resize(t.weights, len(fits)), Resize(t.beliefs, len(fits)+1)
	for k := range fits {
		weighBranches(&t.weights[k], &fits[k])
	}
}

// Forward returns the log-likelihood of the run, given each symbol's chances. It is on a scale of
// its own, which holds until the next Load.
func (t *PhaseTrellis) Forward(priors []Odds) float64 {
	for i := range phaseStates {
		t.beliefs[0][i] = 1.0 / phaseStates
	}
	sum, product, logs := float32(1), 1.0, 0.0
	for k := range t.weights {
		prior := scaled(priors[k], 1/sum)
		sum = t.stepForward(k, &prior)
		if product *= float64(sum); product < 1e-200 {
			product, logs = 1, logs+math.Log(product)
		}
	}
	return logs + math.Log(product)
}

// Backward follows Forward. It writes what the signal and the other symbols' priors say of each symbol.
func (t *PhaseTrellis) Backward(odds, priors []Odds) {
	for i := range t.rings[0] {
		t.rings[0][i] = 1.0 / phaseStates
	}
	sum := float32(1)
	for k := len(t.weights) - 1; k >= 0; k-- {
		prior := scaled(priors[k], 1/sum)
		sum = t.stepBackward(k, &prior, &odds[k])
	}
}

func scaled(o Odds, by float32) Odds { return Odds{o[0] * by, o[1] * by, o[2] * by, o[3] * by} }

func weighBranches(weights *[Branches]circle, fits *[Branches]complex64) {
	var most float32
	for _, fit := range fits {
		if power := Power(fit); power > most {
			most = power
		}
	}
	peak := float32(math.Sqrt(float64(most))) * math.Log2E
	if hasAVX2 {
		weighBranchesAVX2(weights, fits, &unitCircle, peak)
		return
	}
	for b, fit := range fits {
		for i := range phaseStates {
			exponent := real(fit)*unitCircle[0][i] + imag(fit)*unitCircle[1][i] - peak
			weights[b][i] = float32(math.Exp(math.Ln2 * float64(max(exponent, leastLog2))))
		}
	}
}

func (t *PhaseTrellis) stepForward(k int, prior *Odds) (sum float32) {
	next, belief, weights, floor := &t.beliefs[k+1], &t.beliefs[k], &t.weights[k], t.jumps[k]
	if hasAVX2 {
		return stepForwardAVX2(next, belief, weights, &t.rings, &t.behind, &t.taps, prior, floor)
	}
	for b := range t.rings {
		for i := range t.rings[b] {
			t.rings[b][i] = prior[b] * belief[i%phaseStates] * weights[b][i%phaseStates]
		}
	}
	for i := range next {
		next[i] = floor
		for b, taps := range t.taps {
			from := t.rings[b][t.behind[b]+i:]
			next[i] += taps[2]*from[0] + taps[1]*from[1] + taps[0]*from[2]
		}
		sum += next[i]
	}
	return sum
}

func (t *PhaseTrellis) stepBackward(k int, prior, odds *Odds) (sum float32) {
	later, belief, weights, floor := &t.rings[0], &t.beliefs[k], &t.weights[k], t.jumps[k]
	if hasAVX2 {
		return stepBackwardAVX2(odds, later, belief, weights, &t.ahead, &t.taps, prior, floor)
	}
	var earlier circle
	*odds = Odds{}
	for i := range earlier {
		earlier[i] = floor
		for b, taps := range t.taps {
			to := later[t.ahead[b]+i:]
			onward := (taps[0]*to[0] + taps[1]*to[1] + taps[2]*to[2]) * weights[b][i]
			odds[b] += belief[i] * onward
			earlier[i] += prior[b] * onward
		}
		sum += earlier[i]
	}
	for i := range later {
		later[i] = earlier[i%phaseStates]
	}
	return sum
}
