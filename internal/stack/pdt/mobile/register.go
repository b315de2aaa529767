package mobile

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// farewellTime is how long a radio that was switched off goes on trying to deregister.
	farewellTime = 8 * time.Second
	// spreadSlots keeps radios that all lost their site at once from asking at once.
	spreadSlots = 8
)

type registration struct {
	task *task
	done bool
	// contactAt is when the network last spoke to the radio. InDoubt means that its record may be wrong.
	contactAt time.Duration
	inDoubt   bool
	// verdict is on the network's last challenge, if challenged, and airKey is what that brought.
	challenged bool
	verdict    security.Verdict
	airKey     *security.Key

	leaving bool
	offAt   time.Duration
}

func (m *Mobile) unregister() {
	m.registration.task, m.registration.done, m.air = nil, false, nil
	for _, t := range m.tasks {
		t.tries, t.retryAt, t.sent = 0, 0, false
	}
}

func (m *Mobile) noteContact() { m.registration.contactAt = m.now }

// keepRegistered starts a registration when one is due (YJ/T 43.1 6.4.1.1).
func (m *Mobile) keepRegistered() {
	r := &m.registration
	if r.done && !r.leaving && m.offer == nil && (r.inDoubt || m.now-r.contactAt > 2*m.Heartbeat && len(m.tasks) == 0) {
		m.unregister()
	}
	if r.done || r.task != nil || r.leaving || !m.site.confirmed {
		return
	}
	options := uint8(pdu.OptionRegister)
	if m.AirEncryption {
		options |= pdu.OptionPrivacy
	}
	if slices.ContainsFunc(m.tasks, func(t *task) bool { return t.started && t.setup == nil && t.track() == service.OrdinaryTrack }) {
		options |= service.Resuming
	}
	if m.Module != nil {
		m.Module.Begin()
	}
	*r = registration{task: m.newTask(pdu.Registration, options, pdu.Parties{Src: m.Address, Dst: cmp.Or(m.Selected, service.Registrar)})}
	r.task.finish, r.task.skip = m.finishRegistration, m.Random.IntN(spreadSlots)
}

func (m *Mobile) finishRegistration(reason pdu.Reason, cause station.Cause) {
	r := &m.registration
	// A network that skips the challenge, or fails it, is an impostor (6.4.1.4).
	if m.Module != nil && r.verdict != security.Genuine && (reason == pdu.Registered || r.challenged && reason == pdu.RegistrationDenied) {
		if reason, cause = pdu.RegistrationDenied, station.NotAuthentic; r.verdict == security.Stale {
			cause = station.Replayed
		}
	}
	switch reason {
	case pdu.Registered:
		r.done, r.inDoubt = true, false
		m.air, m.hunter.lost = security.NewAir(r.airKey), false
		m.emit(station.Event{Kind: station.Registered, Cause: m.securityLevel(), Channel: m.site.channel, CallOptions: pdu.CallOptions{Encrypted: m.air != nil}})
	case pdu.RegistrationDenied, pdu.RegistrationRefused:
		m.tell(station.Refused, cause)
		m.leaveSite(longBar)
	default:
		if !m.hunter.lost {
			m.tell(station.Refused, cause)
		}
		if m.site != nil && !m.site.networked {
			m.hunter.cutOff, m.hunter.cutOffUntil = m.site.channel, m.now+2*longBar
		}
		m.leaveSite(shortBar)
	}
}

// securityLevel is that of GA/T 1366 5.1.6.
func (m *Mobile) securityLevel() station.Cause {
	switch {
	case m.Module == nil:
		return station.Open
	case m.site.networked:
		return station.Mutual
	default:
		return station.FailSoft
	}
}

func (m *Mobile) hearChallenge(challenge *service.Message, at time.Duration) {
	r := &m.registration
	if r.task == nil {
		return
	}
	m.progress(r.task)
	var answer []byte
	if r.challenged = true; m.Module != nil {
		answer, r.airKey, r.verdict = m.Module.Answer(challenge.Payload.Data)
	}
	if answer == nil {
		m.acknowledge(at, service.Auth, pdu.MobileRefused)
		return
	}
	response := service.Message{Parties: pdu.Parties{Src: m.Address, Dst: service.Auth}, Format: service.Binary, Payload: pdu.Whole(answer)}
	m.answer(at, response.Bursts(pdu.CUDTHU)...)
}

// SwitchOff deregisters the radio, and then stops it (6.4.1.2).
func (m *Mobile) SwitchOff() {
	r := &m.registration
	if r.leaving {
		return
	} else if !r.done || m.killedAt != 0 {
		m.CutPower()
		return
	}
	m.hangUp()
	m.dropTasks(station.PowerOff, func(t *task) bool { return t.request.Service != pdu.Cancel })
	t := m.newTask(pdu.Registration, 0, pdu.Parties{Src: m.Address, Dst: service.Registrar})
	t.urgent, t.finish = true, func(reason pdu.Reason, _ station.Cause) {
		if reason.Granted() {
			m.tell(station.Deregistered, station.PowerOff)
		}
		r.offAt = m.now
	}
	r.leaving, r.offAt = true, m.now+farewellTime
	m.queue(t)
}
