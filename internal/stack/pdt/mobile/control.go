package mobile

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// stepControl runs a radio that is on a control channel, or is looking for one.
func (m *Mobile) stepControl(turn *station.Turn) {
	if m.registration.leaving && m.now >= m.registration.offAt {
		m.CutPower()
		return
	}
	if m.call != nil {
		if !m.watchHandover() {
			return
		}
	} else if m.stepTimers(); !m.watchSite() {
		m.hunt(turn)
		return
	}
	channel := m.site.channel
	if station.Down(channel).SlotAt(m.now) == 1 {
		turn.Listen = append(turn.Listen, station.Down(channel))
		return
	}
	if len(m.reply) > 0 {
		if m.now >= m.replyAt {
			m.send(turn, channel, m.reply[0], m.PowerDBm)
			m.reply = m.reply[1:]
		}
		return
	}
	if m.call == nil {
		m.keepRegistered()
	}
	if b, ok := m.access(); ok {
		m.send(turn, channel, b, m.PowerDBm)
	} else if m.call == nil && m.site != nil && m.registration.done && m.measureNeighbour(turn) {
		m.roam()
	}
}

func (m *Mobile) stepTimers() {
	if m.offer != nil && m.now > m.offer.until {
		m.withdrawOffer(station.NoAnswer)
	}
	if len(m.tasks) > 0 && !m.registration.done {
		m.dropTasks(station.NoService, func(t *task) bool { return m.now > t.expires })
	}
}

// answer sends bursts in the uplink slots that the site has reserved after its own.
func (m *Mobile) answer(at time.Duration, bursts ...burst.Burst) {
	m.reply, m.replyAt = bursts, at+station.Turnaround
	m.noteContact()
}

func (m *Mobile) acknowledge(at time.Duration, to numbering.Address, reason pdu.Reason) {
	m.answer(at, service.Ack(pdu.CAckU, m.Address, to, reason))
}

func (m *Mobile) handleControl(r *link.Received) {
	switch r.Body.(type) {
	case *pdu.Voice, *pdu.AliasPart, *pdu.TalkerPosition:
		return // a traffic channel
	}
	m.site.heardAt = m.now
	if m.call != nil {
		m.handleHandover(r)
		return
	}
	switch body := r.Body.(type) {
	case *pdu.Aloha:
		m.hearAloha(body, r.Colour)
	case *pdu.Broadcast:
		if body.Type == pdu.AnnounceAdjacentSite {
			m.site.addNeighbour(&body.Site)
		}
	case *pdu.Move:
		m.site.channel, m.reply = body.Channel, nil
	case *pdu.Ack:
		if body.Reason == pdu.Authentication {
			m.hearProof(body, r.Time)
		} else {
			m.hearAck(body)
		}
	case *pdu.Grant:
		if m.registration.done && !m.registration.leaving && !m.stunned && m.killedAt == 0 {
			m.hearGrant(body)
		}
	default:
		if message, ok := service.ReadMessage(r); ok {
			m.hearMessage(&message, r.Time)
		} else if ahoy, ok := body.(*pdu.Ahoy); ok && ahoy.Dst == m.Address && m.site.confirmed {
			m.hearAhoy(ahoy, r.Time)
		}
	}
}

func (m *Mobile) hearAhoy(a *pdu.Ahoy, at time.Duration) {
	if order, ok := service.ReadOrder(a); ok {
		m.hearOrder(order, a.Src, at)
		return
	} else if m.killedAt != 0 {
		return
	}
	reason := pdu.MobileAccepted
	switch setup, isCall := service.ReadSetup(a.Service, a.Options, a.Parties); {
	case a.Src == service.Uploads:
		if t := m.current(); t != nil && t.sent && t.upload != nil && t.request.Service == a.Service && t.request.Appended == a.Appended {
			m.progress(t)
			m.answer(at, t.upload...)
		}
		return
	case a.Service == pdu.CallAnswer:
		if m.offer != nil && m.offer.Src == a.Src {
			m.offer.until = m.now + offerTime
		}
		return
	case a.Service == pdu.DataPoll && a.Flag:
		m.answerVersionPoll(a, at)
		return
	case a.Service == pdu.DataPoll:
		m.answerPoll(a.Src, at)
		return
	case isCall && !m.registration.done:
		return
	case isCall:
		reason = m.hearOffer(&setup, a.Listening)
	case a.Service == pdu.Cancel && m.offer != nil && m.offer.Src == a.Src:
		m.withdrawOffer(station.Withdrawn)
	case a.Service == pdu.GroupShortData && !m.stunned && m.Listens(a.Src) && !m.inbox.Holds(a):
		reason = pdu.MobileRefused
	}
	m.acknowledge(at, a.Src, reason)
}
