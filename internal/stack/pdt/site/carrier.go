package site

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// tail keeps a carrier keyed after its last call.
	tail = 4 * burst.FrameTime
	// An uplink is jammed after jamTime above jamDBm with nothing decoded, and clear after as long below.
	jamTime = 2 * time.Second
	jamDBm  = -110
)

// carrier is one channel's transmitter and receiver.
type carrier struct {
	site      *Site
	channel   numbering.Channel
	announcer link.Announcer
	decoder   *link.Decoder
	slots     [2]*Circuit
	freedAt   [2]time.Duration
	keyed     bool
	// clearUpload is set while the blocks that arrive answer a challenge, from a radio with no air key yet.
	clearUpload bool

	blocked, jammed bool
	// settledAt is when the uplink last agreed with jammed.
	settledAt time.Duration
}

func (c *carrier) isControl() bool { return c == c.site.control.carrier }

func (c *carrier) use(slot int) Use {
	circuit := c.slots[slot]
	switch {
	case !c.site.on:
		return Off
	case slot == 0 && (c.isControl() || c == c.site.control.moveTo):
		return Control
	case circuit != nil && circuit.clearing:
		return Clearing
	case circuit != nil:
		return Traffic
	case c.jammed:
		return Jammed
	case c.blocked:
		return Blocked
	default:
		return Free
	}
}

// restedSince puts the control carrier's spare slot behind those that have never been used.
func (c *carrier) restedSince(slot int) time.Duration {
	if c.isControl() {
		return c.freedAt[slot] + time.Minute
	}
	return c.freedAt[slot]
}

func (c *carrier) step(turn *station.Turn) {
	s, down := c.site, station.Down(c.channel)
	turn.Listen, turn.Measure = append(turn.Listen, station.Up(c.channel)), append(turn.Measure, station.Up(c.channel))
	// The four CACHs of a short LC start with slot 1, so a carrier is keyed in whole runs of four.
	if s.now/burst.SlotTime%4 == 0 {
		c.keyed = c.isControl() || c.slots != [2]*Circuit{} || c.keyed && s.now < max(c.freedAt[0], c.freedAt[1])+tail
		c.announcer = link.Announcer{}
	}
	if !c.keyed {
		return
	}
	slot := int(down.SlotAt(s.now) - 1)
	b, busy, plain := burst.NewIdle(), false, false
	if circuit := c.slots[slot]; circuit != nil {
		if b, busy = circuit.next(), circuit.busy; circuit.cleared() {
			c.slots[slot], c.freedAt[slot] = nil, s.now
		}
	} else if slot == 0 && c.isControl() {
		b, busy, plain = s.control.next()
	}
	if b.Origin, b.Colour = burst.Base, s.Colour; !plain {
		s.air.Apply(&b, down, s.now)
	}
	short := pdu.ShortLC{Opcode: pdu.ShortTrafficChannel, System: s.system, SlotCounter: uint16(s.now / burst.SlotTime / 4 % 512)}
	if c.isControl() {
		short.Opcode, short.Flag = pdu.ShortControlChannel, true
	}
	cach, _ := c.announcer.Next(&short, busy) // every field fits
	turn.Send = append(turn.Send, station.Transmission{Frequency: down, Burst: b, CACH: cach, PowerDBm: s.PowerDBm})
}

func (c *carrier) receive(r station.Reception) {
	if (r.Proven() || r.Kind == burst.VoiceSync) && !c.jammed {
		c.settledAt = c.site.now
	}
	b := r.Received
	if !c.clearUpload || r.Lane != 0 {
		b = c.site.air.Open(r)
	}
	c.decoder.Decode(b)
	if circuit := c.slots[r.Lane]; circuit != nil && circuit.live() && (b.Kind == burst.VoiceSync || b.Kind == burst.VoiceEmbedded) {
		circuit.hearLevel(r.LevelDBm)
		circuit.link.controller.Speech(circuit, b.Voice)
	}
}

func (c *carrier) handle(r *link.Received) {
	s := c.site
	if r.Check != link.OK {
		return
	}
	if s.Trace != nil {
		s.Trace(r)
	}
	if circuit := c.slots[r.Lane]; circuit != nil {
		if circuit.live() {
			circuit.link.controller.Traffic(circuit, r)
		}
		return
	} else if r.Lane != 0 || !c.isControl() {
		return
	}
	s.control.contention.decoded = true
	if parties, ok := r.Parties(); ok {
		c.clearUpload = parties.Dst == service.Auth
	}
	if s.active.up() {
		s.active.controller.Control(r)
	} else if request, ok := r.Body.(*pdu.Request); ok && s.active == nil {
		s.control.add(Answer(request, pdu.NotReady))
	}
}

func (c *carrier) measure(levelDBm float64) {
	now := c.site.now
	if contention := &c.site.control.contention; c.isControl() && c.jammed {
		contention.backlog = 0
	} else if c.isControl() && station.Up(c.channel).SlotAt(now) == 1 {
		contention.measure(now, levelDBm)
	}
	if levelDBm > jamDBm == c.jammed {
		c.settledAt = now
	} else if now-c.settledAt > jamTime {
		c.jammed, c.settledAt = !c.jammed, now
	}
}
