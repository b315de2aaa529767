package station

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

// Policy is whom a terminal gives way to before random access (8.2.3.1).
type Policy uint8

// The policies.
const (
	PoliteToColour Policy = iota
	PoliteToAll
	Impolite
)

// activityDBm is N_RssiLo (table B.1).
const activityDBm = -107

// access is what a terminal knows of its control channel.
type access struct {
	aloha            pdu.Aloha
	inhibited, timed bool
	shortLCs         burst.ShortLCs
	frameOffset      uint32
	// heardAt is the last burst, and idleAt the last that left the uplink free.
	heardAt, idleAt, quietAt, sensedAt time.Duration
}

// request is a random access that waits for its turn, or for its answer.
type request struct {
	pdu.Request
	upload *link.Packet
	done   func(pdu.Reason)
	tries  int
	due    time.Duration
}

// Sense takes the level of whatever is on the channel that the terminal cannot synchronise to.
func (t *Terminal) Sense(now time.Duration, dBm float64) {
	if t.sensedAt = now; dBm < activityDBm {
		t.quietAt = now
	}
}

// follow keeps to the control channel's time base (8.3), and hunts when it is lost.
func (t *Terminal) follow(in *burst.Burst) {
	if in == nil {
		if t.now-t.heardAt > inactiveTime {
			t.retune(t.Channels[(slices.Index(t.Channels, t.control)+1)%len(t.Channels)])
			t.timed = false
		}
		return
	}
	if t.heardAt = t.now; in.Busy == 0 {
		t.idleAt = t.now
	}
	if message, whole := t.shortLCs.Add(frameAt(t.now), in.CACH); whole && message>>28 == burst.TimeBase {
		t.timed, t.frameOffset = true, (message&0xFFFFFF+1)*burst.MultiframeFrames-1-frameAt(t.now)
	}
}

func (t *Terminal) retune(channel uint16) {
	t.control, t.heardAt, t.reply, t.reader = channel, t.now, nil, link.Reader{}
}

// invited applies C_ALOHA's UP, SF and MASK (8.2.4).
func (t *Terminal) invited(r *request) bool {
	a, data := &t.aloha, r.Service == pdu.UnicastData || r.Service == pdu.MulticastData
	return a.Backoff != 0 && !t.inhibited && t.Address.Matches(a.To, a.Mask) &&
		(r.Service == pdu.Registration || t.Level >= a.Level && [4]bool{true, data, !data, r.Emergency}[a.Services])
}

// nextRequest returns the request to send in this slot, if any.
func (t *Terminal) nextRequest() *request {
	if !t.timed || t.aloha.Backoff == 0 {
		return nil
	}
	if t.plan(); len(t.requests) == 0 {
		return nil
	}
	r := t.requests[0]
	switch foreign := t.sensedAt-t.quietAt > syncTimeout; {
	case t.now < r.due || !t.invited(r) || t.now-t.heardAt > colourTime:
		return nil
	case r.tries == maxTries:
		t.conclude(pdu.Unreachable)
		return nil
	case t.Policy == Impolite:
	case t.now-t.idleAt > idleSearch || foreign && t.Policy == PoliteToAll:
		r.due = t.now + time.Duration(t.random.Int64N(int64(maxHoldoff)))
		return nil
	case t.now-t.idleAt >= burst.FrameTime:
		return nil
	}
	r.tries++
	r.due = t.now + pdu.WaitTime(t.aloha.Wait) + t.backoff(r.tries)
	return r
}

// backoff widens with each try, so that a crowd thins out.
func (t *Terminal) backoff(tries int) time.Duration {
	return burst.FrameTime * time.Duration(1+t.random.IntN(max(tries, 1)*pdu.BackoffFrames(t.aloha.Backoff)))
}

// progress holds back the present request, since the base station is at work on it.
func (t *Terminal) progress() {
	if len(t.requests) > 0 && t.requests[0].tries > 0 {
		t.requests[0].due, t.requests[0].tries = t.now+ackWait, 1
	}
}

func (t *Terminal) conclude(reason pdu.Reason) {
	r := t.requests[0]
	t.requests = t.requests[1:]
	r.done(reason)
}

// plan adds what the terminal needs of itself: registration and keys first, and a channel for its data last.
func (t *Terminal) plan() {
	first := func(r *request) {
		r.due, t.requests = t.now+t.backoff(1), slices.Insert(t.requests, 0, r)
	}
	switch {
	case len(t.requests) > 0 && (t.requests[0].Service == pdu.Registration || t.requests[0].Service == pdu.Supplementary):
	case !t.registered:
		first(t.registration())
	case t.missingKey() != 0:
		first(t.keyRequest(t.missingKey()))
	case len(t.requests) > 0:
	case len(t.outbox) > 0:
		s := t.outbox[0]
		r := t.requestFor(s, pdu.UnicastData)
		r.done = func(reason pdu.Reason) {
			t.outbox = slices.DeleteFunc(t.outbox, func(other *shipment) bool { return other == s })
			s.Done(reason)
		}
		t.requests = append(t.requests, r)
	case t.period > 0 && t.now-t.activeAt >= t.period:
		r := t.registration()
		r.Periodic, t.requests = true, append(t.requests, r)
	}
}

// requestFor takes the unicast service, which the multicast one follows in table 108.
func (t *Terminal) requestFor(s *shipment, service pdu.Service) *request {
	if s.Group {
		service++
	}
	return &request{Request: pdu.Request{Service: service, Options: pdu.Options{Sealed: s.Sealed}, Parties: s.packets[0].Parties}, done: s.Done}
}

func (t *Terminal) registration() *request {
	r := &request{Request: pdu.Request{
		Service: pdu.Registration, Parties: pdu.Parties{To: pdu.Address(t.aloha.System), From: t.Address},
		Options: pdu.Options{On: true, Secure: t.Secure, Has25: true, Has50: t.Widest >= burst.Medium, Has100: t.Widest >= burst.Wide},
	}}
	if t.Group != 0 && !t.groupRefused {
		r.Attach, r.To = true, t.Group
	}
	if t.Secure {
		r.Serials = &pdu.Serials{Terminal: t.Serial, Module: t.Serial & 0xFFFFFFFF}
	}
	t.module.confirmed = false
	r.done = func(reason pdu.Reason) {
		if reason.Good() && t.aloha.Security != pdu.Open && !r.Periodic && !t.module.confirmed {
			reason = pdu.Unreachable // the system has not shown that it is the one that was challenged
		}
		if t.registered = reason.Good(); t.registered {
			t.groupRefused = t.groupRefused || reason == pdu.RegisteredWithoutGroup
			t.tell(Event{Kind: Registered, Reason: reason})
			return
		}
		switch t.tell(Event{Kind: Refused, Reason: reason}); {
		case reason == pdu.SystemUnproven && !t.module.askedForKey:
			t.module.askedForKey, t.requests = true, slices.Insert(t.requests, 0, t.keyRequest(pdu.CKI))
		case reason == pdu.RegistrationDenied || reason == pdu.SystemUnproven || reason == pdu.TerminalUnproven:
			t.stop(Denied)
		}
	}
	return r
}

func (t *Terminal) missingKey() pdu.Address {
	if t.aloha.Security == pdu.OverTheAir && t.keys[pdu.AIEKI] == nil {
		return pdu.AIEKI
	} else if t.aloha.Security >= pdu.EndToEnd && t.keys[pdu.E2EEDI] == nil {
		return pdu.E2EEDI
	}
	return 0
}

func (t *Terminal) keyRequest(gateway pdu.Address) *request {
	return &request{Request: pdu.Request{Service: pdu.Supplementary, Parties: pdu.Parties{To: gateway, From: t.Address}}, done: func(pdu.Reason) {}}
}
