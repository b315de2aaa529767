package air

import (
	"math"
	"slices"
	"testing"
)

func powerOf(z complex64) float64 { return float64(real(z)*real(z) + imag(z)*imag(z)) }

func TestNoiseHasTheDensityThatEbN0Names(t *testing.T) {
	iq := make([]complex64, 96_000)
	NewNoise(1, NoisePower(2, 10, 96_000)).Add(iq)
	var mean float64
	for _, sample := range iq {
		mean += powerOf(sample) / float64(len(iq))
	}
	// Ten samples to a bit, at 10 dB, make the noise as strong as the carrier.
	if math.Abs(mean-2) > 0.03 {
		t.Errorf("the noise has power %g, want 2", mean)
	}
}

func TestFadingIsRayleighs(t *testing.T) {
	const doppler, rate, seconds = 40, 4800, 200
	iq := slices.Repeat([]complex64{1}, rate*seconds)
	NewFading(1, doppler, rate).Apply(iq)
	var mean, deep, crossings float64
	for i, sample := range iq[1:] {
		mean += powerOf(sample) / float64(len(iq))
		if powerOf(sample) < 0.1 {
			deep += 1 / float64(len(iq))
		}
		if powerOf(sample) < 1 && powerOf(iq[i]) >= 1 {
			crossings += 1.0 / seconds
		}
	}
	for name, ratio := range map[string]float64{
		"power": mean, "time 10 dB down": deep / (1 - math.Exp(-0.1)), "crossing rate": crossings / (math.Sqrt(2*math.Pi) * doppler / math.E),
	} {
		if math.Abs(ratio-1) > 0.08 {
			t.Errorf("the %s is %.2f of theory's", name, ratio)
		}
	}
}

func TestEightBitsClipAndDoNotWrap(t *testing.T) {
	if got := AppendCU8(nil, []complex64{3 - 3i, 0.5}); !slices.Equal(got, []byte{255, 0, 191, 128}) {
		t.Errorf("got %v", got)
	}
}
