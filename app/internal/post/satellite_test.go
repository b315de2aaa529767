package post

import (
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/stack/beidou"
)

type fakeSatellite struct {
	fakeBearer
	own Peer
}

func (s *fakeSatellite) Own() Peer       { return s.own }
func (*fakeSatellite) Takes(string) bool { return true }

func (*fakeSatellite) Measure() Measure {
	return Measure{Room: 40 * beidou.CharacterBits, Check: beidou.CheckText, Size: func(text string) int { return beidou.NewText(text).AirBits() }}
}

// withSatellite gives everyone but medic a card.
func (r *rig) withSatellite(simulated bool, after time.Duration) *fakeSatellite {
	s := &fakeSatellite{fakeBearer{answer: always(Outcome{State: Sent})}, CardPeer(9, simulated)}
	r.UseSatellite(s)
	r.SetFallback(Fallback{After: after, Card: func(p Peer) beidou.Address { return map[bool]beidou.Address{true: 77}[p != medic] }})
	r.now = time.Now()
	return s
}

func TestWhatTheRadioFailsToDeliverGoesByBeiDouIfItMay(t *testing.T) {
	r := newRig(t)
	s := r.withSatellite(true, 0)
	r.answer = always(Outcome{State: Failed, Reason: "absent"})
	long := strings.Repeat("河", 30)
	must(t, r.SendText(boat, long, false))
	must(t, r.SendStatus(boat, 40))
	must(t, r.SendText(boat, "secret", true))
	must(t, r.SendText(boat, "😀", false))
	must(t, r.SendText(everyone, "all", false))
	must(t, r.SendText(medic, "no card", false))
	r.pass(10 * time.Second)
	r.expect(boat, "sent: "+long, "sent: ", "failed (absent): secret", "failed (absent): 😀")
	r.expect(everyone, "failed (absent): all")
	r.expect(medic, "failed (absent): no card")
	same(t, s.carried, []Piece{{Peer: CardPeer(77, true), Text: long}, {Peer: CardPeer(77, true), Text: "[状态 40]"}})
	same(t, r.thread(boat)[0].Card, "77")
}

func TestAMessageWaitsForTheRadioAsLongAsTheRuleSays(t *testing.T) {
	r := newRig(t)
	r.withSatellite(true, 30*time.Second)
	must(t, r.SendText(boat, "one", false))
	r.now = r.thread(boat)[0].At
	r.pass(29 * time.Second)
	r.expect(boat, "queued: one")
	r.pass(2 * time.Second)
	r.expect(boat, "sent: one")

	r.SetFallback(Fallback{})
	must(t, r.SendText(boat, "two", false))
	r.pass(time.Minute)
	r.answer = always(Outcome{State: Failed, Reason: "absent"})
	r.pass(time.Second)
	r.expect(boat, "sent: one", "failed (absent): two")
}

func TestARealMessageAndADrillsNeverCrossBearers(t *testing.T) {
	for _, simulated := range []bool{false, true} {
		r := newRig(t)
		s := r.withSatellite(!simulated, time.Second)
		must(t, r.SendText(RadioPeer(2, false, simulated), "by radio", false))
		must(t, r.SendText(CardPeer(77, simulated), "by card", false))
		must(t, r.SendKind(CardPeer(77, simulated), SOS, ""))
		r.pass(time.Minute)
		same(t, len(s.carried), 0)
		s.own.Simulated = simulated
		r.pass(time.Minute)
		same(t, len(s.carried), 3)
	}
}
