package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

func discriminate() {
	begin("discriminateAVX2", "func(turn, power, re, im []float32, scale float32)")
	turn, power, re, im, n, i := base("turn"), base("power"), base("re"), base("im"), length("turn"), counter()
	scale, signBit := spreadParam("scale"), YMM()
	VPCMPEQD(signBit, signBit, signBit)
	VPSLLD(U8(31), signBit, signBit)
	loop(i, n, lanes, func() {
		nextRe, nextIm := load(at(re, i, 0).Offset(4)), load(at(im, i, 0).Offset(4))
		x, y := multiply(nextRe, nextIm, at(re, i, 0), apply(VXORPS, signBit, at(im, i, 0)))
		VMULPS(nextRe, nextRe, nextRe)
		VFMADD231PS(nextIm, nextIm, nextRe)
		VMOVUPS(nextRe, at(power, i, 0))

		// Adding zero clears the sign of a negative zero, so that the origin gives no turn.
		x = apply(VADDPS, x, constant(0))
		ax, ay := apply(VANDNPS, signBit, x), apply(VANDNPS, signBit, y)
		ratio := apply(VDIVPS, apply(VMINPS, ax, ay), apply(VADDPS, apply(VMAXPS, ax, ay), constant(1e-30)))
		angle := apply(VMULPS, ratio, polynomial(apply(VMULPS, ratio, ratio), -0.03898651, 0.14626446, -0.32117496, 0.99921315))
		VBLENDVPS(apply(VSUBPS, ax, ay), apply(VSUBPS, load(constant(math.Pi/2)), angle), angle, angle)
		VBLENDVPS(x, apply(VSUBPS, load(constant(math.Pi)), angle), angle, angle)
		VMOVUPS(apply(VMULPS, apply(VXORPS, angle, apply(VANDPS, y, signBit)), scale), at(turn, i, 0))
	})
	end()
}

func rotate() {
	begin("rotateAVX2", "func(re, im, turns []float32, extra float32)")
	re, im, turns, n, i := base("re"), base("im"), base("turns"), length("turns"), counter()
	extra := spreadParam("extra")
	// These are Taylor's series for half the angle, which then lies within a right angle of zero.
	var sine, cosine []float32
	for power, term := 0, 1.0; power < 12; power++ {
		if power%2 == 0 {
			cosine = append([]float32{float32(term)}, cosine...)
		} else {
			sine = append([]float32{float32(term)}, sine...)
			term = -term
		}
		term *= math.Pi / float64(power+1)
	}
	loop(i, n, lanes, func() {
		x := apply(VADDPS, extra, at(turns, i, 0))
		x = apply(VSUBPS, x, nearestWhole(x))
		square := apply(VMULPS, x, x)
		sin, cos := apply(VMULPS, x, polynomial(square, sine...)), polynomial(square, cosine...)
		cos, sin = multiply(cos, sin, cos, sin)
		outRe, outIm := multiply(cos, sin, at(re, i, 0), at(im, i, 0))
		VMOVUPS(outRe, at(re, i, 0))
		VMOVUPS(outIm, at(im, i, 0))
	})
	end()
}

func tame() {
	begin("tameAVX2", "func(out, x []float32, least, most float32)")
	out, x, n, i := base("out"), base("x"), length("out"), counter()
	least, most, sizeBits := spreadParam("least"), spreadParam("most"), YMM()
	VPCMPEQD(sizeBits, sizeBits, sizeBits)
	VPSRLD(U8(1), sizeBits, sizeBits)
	loop(i, n, lanes, func() {
		// Sizes order as their bits do, with NaN above them all.
		value := load(at(x, i, 0))
		size := apply(VANDPS, value, sizeBits)
		keep := apply(VANDPS, apply(VPCMPGTD, size, least), apply(VPCMPGTD, most, size))
		VMOVUPS(apply(VANDPS, value, keep), at(out, i, 0))
	})
	end()
}

func sumPairs() {
	begin("sumPairsAVX2", "func(x []float32) (even, odd float32)")
	x, n, i, sums := base("x"), length("x"), counter(), zeroes(2)
	for _, vectors := range []int{2, 1} {
		loop(i, n, vectors*lanes, func() {
			for v := range vectors {
				VADDPS(at(x, i, v), sums[v], sums[v])
			}
		})
	}
	sum, other := halves(apply(VADDPS, sums[0], sums[1])), XMM()
	VMOVHLPS(sum, sum, other)
	VADDPS(other, sum, sum)
	VMOVSHDUP(sum, other)
	Store(sum, Return("even"))
	Store(other, Return("odd"))
	end()
}

func subtractPairs() {
	begin("subtractPairsAVX2", "func(x []float32, even, odd float32)")
	x, n, i, pair := base("x"), length("x"), counter(), YMM()
	VUNPCKLPS(spreadParam("odd"), spreadParam("even"), pair)
	loop(i, n, lanes, func() { VMOVUPS(apply(VSUBPS, load(at(x, i, 0)), pair), at(x, i, 0)) })
	end()
}

func widen(name string, width uint8, extend func(...Op)) {
	begin(name, "func(values []float32, raw []byte, zero, scale float32)")
	values, raw, n, i := base("values"), base("raw"), length("values"), counter()
	zero, scale := spreadParam("zero"), spreadParam("scale")
	loop(i, n, lanes, func() {
		v := YMM()
		extend(Mem{Base: raw, Index: i, Scale: width}, v)
		VCVTDQ2PS(v, v)
		VMOVUPS(apply(VMULPS, apply(VSUBPS, v, zero), scale), at(values, i, 0))
	})
	end()
}
