package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// unrolled is how many sums run side by side, to hide the latency of each.
const unrolled = 4

func zeroes(n int) (sums []VecVirtual) {
	for range n {
		sums = append(sums, zero())
	}
	return sums
}

func dot2() {
	begin("dot2AVX2", "func(x, a, b []float32) (xa, xb float32)")
	x, a, b, n, i := base("x"), base("a"), base("b"), length("x"), counter()
	sums := zeroes(unrolled)
	for _, vectors := range []int{unrolled / 2, 1} {
		loop(i, n, vectors*lanes, func() {
			for v := range vectors {
				value := load(at(x, i, v))
				VFMADD231PS(at(a, i, v), value, sums[2*v])
				VFMADD231PS(at(b, i, v), value, sums[2*v+1])
			}
		})
	}
	Store(total(apply(VADDPS, sums[0], sums[2])), Return("xa"))
	Store(total(apply(VADDPS, sums[1], sums[3])), Return("xb"))
	end()
}

func fold() {
	begin("foldAVX2", "func(sums, x, taps []float32)")
	out, x, taps, n, width, i := base("sums"), base("x"), base("taps"), length("sums"), length("taps"), counter()
	for _, vectors := range []int{unrolled, 1} {
		loop(i, n, vectors*lanes, func() {
			sums, k, run := zeroes(vectors), GP64(), unique("run")
			MOVQ(i, k)
			Label(run)
			for v, sum := range sums {
				VFMADD231PS(at(taps, k, v), load(at(x, k, v)), sum)
			}
			ADDQ(n, k)
			CMPQ(k, width)
			JL(LabelRef(run))
			for v, sum := range sums {
				VMOVUPS(sum, at(out, i, v))
			}
		})
	}
	end()
}

func correlate() {
	begin("correlateAVX2", "func(out, x, taps []float32)")
	out, x, taps, n, width, i := base("out"), base("x"), base("taps"), length("out"), length("taps"), counter()
	for _, vectors := range []int{2 * unrolled, unrolled / 2, 1} {
		loop(i, n, vectors*lanes, func() {
			var sums []VecVirtual
			for v := range vectors {
				sums = append(sums, load(at(out, i, v)))
			}
			from, k := GP64(), counter()
			LEAQ(at(x, i, 0), from)
			loop(k, width, 1, func() {
				tap := spread(at(taps, k, 0))
				for v, sum := range sums {
					VFMADD231PS(at(from, k, v), tap, sum)
				}
			})
			for v, sum := range sums {
				VMOVUPS(sum, at(out, i, v))
			}
		})
	}
	end()
}
