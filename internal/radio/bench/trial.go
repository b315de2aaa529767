// Package bench measures the receiver on synthetic scenes, beside its baselines.
package bench

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// Trial sends distinct PDUs on one carrier, to a band that is told nothing but the rate.
type Trial struct {
	// Scene may hold other carriers. Carrier joins them, and is given its traffic.
	Scene   scene.Scene
	Carrier scene.Carrier
	Traffic Traffic
	PDUs    int
	// Every makes the PDUs lone uplink bursts, so many slots apart, each up to SpreadHz off.
	Every    int
	SpreadHz float64
	// CU8 rounds the samples to eight bits.
	CU8 bool
}

// Score is the outcome of a trial.
type Score struct {
	// Right counts the PDUs that passed their check and were the one sent at that time, in its colour.
	Sent, Right int
	// Wrong counts any others that were believed.
	Wrong int
	// FirstWrong describes the first of those.
	FirstWrong string
}

// Share returns the part of the PDUs that arrived.
func (s Score) Share() float64 { return float64(s.Right) / float64(s.Sent) }

// Add joins the outcome of another trial.
func (s *Score) Add(other Score) {
	*s = Score{s.Sent + other.Sent, s.Right + other.Right, s.Wrong + other.Wrong, cmp.Or(s.FirstWrong, other.FirstWrong)}
}

// Run plays the trial.
func (t Trial) Run() Score {
	pdus, every := t.Traffic.bursts(t.Scene.Seed), max(t.Every, 1)
	t.Carrier.Traffic = scene.Downlink(pdus)
	if t.Every > 0 {
		t.Carrier.Traffic = scene.Uplink(pdus, t.Every, t.SpreadHz)
	}
	t.Scene.Carriers = append([]scene.Carrier{t.Carrier}, t.Scene.Carriers...)
	slotSeconds := burst.SlotTime.Seconds() / (1 + t.Carrier.ClockPPM/1e6)

	slots, sent := t.Traffic.fit(t.PDUs)
	score, latest := Score{Sent: sent}, -1
	decoder := link.NewDecoder(profile.PDT(), func(r *link.Received) {
		index := int(math.Round((r.Time - t.Carrier.Delay).Seconds() / slotSeconds))
		short, isShort := r.Body.(*pdu.ShortLC)
		switch {
		case isShort && *short == scene.ShortLC(index):
		case r.Check == link.Bad || index >= slots*every:
		case index > latest && r.Colour == scene.Colour && t.Traffic.sent(r, t.Scene.Seed, index):
			score.Right, latest = score.Right+1, index
		default:
			score.Add(Score{Wrong: 1, FirstWrong: fmt.Sprintf("%s %X, %s in colour %d, in slot %d", r.Name, r.Bytes, r.Check, r.Colour, index)})
		}
	})
	carrierHz := t.Carrier.OffsetHz
	if t.Scene.Tuner.Swapped {
		carrierHz = -carrierHz
	}
	length := t.Carrier.Delay + time.Duration(float64(slots*every)*slotSeconds*float64(time.Second))
	Listen(t.Scene, length, t.CU8, func(h *band.Heard) {
		if math.Abs(h.CarrierHz-carrierHz) < t.SpreadHz+2000 {
			decoder.Decode(&h.Received)
		}
	})
	return score
}

// Listen plays the start of a scene to a band.
func Listen(s scene.Scene, length time.Duration, cu8 bool, emit func(*band.Heard)) {
	b := band.New(band.Config{Rate: s.Rate, Syncs: func(float64) *burst.SyncWords { return scene.Syncs }, Emit: emit})
	var raw []byte
	for iq := range s.Start().Blocks(length) {
		if cu8 {
			raw = air.AppendCU8(raw[:0], iq)
			dsp.WidenUnsigned8(dsp.Floats(iq), raw, 127.5, 1/127.5)
		}
		b.Process(iq)
	}
	b.Flush()
}
