package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These match the constants of the phase trellis in package dsp.
const (
	phaseVectors = 64 / lanes
	branches     = 4
	spreadTaps   = 3
	leastLog2    = -30
)

func float(base Register, index int) Mem { return Mem{Base: base, Disp: 4 * index} }

func weighBranches() {
	begin("weighBranchesAVX2", "func(weights *[4][64]float32, fits *[4]complex64, circle *[2][64]float32, peak float32)")
	weights, fits, circle, peak := pointer("weights"), pointer("fits"), pointer("circle"), spreadParam("peak")
	least := load(constant(leastLog2))
	var series []VecVirtual
	for _, c := range []float32{0.05517167, 0.24261113, 0.69326097, 0.99992806} {
		series = append(series, load(constant(c)))
	}
	for branch := range branches {
		x, y := spread(float(fits, 2*branch)), spread(float(fits, 2*branch+1))
		for v := range phaseVectors {
			exponent := load(vector(circle, v))
			VFMSUB213PS(peak, x, exponent)
			VFMADD231PS(vector(circle, phaseVectors+v), y, exponent)
			VMAXPS(least, exponent, exponent)
			whole := nearestWhole(exponent)
			fraction, power := apply(VSUBPS, exponent, whole), YMM()
			VMOVAPS(series[0], power)
			for _, c := range series[1:] {
				VFMADD213PS(c, fraction, power)
			}
			VCVTPS2DQ(whole, whole)
			VPSLLD(U8(23), whole, whole)
			VMOVUPS(apply(VPADDD, power, whole), vector(weights, branch*phaseVectors+v))
		}
	}
	end()
}

func stepForward() {
	begin("stepForwardAVX2", "func(next, belief *[64]float32, weights *[4][64]float32, rings *[4][136]float32, "+
		"starts *[4]int, taps *[4][3]float32, prior *[4]float32, floor float32) float32")
	next, belief, weights, rings := pointer("next"), pointer("belief"), pointer("weights"), pointer("rings")
	starts, taps, prior := pointer("starts"), pointer("taps"), pointer("prior")
	for branch := range branches {
		chance := spread(float(prior, branch))
		for v := range phaseVectors {
			product := apply(VMULPS, apply(VMULPS, chance, vector(belief, v)), vector(weights, branch*phaseVectors+v))
			storeRound(product, rings, branch*ringVectors, v)
		}
	}
	var sums []VecVirtual
	for range phaseVectors {
		sums = append(sums, spreadParam("floor"))
	}
	for branch := range branches {
		start := GP64()
		MOVQ(Mem{Base: starts, Disp: 8 * branch}, start)
		for k := range spreadTaps {
			tap := spread(float(taps, branch*spreadTaps+spreadTaps-1-k))
			for v, sum := range sums {
				VFMADD231PS(at(rings, start, branch*ringVectors+v).Offset(4*k), tap, sum)
			}
		}
	}
	for v, sum := range sums {
		VMOVUPS(sum, vector(next, v))
	}
	Store(total(addAll(sums)), ReturnIndex(0))
	end()
}

// A ring holds the circle twice and a little more, so that any turn of it is one run.
const ringVectors = 2*phaseVectors + 1

func storeRound(value VecVirtual, ring Register, first, v int) {
	for ; v < ringVectors; v += phaseVectors {
		VMOVUPS(value, vector(ring, first+v))
	}
}

func addAll(vectors []VecVirtual) VecVirtual {
	if len(vectors) == 1 {
		return vectors[0]
	}
	return apply(VADDPS, addAll(vectors[:len(vectors)/2]), addAll(vectors[len(vectors)/2:]))
}

func stepBackward() {
	begin("stepBackwardAVX2", "func(odds *[4]float32, ring *[136]float32, belief *[64]float32, weights *[4][64]float32, "+
		"starts *[4]int, taps *[4][3]float32, prior *[4]float32, floor float32) float32")
	odds, ring, belief, weights := pointer("odds"), pointer("ring"), pointer("belief"), pointer("weights")
	starts, taps, prior := pointer("starts"), pointer("taps"), pointer("prior")
	var sums []VecVirtual
	for range phaseVectors {
		sums = append(sums, spreadParam("floor"))
	}
	for branch := range branches {
		start, support, chance := GP64(), zero(), spread(float(prior, branch))
		MOVQ(Mem{Base: starts, Disp: 8 * branch}, start)
		var tap [spreadTaps]VecVirtual
		for k := range tap {
			tap[k] = spread(float(taps, branch*spreadTaps+k))
		}
		for v, sum := range sums {
			onward := apply(VMULPS, tap[0], at(ring, start, v))
			for k := 1; k < spreadTaps; k++ {
				VFMADD231PS(at(ring, start, v).Offset(4*k), tap[k], onward)
			}
			VMULPS(vector(weights, branch*phaseVectors+v), onward, onward)
			VFMADD231PS(vector(belief, v), onward, support)
			VFMADD231PS(chance, onward, sum)
		}
		VMOVSS(total(support), float(odds, branch))
	}
	for v, sum := range sums {
		storeRound(sum, ring, 0, v)
	}
	Store(total(addAll(sums)), ReturnIndex(0))
	end()
}
