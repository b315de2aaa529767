package band_test

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/profile"
)

// FuzzWildSamples writes any bits over part of a good signal. The receivers must come through it,
// measure nothing that is not a number, and decode what follows.
func FuzzWildSamples(f *testing.F) {
	for i, value := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat32, -1e30, 1e19, 1e12, 1e-42, 0} {
		raw := binary.LittleEndian.AppendUint32(nil, math.Float32bits(float32(value)))
		f.Add(raw, uint16(5000+300*i), uint16(1), i%2 == 0)
		f.Add(append(raw, 0, 0, 0x80, 0x3F, 0, 0, 0, 0), uint16(700*i), uint16(3000), i%2 == 1)
	}
	const slots = 24
	pdus := scene.ControlPDUs(1)
	var audio []float32
	m, traffic := modem.NewModulator(scene.Syncs, 10), scene.Downlink(pdus)
	for i := range slots {
		slot := traffic(i)
		audio = append(audio, m.Frequency(slot.CACH, slot.Burst)...)
	}
	f.Fuzz(func(t *testing.T, raw []byte, at, count uint16, wide bool) {
		spoil := func(samples []float32) []float32 {
			for i := range min(int(count%4096), len(raw)/4*4096) {
				samples[int(at%8192)+i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[i%(len(raw)/4)*4:]))
			}
			return samples
		}
		var last time.Duration
		check := func(b *modem.Burst) {
			if sum := float64(b.OffsetHz + b.DeviationHz + b.Power + b.Distortion); math.IsNaN(sum) || math.IsInf(sum, 0) {
				t.Errorf("measured %+v", b.Signal)
			}
			if b.Proven() {
				last = b.Time
			}
		}
		modem.NewAudioReceiver(scene.Syncs, 48_000, 0, check).Audio(spoil(slices.Clone(audio)))
		if last < (slots-2)*burst.SlotTime {
			t.Errorf("audio decoded only until %v", last)
		}

		rate := map[bool]float64{false: 48_000, true: 192_000}[wide]
		iq := play(oneCarrier(rate, scene.Carrier{Traffic: scene.Downlink(pdus), OffsetHz: 1000, EbN0: 15}), slots*burst.SlotTime)
		spoil(dsp.Floats(iq))
		last = 0
		for _, b := range newListener(rate, profile.PDT()).hear(iq).bursts {
			check(&b.Burst)
		}
		if last < (slots-2)*burst.SlotTime {
			t.Errorf("IQ decoded only until %v", last)
		}
	})
}
