package responder

import (
	"time"

	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// fullDetail is the ATX from which a group call is announced too (8.3.6).
	fullDetail = 3
	// grantWait is how long a radio may show no sign of a call that it has asked for.
	grantWait = 8 * time.Second
)

// call is one as the cable is told of it.
type call struct {
	service.Setup
	instance, kind int
	// reply is that of the ATD, for a call of the radio's own.
	reply           *reply
	own, talksFirst bool
	seenAt          time.Duration

	talking, ceasing bool
	talker           numbering.Address
}

func serviceOf(mode station.Cause) int {
	return map[station.Cause]int{station.Circuit: at.HalfRateData, station.Packet: at.PacketData}[mode]
}

func (r *Responder) hearCall(e station.Event) {
	c, asked := r.call, r.dialling
	isAsked := asked != nil && e.Dst == asked.Dst
	switch e.Kind {
	case station.Queued, station.Alerting:
		if isAsked {
			r.progress(asked, map[station.Kind]int{station.Queued: at.Queued, station.Alerting: at.Paging}[e.Kind])
			if !asked.Mode.IsData() {
				asked.reply.finish(at.OK)
			}
		}
	case station.Ringing:
		r.offer(e, true)
	case station.Connected:
		r.connect(e)
	case station.Ended:
		if c != nil {
			r.endCall(e.Cause)
		} else if isAsked && e.Src == asked.Src {
			r.giveUp(e.Cause)
		}
	case station.Refused:
		if isAsked && e.Text == "" && e.Value == 0 {
			r.giveUp(e.Cause)
		}
	default:
		if c == nil && e.Kind == station.Talker && r.radio.State().Direct {
			r.connect(e)
		}
		if r.call != nil {
			r.hearFloor(r.call, e)
		}
	}
}

func (r *Responder) hearFloor(c *call, e station.Event) {
	switch e.Kind {
	case station.PTTGranted:
		c.talking, c.talker, c.Encrypted = true, 0, e.Encrypted
		r.grant(c, true, 0)
		c.reply.finish(at.OK)
	case station.PTTDenied:
		r.radio.Release()
		r.grant(c, false, c.talker)
		c.reply.finish(at.OK)
	case station.PTTRevoked:
		r.radio.Release()
	case station.Talker:
		if c.talker != e.Src {
			c.talker, c.Encrypted = e.Src, e.Encrypted
			r.grant(c, c.Mode == service.Duplex, e.Src)
		}
	}
}

// progress is 8.3.5.
func (r *Responder) progress(c *call, status int) {
	r.indicate("+CTOCP", c.instance, status, c.kind, !c.Hook, c.Mode != service.Duplex, c.Encrypted, at.CommsType(&c.Setup), c.TwoSlots)
}

// offer is 8.3.6.
func (r *Responder) offer(e station.Event, ringing bool) {
	if r.call != nil {
		r.endCall(station.PreEmpted)
	}
	c := &call{Setup: service.Setup{Parties: e.Parties, CallOptions: e.CallOptions, Hook: ringing}, instance: next(&r.lastCall)}
	if r.call = c; c.Group && r.detail[0] < fullDetail {
		return
	}
	c.setMode(e.Cause)
	fromKind, from := at.ID(c.Src, false)
	toKind, to := at.ID(c.Dst, c.Group)
	r.indicate("+CTICN", c.instance, at.Proceeding, c.kind, fromKind, from, !c.Hook, c.Mode != service.Duplex, c.Encrypted,
		at.CommsType(&c.Setup), c.TwoSlots, toKind, to, at.Priority(&c.Setup))
}

func (c *call) setMode(cause station.Cause) {
	c.kind, c.Mode = serviceOf(cause), map[station.Cause]service.Mode{station.Duplex: service.Duplex, station.Circuit: service.Circuit, station.Packet: service.Packet}[cause]
}

// connect follows annex F. Ambient listening and programming are not the user's calls, and are not told of.
func (r *Responder) connect(e station.Event) {
	switch asked := r.dialling; {
	case e.Cause == station.Ambient || e.Src == service.Programmer:
		return
	case asked != nil && e.Group == asked.Group && (e.Group && e.Dst == asked.Dst || !e.Group && e.Src == asked.Src):
		r.call, r.dialling = asked, nil
		r.progress(asked, at.Proceeding)
	case r.call == nil || r.call.Parties != e.Parties:
		r.offer(e, false)
		fallthrough
	default:
		r.call.setMode(e.Cause)
	}
	c := r.call
	r.indicate("+CTCC", c.instance, !c.Hook, c.Mode != service.Duplex, c.kind, c.Encrypted, at.CommsType(&c.Setup), c.TwoSlots)
	switch {
	case c.Mode == service.Circuit && c.own:
		r.intake = &circuit{Responder: r, rested: true}
		c.reply.finish(at.Connect + map[bool]string{true: " DATA"}[r.detail[0] > 0])
	case c.Mode.IsData():
	case c.talksFirst && c.Mode == service.Simplex:
		r.radio.Press()
	default:
		c.talking = c.Mode == service.Duplex
		r.grant(c, c.talking, 0)
		c.reply.finish(at.OK)
	}
}

// grant is 8.3.10.
func (r *Responder) grant(c *call, granted bool, talker numbering.Address) {
	values := []any{c.instance, !granted, talker != 0 && !granted || c.Broadcast && !c.own, c.Encrypted}
	if kind, number := at.ID(talker, false); talker != 0 {
		values = append(values, kind, number)
	}
	r.indicate("+CTXG", values...)
}

// giveUp ends a call that never had a channel.
func (r *Responder) giveUp(cause station.Cause) {
	r.indicate("+CTCR", r.dialling.instance, at.DisconnectCode(cause))
	r.dialling.reply.finish(refusalOf(cause))
	r.dialling = nil
}

// endCall is 8.3.8.
func (r *Responder) endCall(cause station.Cause) {
	c := r.call
	r.indicate("+CTCR", c.instance, at.DisconnectCode(cause))
	r.radio.Release()
	c.reply.finish(at.NoCarrier)
	if _, online := r.intake.(*circuit); online {
		// What was meant for the call must not be read as commands.
		p := &reply{}
		r.intake, r.replies = &discard{Responder: r, reply: p, result: at.NoCarrier}, append(r.replies, p)
	}
	r.call = nil
}

// followCall tells of what the radio does without an event.
func (r *Responder) followCall() {
	s := r.radio.State()
	if asked := r.dialling; asked != nil && s.Call != (pdu.Parties{}) {
		asked.seenAt = r.now
	} else if asked != nil && r.now-asked.seenAt > grantWait {
		r.giveUp(station.TimeLimit)
	}
	switch c := r.call; {
	case c == nil:
	case s.Direct && !c.own && s.Activity == mobile.Idle, !s.Direct && s.Call == (pdu.Parties{}):
		r.endCall(station.Released)
	case c.Mode == service.Duplex:
	case (c.talking || c.ceasing) && s.Activity != mobile.Talking, c.talker != 0 && s.Talker == 0:
		// Table 72 is also how the cable learns that another talker has stopped.
		if c.talking, c.ceasing = false, false; s.Talker == 0 {
			c.talker = 0
		}
		r.indicate("+CDTXC", c.instance, c.talker != 0)
		if c.talker != 0 {
			r.grant(c, false, c.talker)
		}
	}
}
