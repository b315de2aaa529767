package modem

import (
	"math"
	"slices"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

// detector finds the likeliest symbols from a burst's IQ as a whole. A discriminator forgets the
// phase at each symbol; here it is carried through, which weak signals need.
type detector struct {
	baseband
	trellis dsp.PhaseTrellis
	// keyed is where the transmitter is on.
	keyed stretch
	fit   agreement
	// trust is, for each symbol, twice the carrier's amplitude over the noise's power.
	trust        [spanSymbols]float32
	jumps        [spanSymbols]float32
	fits         [spanSymbols][dsp.Branches]complex64
	priors, odds [spanSymbols]dsp.Odds
	// passes counts the runs through the trellis, which are most of the cost.
	passes int
}

var evenOdds = dsp.Odds{0.25, 0.25, 0.25, 0.25}

// detect writes the soft bits of a slot. The sync, where there is one, is known.
func (d *detector) detect(soft *softSlot, h *history, start estimate, t *template, sign float32, origin burst.Origin) {
	d.estimate, d.keyed = start, wholeSpan
	if origin != burst.Base {
		d.keyed = stretch{spanBurst, spanBurst + BurstSymbols}
	}
	clear(d.padded[:])
	for k := range d.priors {
		d.priors[k] = evenOdds
	}
	for i := 0; t != nil && i < syncSymbols; i++ {
		for b, level := range levels {
			if d.priors[spanSync+i][b] = 0; level == sign*t.symbols[i] {
				d.priors[spanSync+i][b], d.symbols()[spanSync+i] = 1, level
			}
		}
	}
	d.cut(h, wholeSpan)
	d.guessTrust()
	d.pass()
	d.realign()
	if t != nil {
		// Doubtful decisions are no better a guide than the sync was.
		d.estimate = estimate{(d.at + start.at) / 2, (d.gain + start.gain) / 2, (d.offset + start.offset) / 2}
	}
	d.cut(h, wholeSpan)
	d.pass()
	d.soften(soft)
}

// The weight of a leap in phase: next to none on a steady carrier, and more where it dips.
const steadyJump, fadedJump = 1e-6, 3e-4

// guessTrust supposes a steady carrier at the level where detection matters most.
func (d *detector) guessTrust() {
	const carrierToNoise, carrierShare = 4, 0.6
	var power float32
	for k := burstPieces.first; k < burstPieces.last; k++ {
		power += d.re[0][k]*d.re[0][k] + d.im[0][k]*d.im[0][k] + d.re[2][k]*d.re[2][k] + d.im[2][k]*d.im[2][k]
	}
	power /= float32(2 * (burstPieces.last - burstPieces.first))
	for k := range d.trust {
		d.trust[k], d.jumps[k] = 0, steadyJump
	}
	for k := d.keyed.first; k < d.keyed.last; k++ {
		d.trust[k] = 2 * carrierToNoise / root(power*carrierShare+1e-35)
	}
}

func (d *detector) likeliest(k int) (branch int) {
	var most float32
	for b, odds := range d.odds[k] {
		if chance := odds * d.priors[k][b]; chance > most {
			branch, most = b, chance
		}
	}
	return branch
}

// realign takes the symbols as decided, and from them the estimate, the noise and the fading.
func (d *detector) realign() {
	means := d.padded
	for k := range spanSymbols {
		d.symbols()[k] = levels[d.likeliest(k)]
	}
	d.unwind(wholeSpan)
	d.fit, d.padded = d.align(burstPieces, burstSpread), means
	d.measureTrust()
}

// measureTrust uses only the sizes of the unwound symbols and the steps between them. A wrong
// decision makes their phase slip, which would look like a fade in any longer sum.
func (d *detector) measureTrust() {
	// Beyond mostCarrierToNoise it is the transmitter's own faults that limit certainty.
	const reach, dip, mostCarrierToNoise = 10, 0.4, 50
	var energy [spanSymbols + 1]float32
	var noise, lastRe, lastIm float32
	for k := range spanSymbols {
		re, im := d.rest(k)
		energy[k+1] = energy[k] + re*re + im*im
		if k >= burstPieces.first && k < burstPieces.last {
			noise += dsp.Power(complex(re-lastRe, im-lastIm))
		}
		lastRe, lastIm = re, im
	}
	noise /= float32(2 * (burstPieces.last - burstPieces.first))
	scale := 2 / max(noise, d.fit.carrier/mostCarrierToNoise, 1e-35)
	for k := d.keyed.first; k < d.keyed.last; k++ {
		from, to := max(k-reach, d.keyed.first), min(k+reach+1, d.keyed.last)
		power := (energy[to] - energy[from]) / float32(to-from)
		d.trust[k], d.jumps[k] = scale*root(max(power-noise, power/8)), steadyJump
		if power-noise < d.fit.carrier*dip {
			d.jumps[k] = fadedJump
		}
	}
}

// faded reports whether the carrier dips in a stretch.
func (d *detector) faded(s stretch) bool { return slices.Contains(d.jumps[s.first:s.last], fadedJump) }

// pass runs the trellis, with each symbol's neighbours as the last pass left them. It returns the
// log-likelihood of the priors.
func (d *detector) pass() float64 {
	d.load()
	likelihood := d.trellis.Forward(d.priors[:])
	d.trellis.Backward(d.odds[:], d.priors[:])
	d.expect()
	d.passes++
	return likelihood
}

// load correlates each symbol with the four that it could be.
func (d *detector) load() {
	d.unbend(wholeSpan)
	var turns dsp.Odds
	// Branches b and b+2 are opposite, so they share their products.
	for b := range dsp.Branches / 2 {
		turns[b], turns[b+2] = levels[b]*d.turnsPerLevel(), -levels[b]*d.turnsPerLevel()
		var sums [4][spanSymbols]float32
		for j, share := range ownPhase {
			sin, cos := math.Sincos(2 * math.Pi * float64(turns[b]*share))
			c, s := [1]float32{float32(cos) / SamplesPerSymbol}, [1]float32{float32(sin) / SamplesPerSymbol}
			dsp.Correlate(sums[0][:], d.restRe[j][:], c[:])
			dsp.Correlate(sums[1][:], d.restRe[j][:], s[:])
			dsp.Correlate(sums[2][:], d.restIm[j][:], c[:])
			dsp.Correlate(sums[3][:], d.restIm[j][:], s[:])
		}
		for k, trust := range d.trust {
			reCos, reSin, imCos, imSin := trust*sums[0][k], trust*sums[1][k], trust*sums[2][k], trust*sums[3][k]
			d.fits[k][b], d.fits[k][b+2] = complex(reCos+imSin, imCos-reSin), complex(reCos-imSin, imCos+reSin)
		}
	}
	d.trellis.Load(turns, d.fits[:], d.jumps[:])
}

// expect sets each symbol to its mean.
func (d *detector) expect() {
	symbols := d.symbols()
	for k := range d.odds {
		o, p := &d.odds[k], &d.priors[k]
		a, b, c, e := o[0]*p[0], o[1]*p[1], o[2]*p[2], o[3]*p[3]
		symbols[k] = (a - c + 3*(b-e)) / (a + b + c + e + 1e-37)
	}
}

// soften writes what the signal, and the priors of all other bits, say of each bit.
func (d *detector) soften(soft *softSlot) {
	for i := range SlotSymbols {
		o, p := &d.odds[spanMargin+i], &d.priors[spanMargin+i]
		inner, outer, up, down := p[0]+p[2], p[1]+p[3], p[0]+p[1], p[2]+p[3]
		soft[2*i] = logRatio(o[0]*inner+o[1]*outer, o[2]*inner+o[3]*outer)
		soft[2*i+1] = logRatio(o[0]*up+o[2]*down, o[1]*up+o[3]*down)
	}
}

func logRatio(zero, one float32) float32 {
	const least = 1e-36
	return dsp.Clamp(dsp.Log(zero+least)-dsp.Log(one+least), maxCertainty)
}
