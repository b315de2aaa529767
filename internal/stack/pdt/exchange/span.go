package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// span joins a call to its twin at the other exchange. Each grants the floor by itself, and where both
// do at once, the master's talker keeps it. What a call asks of a nil one does nothing.
type span struct {
	trunk *Trunk
	call  *call
	id    callID
	// outgoing is set at the exchange where the call started, and ready once the twin has its channels.
	outgoing, master, ready bool
	// toldAt is the last activity that both ends know of.
	toldAt time.Duration
}

func (t *Trunk) join(c *call, id callID, outgoing bool) *span {
	c.span = &span{trunk: t, call: c, id: id, outgoing: outgoing, master: outgoing, ready: !outgoing}
	if t.spans[id] = c.span; c.Group {
		c.span.master = c.Dst.Area() == t.Own
	}
	return c.span
}

func (s *span) send(signal Signal) {
	signal.Call = s.id
	s.trunk.Send(&signal)
}

func groupID(setup *service.Setup) callID { return callID{Group: setup.Dst, Data: setup.Mode.IsData()} }

// offer asks the other exchange to carry a call on.
func (t *Trunk) offer(c *call) {
	id := callID{Area: t.Own, Serial: c.id}
	if c.Group {
		id = groupID(&c.Setup)
	}
	t.join(c, id, true).send(Signal{Kind: setupSignal, Setup: c.Setup})
}

// spread offers a group's call again and again, for late entry, and keeps a twin from timing out.
func (t *Trunk) spread(c *call) {
	switch s := c.span; {
	case s != nil && c.idleAt > s.toldAt:
		s.toldAt = c.idleAt
		s.send(Signal{Kind: aliveSignal})
	case s == nil && c.Group && t.shares(c.Dst) && c.session == nil && !c.caller.far():
		t.offer(c)
	}
}

func (t *Trunk) accept(signal *Signal) {
	x, setup, caller := t.x, signal.Setup, t.farUser(signal.Setup.Src)
	known := t.spans[signal.Call]
	var running *call
	if setup.Group {
		running = x.groupCall(setup.Dst, setup.Mode.IsData())
	}
	switch {
	case known != nil && setup.Group:
		known.receive(&Signal{Kind: connectedSignal})
	case known != nil:
	case caller == nil || setup.Group && (!t.shares(setup.Dst) || signal.Call != groupID(&setup) || running == nil && !x.hasListener(&setup)),
		running != nil && (running.span != nil || running.session != nil):
		t.Send(&Signal{Kind: releaseSignal, Call: signal.Call})
	case running != nil:
		if s := t.join(running, signal.Call, false); running.phase == active {
			s.connected()
		}
	default:
		t.start(caller, signal)
	}
}

func (x *Exchange) hasListener(setup *service.Setup) bool {
	return slices.ContainsFunc(x.users, func(u *user) bool {
		return u.listens(setup.Dst) || u.wire != nil && slices.Contains(u.wire.watches, Target{Address: setup.Dst, Group: true})
	})
}

// start makes the twin of a call. The caller's own exchange has checked its rights.
func (t *Trunk) start(caller *user, signal *Signal) {
	if !signal.Setup.Group && caller.call != nil {
		caller.call.leave(caller)
	}
	c := t.x.newCall(caller, signal.Setup, func(reason pdu.Reason) {
		if !signal.Setup.Group {
			t.Send(&Signal{Kind: progressSignal, Call: signal.Call, Reason: reason})
		}
	})
	if t.join(c, signal.Call, false); c.Group {
		c.enqueue()
	} else {
		c.offer(t.x.user(c.Dst))
	}
}

func (s *span) connected() {
	if s != nil && !s.outgoing {
		s.send(Signal{Kind: connectedSignal})
		s.retell()
	}
}

// retell announces whoever was talking before the twin could hear of it.
func (s *span) retell() {
	for _, speaker := range s.call.speakers {
		if speaker.speaking {
			s.talk(speaker)
		}
	}
}

// release tells the other exchange that the call is over here.
func (s *span) release(cause station.Cause) {
	if s != nil {
		s.detach()
		s.send(Signal{Kind: releaseSignal, Cause: cause})
	}
}

func (s *span) detach() {
	s.call.span = nil
	delete(s.trunk.spans, s.id)
}

// drop follows the end of the twin. A group's call goes on where its caller is.
func (s *span) drop(cause station.Cause) {
	c := s.call
	switch s.detach(); {
	case c.Group && !c.caller.far():
		for _, speaker := range slices.Clone(c.speakers) {
			if speaker.far {
				c.dropSpeaker(speaker, "")
			}
		}
	case s.outgoing && (c.phase == paging || c.phase == ringing):
		c.phase = asked
		c.refuse(pdu.CalledAway)
	default:
		c.end(cause)
	}
}

func (s *span) receive(signal *Signal) {
	switch c := s.call; signal.Kind {
	case releaseSignal:
		if !slices.Contains(station.Causes(), signal.Cause) {
			signal.Cause = station.Released
		}
		s.drop(signal.Cause)
	case progressSignal:
		s.progress(signal.Reason)
	case connectedSignal:
		if s.ready = true; s.outgoing && (c.phase == paging || c.phase == ringing) {
			c.enqueue()
		}
		s.retell()
	case aliveSignal:
		c.idleAt, s.toldAt = c.x.now, c.x.now
	case dataSignal:
		if d := signal.Datagram; d != nil && d.Fits(c.Mode) && c.phase == active {
			d.Parties, c.idleAt = c.Parties, c.x.now
			c.pass(d, int(signal.Lane))
		}
	default:
		s.receiveFloor(signal)
	}
}

func (s *span) progress(reason pdu.Reason) {
	switch c := s.call; {
	case c.Group || !s.outgoing || c.phase != paging && c.phase != ringing:
	case reason == pdu.MobileAlerting && c.phase == paging:
		c.ring()
	case reason == pdu.Queued:
		c.answer(reason)
	case !reason.Interim() && !reason.Granted():
		s.detach()
		c.phase = asked
		c.refuse(reason)
	}
}

func (s *span) receiveFloor(signal *Signal) {
	c := s.call
	var speaker *speaker
	for _, one := range c.speakers {
		if one.voice.Src == signal.Voice.Src {
			speaker = one
		}
	}
	switch far := speaker != nil && speaker.far; {
	case signal.Kind == talkSignal && (speaker == nil || far):
		c.dropSpeaker(speaker, "")
		s.hearTalker(signal)
	case signal.Kind == revokeSignal && speaker != nil && !far:
		c.dropSpeaker(speaker, station.Interrupted)
	case signal.Kind == quietSignal && far:
		c.dropSpeaker(speaker, "")
	case signal.Kind == embedSignal && far && signal.Alias != nil:
		c.embed(speaker, signal.Alias)
	case signal.Kind == embedSignal && far && signal.Position != nil:
		c.embed(speaker, signal.Position)
	}
}

func (s *span) hearTalker(signal *Signal) {
	c, u := s.call, s.trunk.farUser(signal.Voice.Src)
	if u == nil || c.phase != active || c.Mode.IsData() {
		return
	}
	lifts := signal.Voice.Emergency && !c.Emergency
	if c.Mode == service.Simplex && len(c.speakers) > 0 {
		if s.master && !lifts && !c.speakers[0].far {
			s.send(Signal{Kind: revokeSignal, Voice: signal.Voice})
			return
		}
		c.silence(station.Interrupted)
	}
	if lifts {
		c.Emergency, c.Broadcast = true, false
	}
	speaker := c.giveFloor(u)
	speaker.far, speaker.stream = true, signal.Stream
	c.begin(speaker, signal.Voice.CallOptions)
}

func (s *span) carries(speaker *speaker) bool { return s != nil && s.ready && !speaker.far }

func (s *span) talk(speaker *speaker) {
	if s.carries(speaker) {
		s.trunk.lastStream++
		speaker.stream = s.trunk.lastStream
		s.send(Signal{Kind: talkSignal, Voice: speaker.voice, Stream: speaker.stream})
	}
}

func (s *span) speak(speaker *speaker, frames link.VoiceFrames) {
	if s.carries(speaker) {
		s.trunk.Speak(speaker.stream, frames)
	}
}

func (s *span) embed(speaker *speaker, extra pdu.LinkControl) {
	if s.carries(speaker) {
		signal := Signal{Kind: embedSignal, Voice: speaker.voice}
		signal.Alias, _ = extra.(*pdu.AliasPart)
		signal.Position, _ = extra.(*pdu.TalkerPosition)
		s.send(signal)
	}
}

// quiet tells of a floor that has been freed here. With a cause, a far talker must be stopped.
func (s *span) quiet(speaker *speaker, cause station.Cause) {
	if s.carries(speaker) {
		s.send(Signal{Kind: quietSignal, Voice: speaker.voice})
	} else if s != nil && speaker.far && cause != "" {
		s.send(Signal{Kind: revokeSignal, Voice: speaker.voice})
	}
}

func (s *span) pass(d *service.Datagram, lane int) {
	if s != nil {
		s.send(Signal{Kind: dataSignal, Datagram: d, Lane: uint8(lane)})
	}
}
