package dsp

import (
	"math"
	mathbits "math/bits"
)

// Spectrum averages the power in each bin of windowed Fourier transforms. It has a transform of its
// own because gonum's, in complex128, takes several times as long.
type Spectrum struct {
	window   []float32
	reversed []int32
	// cos and sin hold the twiddles of the stage with half size h at [h, 2h).
	cos, sin []float32
	re, im   []float32
	sum      []float32
	count    int
}

// NewSpectrum returns an analyser with a power of two of bins, at least 16.
func NewSpectrum(bins int) *Spectrum {
	floats := func() []float32 { return make([]float32, bins) }
	s := &Spectrum{window: floats(), reversed: make([]int32, bins), cos: floats(), sin: floats(), re: floats(), im: floats(), sum: floats()}
	var energy float64
	for i := range bins {
		// A Blackman window keeps a strong carrier 58 dB or more out of its neighbours' bins.
		x := 2 * math.Pi * float64(i) / float64(bins)
		w := 0.42 - 0.5*math.Cos(x) + 0.08*math.Cos(2*x)
		s.window[i], energy = float32(w), energy+w*w
		s.reversed[i] = int32(mathbits.Reverse32(uint32(i)) >> (33 - mathbits.Len(uint(bins))))
	}
	for i := range bins {
		s.window[i] /= float32(math.Sqrt(energy * float64(bins)))
	}
	for half := 1; half < bins; half *= 2 {
		for k := range half {
			sin, cos := math.Sincos(-math.Pi * float64(k) / float64(half))
			s.cos[half+k], s.sin[half+k] = float32(cos), float32(sin)
		}
	}
	return s
}

// BinsFor returns the fewest bins that are each at most binHz wide.
func BinsFor(rate, binHz float64) int { return max(16, 1<<mathbits.Len(uint(math.Ceil(rate/binHz))-1)) }

// Bins returns the size of the transform.
func (s *Spectrum) Bins() int { return len(s.sum) }

// Add takes one transform of the first Bins samples.
func (s *Spectrum) Add(iq []complex64) {
	split(s.re, s.im, iq[:len(s.sum)], s.window)
	for half := len(s.sum) / 2; half >= lanes; half /= 2 {
		butterflies(s.re, s.im, s.cos[half:2*half], s.sin[half:2*half])
	}
	s.count++
	if hasAVX2 {
		finishTransformAVX2(s.sum, s.re, s.im)
		return
	}
	for half := lanes / 2; half > 0; half /= 2 {
		butterflies(s.re, s.im, s.cos[half:2*half], s.sin[half:2*half])
	}
	for i := range s.sum {
		s.sum[i] += s.re[i]*s.re[i] + s.im[i]*s.im[i]
	}
}

// split parts I from Q, and applies a window.
func split(re, im []float32, iq []complex64, window []float32) {
	if hasAVX2 {
		splitAVX2(re, im, Floats(iq), window)
		return
	}
	for i, sample := range iq {
		re[i], im[i] = real(sample)*window[i], imag(sample)*window[i]
	}
}

// butterflies does one stage of a transform by decimation in frequency.
func butterflies(re, im, cos, sin []float32) {
	if hasAVX2 {
		butterfliesAVX2(re, im, cos, sin)
		return
	}
	half := len(cos)
	for start := 0; start < len(re); start += 2 * half {
		aRe, aIm, bRe, bIm := re[start:][:half], im[start:][:half], re[start+half:][:half], im[start+half:][:half]
		for k, c := range cos {
			x, y := aRe[k]-bRe[k], aIm[k]-bIm[k]
			aRe[k], aIm[k] = aRe[k]+bRe[k], aIm[k]+bIm[k]
			bRe[k], bIm[k] = x*c-y*sin[k], x*sin[k]+y*c
		}
	}
}

// Take writes the average since the last Take, from the lowest frequency to the highest. The bins
// add up to the signal's power.
func (s *Spectrum) Take(power []float32) {
	scale, middle := 1/float32(max(s.count, 1)), int32(len(s.sum)/2)
	for i, bin := range s.reversed {
		power[bin^middle] = s.sum[i] * scale
	}
	clear(s.sum)
	s.count = 0
}
