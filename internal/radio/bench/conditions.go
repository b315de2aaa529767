package bench

import (
	"math"
	"time"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/radio/scene"
)

// Condition is one way of sending a trial.
type Condition struct {
	Name  string
	apply func(*Trial)
}

// Trial returns a trial whose timing and small offset, which the receiver must find, follow from the seed.
func (c Condition) Trial(ebN0 float64, pdus int, seed uint64) Trial {
	_, share := math.Modf(float64(seed) * math.Phi)
	t := Trial{Scene: scene.Scene{Rate: 48_000, Seed: seed}, PDUs: pdus}
	t.Carrier = scene.Carrier{EbN0: ebN0, OffsetHz: 1000*share - 500, Delay: time.Duration((1 + 20*share) * float64(time.Millisecond))}
	c.apply(&t)
	return t
}

// onDongle moves a trial, with its neighbours, into the eight-bit band of an RTL-SDR.
func onDongle(t *Trial) {
	const offsetHz = 318_750
	t.Scene.Rate, t.CU8 = 2.4e6, true
	t.Carrier.OffsetHz += offsetHz
	for i := range t.Scene.Carriers {
		t.Scene.Carriers[i].OffsetHz += offsetHz
	}
}

func neighbour(t *Trial) {
	t.Scene.Carriers = []scene.Carrier{{
		Traffic: scene.Downlink(scene.ControlPDUs(^t.Scene.Seed)), OffsetHz: t.Carrier.OffsetHz + 12_500, EbN0: t.Carrier.EbN0 + 20,
	}}
}

func lone(t *Trial) { t.Every, t.SpreadHz = 3, 3000 }

func fading(kilometresPerHour float64, traffic Traffic) func(*Trial) {
	return func(t *Trial) { t.Carrier.DopplerHz, t.Traffic = air.DopplerHz(385e6, kilometresPerHour), traffic }
}

// Steady is the conditions of the white noise curves.
var Steady = []Condition{
	{"Control channel", func(*Trial) {}},
	{"At 2.4 MS/s", onDongle},
	{"Lone bursts", lone},
	{"Restricted site", func(t *Trial) { t.Traffic = Restricted }},
	{"Calls", func(t *Trial) { t.Traffic = Calls }},
}

// Impaired is the faults that must cost almost nothing at 12 dB.
var Impaired = []Condition{
	{"3 kHz high", func(t *Trial) { t.Carrier.OffsetHz = 3000 }},
	{"3 kHz low", func(t *Trial) { t.Carrier.OffsetHz = -3000 }},
	{"Sample clock 100 ppm out", func(t *Trial) { t.Carrier.ClockPPM = 100 }},
	{"Sample clock 100 ppm out, calls", func(t *Trial) { t.Carrier.ClockPPM, t.Traffic = -100, Calls }},
	{"I and Q swapped", func(t *Trial) { t.Scene.Tuner.Swapped = true }},
	{"DC spike in the channel, 20 dB over the carrier", func(t *Trial) {
		t.Scene.NoisePower = 1e-3
		size := float32(10 * math.Sqrt(t.Scene.NoisePower/air.NoisePower(1, t.Carrier.EbN0, t.Scene.Rate)))
		t.Scene.Tuner.DC = complex(0.6*size, -0.8*size)
	}},
	{"Neighbour 12.5 kHz away, 20 dB stronger", neighbour},
	{"The same at 2.4 MS/s", func(t *Trial) { neighbour(t); onDongle(t) }},
	{"Lone uplink bursts, each up to 3 kHz off", lone},
	{"The same at 2.4 MS/s", func(t *Trial) { lone(t); onDongle(t) }},
	{"Deviation 15% low", func(t *Trial) { t.Carrier.DeviationError = -0.15 }},
	{"Deviation 15% high", func(t *Trial) { t.Carrier.DeviationError = 0.15 }},
}

// Faded is Rayleigh fading at 385 MHz.
var Faded = []Condition{
	{"30 km/h", fading(30, Control)},
	{"100 km/h", fading(100, Control)},
	{"100 km/h, restricted site", fading(100, Restricted)},
	{"100 km/h, calls", fading(100, Calls)},
}
