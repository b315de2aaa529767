// Package dsp holds signal processing blocks. Each is a small value with state and no goroutine,
// and allocates nothing once its buffers have grown to the block size.
package dsp

import "unsafe"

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
