package modem_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/pdt/pdu"
)

func TestRecordedRepeaterAtAnyRateLevelAndPolarity(t *testing.T) {
	raw := reference.Read(t, "captures/dmr_it_8.dis")
	for _, c := range []struct {
		rate  float64
		scale float32
	}{{48_000, 1}, {48_000, -1e-6}, {44_100, -1}, {96_000, 1e-3}} {
		samples := dsp.NewResampling(dsp.LowPass(8000, 16_000, 60), 48_000, c.rate).NewResampler().Real(nil, fromS16(raw, c.scale))
		bursts, pdus := hearAudio(samples, c.rate)
		controls := 0
		for _, r := range pdus {
			if voice, ok := r.Body.(*pdu.Voice); ok {
				if controls++; voice.Src != 2222223 || voice.Dst != 19535 || r.Colour != 4 || r.Slot != 2 {
					t.Errorf("%+v: invented %+v in colour %d, slot %d", c, voice, r.Colour, r.Slot)
				}
			}
		}
		var errors, compared int
		for _, b := range bursts {
			errors, compared = errors+b.Errors, compared+b.Compared
		}
		t.Logf("%+v: %d bursts, %d link controls, %d of %d bits wrong", c, len(bursts), controls, errors, compared)
		if len(bursts) < 660 || controls < 47 {
			t.Errorf("%+v: %d bursts and %d link controls, want 660 and 47", c, len(bursts), controls)
		}
	}
}

func TestTenMinutesOfAudioNoiseYieldNothing(t *testing.T) {
	random, samples := rand.New(rand.NewPCG(1, 2)), make([]float32, 600*modem.Rate)
	for i := range samples {
		samples[i] = float32(random.NormFloat64())
	}
	if bursts, pdus := hearAudio(samples, modem.Rate); len(bursts) > 0 {
		t.Errorf("noise gave %d bursts and %d PDUs", len(bursts), len(pdus))
	}
}

// downlinkAudio returns a control channel as a discriminator gives it at the receiver's rate.
func downlinkAudio(slots int) (samples []float32) {
	m, traffic := modem.NewModulator(syncs, modem.SamplesPerSymbol), scene.Downlink(scene.ControlPDUs(1))
	for i := range slots {
		slot := traffic(i)
		samples = append(samples, m.Frequency(slot.CACH, slot.Burst)...)
	}
	return append(samples, m.Frequency(nil, nil)...)
}

func TestErrorRateCountsTheBitsThatWereSpoilt(t *testing.T) {
	const slots, perSlot = 40, modem.SlotSymbols * modem.SamplesPerSymbol
	samples := downlinkAudio(slots)
	bursts, _ := hearAudio(samples, modem.Rate)
	if len(bursts) != slots {
		t.Fatalf("got %d bursts of %d", len(bursts), slots)
	}
	random := rand.New(rand.NewPCG(1, 2))
	const sigma = 0.5
	for i := range samples {
		samples[i] += float32(random.NormFloat64() * sigma * modem.DeviationHz / 3 * math.Sqrt(modem.SamplesPerSymbol))
	}
	noisy, _ := hearAudio(samples[:(slots+1)*perSlot], modem.Rate)
	rate := func(bursts []modem.Burst) float64 {
		var errors, compared float64
		for _, b := range bursts {
			errors, compared = errors+float64(b.Errors), compared+float64(b.Compared)
		}
		return errors / compared
	}
	// Gray-coded levels two apart lose three quarters of the Gaussian tail beyond one.
	want := 0.75 * math.Erfc(1/sigma/math.Sqrt2) / 2
	if clean, got := rate(bursts), rate(noisy); clean != 0 || math.Abs(got/want-1) > 0.25 {
		t.Errorf("the error rate is %g when clean and %g in noise, want 0 and %g", clean, got, want)
	}
}
