package station

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

// terminalCall is a terminal's stay on a traffic channel.
type terminalCall struct {
	pdu.Grant
	end link.End
	// open says that the channel has been heard, and so may be sent on.
	open              bool
	heardAt, activeAt time.Duration
}

func (t *Terminal) join(g *pdu.Grant) {
	c := &terminalCall{Grant: *g, heardAt: t.now, activeAt: t.now}
	c.Channel = g.Absolute.Resolve(g.Channel)
	c.end = link.End{Width: burst.Widths[g.Width], Counts: &t.Counts, Deliver: func(p *link.Packet, answer func(bool)) { answer(t.receive(p)) }}
	t.requests = slices.DeleteFunc(t.requests, func(r *request) bool { return r.Service == pdu.UnicastData || r.Service == pdu.MulticastData })
	t.call, t.reply, t.reader = c, nil, link.Reader{}
}

func (t *Terminal) leave(channel uint16) {
	c := t.call
	if t.call = nil; channel == 0 {
		channel = t.control
	}
	t.retune(channel)
	c.end.Abandon()
}

func (t *Terminal) hearTraffic(slot int, in *burst.Burst) {
	c := t.call
	if c.Slots&slotBit(slot) == 0 {
		return
	}
	in = t.air.open(t.keys[pdu.AIEKI], t.place(slot), in)
	if in == nil && t.now-c.heardAt > inactiveTime || in != nil && in.Type == burst.Idle {
		t.leave(0)
		return
	}
	if in != nil {
		c.open, c.heardAt = true, t.now
	}
	heard, ended := t.reader.Read(c.end.Width, in)
	occupied := t.reader.InPacket() || ended != nil || in != nil && in.Type == burst.Data
	for _, h := range heard {
		switch p := h.PDU.(type) {
		case *pdu.Clear:
			t.leave(p.Absolute.Resolve(p.Channel))
			return
		case *pdu.Protect:
			if p.To != subject(c.Parties) {
				t.leave(0)
				return
			}
			occupied = p.Kind == pdu.MayTransmit && p.To != t.Address
		}
	}
	if occupied {
		c.activeAt = t.now
		c.end.Defer(t.now)
	}
	if ended != nil && t.isFor(ended.Parties, ended.Group) {
		c.end.Take(ended)
	}
}

// carries reports whether data may go in this call. Between terminals, only the caller sends.
func (t *Terminal) carries(s *shipment) bool {
	c := t.call
	return s.Group == c.Group && (c.From == t.Address && c.To == s.To || c.From.IsGateway() && s.To.IsGateway())
}

func (t *Terminal) sendTraffic(slot int) *burst.Burst {
	c := t.call
	if c.Slots&slotBit(slot) == 0 || !c.open {
		return nil
	}
	for len(t.outbox) > 0 && t.carries(t.outbox[0]) {
		t.outbox[0].sendOn(&c.end, 1)
		t.outbox = t.outbox[1:]
	}
	if out := c.end.Next(t.now); out != nil || c.end.Busy() {
		c.activeAt = t.now
		return out
	}
	if len(t.requests)+len(t.outbox) == 0 && t.missingKey() == 0 || t.now-c.activeAt < quietTime {
		return nil
	}
	if c.activeAt = t.now; c.Group && c.From != t.Address {
		t.leave(0)
		return nil
	}
	return link.Signal(c.end.Width, &pdu.Maintain{Channel: c.Channel, Parties: pdu.Parties{To: pdu.TSI, From: t.Address}})
}
