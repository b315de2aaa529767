package band_test

import (
	"bytes"
	"math/rand/v2"
	"testing"
	"time"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/profile"
)

func TestRealTransmittersInNoise(t *testing.T) {
	for _, name := range []string{"dmr_tier3_control_48k", "dmr_call_48k"} {
		clean := newListener(captureRate, profile.DMR()).hear(capture(t, name)).bursts
		var power float64
		for _, b := range clean {
			power += float64(b.Power) / float64(len(clean))
		}
		for ebN0, least := range map[float64]float64{2: 0.9, 3: 0.95, 4.5: 0.99} {
			const runs = 8
			same := 0
			for seed := range uint64(runs) {
				iq := capture(t, name)
				air.NewNoise(seed, air.NoisePower(power, ebN0, captureRate)).Add(iq)
				for _, got := range newListener(captureRate, profile.DMR()).hear(iq).bursts {
					for _, want := range clean {
						if (got.Time-want.Time).Abs() < time.Millisecond && got.Kind == want.Kind && got.Type == want.Type && got.Block == want.Block {
							same++
						}
					}
				}
			}
			share := float64(same) / float64(runs*len(clean))
			if t.Logf("%s at %g dB: %.1f%% of %d bursts", name, ebN0, 100*share, runs*len(clean)); share < least {
				t.Errorf("%s at %g dB: want %g of the bursts", name, ebN0, least)
			}
		}
	}
}

func TestBlocksWithoutABPTC(t *testing.T) {
	const slots = 100
	for dataType, ebN0 := range map[burst.DataType]float64{burst.RateThreeQuarters: 8, burst.RateOne: 11} {
		blocks := func(index int) *burst.Burst {
			if index < 2 {
				return new(burst.NewIdle())
			}
			data := make([]byte, dataType.BlockBytes())
			_, _ = rand.NewChaCha8([32]byte{byte(index)}).Read(data)
			return new(burst.NewData(dataType, data))
		}
		iq := play(oneCarrier(48_000, scene.Carrier{Traffic: scene.Downlink(blocks), EbN0: ebN0}), slots*burst.SlotTime)
		if got := len(arrived(newListener(48_000, profile.PDT()).hear(iq), blocks)); got < 0.9*slots {
			t.Errorf("type %d at %g dB: %d blocks of %d", dataType, ebN0, got, slots)
		}
	}
}

func TestWithNoEffortLeftTheDiscriminatorCarriesOn(t *testing.T) {
	const slots = 100
	pdus := scene.ControlPDUs(1)
	count := func(ebN0, effort float64) (right int) {
		r := modem.NewReceiver(scene.Syncs, 0, func(b *modem.Burst) {
			if bytes.Equal(b.Payload(), pdus(int(b.Time/burst.SlotTime)).Payload()) {
				right++
			}
		})
		r.Effort = effort
		for _, sample := range play(oneCarrier(modem.Rate, scene.Carrier{Traffic: scene.Downlink(pdus), EbN0: ebN0}), (slots+1)*burst.SlotTime) {
			r.IQ([]float32{real(sample)}, []float32{imag(sample)})
		}
		return right
	}
	if none, some, full := count(2, 0), count(2, 40), count(2, modem.FullEffort); none > 10 || some < 20 || some > 60 || full < 95 {
		t.Errorf("at 2 dB, no effort gets %d of %d, a little %d and all %d", none, slots, some, full)
	}
	if got := count(8, 0); got < slots {
		t.Errorf("at 8 dB, no effort gets %d of %d", got, slots)
	}
}

func TestTheSamplePathDoesNotAllocate(t *testing.T) {
	s := scene.Busy(480_000, 4)
	s.Carriers[0].EbN0, s.Carriers[1].EbN0 = 2, 4
	iq, heard := play(s, 3*time.Second), 0
	b := band.New(band.Config{Rate: s.Rate, Syncs: func(float64) *burst.SyncWords { return scene.Syncs }, Emit: func(*band.Heard) { heard++ }})
	b.Watch(s.Carriers[0].OffsetHz, &modem.Trace{})
	// The first half is the warm-up, in which the buffers grow.
	halves := [][]complex64{iq[:len(iq)/2], iq[len(iq)/2:]}
	if allocations := testing.AllocsPerRun(1, func() { b.Process(halves[0]); halves = halves[1:] }); allocations > 0 || heard < 350 {
		t.Errorf("%g allocations for %d bursts", allocations, heard)
	}
}
