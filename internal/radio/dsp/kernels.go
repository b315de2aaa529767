package dsp

import (
	"encoding/binary"
	"math"
	"slices"
)

//go:generate go run -C generate . -out ../avx2_amd64.s -stubs ../avx2_amd64.go -pkg dsp

// lanes is the width of a vector. The lengths that dot2 and fold take are multiples of it.
const lanes = 8

// vectored returns how many of n values a vector kernel takes. The plain loop after it takes the
// rest, which on other processors is all.
func vectored(n int) int {
	if hasAVX2 {
		return n &^ (lanes - 1)
	}
	return 0
}

// dot2 returns the dot products of x with a and with b.
func dot2(x, a, b []float32) (xa, xb float32) {
	a, b = a[:len(x)], b[:len(x)]
	if hasAVX2 {
		return dot2AVX2(x, a, b)
	}
	for i, v := range x {
		xa += v * a[i]
		xb += v * b[i]
	}
	return xa, xb
}

// fold cuts the products of x and taps into runs of len(sums), and adds the runs.
func fold(sums, x, taps []float32) {
	if hasAVX2 {
		foldAVX2(sums, x[:len(taps)], taps)
		return
	}
	clear(sums)
	for start := 0; start < len(taps); start += len(sums) {
		run, weights := x[start:][:len(sums)], taps[start:][:len(sums)]
		for i := range sums {
			sums[i] += run[i] * weights[i]
		}
	}
}

// Correlate adds to each out[i] the dot product of taps with x[i:].
func Correlate(out, x, taps []float32) {
	done := vectored(len(out))
	if done > 0 {
		correlateAVX2(out[:done], x[:done+len(taps)-1], taps)
	}
	for i := done; i < len(out); i++ {
		var sum float32
		for k, v := range x[i:][:len(taps)] {
			sum += v * taps[k]
		}
		out[i] += sum
	}
}

// Discriminate sets turn[i] to scale times the angle in radians from sample i to sample i+1, and
// power[i] to the power of the latter.
func Discriminate(turn, power, re, im []float32, scale float32) {
	done := vectored(len(turn))
	if done > 0 {
		discriminateAVX2(turn[:done], power[:done], re[:done+1], im[:done+1], scale)
	}
	for i := done; i < len(turn); i++ {
		turn[i] = scale * Atan2(im[i+1]*re[i]-re[i+1]*im[i], re[i+1]*re[i]+im[i+1]*im[i])
		power[i] = re[i+1]*re[i+1] + im[i+1]*im[i+1]
	}
}

// Rotate advances the phase of each sample by its own angle, in whole turns.
func Rotate(re, im, turns []float32) { rotateBy(re, im, turns, 0) }

func rotateBy(re, im, turns []float32, extra float32) {
	done := vectored(len(turns))
	if done > 0 {
		rotateAVX2(re[:done], im[:done], turns[:done], extra)
	}
	for i := done; i < len(turns); i++ {
		sin, cos := math.Sincos(2 * math.Pi * float64(turns[i]+extra))
		c, s := float32(cos), float32(sin)
		re[i], im[i] = re[i]*c-im[i]*s, re[i]*s+im[i]*c
	}
}

// AppendTame appends samples, with zero for each that is NaN or whose power would overflow, and for
// each so small that its power would be denormal, which is slow.
func AppendTame(out, x []float32) []float32 {
	const least, most = 1e-15, 1e10
	out = slices.Grow(out, len(x))[:len(out)+len(x)]
	added, done := out[len(out)-len(x):], vectored(len(x))
	if done > 0 {
		tameAVX2(added[:done], x[:done], least, most)
	}
	for i := done; i < len(x); i++ {
		if added[i] = 0; Abs(x[i]) > least && Abs(x[i]) < most {
			added[i] = x[i]
		}
	}
	return out
}

// Sum adds up a run of samples that is short enough for single precision.
func Sum(iq []complex64) (sum complex64) {
	done := vectored(len(iq))
	if done > 0 {
		sum = complex(sumPairsAVX2(Floats(iq[:done])))
	}
	for _, sample := range iq[done:] {
		sum += sample
	}
	return sum
}

// Subtract takes a constant from every sample.
func Subtract(iq []complex64, constant complex64) {
	done := vectored(len(iq))
	if done > 0 {
		subtractPairsAVX2(Floats(iq[:done]), real(constant), imag(constant))
	}
	for i := done; i < len(iq); i++ {
		iq[i] -= constant
	}
}

// WidenUnsigned8 sets each value to (raw - zero) × scale.
func WidenUnsigned8(values []float32, raw []byte, zero, scale float32) {
	done := vectored(len(values))
	if done > 0 {
		widenUnsigned8AVX2(values[:done], raw[:done], zero, scale)
	}
	for i := done; i < len(values); i++ {
		values[i] = (float32(raw[i]) - zero) * scale
	}
}

// WidenSigned8 sets each value to raw × scale.
func WidenSigned8(values []float32, raw []byte, scale float32) {
	done := vectored(len(values))
	if done > 0 {
		widenSigned8AVX2(values[:done], raw[:done], 0, scale)
	}
	for i := done; i < len(values); i++ {
		values[i] = float32(int8(raw[i])) * scale
	}
}

// WidenSigned16 is WidenSigned8 for little-endian pairs of bytes.
func WidenSigned16(values []float32, raw []byte, scale float32) {
	done := vectored(len(values))
	if done > 0 {
		widenSigned16AVX2(values[:done], raw[:2*done], 0, scale)
	}
	for i := done; i < len(values); i++ {
		values[i] = float32(int16(binary.LittleEndian.Uint16(raw[2*i:]))) * scale
	}
}
