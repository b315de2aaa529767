package link

import (
	"slices"
	"testing"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
)

func superframe(p pdu.Parties) []burst.Burst {
	bursts := must(Superframe(&pdu.Voice{Parties: p}, nil))
	return bursts[:]
}

func TestWrongCRCIsBadUnlessTheSiteIsRestricted(t *testing.T) {
	r := newRig()
	aloha, header := must(r.Control(pdu.CAloha, &pdu.Aloha{})), must(r.FullLC(burst.VoiceHeader, &pdu.Voice{Parties: parties}))
	otherType := aloha
	otherType.Type = burst.MBCHeader
	r.send(aloha, damaged(aloha), otherType, header, damaged(header), burst.NewIdle(), restricted(aloha), restricted(header))
	r.expect(t, "ok bad bad ok bad restricted restricted")
}

func TestMBCCarriesFrequencies(t *testing.T) {
	r, want := newRig(), pdu.Frequencies{Colour: 7, Channel: 12, UplinkHz: 372_087_500, DownlinkHz: 382_087_625}
	sent := must(r.MultiBlock(pdu.TVGrant, &pdu.Grant{Channel: 0xFFF, Slot: 1, Parties: parties}, want))
	r.send(sent...)
	got, _ := r.heard[1].Body.(*pdu.Frequencies)
	if got == nil || got.UplinkHz != want.UplinkHz || got.DownlinkHz != want.DownlinkHz || r.heard[1].Header.Name != pdu.TVGrant {
		t.Errorf("got %+v", r.heard[1])
	}
	r.send(sent[0], damaged(sent[1]), sent[0])
	r.skip(1)
	r.send(sent[1])
	if r.heard[5].Header != nil {
		t.Error("a late block is joined to the header")
	}
	r.expect(t, "ok ok ok bad ok ok")
}

func TestEmbeddedLCNeedsAllFourFragments(t *testing.T) {
	r, sent := newRig(), superframe(parties)
	r.send(sent[2:]...)
	r.expect(t, "")
	r.send(sent[:2]...)
	r.skip(1)
	r.send(sent[3:]...)
	r.expect(t, "bad")
	r.send(sent[1:]...)
	r.expect(t, "ok")
}

func TestDoubtfulEmbeddedLCIsBelievedWhenItRepeats(t *testing.T) {
	r, row := newRig(), 0
	r.spoil = func(soft bits.Soft) { // one error in each fragment
		soft[burst.SyncOffset+8+row%8] *= -1
		row++
	}
	r.send(superframe(parties)...)
	r.skip(60)
	r.send(slices.Repeat(superframe(parties), 3)...)
	r.expect(t, "bad bad ok ok")
}

func TestReverseChannelInBothPlaces(t *testing.T) {
	r := newRig()
	command := burst.Burst{Kind: burst.Reverse, Preemption: true, Fragment: must(r.ReverseFragment(&pdu.Reverse{Command: 5}))}
	sent := superframe(parties)
	sent[5].Preemption, sent[5].Fragment = true, command.Fragment
	r.send(append(sent, command)...)
	for _, p := range r.heard[1:] {
		if p.Body.(*pdu.Reverse).Command != 5 {
			t.Errorf("got %+v", p.Body)
		}
	}
	r.expect(t, "ok ok ok")
}

func (r *rig) announce(cach []byte) {
	b, soft := r.receive(burst.NewIdle()), make(bits.Soft, burst.CACHBits)
	soft.Unpack(cach)
	b.CACH.Decode(soft)
	b.HasCACH = true
	r.Decode(&b)
	r.now += burst.SlotTime
}

func TestKnownShortLCBothWays(t *testing.T) {
	r, known := newRig(), reference.Hex(t, "0018A3 2B9C38 119E06 CFC711")
	for cach := range slices.Chunk(known, 3) {
		r.announce(cach)
	}
	if len(r.heard) != 1 || bits.Get(r.heard[0].Bytes, 0, 28) != 0x2840600 || r.heard[0].Colour != 7 {
		t.Fatalf("heard %+v", r.heard)
	}
	var announcer Announcer
	for i, want := range slices.Collect(slices.Chunk(known, 3)) {
		if got := must(announcer.Next(r.heard[0].Body.(*pdu.ShortLC), want[0]>>7 == 1)).Encode(); got != [3]byte(want) {
			t.Errorf("CACH %d is %x, want %x", i, got, want)
		}
	}
}

func TestSteadyBurstsHardlyAllocate(t *testing.T) {
	r := newRig()
	r.emit = func(*Received) {}
	for name, c := range map[string]struct {
		bursts []burst.Burst
		limit  float64
	}{
		"idle":       {[]burst.Burst{burst.NewIdle()}, 0},
		"beacon":     {[]burst.Burst{must(r.Control(pdu.CAloha, &pdu.Aloha{}))}, 1},
		"superframe": {superframe(parties), 2},
	} {
		var heard []burst.Received
		for _, b := range c.bursts {
			heard = append(heard, r.receive(b))
		}
		got := testing.AllocsPerRun(20, func() {
			for i := range heard {
				heard[i].Time = r.now
				r.Decode(&heard[i])
				r.skip(1)
			}
		})
		if got > c.limit {
			t.Errorf("%s: %v allocations, want at most %v", name, got, c.limit)
		}
	}
}
