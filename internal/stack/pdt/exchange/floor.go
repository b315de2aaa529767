package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// floorPatience is how long a talker keeps the floor with nothing heard of it.
const floorPatience = 2 * time.Second

// speaker holds the floor (YJ/T 43.1 6.4.1.21). A duplex call has two.
type speaker struct {
	user           *user
	voice          pdu.Voice
	since, heardAt time.Duration
	// speaking is set from the first link control, which tells how the speech is coded.
	speaking bool
	// stream names its speech on the trunk, and far says that it comes from there.
	stream uint32
	far    bool
}

func (c *call) speakerOf(u *user) *speaker {
	for _, s := range c.speakers {
		if s.user == u {
			return s
		}
	}
	return nil
}

func (c *call) askFloor(u *user) pdu.Reason {
	s := c.speakerOf(u)
	switch {
	case s != nil:
	case c.Mode.IsData(), c.Broadcast && u != c.caller, c.ambient && u != c.callee:
		return pdu.Barred
	case c.Mode != service.Duplex && len(c.speakers) > 0:
		return pdu.CalledBusy
	default:
		s = c.giveFloor(u)
	}
	s.heardAt = c.x.now
	return pdu.Accepted
}

func (c *call) giveFloor(u *user) *speaker {
	s := &speaker{user: u, since: c.x.now, heardAt: c.x.now, voice: pdu.Voice{CallOptions: c.CallOptions, Parties: c.Parties}}
	if s.voice.Src = u.address; !c.Group && u != c.caller {
		s.voice.Dst = c.Src
	}
	c.speakers = append(c.speakers, s)
	e := c.event(station.PTTGranted, "")
	e.Parties = s.voice.Parties
	c.x.emit(e)
	return s
}

// speaker returns who may be sending on the leg's uplink.
func (l *leg) speaker() *speaker {
	for _, s := range l.call.speakers {
		if s.user.cell == l.cell && (l.owner == nil || l.owner == s.user) {
			return s
		}
	}
	return nil
}

func (l *leg) carries(s *speaker) bool { return l.owner != s.user }

func (l *leg) begin(s *speaker) {
	l.circuits[0].Begin(s.voice)
	r := &l.record
	r.Heard, r.Encrypted = true, r.Encrypted || s.voice.Encrypted || l.call.x.AirKey != nil
	if !slices.Contains(r.Talkers, s.voice.Src) {
		r.Talkers = append(r.Talkers, s.voice.Src)
	}
}

func (l *leg) hearTalker(u *user, voice *pdu.Voice, terminator bool) {
	switch s := l.speaker(); {
	case s != nil && s.user == u && terminator:
		l.call.dropSpeaker(s, "")
	case s != nil && s.user == u:
		l.call.begin(s, voice.CallOptions)
	case u != nil && !terminator:
		l.mute(u)
	}
}

func (l *leg) mute(u *user) {
	order := service.CSBK(pdu.PProtect, &pdu.Protect{Kind: pdu.DisablePTT, Parties: pdu.Parties{Src: service.System, Dst: u.address}})
	l.circuits[0].Signal(order, order, order)
}

// hearers calls each with the legs and the seats that get a speaker's speech.
func (c *call) hearers(s *speaker, onLeg func(*leg), onSeat func(*service.Ear)) {
	for _, l := range c.legs {
		if l.carries(s) {
			onLeg(l)
		}
	}
	for _, seat := range c.seats {
		if seat.terminal.user != s.user {
			onSeat(seat.earFor(s))
		}
	}
}

func (c *call) begin(s *speaker, sent pdu.CallOptions) {
	if s.heardAt = c.x.now; !s.speaking {
		s.speaking, s.voice.Encrypted, s.voice.Vocoder = true, sent.Encrypted, sent.Vocoder
		c.hearers(s, func(l *leg) { l.begin(s) }, func(*service.Ear) {})
		c.markBusy()
		c.span.talk(s)
	}
}

func (c *call) markBusy() {
	for _, l := range c.legs {
		s := l.speaker()
		l.circuits[0].SetBusy(s != nil && s.speaking)
	}
}

func (c *call) speak(s *speaker, frames link.VoiceFrames) {
	if s.heardAt = c.x.now; s.speaking {
		c.hearers(s, func(l *leg) { l.circuits[0].Speak(frames) }, func(ear *service.Ear) {
			ear.Begin(c.x.now, &s.voice)
			ear.Speech(c.x.now, frames)
		})
		if c.span.speak(s, frames); c.x.Overhear != nil {
			c.x.Overhear(s.voice, frames)
		}
	}
}

func (c *call) embed(s *speaker, extra pdu.LinkControl) {
	c.hearers(s, func(l *leg) { l.circuits[0].Embed(extra) }, func(ear *service.Ear) { ear.Embedded(c.x.now, extra) })
	c.span.embed(s, extra)
}

// dropSpeaker frees the floor. With a cause, the talker did not let go by itself.
func (c *call) dropSpeaker(s *speaker, cause station.Cause) {
	if s == nil {
		return
	}
	c.speakers, c.idleAt = slices.DeleteFunc(c.speakers, func(other *speaker) bool { return other == s }), c.x.now
	c.hearers(s, func(l *leg) { l.circuits[0].End() }, (*service.Ear).End)
	c.span.quiet(s, cause)
	c.markBusy()
	e := c.event(station.PTTReleased, cause)
	e.Parties = s.voice.Parties
	if c.x.emit(e); cause == "" {
		return
	}
	if e.Kind = station.PTTRevoked; s.user.wire != nil {
		s.user.wire.emit(e)
	} else if l := c.legAt(s.user.cell, s.user); l != nil {
		l.mute(s.user)
	}
}

func (c *call) silence(cause station.Cause) {
	for _, s := range slices.Clone(c.speakers) {
		c.dropSpeaker(s, cause)
	}
}

func (c *call) stepSpeakers() {
	now := c.x.now
	for i := len(c.speakers) - 1; i >= 0; i-- {
		switch s := c.speakers[i]; {
		case now-s.heardAt > floorPatience:
			c.dropSpeaker(s, station.SignalLost)
		case now-s.since > c.x.TalkLimit && c.Mode == service.Simplex && !c.ambient:
			c.dropSpeaker(s, station.TimeLimit)
		}
	}
}

// Yields reports whether another radio, and not this one, has the floor of a slot.
func (x *Exchange) Yields(radio numbering.Address, channel numbering.Channel, slot burst.Slot) (yields bool) {
	for _, c := range x.cells {
		for _, l := range c.legs {
			if s := l.speaker(); s != nil && l.record.Channel == channel && l.record.Slot == slot {
				if yields = true; s.user.address == radio {
					return false
				}
			}
		}
	}
	return yields
}
