package site

import (
	"slices"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
)

const (
	clearCopies = 3
	maxSignals  = 64
	// Power control holds an uplink between these levels (YJ/T 43.1 6.4.1.33).
	weakDBm, strongDBm = -100, -85
)

// Circuit is one traffic slot, for the length of one call.
type Circuit struct {
	Channel numbering.Channel
	Slot    burst.Slot

	link *Link
	// call names the call, and voice its last talker.
	call, voice pdu.Voice
	hold        burst.Burst
	signals     []burst.Burst
	repeater    *service.Repeater
	busy        bool
	// levelDBm is the talker's, and zero once it has been acted on.
	levelDBm           float64
	released, clearing bool
}

func newCircuit(l *Link, channel numbering.Channel, slot burst.Slot, voice pdu.Voice) *Circuit {
	return &Circuit{Channel: channel, Slot: slot, link: l, call: voice, voice: voice, hold: service.Terminator(&voice)}
}

func (c *Circuit) live() bool { return !c.clearing && c.link.up() }

// Signal sends bursts ahead of any speech, whose bursts they replace.
func (c *Circuit) Signal(bursts ...burst.Burst) {
	if c.live() && len(c.signals) < maxSignals {
		c.signals = append(c.signals, bursts...)
	}
}

// Signalling reports whether any bursts of Signal are still to go.
func (c *Circuit) Signalling() bool { return len(c.signals) > 0 }

// SetBusy tells radios, in the CACH, whether the uplink is taken.
func (c *Circuit) SetBusy(busy bool) { c.busy = busy }

// Begin starts a talker's transmission, and cuts short any other.
func (c *Circuit) Begin(voice pdu.Voice) {
	if c.live() {
		c.voice, c.hold, c.levelDBm = voice, service.Terminator(&voice), 0
		c.repeater = &service.Repeater{Stream: service.NewStream(voice, c.link.site.air != nil)}
	}
}

// Speak passes the talker's next speech on.
func (c *Circuit) Speak(frames link.VoiceFrames) {
	if c.live() && c.repeater != nil {
		c.repeater.Add(frames)
	}
}

// Embed passes an alias part or a position on.
func (c *Circuit) Embed(extra pdu.LinkControl) {
	if c.live() && c.repeater != nil {
		c.repeater.Embed(extra)
	}
}

// End ends the talker's transmission.
func (c *Circuit) End() {
	if c.repeater != nil {
		c.repeater.End()
	}
}

// Release ends the call. The order waits for the link, if that is cut.
func (c *Circuit) Release() {
	if c.released = true; c.live() {
		c.clear()
	}
}

func (c *Circuit) clear() {
	if c.clearing {
		return
	}
	// Every party to an individual call knows its caller.
	parties := pdu.Parties{Src: service.System, Dst: c.call.Src}
	if c.call.Group {
		parties.Dst, parties.Group = c.call.Dst, true
	}
	order := service.CSBK(pdu.PClear, &pdu.Clear{Channel: c.link.site.control.carrier.channel, Parties: parties})
	c.clearing, c.repeater, c.signals = true, nil, slices.Repeat([]burst.Burst{order}, clearCopies)
}

func (c *Circuit) cleared() bool { return c.clearing && len(c.signals) == 0 }

func (c *Circuit) hearLevel(levelDBm float64) {
	if c.link.site.PowerControl {
		c.levelDBm = levelDBm
	}
}

func (c *Circuit) next() burst.Burst {
	if c.released && c.live() {
		c.clear()
	}
	b := c.hold
	if c.repeater != nil && c.repeater.Over() {
		c.repeater = nil
	} else if c.repeater != nil {
		b = c.repeater.Next()
		c.steerPower(&b)
	}
	if len(c.signals) > 0 {
		b, c.signals = c.signals[0], c.signals[1:]
	}
	return b
}

func (c *Circuit) steerPower(b *burst.Burst) {
	command := service.PowerDown
	if c.levelDBm < weakDBm {
		command = service.PowerUp
	} else if c.levelDBm == 0 || c.levelDBm <= strongDBm {
		return
	}
	if c.repeater.Steer(b, command) {
		c.levelDBm = 0
	}
}
