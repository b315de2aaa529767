package sim

import (
	"bytes"
	"errors"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// What a radio on another computer can be caught at.
var (
	ErrBorrowed = errors.New("borrowed identity")
	ErrGarbled  = errors.New("garbled")
	ErrFlooding = errors.New("flooding")
)

const (
	// A radio sends one message after another with about 6 bursts a second, and the channel has 16.
	controlGap, controlRush = 100 * time.Millisecond, 6 * time.Second
	leastDBm                = 0
)

// guard lets a remote radio send only as itself. The network authenticates nothing but registrations.
type guard struct {
	address numbering.Address
	alias   []pdu.LinkControl
	decoder *link.Decoder
	caught  error
	// Blocks name no sender, so they may only follow the radio's own header, each in its turn.
	packets [2]packet
	// busyUntil runs ahead of the clock as the radio uses a control channel.
	busyUntil time.Duration
}

type packet struct {
	station.Frequency
	powerDBm float64
	left     int
	lastAt   time.Duration
}

func (g *guard) reset(address numbering.Address, alias string) {
	*g = guard{address: address, alias: service.Alias(alias)}
	g.decoder = link.NewDecoder(service.Profile, g.read)
}

func (g *guard) read(r *link.Received) {
	if parties, addressed := r.Parties(); addressed && parties.Src != g.address && (r.Check == link.OK || r.Name != pdu.EmbeddedLC) {
		g.caught = fault.New(ErrBorrowed, "the radio %s sent as %s", service.Profile.Label(g.address, false), service.Profile.Label(parties.Src, false))
	}
	switch body := r.Body.(type) {
	case *pdu.AliasPart:
		if r.Check == link.OK && !slices.ContainsFunc(g.alias, func(own pdu.LinkControl) bool { return sameAlias(own.(*pdu.AliasPart), body) }) {
			g.caught = fault.New(ErrBorrowed, "the radio %s talked under another name", service.Profile.Label(g.address, false))
		}
	case pdu.Header:
		if _, addressed := r.Parties(); addressed && r.Check == link.OK {
			g.packets[r.Lane].left = pdu.ShapeOf(body).Blocks
		}
	}
}

func sameAlias(a, b *pdu.AliasPart) bool {
	return a.Index == b.Index && bytes.Equal(bytes.TrimRight(a.Data, "\x00"), bytes.TrimRight(b.Data, "\x00"))
}

// screen returns nil for a burst that would be taken for another station's. An honest radio can send one of those.
func (g *guard) screen(s *Sim, u *Uplink) (*station.Transmission, error) {
	t := u.Burst.Unpack()
	_, planned := numbering.EPDT.Downlink(u.Channel)
	if origin := u.Burst.Origin; t == nil || !planned || !(u.PowerDBm >= leastDBm && u.PowerDBm <= radioDBm) ||
		u.Uplink && origin != burst.Mobile || !u.Uplink && origin != burst.DirectSlot1 {
		return nil, fault.New(ErrGarbled, "it sent a burst that no radio would")
	}
	t.Frequency, t.PowerDBm = u.Frequency, u.PowerDBm
	slot := t.SlotAt(s.now)
	if t.Uplink && slot == 1 && slices.ContainsFunc(s.sites, func(b *baseStation) bool { return b.ControlChannel() == t.Channel }) {
		if g.busyUntil = max(g.busyUntil, s.now) + controlGap; g.busyUntil-s.now > controlRush {
			return nil, fault.New(ErrFlooding, "it kept the control channel from the other radios")
		}
	}
	passes := g.follow(s.now, t, slot)
	if t.Burst.Kind != burst.Data && t.Uplink {
		passes = !slices.ContainsFunc(s.exchanges, func(x *exchange.Exchange) bool { return x.Yields(g.address, t.Channel, slot) })
	}
	if g.caught != nil || !passes || !t.Uplink && slices.Contains(s.channels, t.Channel) {
		return nil, g.caught
	}
	return t, nil
}

// follow reads a burst, and reports whether it is not a stray block.
func (g *guard) follow(now time.Duration, t *station.Transmission, slot burst.Slot) bool {
	p := &g.packets[slot-1]
	if t.Burst.Kind == burst.Data && slices.Contains([]burst.DataType{burst.RateHalf, burst.RateThreeQuarters, burst.RateOne, burst.MBCContinuation}, t.Burst.Type) {
		if p.left == 0 || p.Frequency != t.Frequency || t.PowerDBm > p.powerDBm || now-p.lastAt != burst.FrameTime {
			p.left = 0
			return false
		}
		p.left, p.lastAt = p.left-1, now
		return true
	}
	*p = packet{Frequency: t.Frequency, powerDBm: t.PowerDBm, lastAt: now}
	g.decoder.Decode(medium.Perfect(t, now))
	return true
}
