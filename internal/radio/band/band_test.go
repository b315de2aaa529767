package band_test

import (
	"bytes"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
	"time"

	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/profile"
)

func play(s scene.Scene, length time.Duration) []complex64 {
	iq := make([]complex64, int(s.Rate*length.Seconds()))
	s.Start().Fill(iq)
	return iq
}

func oneCarrier(rate float64, c scene.Carrier) scene.Scene {
	return scene.Scene{Rate: rate, Seed: 1, Carriers: []scene.Carrier{c}}
}

// arrived returns the slots whose control PDU was heard, at its right time.
func arrived(l *listener, pdus scene.Bursts) map[int]band.Heard {
	const guard = burst.SlotTime * (modem.SlotSymbols - modem.BurstSymbols) / modem.SlotSymbols
	slots := map[int]band.Heard{}
	for _, b := range l.bursts {
		start := (b.Time - guard).Round(burst.SlotTime)
		if slot := int(start / burst.SlotTime); (b.Time-guard-start).Abs() < 100*time.Microsecond && bytes.Equal(b.Payload(), pdus(slot).Payload()) {
			slots[slot] = b
		}
	}
	return slots
}

func TestALoneBurstIsFoundAnywhereInTheBand(t *testing.T) {
	pdus := scene.ControlPDUs(1)
	lone := func(index int) *burst.Burst { return map[int]*burst.Burst{4: pdus(4)}[index] }
	for _, c := range []struct{ rate, hz float64 }{
		{24_000, 500}, {48_000, -2500}, {48_000, 12_500}, {250_000, 56_000}, {1_024_000, -400_100}, {2_400_000, 18_750}, {10e6, 4.1e6},
	} {
		s := oneCarrier(c.rate, scene.Carrier{Traffic: scene.Uplink(lone, 1, 0), OffsetHz: c.hz, EbN0: 14})
		l := newListener(c.rate, profile.PDT()).hear(play(s, 200*time.Millisecond))
		if b, ok := arrived(l, pdus)[4]; !ok || len(l.bursts) != 1 || len(l.pdus) != 1 || math.Abs(b.CarrierHz-c.hz) > 40 {
			t.Errorf("%+v: %d bursts and %d PDUs, at %.0f Hz", c, len(l.bursts), len(l.pdus), b.CarrierHz)
		}
	}
}

func TestLostSamplesCostOnlyTheBurstsTheyHit(t *testing.T) {
	const slots, from = 70, 500 * time.Millisecond
	pdus := scene.ControlPDUs(2)
	for _, rate := range []float64{48_000, 480_000} {
		iq := play(oneCarrier(rate, scene.Carrier{Traffic: scene.Downlink(pdus), OffsetHz: rate / 8, EbN0: 20}), slots*burst.SlotTime)
		for _, gap := range []time.Duration{time.Millisecond, 47 * time.Millisecond, 101 * time.Millisecond, 333 * time.Millisecond, 1100 * time.Millisecond} {
			first, last := int(from.Seconds()*rate), int((from+gap).Seconds()*rate)
			l := newListener(rate, profile.PDT())
			l.Process(iq[:first])
			l.Skip(int64(last - first))
			got := arrived(l.hear(iq[last:]), pdus)
			for slot := range slots {
				start := time.Duration(slot) * burst.SlotTime
				if b, ok := got[slot]; (start+burst.SlotTime <= from || start >= from+gap) && (!ok || int(b.Slot) != slot%2+1) {
					t.Errorf("a gap of %v at %g samples a second spoilt slot %d", gap, rate, slot)
				}
			}
		}
	}
}

func TestTenMinutesOfNoiseYieldNothing(t *testing.T) {
	l := newListener(modem.Rate, profile.PDT())
	for iq := range (scene.Scene{Rate: modem.Rate, Seed: 3}).Start().Blocks(10 * time.Minute) {
		l.Process(iq)
	}
	if l.Flush(); len(l.bursts) > 0 {
		t.Errorf("noise gave %d bursts and %d PDUs", len(l.bursts), len(l.pdus))
	}
}

func TestEveryBurstOfABusyBandComesOutOnceAndInOrder(t *testing.T) {
	const slots = 30
	s := scene.Busy(2.4e6, 16)
	l := newListener(s.Rate, profile.PDT()).hear(play(s, (slots+1)*burst.SlotTime))
	counts := make([]int, len(s.Carriers))
	for k, b := range l.bursts {
		if k > 0 && b.Time < l.bursts[k-1].Time {
			t.Errorf("the burst at %v follows one at %v", b.Time, l.bursts[k-1].Time)
		}
		for i, c := range s.Carriers {
			if math.Abs(b.CarrierHz-c.OffsetHz) < 50 && b.Time < c.Delay+slots*burst.SlotTime {
				counts[i]++
			}
		}
	}
	for i, count := range counts {
		if count != slots {
			t.Errorf("the carrier at %.0f Hz gave %d bursts of %d", s.Carriers[i].OffsetHz, count, slots)
		}
	}
}

func TestOffsetAndDeviationAreMeasuredWithoutBias(t *testing.T) {
	for _, ebN0 := range []float64{4, 10, 40} {
		for _, deviationError := range []float64{-0.12, 0, 0.12} {
			c := scene.Carrier{Traffic: scene.Downlink(scene.ControlPDUs(1)), OffsetHz: -1700, EbN0: ebN0, DeviationError: deviationError}
			bursts := newListener(48_000, profile.PDT()).hear(play(oneCarrier(48_000, c), 2*time.Second)).bursts
			var offset, deviation float64
			for _, b := range bursts {
				offset, deviation = offset+b.CarrierHz/float64(len(bursts)), deviation+float64(b.DeviationHz)/float64(len(bursts))
			}
			if want := modem.DeviationHz * (1 + deviationError); !(math.Abs(offset-c.OffsetHz) < 5 && math.Abs(deviation/want-1) < 0.005) {
				t.Errorf("at %g dB: %.0f Hz off with deviation %.0f, want %.0f and %.0f", ebN0, offset, deviation, c.OffsetHz, want)
			}
		}
	}
}

func TestACallCutShortEndsInNoInventedBurst(t *testing.T) {
	call := scene.Call(1, 2, 3)
	iq := play(oneCarrier(48_000, scene.Carrier{Traffic: scene.Downlink(scene.Repeat(call, call)), OffsetHz: -300, EbN0: 25}), time.Second)
	for end := len(iq) - 1440; end < len(iq); end += 90 {
		for _, b := range newListener(48_000, profile.PDT()).hear(iq[:end]).bursts {
			if b.Kind == burst.VoiceEmbedded && b.Framing.Flips == 0 && b.Colour != scene.Colour {
				t.Errorf("ending at sample %d gave a faultless EMB in colour %d", end, b.Colour)
			}
		}
	}
}

func TestReverseChannelBursts(t *testing.T) {
	const slots = 40
	reverse := func(index int) *burst.Burst {
		return &burst.Burst{Kind: burst.Reverse, Fragment: uint32(index) * 0x9E3779B9}
	}
	iq := play(oneCarrier(48_000, scene.Carrier{Traffic: scene.Uplink(reverse, 2, 500), EbN0: 18, RampSymbols: 2}), slots*burst.SlotTime)
	right := 0
	for _, b := range newListener(48_000, profile.PDT()).hear(iq).bursts {
		if b.Kind == burst.Reverse && b.Fragment == reverse(int(b.Time/burst.SlotTime)).Fragment {
			right++
		}
	}
	if right != slots/2 {
		t.Errorf("got %d of %d", right, slots/2)
	}
}

func TestFourLevelSignalsOfOtherSystemsYieldNoPDU(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	unframed := func(int) scene.Slot {
		b := burst.Burst{Kind: burst.VoiceEmbedded, Colour: uint8(random.Uint64()), Part: burst.Part(random.Uint64()), Fragment: uint32(random.Uint64())}
		_, _ = random.Read(b.Voice[:])
		return scene.Slot{CACH: &burst.CACH{Fragment: uint32(random.Uint64() >> 47)}, Burst: &b}
	}
	for _, ebN0 := range []float64{4, 30} {
		l := newListener(modem.Rate, profile.PDT()).hear(play(oneCarrier(modem.Rate, scene.Carrier{Traffic: unframed, EbN0: ebN0}), time.Minute))
		if t.Logf("at %g dB: %d bursts", ebN0, len(l.bursts)); len(l.pdus) > 0 {
			t.Errorf("at %g dB: invented %+v", ebN0, l.pdus[0])
		}
	}
}

func TestNothingIsHeardOnceTheModulationStops(t *testing.T) {
	const rate = 48_000
	call := scene.Call(1, 2, 3)
	endings := map[string]func(*listener){
		"an outage": func(l *listener) {
			for range 50 {
				l.Skip(rate / 50)
			}
		},
		"silence": func(l *listener) { l.Process(make([]complex64, rate)) },
	}
	for _, hz := range []float64{-1900, -600, 400, 1900} {
		iq := make([]complex64, rate)
		for i := range iq {
			iq[i] = complex64(cmplx.Rect(0.1, 2*math.Pi*hz*float64(i)/rate))
		}
		endings[fmt.Sprintf("a bare carrier at %g Hz", hz)] = func(l *listener) { l.Process(iq) }
	}
	for name, end := range endings {
		for _, bursts := range []scene.Bursts{scene.ControlPDUs(1), scene.Repeat(call, call)} {
			for slots := 12; slots < 24; slots++ {
				l, length := newListener(rate, profile.PDT()), time.Duration(slots)*burst.SlotTime
				l.Process(play(oneCarrier(rate, scene.Carrier{Traffic: scene.Downlink(bursts), EbN0: 25}), length))
				if end(l); len(l.bursts) != slots {
					t.Errorf("%d bursts and then %s gave %d", slots, name, len(l.bursts))
				}
			}
		}
	}
}
