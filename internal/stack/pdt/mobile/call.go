package mobile

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// fadeTime gives up a traffic channel.
	fadeTime = 1200 * time.Millisecond
	// clearWait is how long a radio that has hung up waits for the site to clear the channel.
	clearWait = 7 * burst.FrameTime
)

// call is the radio's part in a call that has a channel.
type call struct {
	grant   pdu.Grant
	mode    service.Mode
	ambient bool
	heardAt time.Duration
	// busy is the CACH's word on the uplink.
	busy bool
	ear  service.Ear
	task *task
	// outgoing holds the bursts that go before anything else, by slot.
	outgoing [2][]burst.Burst

	stream   *service.Stream
	talkFrom time.Duration
	powerDBm float64

	// leaveAt is set once the user has hung up.
	leaveAt  time.Duration
	handover *handover
	transfer
	program programming
}

func (m *Mobile) join(g *pdu.Grant, mode service.Mode, cause station.Cause) *call {
	c := &call{grant: *g, mode: mode, heardAt: m.now, powerDBm: m.PowerDBm, ear: service.Ear{Audio: m.Audio, Cipher: m.Cipher, Emit: m.emit}}
	c.transfer = transfer{m: m, call: c, startAt: m.now + settleTime}
	m.call, m.reply = c, nil
	m.emit(c.event(station.Connected, cause))
	return c
}

func (c *call) event(kind station.Kind, cause station.Cause) station.Event {
	options := pdu.CallOptions{Emergency: c.grant.Emergency, Broadcast: c.grant.Kind&pdu.BroadcastGrant != 0}
	return station.Event{Kind: kind, Cause: cause, Parties: c.grant.Parties, CallOptions: options, Channel: c.grant.Channel}
}

// endCall returns to the control channel, and tells the network nothing.
func (m *Mobile) endCall(cause station.Cause) {
	c := m.call
	if c == nil {
		return
	}
	if c.leaveAt != 0 {
		cause = station.HungUp
	}
	if c.handover != nil {
		m.abandonHandover(true)
	}
	c.ear.End()
	c.close(cause)
	if t := c.task; t != nil && t.track() != service.NoTrack {
		m.conclude(t, 0, cause)
	}
	m.emit(c.event(station.Ended, cause))
	m.call, m.spent, m.site.heardAt = nil, m.pressed, m.now
	m.prolong()
}

// hangUpCall follows GA/T 1366 table 62: whoever did not start a group call just leaves it.
func (m *Mobile) hangUpCall() {
	c := m.call
	switch {
	case c.leaveAt != 0:
	case c.grant.Group && c.grant.Src != m.Address, c.handover != nil, c.busy && c.stream == nil:
		m.quit()
	default:
		c.stream, c.task, c.leaveAt = nil, nil, m.now+clearWait
		order := service.CSBK(pdu.PMaint, &pdu.Maintenance{Parties: pdu.Parties{Src: m.Address, Dst: c.grant.Dst}})
		c.outgoing[c.grant.Slot-1] = []burst.Burst{order, order}
	}
}

// quit leaves a call that goes on, or that has not been seen to end.
func (m *Mobile) quit() {
	g := m.call.grant
	if m.endCall(station.HungUp); g.Group {
		m.shunned = shunned{g, m.now + shunTime}
	}
	if !g.Group || g.Src == m.Address {
		m.notify(pdu.Cancel, 0, g.Dst)
	}
}

// Include brings another party into the call (YJ/T 43.1 6.4.1.34). With transfer, the radio then leaves it.
func (m *Mobile) Include(guest dial.Party, transfer bool) {
	if !m.usable() {
		return
	}
	c := m.call
	if c == nil || c.task != nil || c.leaveAt != 0 || guest.Group {
		m.tell(station.Refused, station.NoCall)
		return
	}
	c.task = m.newTask(pdu.Supplementary, service.Include, m.partiesTo(guest))
	report := m.reporting(station.Event{Kind: station.Included, Parties: m.partiesTo(guest)})
	c.task.urgent, c.task.finish = true, func(reason pdu.Reason, cause station.Cause) {
		if report(reason, cause); transfer && reason.Granted() {
			m.quit()
		}
	}
}

func (m *Mobile) stepTraffic(turn *station.Turn) {
	c := m.call
	switch {
	case c.leaveAt != 0 && m.now > c.leaveAt:
		m.quit()
		return
	case m.now-c.heardAt > fadeTime:
		if !m.startHandover(station.SensitivityDBm) {
			m.endCall(station.SignalLost)
		}
		return
	}
	down := station.Down(c.grant.Channel)
	if _, used := m.tuned(down.SlotAt(m.now)); used {
		turn.Listen = append(turn.Listen, down)
	}
	slot := station.Up(c.grant.Channel).SlotAt(m.now)
	if _, used := m.tuned(slot); !used {
		return
	}
	if b, ok := m.nextUplink(c, slot); ok {
		m.send(turn, down.Channel, b, c.powerDBm)
	}
	if m.call == c && m.measureNeighbour(turn) {
		m.startHandover(m.site.levelDBm + marginDB)
	}
}

func (m *Mobile) nextUplink(c *call, slot burst.Slot) (b burst.Burst, ok bool) {
	if c.mode.IsData() {
		c.fill(slot)
	} else if c.leaveAt == 0 {
		m.stepPTT(c)
	}
	switch queue := &c.outgoing[slot-1]; {
	case len(*queue) > 0:
		b, *queue = (*queue)[0], (*queue)[1:]
		return b, true
	case c.stream != nil:
		return m.speak(c.stream), true
	default:
		return m.access()
	}
}

func (m *Mobile) hearTraffic(b *burst.Received, busy bool) {
	c := m.call
	if b.Kind == burst.Data && b.Type == burst.Idle && b.Proven() {
		m.endCall(station.Released)
		return
	}
	c.busy = busy
	m.decoder.Decode(b)
	if b.Kind == burst.VoiceSync || b.Kind == burst.VoiceEmbedded {
		c.heardAt = m.now
		c.ear.Speech(m.now, b.Voice)
	}
}

// owns reports whether a link control is of this call. Everyone in an individual call talks to or as its caller.
func (c *call) owns(p pdu.Parties) bool {
	if c.grant.Group {
		return p.Group && p.Dst == c.grant.Dst
	}
	return !p.Group && (p.Src == c.grant.Src || p.Dst == c.grant.Src)
}

func (m *Mobile) handleTraffic(r *link.Received) {
	c := m.call
	c.heardAt = m.now
	switch body := r.Body.(type) {
	case *pdu.Voice:
		m.hearLinkControl(body, r.Name == pdu.Terminator)
	case *pdu.AliasPart, *pdu.TalkerPosition:
		c.ear.Embedded(m.now, body)
	case *pdu.Ack:
		m.hearAck(body)
	case *pdu.Protect:
		if body.Dst == m.Address && body.Kind == pdu.DisablePTT {
			m.revoke(station.Interrupted)
		}
	case *pdu.Reverse:
		m.steerPower(body.Command)
	case *pdu.Clear:
		if body.Group == c.grant.Group && (body.Group && body.Dst == c.grant.Dst || !body.Group && body.Dst == c.grant.Src) {
			m.endCall(station.Released)
		} else if !body.Group && body.Dst == m.Address {
			m.shunned = shunned{c.grant, m.now + shunTime}
			m.endCall(station.PreEmpted)
		}
	case *pdu.Grant:
		if body.Emergency && body.Group && !c.grant.Emergency && !c.ambient && m.Listens(body.Dst) {
			m.endCall(station.PreEmpted)
			m.hearGroupGrant(body)
		}
	default:
		if c.mode.IsData() {
			c.hearData(r)
		}
	}
}

func (m *Mobile) hearLinkControl(voice *pdu.Voice, terminator bool) {
	// The last talker may still be on the downlink for a moment after the floor has changed hands.
	const overlap = 800 * time.Millisecond
	c := m.call
	switch {
	case !c.owns(voice.Parties):
		m.endCall(station.Released)
		return
	case terminator || voice.Src == m.Address:
		c.ear.End()
	default:
		if c.ear.Begin(m.now, voice); c.mode != service.Duplex && m.now-c.talkFrom > overlap {
			m.revoke(station.Interrupted)
		}
	}
	c.grant.Emergency = c.grant.Emergency || voice.Emergency
}
