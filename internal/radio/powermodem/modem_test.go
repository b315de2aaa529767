package powermodem

import (
	"encoding/hex"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/profile"
)

func TestBurstsMatchThoseWorkedWithNumpy(t *testing.T) {
	var worked []struct {
		Width                   burst.Width
		Payload, Coded, Samples string
	}
	if text, err := os.ReadFile("testdata/worked.json"); err != nil || json.Unmarshal(text, &worked) != nil || len(worked) != 3 {
		t.Fatal("cannot read the worked bursts: ", err)
	}
	for _, k := range worked {
		payload, _ := hex.DecodeString(k.Payload)
		raw, _ := hex.DecodeString(k.Samples)
		w, b := k.Width, burst.New(k.Width, burst.Data, payload)
		b.Colour, b.CACH = 5, burst.CACH{Busy: 1, Slot: 1, Part: 3, ShortLC: 0xA7}
		for i, bit := range burst.NewCodec(w).Encode(b) {
			if bit != k.Coded[i]-'0' {
				t.Fatalf("%d kHz: coded bit %d differs", w, i)
			}
		}
		ours, theirs := make([]complex64, SlotSamples(w)), make([]complex64, SlotSamples(w))
		NewTransmitter(w, profile.Default()).Add(ours, b)
		first := (len(ours) - len(raw)/2) / 2
		var cross complex128
		for i := range len(raw) / 2 {
			theirs[first+i] = complex(float32(int8(raw[2*i])), float32(int8(raw[2*i+1]))) * Amplitude / 60
			cross += dot([]complex128{complex128(theirs[first+i])}, []complex128{complex128(ours[first+i])})
		}
		phase := scaled(cross, 1/math.Sqrt(power(cross))) // formula 9 leaves it free
		for i := first; i < first+len(raw)/2; i++ {
			if off := math.Sqrt(power(complex128(ours[i])-phase*complex128(theirs[i]))) / Amplitude; off > 0.025 {
				t.Fatalf("%d kHz: sample %d is off by %.3f", w, i-first, off)
			}
		}
		var got *burst.Burst
		rx, found := NewReceiver(w, profile.Default(), Rate(w)), func(r Reception) { got = r.Burst }
		rx.Push(theirs, found)
		if rx.Flush(0, found); !cmp.Equal(b, got) {
			t.Errorf("%d kHz: numpy's samples gave %v", w, got)
		}
	}
}

func TestEachCarrierWorksThroughAnOffsetAndAnEcho(t *testing.T) {
	for w, snr := range map[burst.Width]float64{burst.Narrow: 3, burst.Medium: 16, burst.Wide: 19} {
		for _, offset := range []float64{500, -500} {
			if lost := blockErrors(t, w, Conditions{snr, offset, -6}, 100); lost > 0.01 {
				t.Errorf("%d kHz at %v Hz lost %.0f%%", w, offset, 100*lost)
			}
		}
	}
}

func TestWeakBurstsAreLostAndNeverWrong(t *testing.T) {
	for w, snr := range map[burst.Width]float64{burst.Narrow: -4.5, burst.Medium: 6, burst.Wide: 9} {
		if lost := blockErrors(t, w, Conditions{snr, 0, NoEcho}, 100); lost < 0.1 {
			t.Errorf("%d kHz lost only %.0f%%, so nothing was tested", w, 100*lost)
		}
	}
}

func TestNoiseAndAbsurdSamplesYieldNothing(t *testing.T) {
	for _, w := range burst.Widths {
		rx, noise, iq := NewReceiver(w, profile.Default(), Rate(w)), air.NewNoise(1, 0.1), make([]complex64, int(Rate(w))/10)
		for i := range 100 {
			if clear(iq); i%10 != 0 {
				noise.Add(iq)
			}
			iq[i] = complex(float32(math.NaN()), float32(math.Inf(1)))
			rx.Push(iq, func(r Reception) { t.Errorf("%d kHz found a burst at %v", w, r.At) })
		}
	}
}

func TestQualityTellsTheChannel(t *testing.T) {
	for _, w := range burst.Widths {
		for _, c := range []Conditions{{15, -320, NoEcho}, {20, 410, -6}} {
			slot, rx := make([]complex64, SlotSamples(w)), NewReceiver(w, profile.Default(), Rate(w))
			NewTransmitter(w, profile.Default()).Add(slot, randomBurst(w, rand.New(rand.NewPCG(1, 1))))
			NewChannel(w, 1).Apply(slot, c)
			q, found := &Quality{}, 0
			take := func(r Reception) { q, found = r.Quality, found+1 }
			rx.Measure = true
			rx.Push(slot, take)
			rx.Flush(0, take)
			if found != 1 || math.Abs(q.OffsetHz-c.OffsetHz) > 10 || math.Abs(q.SNR-c.SNR) > 3 || (q.Echo > -14) != (c.Echo > NoEcho) || q.EVM < 0.05 || q.EVM > 0.4 {
				t.Errorf("%d kHz through %v: %d found, %.0f Hz, SNR %.1f, echo %.1f, EVM %.2f", w, c, found, q.OffsetHz, q.SNR, q.Echo, q.EVM)
			}
		}
	}
}
