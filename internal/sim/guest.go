package sim

import (
	"math/rand/v2"
	"slices"
	"time"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/station"
)

// Lead is how many slots after an arrival the radio can first answer it. A guest works so far ahead of
// its network, and the time between is the computers' for the round trip.
const Lead = 2

// Guest runs one radio of a network that is stepped on another computer. Its Sim knows the other
// stations, but is never stepped.
type Guest struct {
	Sim *Sim

	radio    *radio
	receiver *medium.Far
	// turns holds those of the slots that have been stepped and not yet heard, and next is the slot to step.
	turns     [Lead]station.Turn
	next      int64
	powerCuts int
}

// NewGuest checks a briefing. The radio is on only while it is operated, so that it confirms no message that nobody keeps.
func NewGuest(sc *scenario.Scenario, p *Provision, options Options) (*Guest, error) {
	if err := sc.Adopt(p.Spec); err != nil {
		return nil, err
	}
	options.Endless, options.Held = true, true
	s := New(sc, options)
	r, _ := s.radioNamed(sc.Operator)
	g := &Guest{Sim: s, radio: r, receiver: medium.NewFar(sc.Network.Loss, options.Seed), powerCuts: -1}
	config := radioConfig(sc, r.spec, p)
	config.Cipher, config.Random, config.Emit, config.Audio = r.Cipher, rand.New(rand.NewPCG(options.Seed, 1)), r.Emit, r.voice
	// A radio that has roamed must know the channels of where it is.
	config.Plug.Channels = slices.Compact(slices.Sorted(slices.Values(slices.Concat(p.Plug.Channels, s.channels))))
	if p.Key != nil {
		config.Module = security.NewModule(r.Address, *p.Key)
	}
	s.guest, s.timers, r.remote, r.Mobile = g, nil, nil, mobile.New(config)
	r.setFix = r.SetPosition
	r.SetDirect(r.spec.Direct)
	r.SetBattery(r.spec.Battery)
	return g, nil
}

// Radio returns the one that runs here.
func (g *Guest) Radio() *mobile.Mobile { return g.radio.Mobile }

// Expected returns the slot whose arrivals are due.
func (g *Guest) Expected() int64 { return max(g.next-Lead, 0) }

// Hear takes the arrivals of a slot, and returns what the radio sends Lead slots later, or nil. Slots
// may be skipped, and one that has been heard already is passed over.
func (g *Guest) Hear(slot int64, arrivals []medium.Arrival) *Uplink {
	if slot < g.Expected() {
		return nil
	}
	for g.next = max(g.next, slot); g.next < slot+Lead; {
		g.receiver.Measure(g.radio, g.step().Measure, arrivals)
	}
	g.receiver.Listen(g.radio, time.Duration(slot)*burst.SlotTime, g.turns[slot%Lead].Listen, arrivals)
	turn := g.step()
	// The levels are two slots old, which no decision of a radio's would notice.
	if g.receiver.Measure(g.radio, turn.Measure, arrivals); len(turn.Send) == 0 {
		return nil
	}
	t := &turn.Send[0]
	return &Uplink{Frequency: t.Frequency, PowerDBm: t.PowerDBm, Burst: *medium.Pack(t)}
}

func (g *Guest) step() *station.Turn {
	s, turn := g.Sim, &g.turns[g.next%Lead]
	*turn = station.Turn{Send: turn.Send[:0], Listen: turn.Listen[:0], Measure: turn.Measure[:0]}
	s.now = time.Duration(g.next) * burst.SlotTime
	s.timers.fire(s.now)
	g.radio.Step(s.now, turn)
	g.next++
	return turn
}

// OnAir returns what a monitor beside the radio is given of some arrivals.
func (g *Guest) OnAir(arrivals []medium.Arrival) (sent []station.Transmission) {
	for i := range arrivals {
		if t := g.receiver.Open(&arrivals[i]); t != nil {
			sent = append(sent, *t)
		}
	}
	return sent
}

// Suffer applies what the network's computer has decided.
func (g *Guest) Suffer(fate Fate) {
	if g.radio.SetPosition(fate.Position); g.powerCuts >= 0 && fate.PowerCuts > g.powerCuts {
		g.radio.CutPower()
	}
	g.powerCuts = fate.PowerCuts
}
