//go:build !amd64 || purego

package dsp

var hasAVX2 = false

// The vector kernels are never called here. They are named only so that their callers compile.
var (
	dot2AVX2            func(x []float32, a []float32, b []float32) (xa float32, xb float32)
	foldAVX2            func(sums []float32, x []float32, taps []float32)
	correlateAVX2       func(out []float32, x []float32, taps []float32)
	discriminateAVX2    func(turn []float32, power []float32, re []float32, im []float32, scale float32)
	rotateAVX2          func(re []float32, im []float32, turns []float32, extra float32)
	tameAVX2            func(out []float32, x []float32, least float32, most float32)
	sumPairsAVX2        func(x []float32) (even float32, odd float32)
	subtractPairsAVX2   func(x []float32, even float32, odd float32)
	widenUnsigned8AVX2  func(values []float32, raw []byte, zero float32, scale float32)
	widenSigned8AVX2    func(values []float32, raw []byte, zero float32, scale float32)
	widenSigned16AVX2   func(values []float32, raw []byte, zero float32, scale float32)
	splitAVX2           func(re []float32, im []float32, pairs []float32, window []float32)
	butterfliesAVX2     func(re []float32, im []float32, cos []float32, sin []float32)
	finishTransformAVX2 func(sum []float32, re []float32, im []float32)
	weighBranchesAVX2   func(weights *[4][64]float32, fits *[4]complex64, circle *[2][64]float32, peak float32)
	stepForwardAVX2     func(next *[64]float32, belief *[64]float32, weights *[4][64]float32, rings *[4][136]float32, starts *[4]int, taps *[4][3]float32, prior *[4]float32, floor float32) float32
	stepBackwardAVX2    func(odds *[4]float32, ring *[136]float32, belief *[64]float32, weights *[4][64]float32, starts *[4]int, taps *[4][3]float32, prior *[4]float32, floor float32) float32
)
