package mobile

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// handoverTime is how long a radio tries a new site before it goes back to the old one.
const handoverTime = 4 * time.Second

// handover takes a call to another site (YJ/T 43.1 6.4.1.19). The radio asks on that site's control
// channel, and keeps its call, its PTT and its authentication.
type handover struct {
	from     *serving
	began    time.Duration
	accepted bool
	// stream is what the radio was saying. The network keeps the floor for it.
	stream *service.Stream
}

// startHandover reports whether there is a neighbour above a level to go to.
func (m *Mobile) startHandover(levelDBm float64) bool {
	c := m.call
	if c.mode.IsData() || c.leaveAt != 0 || c.task != nil && c.task.track() != service.NoTrack {
		return false
	}
	target, found := m.neighbourAbove(levelDBm)
	if !found {
		return false
	}
	h := &handover{from: m.site, began: m.now, stream: c.stream}
	m.tune(target)
	m.site.networked, m.site.backoff = h.from.networked, h.from.backoff
	// The way back is known before the new site announces it.
	m.site.neighbours = []candidate{h.from.candidate}
	option := service.ResumeIndividual
	if c.grant.Group {
		option = service.ResumeGroup
	}
	c.handover, c.stream, c.outgoing, c.task = h, nil, [2][]burst.Burst{}, m.newTask(pdu.Supplementary, option, pdu.Parties{Src: m.Address, Dst: c.grant.Dst})
	c.task.urgent = true
	c.task.finish = func(reason pdu.Reason, cause station.Cause) {
		if h.accepted = reason.Granted(); !h.accepted {
			m.emit(c.event(station.Refused, cause))
			m.abandonHandover(reason == 0)
		}
	}
	return true
}

// watchHandover reports whether the handover goes on.
func (m *Mobile) watchHandover() bool {
	if m.now-m.site.heardAt > dwellTime || m.now-m.call.handover.began > handoverTime {
		m.abandonHandover(m.site.confirmed)
	}
	return m.call.handover != nil
}

// abandonHandover goes back. If the network may have moved the radio, it registers after the call.
func (m *Mobile) abandonHandover(inDoubt bool) {
	c := m.call
	m.hunter.barred[m.site.channel] = m.now + shortBar
	m.site = c.handover.from
	m.finishHandover()
	m.registration.inDoubt = m.registration.inDoubt || inDoubt
}

func (m *Mobile) finishHandover() {
	c := m.call
	if stream := c.handover.stream; stream != nil {
		c.stream = m.newStream(stream.Voice)
	}
	c.handover, c.task, c.heardAt = nil, nil, m.now
}

func (m *Mobile) handleHandover(r *link.Received) {
	c := m.call
	m.site.confirmed, m.site.colour = true, r.Colour
	switch body := r.Body.(type) {
	case *pdu.Ack:
		m.hearAck(body)
	case *pdu.Grant:
		same := body.Kind&^pdu.BroadcastGrant == c.grant.Kind&^pdu.BroadcastGrant && body.ToCalled == c.grant.ToCalled
		if c.handover.accepted && same && c.owns(body.Parties) {
			c.grant.Channel, c.grant.Slot = body.Channel, body.Slot
			c.busy, c.powerDBm = false, m.PowerDBm
			m.finishHandover()
			m.emit(c.event(station.HandedOver, ""))
		}
	}
}
