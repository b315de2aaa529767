package modem

import (
	"math"

	"pdtdesk/internal/radio/dsp"
)

// A piece is as long as the phase can be trusted to hold, in a fade or after a wrong symbol.
const pieceSymbols = syncSymbols

// burstPieces covers all of a burst but its ends, where a mobile's power may still be moving.
var burstPieces = stretch{spanSync - 2*pieceSymbols, spanSync + 3*pieceSymbols}

// agreement is how well the IQ bears out some symbols.
type agreement struct {
	// carrier is the power that they explain, and noise the rest, in the bandwidth of a symbol.
	carrier, noise float32
}

// coherence is the share of the power that is explained. Noise gives a sync about 1 in 24.
func (a agreement) coherence() float32 { return a.carrier / (a.carrier + a.noise + 1e-35) }

// How far the deviation is expected to be out, as a share: before a sync is aligned, and a burst.
const syncSpread, burstSpread = 0.02, 0.03

// align moves the frequency, deviation and timing toward those that fit an unwound stretch best. It
// is one Gauss-Newton step on the phase, with each piece free to start from its own.
func (b *baseband) align(s stretch, deviationSpread float64) (before agreement) {
	var normal [3][3]float64
	var pull [3]float64
	for first := s.first; first < s.last; first += pieceSymbols {
		var re, im [pieceSymbols]float32
		var x [pieceSymbols][3]float32
		var meanRe, meanIm, power, meanPhase, meanSlope float32
		for i := range pieceSymbols {
			k := first + i
			re[i], im[i] = b.rest(k)
			x[i] = [3]float32{float32(i), -b.turns[SamplesPerSymbol/2][k], (b.turns[SamplesPerSymbol-1][k] - b.turns[0][k]) / (SamplesPerSymbol - 1)}
			meanRe, meanIm, power = meanRe+re[i], meanIm+im[i], power+re[i]*re[i]+im[i]*im[i]
			meanPhase, meanSlope = meanPhase+x[i][1], meanSlope+x[i][2]
		}
		meanRe, meanIm, meanPhase, meanSlope = meanRe/pieceSymbols, meanIm/pieceSymbols, meanPhase/pieceSymbols, meanSlope/pieceSymbols
		carrier, share := meanRe*meanRe+meanIm*meanIm, pieceSymbols/float32(s.last-s.first)
		before.carrier += carrier * share
		before.noise += max(power/pieceSymbols-carrier, 0) * share

		var uu, uv, uw, vv, vw, ww, ue, ve, we float32
		for i := range x {
			u, v, w := x[i][0]-(pieceSymbols-1)/2.0, x[i][1]-meanPhase, x[i][2]-meanSlope
			e := (im[i]*meanRe - re[i]*meanIm) / (2 * math.Pi)
			uu, uv, uw, vv, vw, ww = uu+u*u, uv+u*v, uw+u*w, vv+v*v, vw+v*w, ww+w*w
			ue, ve, we = ue+u*e, ve+v*e, we+w*e
		}
		for i, row := range [3][4]float32{{uu, uv, uw, ue}, {uv, vv, vw, ve}, {uw, vw, ww, we}} {
			for j := range normal[i] {
				normal[i][j] += float64(carrier * row[j])
			}
			pull[i] += float64(row[3])
		}
	}
	// What is known already holds back a step that the symbols say little about.
	for i, spread := range [3]float64{100.0 / SymbolRate, deviationSpread, 1} {
		normal[i][i] += float64(before.noise) / (8 * math.Pi * math.Pi * spread * spread)
	}
	if step, ok := solve(normal, pull); ok {
		b.offset += dsp.Clamp(step[0]*SymbolRate, 150)
		b.gain *= 1 + dsp.Clamp(step[1], 0.15)
		b.at += float64(dsp.Clamp(step[2], maxAlignShift))
	}
	return before
}

// maxAlignShift is in samples.
const maxAlignShift = 1

// solve uses Cramer's rule on a symmetric matrix.
func solve(m [3][3]float64, y [3]float64) (x [3]float32, ok bool) {
	determinant := func(m [3][3]float64) float64 {
		return m[0][0]*(m[1][1]*m[2][2]-m[1][2]*m[2][1]) - m[0][1]*(m[1][0]*m[2][2]-m[1][2]*m[2][0]) + m[0][2]*(m[1][0]*m[2][1]-m[1][1]*m[2][0])
	}
	whole := determinant(m)
	for i := range x {
		replaced := m
		replaced[i] = y
		x[i] = float32(determinant(replaced) / whole)
	}
	return x, whole > 0 && dsp.Abs(x[0]+x[1]+x[2]) < math.MaxFloat32
}

const (
	// Noise draws a discriminator's mean toward the centre, so the true offset can be this far from it.
	tuneSteps, tuneStepHz = 18, 65
)

var tuneTable = func() (table [tuneSteps + 1][2][syncSymbols]float32) {
	for step := range table {
		for i := range syncSymbols {
			sin, cos := math.Sincos(2 * math.Pi * float64(step*tuneStepHz*i) / SymbolRate)
			table[step][0][i], table[step][1][i] = float32(cos), float32(sin)
		}
	}
	return table
}()

// tune moves the frequency to the strongest tone in an unwound sync, and returns its coherence.
func (b *baseband) tune() float32 {
	var re, im [syncSymbols]float32
	var power, most, bestHz float32
	for i := range re {
		re[i], im[i] = b.rest(spanSync + i)
		power += re[i]*re[i] + im[i]*im[i]
	}
	for step := range tuneTable {
		cos, sin := &tuneTable[step][0], &tuneTable[step][1]
		var reCos, reSin, imCos, imSin float32
		for i := range re {
			reCos, reSin, imCos, imSin = reCos+re[i]*cos[i], reSin+re[i]*sin[i], imCos+im[i]*cos[i], imSin+im[i]*sin[i]
		}
		for _, way := range [2]float32{1, -1} {
			if p := dsp.Power(complex(reCos+way*imSin, imCos-way*reSin)); p > most {
				most, bestHz = p, way*float32(step*tuneStepHz)
			}
		}
	}
	b.offset += bestHz
	return most / (power*syncSymbols + 1e-35)
}

// sharpen matches a sighting's sync against the IQ itself, which holds at several decibels below the
// discriminator's threshold. The deviation, in hertz for each level, is where to start from.
func (b *baseband) sharpen(h *history, s sighting, deviation float32) sighting {
	// Noise passes the first test once in 100. The power turns a coherence into a match as rare.
	const hopeless, toMatch = 0.27, 0.4
	b.estimate = estimate{s.at, deviation * sign(s.gain), s.offset}
	clear(b.padded[:])
	copy(b.symbols()[spanSync:], s.template.symbols[:])
	b.cut(h, syncStretch)
	b.unwind(syncStretch)
	if s.sharpened = true; b.tune() < hopeless {
		return s
	}
	var fit agreement
	for range 2 {
		b.cut(h, syncStretch)
		b.unwind(syncStretch)
		fit = b.align(syncStretch, syncSpread)
	}
	s.estimate, s.coherent = b.estimate, true
	s.match = max(s.match, float32(math.Pow(float64(fit.coherence()), toMatch)))
	return s
}
