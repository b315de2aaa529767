package monitor

import (
	"slices"
	"time"

	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// Use is what a slot is doing.
type Use uint8

// The uses of a slot.
const (
	Silent Use = iota
	Idle
	Signalling
	Voice
	Data
)

// maxNeighbours is above what any site announces.
const maxNeighbours = 64

// Status is what the signalling has told of a carrier.
type Status struct {
	Freq    int64
	Profile *profile.Profile
	Origin  burst.Origin

	Colour      uint8
	ColourKnown bool
	Restricted  bool

	// System is valid where SystemKnown is set.
	System               numbering.SystemCode
	SystemKnown, Control bool
	Neighbours           []pdu.AdjacentSite
	Grants, Registered   int

	Slots [2]SlotStatus
}

// SlotStatus is the latest use of a slot, and how often it has been busy.
type SlotStatus struct {
	Use          Use
	At           time.Duration
	Bursts, Busy int
}

// UseAt returns the use, or Silent once the slot has not been heard for a moment.
func (s SlotStatus) UseAt(now time.Duration) Use {
	if now-s.At > 500*time.Millisecond {
		return Silent
	}
	return s.Use
}

// Carrier follows one frequency.
type Carrier struct {
	monitor *Monitor
	decoder *link.Decoder
	status  Status
	lanes   [2]lane
	// learnt holds the frequencies that this site announced, or that its calls revealed.
	learnt map[numbering.Channel]location
	// announced is set once the site has been emitted under its present code.
	announced bool
}

// Status returns what is known of the carrier.
func (c *Carrier) Status() Status { return c.status }

// Receive takes the carrier's next burst.
func (c *Carrier) Receive(b *burst.Received) {
	if c.isSignal(b) {
		c.account(b)
	}
	c.decoder.Decode(b)
}

// isSignal sets junk aside. A file of bursts offers everything without a sync as voice, so such a
// burst counts only inside a superframe, or with an EMB too good for chance.
func (c *Carrier) isSignal(b *burst.Received) bool {
	switch {
	case b.Kind != burst.VoiceEmbedded || c.inSuperframe(b):
		return true
	case c.status.ColourKnown:
		return b.Colour == c.status.Colour && b.Framing.Flips == 0
	default:
		return b.Framing.Flips == 0 && b.Part != burst.Single
	}
}

func (c *Carrier) inSuperframe(b *burst.Received) bool {
	return b.Time < c.lanes[b.Lane&1].superframeEnd
}

func (c *Carrier) account(b *burst.Received) {
	if b.Proven() && (b.Framing.Sure() || !c.status.ColourKnown) || b.Kind == burst.VoiceEmbedded && b.Framing.Flips == 0 && b.Framing.Sure() && c.inSuperframe(b) {
		c.status.Colour, c.status.ColourKnown = b.Colour, true
	}
	if b.Kind != burst.VoiceEmbedded {
		c.status.Origin = b.Origin
	}
	slot := &c.status.Slots[b.Lane&1]
	slot.Use, slot.At = useOf(b), b.Time
	slot.Bursts++
	if slot.Use != Idle {
		slot.Busy++
	}
	if b.Kind == burst.VoiceSync || b.Kind == burst.VoiceEmbedded {
		c.lanes[b.Lane&1].hearVoice(b)
		c.monitor.takeSpeech(&c.lanes[b.Lane&1], b)
	}
}

func useOf(b *burst.Received) Use {
	if b.Kind == burst.Reverse {
		return Signalling
	}
	if b.Kind != burst.Data {
		return Voice
	}
	switch b.Type {
	case burst.Idle:
		return Idle
	case burst.VoiceHeader, burst.PrivacyHeader, burst.Terminator:
		return Voice
	case burst.CSBK, burst.MBCHeader, burst.MBCContinuation:
		return Signalling
	default:
		return Data
	}
}

func (c *Carrier) handle(r *link.Received) {
	event := &PDU{Received: r, Freq: c.status.Freq, Profile: c.status.Profile}
	if r.Packet != nil && !r.Packet.Opaque {
		event.Content = content.Read(c.status.Profile, r.Header.Body.(pdu.Header), r.Packet.Payload)
	}
	c.monitor.emit(event)
	if r.Check == link.Bad {
		return
	}
	c.status.Restricted = c.status.Restricted || r.Check == link.Restricted
	c.followSite(event)
	c.followCalls(event)
	c.followMessages(event)
	c.followOTAP(event)
}

func (c *Carrier) followSite(e *PDU) {
	switch body := e.Body.(type) {
	case *pdu.Aloha:
		c.identify(e, body.System)
	case *pdu.Broadcast:
		c.identify(e, body.System)
		if body.Type == pdu.AnnounceAdjacentSite {
			c.addNeighbour(body.Site)
		}
	case *pdu.ShortLC:
		// A short LC lacks the partition and has a weak check, so it never overrules a CSBK.
		if body.NamesSite() && !c.announced {
			c.status.System, c.status.SystemKnown = body.System, true
		}
		if body.NamesSite() {
			c.status.Control = body.Opcode == pdu.ShortControlChannel
		}
	case *pdu.Grant:
		c.status.Grants++
	case *pdu.Ack:
		if body.Reason == pdu.Registered {
			c.status.Registered++
		}
	}
}

func (c *Carrier) identify(e *PDU, system numbering.SystemCode) {
	same := c.announced && system.Model() == c.status.System.Model() && system.LAI() == c.status.System.LAI()
	c.status.System, c.status.SystemKnown, c.status.Control, c.announced = system, true, true, true
	if !same {
		c.monitor.emit(&Site{e.Where(), system, e.Colour, e.Check == link.Restricted})
	}
}

// addNeighbour replaces the list, because earlier copies of the status share it.
func (c *Carrier) addNeighbour(site pdu.AdjacentSite) {
	if slices.Contains(c.status.Neighbours, site) {
		return
	}
	others := slices.DeleteFunc(slices.Clone(c.status.Neighbours), func(n pdu.AdjacentSite) bool { return n.System == site.System })
	c.status.Neighbours = slices.Concat(latest.Of(others, maxNeighbours-1), []pdu.AdjacentSite{site})
}
