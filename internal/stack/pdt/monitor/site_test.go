package monitor

import (
	"testing"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

func TestASiteIsAnnouncedWhenItsCodeChanges(t *testing.T) {
	r := newRig(t, profile.PDT())
	r.beacon(controlHz, 0x8407)
	r.beacon(controlHz, 0x8405) // only the partition differs
	r.beacon(controlHz, 0xB04B)
	r.expect("site 8407 colour 1", "site B04B colour 1")
}

func TestStatusOfAControlChannel(t *testing.T) {
	r := newRig(t, profile.PDT())
	for _, site := range []pdu.AdjacentSite{{System: 0x840B, Channel: 1}, {System: 0x840F, Channel: 2}, {System: 0x840B, Channel: 3}} {
		r.send(controlHz, 1, must(r.Control(pdu.CBcast, &pdu.Broadcast{Type: pdu.AnnounceAdjacentSite, System: 0x8407, Site: site})))
	}
	r.send(controlHz, 1, must(r.Control(pdu.CAckD, &pdu.Ack{Reason: pdu.Registered})))
	r.grant(1, false)
	r.send(controlHz, 2, burst.NewIdle())

	s := r.Carrier(controlHz, r.Profile).Status()
	if !s.Control || s.System != 0x8407 || s.Colour != 1 || s.Grants != 1 || s.Registered != 1 || s.Restricted {
		t.Errorf("status %+v", s)
	}
	if len(s.Neighbours) != 2 || s.Neighbours[1].Channel != 3 {
		t.Errorf("neighbours %+v", s.Neighbours)
	}
	if s.Slots[0].UseAt(r.now) != Signalling || s.Slots[1].UseAt(r.now) != Idle || s.Slots[1].UseAt(r.now+time.Second) != Silent {
		t.Errorf("slots %+v", s.Slots)
	}
}
