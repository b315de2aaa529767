package dsp

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

func tone(hz, rate float64, n int) []complex64 {
	iq := make([]complex64, n)
	for i := range iq {
		iq[i] = complex64(cmplx.Rect(1, 2*math.Pi*hz/rate*float64(i)))
	}
	return iq
}

func parts(iq []complex64) (re, im []float32) {
	for _, sample := range iq {
		re, im = append(re, real(sample)), append(im, imag(sample))
	}
	return re, im
}

// worstMiss compares a signal with a tone, past the filter's start.
func worstMiss(re, im []float32, size complex64, hz, rate float64) (worst float64) {
	for i, want := range tone(hz, rate, len(re))[50:] {
		worst = max(worst, cmplx.Abs(complex128(complex(re[50+i], im[50+i])-size*want)))
	}
	return worst
}

func TestResamplerKeepsTheBandAndItsTiming(t *testing.T) {
	for _, rate := range []float64{44_100, 48_000, 75_000, 250_000} {
		for hz, size := range map[float64]complex64{0: 1, 3000: 1, -8000: 1, 16_000: 0, -20_000: 0} {
			r := NewResampling(LowPass(9000, 15_000, 70), rate, 24_000).NewResampler()
			var re, im []float32
			for block := range slices.Chunk(tone(hz, rate, 5000), 777) {
				inRe, inIm := parts(block)
				re, im = r.Complex(re, im, inRe, inIm)
			}
			if miss := worstMiss(re, im, size, hz, 24_000); miss > 0.004 {
				t.Errorf("%g Hz at %g samples a second is out by %g", hz, rate, miss)
			}
		}
	}
}

func TestBankAndMixerBringAnyOffsetToZero(t *testing.T) {
	const rate = 2.4e6
	for hz := -1.1e6; hz < 1.1e6; hz += 93_700 {
		bank := NewBank(rate, 37_500, 9000)
		near, far := bank.Tap(hz), bank.Tap(hz+80_000)
		mixer := NewMixer(near.CentreHz-hz, bank.OutRate())
		var re, im, farRe, farIm []float32
		for block := range slices.Chunk(tone(hz, rate, 20_000), 3001) {
			bank.Push(block)
			done := len(re)
			re, im = near.Read(re, im)
			mixer.Mix(re[done:], im[done:])
			farRe, farIm = far.Read(farRe, farIm)
		}
		if miss := worstMiss(re, im, complex(re[50], im[50]), 0, 1); miss > 0.002 || Abs(Power(complex(re[50], im[50]))-1) > 0.01 {
			t.Errorf("%g Hz comes out at power %g, and varies by %g", hz, Power(complex(re[50], im[50])), miss)
		}
		if leak := worstMiss(farRe, farIm, 0, 0, 1); leak > 0.001 {
			t.Errorf("%g Hz leaks %g into a far channel", hz, leak)
		}
	}
}

func TestSpectrumPutsATonesPowerInItsBin(t *testing.T) {
	s, power := NewSpectrum(256), make([]float32, 256)
	for _, bin := range []int{-100, -1, 0, 37} {
		s.Add(tone(float64(bin), 256, 256))
		s.Take(power)
		var sum float32
		for _, p := range power {
			sum += p
		}
		if peak := slices.Index(power, slices.Max(power)); peak != 128+bin || Abs(sum-1) > 1e-3 {
			t.Errorf("bin %d: the peak is at %d, and the power is %g", bin, peak-128, sum)
		}
	}
}

func TestQuickLogAndExp(t *testing.T) {
	for x := -70.0; x < 70; x += 0.0137 {
		want := math.Exp(x)
		if log, exp := float64(Log(float32(want))), float64(Exp(float32(x))); math.Abs(log-x) > 0.001 || math.Abs(exp/want-1) > 1.0/5000 {
			t.Fatalf("at %g the logarithm gives %g, and the exponential %g of the truth", x, log, exp/want)
		}
	}
}

func TestQuickSincos(t *testing.T) {
	for x := -1e6; x < 1e6; x += 13.7137 {
		sin, cos := Sincos(x)
		if math.Hypot(float64(sin)-math.Sin(x), float64(cos)-math.Cos(x)) > 2e-7 {
			t.Fatalf("at %g the sine is %g, and the cosine %g", x, sin, cos)
		}
	}
}
