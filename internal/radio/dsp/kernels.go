// Package dsp holds signal processing blocks. Each is a small value with state and no goroutine,
// and allocates nothing once its buffers have grown to the block size.
package dsp

import (
	"math"
	"unsafe"
)

// Floats views complex samples as interleaved I and Q.
func Floats(iq []complex64) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(iq))), 2*len(iq))
}

// Resize returns a slice of n elements, reusing the room of s. Its contents are arbitrary.
func Resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

// Drop removes the first n elements in place, so that a buffer's room is used again.
func Drop[T any](s []T, n int) []T { return s[:copy(s, s[n:])] }

// lanes is the width of a vector. The lengths that dot2 and fold take are multiples of it.
const lanes = 8

// dot2 returns the dot products of x with a and with b.
func dot2(x, a, b []float32) (xa, xb float32) {
	a, b = a[:len(x)], b[:len(x)]
	for i, v := range x {
		xa += v * a[i]
		xb += v * b[i]
	}
	return xa, xb
}

// fold cuts the products of x and taps into runs of len(sums), and adds the runs.
func fold(sums, x, taps []float32) {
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
	for i := range out {
		var sum float32
		for k, v := range x[i:][:len(taps)] {
			sum += v * taps[k]
		}
		out[i] += sum
	}
}

// Discriminate sets turn[i] to the angle in radians from sample i to sample i+1, and power[i] to
// the power of the latter.
func Discriminate(turn, power, re, im []float32) {
	for i := range turn {
		turn[i] = Atan2(im[i+1]*re[i]-re[i+1]*im[i], re[i+1]*re[i]+im[i+1]*im[i])
		power[i] = re[i+1]*re[i+1] + im[i+1]*im[i+1]
	}
}

// Mean returns the average of at least one sample.
func Mean(iq []complex64) complex128 {
	var sum complex128
	for _, sample := range iq {
		sum += complex128(sample)
	}
	return sum / complex(float64(len(iq)), 0)
}

// Subtract takes a constant from every sample.
func Subtract(iq []complex64, constant complex64) {
	for i := range iq {
		iq[i] -= constant
	}
}

// The odd polynomial for the arctangent on [0, 1], good to 0.0001 radians.
const (
	atan1 = 0.99921315
	atan3 = -0.32117496
	atan5 = 0.14626446
	atan7 = -0.03898651
	tiny  = 1e-30
)

// Atan2 is a quick arctangent. It gives 0 for the origin.
func Atan2(y, x float32) float32 {
	ax, ay := Abs(x), Abs(y)
	steep := ay > ax
	if steep {
		ax, ay = ay, ax
	}
	ratio := ay / (ax + tiny)
	square := ratio * ratio
	angle := ratio * (atan1 + square*(atan3+square*(atan5+square*atan7)))
	if steep {
		angle = math.Pi/2 - angle
	}
	if x < 0 {
		angle = math.Pi - angle
	}
	if y < 0 {
		return -angle
	}
	return angle
}

// Abs is math.Abs for float32.
func Abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// Clamp limits x to ±limit.
func Clamp(x, limit float32) float32 {
	if x > limit {
		return limit
	}
	if x < -limit {
		return -limit
	}
	return x
}

// Decibels turns a power into decibels, with a floor for silence.
func Decibels(power float64) float64 { return 10 * math.Log10(max(power, 1e-20)) }
