package exchange

import (
	"slices"

	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
)

// hearData takes a data call's PDU. A packet is stored and then sent on, and circuit data passes at once.
func (l *leg) hearData(circuit *site.Circuit, r *link.Received) {
	c := l.call
	if !c.Mode.IsData() {
		return
	}
	if c.idleAt = c.x.now; l.outbound != nil {
		l.outbound.Hear(r)
	}
	ack, d := c.inbound.Hear(r)
	if ack != nil && !c.Group && !circuit.Signalling() {
		circuit.Signal(*ack)
		l.record.Heard = true
	}
	if d != nil && c.session != nil {
		c.session.take(d)
	} else if d != nil && d.Fits(c.Mode) {
		d.Parties = c.Parties
		lane := slices.Index(l.circuits, circuit)
		c.pass(d, lane)
		c.span.pass(d, lane)
	}
}

func (c *call) pass(d *service.Datagram, lane int) {
	for _, l := range c.legs {
		switch {
		case !c.Group && c.callee.cell != l.cell:
			continue
		case c.Mode == service.Packet:
			l.outbound = service.NewSender(*d)
		default:
			l.circuits[min(lane, len(l.circuits)-1)].Signal(d.Chunk()...)
		}
		l.record.Heard = true
	}
	for _, s := range c.seats {
		if s.terminal.user == c.caller {
			continue
		}
		if s.sink.Add(d, c.Mode, s.terminal.Cipher); c.Mode == service.Packet {
			s.sink.Flush(s.terminal.emit)
		}
	}
}

func (l *leg) stepData() {
	if l.outbound == nil || l.circuits[0].Signalling() {
		return
	}
	c := l.call
	if b, ok := l.outbound.Next(c.x.now); ok {
		l.circuits[0].Signal(b)
		c.idleAt = c.x.now
	}
}
