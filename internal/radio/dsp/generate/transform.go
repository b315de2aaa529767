package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func split() {
	begin("splitAVX2", "func(re, im, pairs, window []float32)")
	re, im, pairs, window, n, i := base("re"), base("im"), base("pairs"), base("window"), length("window"), counter()
	loop(i, n, lanes, func() {
		from := Mem{Base: pairs, Index: i, Scale: 8}
		low, high := load(from), load(from.Offset(vectorBytes))
		for part, to := range []Register{re, im} {
			v := YMM()
			VSHUFPS([]U8{0x88, 0xDD}[part], high, low, v)
			VPERMPD(U8(0xD8), v, v)
			VMOVUPS(apply(VMULPS, v, at(window, i, 0)), at(to, i, 0))
		}
	})
	end()
}

func butterflies() {
	begin("butterfliesAVX2", "func(re, im, cos, sin []float32)")
	re, im, cos, sin, n, half, a := base("re"), base("im"), base("cos"), base("sin"), length("re"), length("cos"), counter()
	Label("group")
	k, b := counter(), GP64()
	loop(k, half, lanes, func() {
		LEAQ(Mem{Base: a, Index: half, Scale: 1}, b)
		aRe, aIm, bRe, bIm := load(at(re, a, 0)), load(at(im, a, 0)), load(at(re, b, 0)), load(at(im, b, 0))
		x, y := multiply(apply(VSUBPS, aRe, bRe), apply(VSUBPS, aIm, bIm), load(at(cos, k, 0)), load(at(sin, k, 0)))
		VMOVUPS(apply(VADDPS, aRe, bRe), at(re, a, 0))
		VMOVUPS(apply(VADDPS, aIm, bIm), at(im, a, 0))
		VMOVUPS(x, at(re, b, 0))
		VMOVUPS(y, at(im, b, 0))
		ADDQ(U8(lanes), a)
	})
	ADDQ(half, a)
	CMPQ(a, n)
	JL(LabelRef("group"))
	end()
}

// finishTransform does the three stages that lie within one vector.
func finishTransform() {
	begin("finishTransformAVX2", "func(sum, re, im []float32)")
	sum, re, im, n, i := base("sum"), base("re"), base("im"), length("sum"), counter()
	loop(i, n, lanes, func() {
		x, y := load(at(re, i, 0)), load(at(im, i, 0))
		for half := lanes / 2; half > 0; half /= 2 {
			signs, cos, sin := make([]float32, 2*half), make([]float32, 2*half), make([]float32, 2*half)
			for k := range half {
				s, c := math.Sincos(-math.Pi * float64(k) / float64(half))
				signs[k], signs[half+k], cos[k], cos[half+k], sin[half+k] = 1, -1, 1, float32(c), float32(s)
			}
			x, y = sumAndDifference(x, half, constant(signs...)), sumAndDifference(y, half, constant(signs...))
			if half > 1 {
				x, y = multiply(x, y, constant(cos...), constant(sin...))
			}
		}
		power := load(at(sum, i, 0))
		VFMADD231PS(x, x, power)
		VFMADD231PS(y, y, power)
		VMOVUPS(power, at(sum, i, 0))
	})
	end()
}

func sumAndDifference(v VecVirtual, half int, signs Mem) VecVirtual {
	partner := YMM()
	switch half {
	case 4:
		VPERM2F128(U8(1), v, v, partner)
	case 2:
		VPERMILPS(U8(0x4E), v, partner)
	default:
		VPERMILPS(U8(0xB1), v, partner)
	}
	VFMADD231PS(signs, v, partner)
	return partner
}
