package dsp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func noise(seed uint64, n int) []float32 {
	random, values := rand.New(rand.NewPCG(seed, 1)), make([]float32, n)
	for i := range values {
		values[i] = float32(random.NormFloat64())
	}
	return values
}

func noiseIQ(seed uint64, n int) []complex64 {
	iq := make([]complex64, n)
	copy(Floats(iq), noise(seed, 2*n))
	return iq
}

func noiseBytes(n int) []byte {
	raw := make([]byte, n)
	for i, value := range noise(9, n) {
		raw[i] = byte(math.Float32bits(value))
	}
	return raw
}

// kernels runs each on n values, or on the nearest length that it takes.
var kernels = map[string]func(n int) []float32{
	"dot2": func(n int) []float32 {
		n = n/lanes*lanes + lanes
		a, b := dot2(noise(1, n), noise(2, n), noise(3, n))
		return []float32{a, b}
	},
	"fold": func(n int) []float32 {
		sums := make([]float32, n/lanes*lanes+lanes)
		fold(sums, noise(1, 3*len(sums)), noise(2, 3*len(sums)))
		return sums
	},
	"correlate": func(n int) []float32 {
		out := noise(1, n)
		Correlate(out, noise(2, n+20), noise(3, 21))
		return out
	},
	"discriminate": func(n int) []float32 {
		out, re, im := make([]float32, 2*n), noise(1, n+1), noise(2, n+1)
		re[n/2], im[n/2] = 0, 0
		Discriminate(out[:n], out[n:], re, im, 2)
		return out
	},
	"rotate": func(n int) []float32 {
		out := noise(1, 2*n)
		rotateBy(out[:n], out[n:], noise(2, n), 0.3)
		return out
	},
	"tame": func(n int) []float32 {
		return AppendTame([]float32{1}, append([]float32{float32(math.NaN()), float32(math.Inf(-1)), 1e20, -1e-40, -1e9}, noise(1, n)...))
	},
	"sum":      func(n int) []float32 { return Floats([]complex64{Sum(noiseIQ(1, n))}) },
	"subtract": func(n int) []float32 { iq := noiseIQ(1, n); Subtract(iq, 1-2i); return Floats(iq) },
	"widen": func(n int) []float32 {
		out := make([]float32, 3*n)
		WidenUnsigned8(out[:n], noiseBytes(n), 127.5, 1.0/128)
		WidenSigned8(out[n:2*n], noiseBytes(n), 1.0/128)
		WidenSigned16(out[2*n:], noiseBytes(2*n), 1.0/32768)
		return out
	},
	"spectrum": func(n int) []float32 {
		s := NewSpectrum(BinsFor(float64(n+1), 1))
		s.Add(noiseIQ(1, s.Bins()))
		power := make([]float32, s.Bins())
		s.Take(power)
		for i := range power {
			power[i] *= float32(len(power))
		}
		return power
	},
	"trellis": func(n int) []float32 {
		var t PhaseTrellis
		fits, priors, odds := make([][Branches]complex64, n), make([]Odds, n), make([]Odds, n)
		for k := range fits {
			fits[k], priors[k] = [Branches]complex64(noiseIQ(uint64(k), Branches)), Odds{0.1, 0.2, 0.3, 0.4}
		}
		t.Load(Odds{0.135, 0.405, -0.135, -0.405}, fits, slices.Repeat([]float32{1e-6}, n))
		out := []float32{float32(t.Forward(priors)) / float32(n+1)}
		t.Backward(odds, priors)
		for _, o := range odds {
			out = append(out, o[0]/(o[0]+o[1]), o[2]/(o[2]+o[3]), o[0]/(o[0]+o[3]))
		}
		return out
	},
}

func TestVectorKernelsMatchTheirPlainTwins(t *testing.T) {
	if !hasAVX2 {
		t.Skip("this processor runs only the plain kernels")
	}
	defer func() { hasAVX2 = true }()
	for name, kernel := range kernels {
		for _, n := range []int{0, 1, 7, 8, 9, 16, 31, 40, 64, 100, 333} {
			hasAVX2 = true
			vector := kernel(n)
			hasAVX2 = false
			for i, want := range kernel(n) {
				if !(Abs(vector[i]-want) <= 5e-4*(1+Abs(want))) {
					t.Fatalf("%s of %d: value %d is %g, and its twin's is %g", name, n, i, vector[i], want)
				}
			}
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	re, im, taps, out := noise(1, 4200), noise(2, 4200), noise(3, 51), make([]float32, 8192)
	spectrum, iq := NewSpectrum(4096), noiseIQ(1, 4096)
	var trellis PhaseTrellis
	jumps := slices.Repeat([]float32{1e-6}, 144)
	fits, priors, odds := make([][Branches]complex64, 144), make([]Odds, 144), make([]Odds, 144)
	for k := range fits {
		fits[k], priors[k] = [Branches]complex64(noiseIQ(uint64(k), Branches)), Odds{0.25, 0.25, 0.25, 0.25}
	}
	for _, kernel := range []struct {
		name string
		run  func()
	}{
		{"correlate", func() { Correlate(out[:4096], re, taps) }},
		{"discriminate", func() { Discriminate(out[:4096], out[4096:], re, im, 1) }},
		{"spectrum", func() { spectrum.Add(iq) }},
		{"trellis load", func() { trellis.Load(Odds{0.135, 0.405, -0.135, -0.405}, fits, jumps) }},
		{"trellis forward", func() { trellis.Forward(priors) }},
		{"trellis backward", func() { trellis.Backward(odds, priors) }},
	} {
		b.Run(kernel.name, func(b *testing.B) {
			trellis.Load(Odds{0.135, 0.405, -0.135, -0.405}, fits, jumps)
			for b.Loop() {
				kernel.run()
			}
		})
	}
}
