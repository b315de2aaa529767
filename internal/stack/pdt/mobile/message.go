package mobile

import (
	"time"

	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// SendText sends a short message (YJ/T 43.1 6.4.1.28). In a call, it waits for the call to end.
func (m *Mobile) SendText(to dial.Party, text string) error {
	message, err := service.NewText(m.partiesTo(to), text, m.sendingCipher())
	if err == nil {
		m.post(message, station.Event{Text: text})
	}
	return err
}

// SendStatus sends a status (6.4.1.27).
func (m *Mobile) SendStatus(to dial.Party, status int) error {
	message, err := service.NewStatus(m.partiesTo(to), status)
	if err == nil {
		m.post(message, station.Event{Value: status})
	}
	return err
}

// SendPosition sends the radio's fix (6.4.1.30).
func (m *Mobile) SendPosition(to dial.Party) {
	if message, ok := m.fix(m.partiesTo(to)); ok {
		m.post(message, station.Event{Position: m.position})
	} else {
		m.tell(station.Refused, station.NoFix)
	}
}

func (m *Mobile) fix(parties pdu.Parties) (service.Message, bool) {
	if m.position == nil {
		return service.Message{}, false
	}
	message, err := service.NewPosition(parties, *m.position, m.now)
	return message, err == nil
}

// post sends a message, and reports the outcome with the details in sent.
func (m *Mobile) post(message service.Message, sent station.Event) {
	if !m.usable() {
		return
	}
	sent.Kind, sent.Parties, sent.Encrypted = station.Sent, message.Parties, message.Sealed
	if m.direct != nil {
		m.direct.post(message, m.reporting(sent))
		return
	}
	t := m.newTask(pdu.IndividualShortData, 0, message.Parties)
	if message.Group {
		t.request.Service = pdu.GroupShortData
	}
	if t.finish = m.reporting(sent); message.IsStatus() {
		t.request.Service, t.urgent = pdu.StatusDelivery, message.Status == service.StatusAlarm
		t.request.Options, t.request.Appended = pdu.StatusBits(message.Status, message.Group)
	} else {
		t.attach(&message)
	}
	m.queue(t)
}

func (m *Mobile) isFor(parties pdu.Parties) bool {
	if parties.Group {
		return m.Listens(parties.Dst) && parties.Src != m.Address
	}
	return parties.Dst == m.Address
}

func (m *Mobile) hearMessage(message *service.Message, at time.Duration) {
	if !m.isFor(message.Parties) || m.killedAt != 0 {
		return
	}
	reason := pdu.MobileAccepted
	switch {
	case message.Src == service.Auth:
		m.hearChallenge(message, at)
		return
	case !m.registration.done:
		return
	case message.Src == service.Programmer:
		m.answerResultQuery(message, at)
		return
	case message.Src == service.Regrouper:
		m.regroup(message.Addresses())
	case m.stunned:
		reason = pdu.MobileRefused
	case m.inbox.Fresh(message):
		m.emit(message.Event(m.Cipher))
	}
	if !message.Group {
		m.acknowledge(at, message.Src, reason)
	}
}

func (m *Mobile) answerPoll(asker numbering.Address, at time.Duration) {
	if message, ok := m.fix(pdu.Parties{Src: m.Address, Dst: asker}); ok {
		m.answer(at, message.Bursts(pdu.CUDTHU)...)
	} else {
		m.acknowledge(at, asker, pdu.MobileUnsupported)
	}
}

// Emergency presses the emergency key: an alarm (6.4.1.13), an emergency call (6.4.1.11), or both.
func (m *Mobile) Emergency() {
	key := m.plug.Emergency
	to := dial.Party{Address: key.Address, Group: key.Group, Digits: m.EmergencyDigits}
	if key.Current {
		to = dial.Party{Address: m.Selected, Group: true}
	}
	if !m.usable() {
		return
	} else if to.Address == 0 {
		m.tell(station.Refused, station.NoSuchUser)
		return
	}
	m.vacate(to)
	if key.Alarm {
		m.post(service.Message{Parties: m.partiesTo(to), Status: service.StatusAlarm}, station.Event{
			Value: service.StatusAlarm, CallOptions: pdu.CallOptions{Emergency: true},
		})
	}
	if key.Call {
		m.Call(to, service.Setup{CallOptions: pdu.CallOptions{Emergency: true}})
	}
}
