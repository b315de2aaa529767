// Command generate writes the AVX2 kernels of package dsp. Each has a plain twin there, whose
// comment says what it computes. A kernel takes whole vectors only; its caller does the rest.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	lanes       = 8
	vectorBytes = 4 * lanes
)

func main() {
	ConstraintExpr("amd64,!purego")
	dot2()
	fold()
	correlate()
	discriminate()
	rotate()
	tame()
	sumPairs()
	subtractPairs()
	widen("widenUnsigned8AVX2", 1, VPMOVZXBD)
	widen("widenSigned8AVX2", 1, VPMOVSXBD)
	widen("widenSigned16AVX2", 2, VPMOVSXWD)
	split()
	butterflies()
	finishTransform()
	weighBranches()
	stepForward()
	stepBackward()
	Generate()
}

func begin(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

func end() {
	VZEROUPPER()
	RET()
}

func base(name string) Register    { return Load(Param(name).Base(), GP64()) }
func length(name string) Register  { return Load(Param(name).Len(), GP64()) }
func pointer(name string) Register { return Load(Param(name), GP64()) }

// at addresses the floats from an index, some whole vectors on.
func at(base, index Register, vectors int) Mem {
	return Mem{Base: base, Index: index, Scale: 4, Disp: vectors * vectorBytes}
}

func vector(base Register, vectors int) Mem { return Mem{Base: base, Disp: vectors * vectorBytes} }

func load(from Mem) VecVirtual {
	v := YMM()
	VMOVUPS(from, v)
	return v
}

func zero() VecVirtual {
	v := YMM()
	VXORPS(v, v, v)
	return v
}

func spread(from Op) VecVirtual {
	v := YMM()
	VBROADCASTSS(from, v)
	return v
}

func spreadParam(name string) VecVirtual { return spread(Load(Param(name), XMM())) }

// apply returns a op b in a new register.
func apply(op func(...Op), a VecVirtual, b Op) VecVirtual {
	v := YMM()
	op(b, a, v)
	return v
}

var names int

func unique(prefix string) string {
	names++
	return fmt.Sprint(prefix, names)
}

// constant returns a vector in memory, which repeats the values.
func constant(values ...float32) Mem {
	m := GLOBL(unique("constant"), RODATA|NOPTR)
	for i := range lanes {
		DATA(4*i, F32(values[i%len(values)]))
	}
	return m
}

func counter() Register {
	i := GP64()
	XORQ(i, i)
	return i
}

// loop runs body, and moves i on, for as long as a whole step fits under limit.
func loop(i, limit Register, step int, body func()) {
	top, done, last := unique("loop"), unique("done"), GP64()
	LEAQ(Mem{Base: limit, Disp: -step}, last)
	CMPQ(i, last)
	JG(LabelRef(done))
	Label(top)
	body()
	ADDQ(U32(step), i)
	CMPQ(i, last)
	JLE(LabelRef(top))
	Label(done)
}

// halves adds the upper half of a vector to the lower.
func halves(v VecVirtual) VecVirtual {
	x := XMM()
	VEXTRACTF128(U8(1), v, x)
	VADDPS(v.AsX(), x, x)
	return x
}

func total(v VecVirtual) VecVirtual {
	x, other := halves(v), XMM()
	VMOVHLPS(x, x, other)
	VADDPS(other, x, x)
	VMOVSHDUP(x, other)
	VADDSS(other, x, x)
	return x
}

// polynomial takes its coefficients from the highest power down.
func polynomial(x VecVirtual, coefficients ...float32) VecVirtual {
	sum := load(constant(coefficients[0]))
	for _, c := range coefficients[1:] {
		VFMADD213PS(constant(c), x, sum)
	}
	return sum
}

// multiply returns the complex product of a and b.
func multiply(aRe, aIm VecVirtual, bRe, bIm Op) (re, im VecVirtual) {
	re, im = apply(VMULPS, aRe, bRe), apply(VMULPS, aRe, bIm)
	VFNMADD231PS(bIm, aIm, re)
	VFMADD231PS(bRe, aIm, im)
	return re, im
}

func nearestWhole(x VecVirtual) VecVirtual {
	whole := YMM()
	VROUNDPS(U8(0), x, whole)
	return whole
}
