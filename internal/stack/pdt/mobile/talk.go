package mobile

import (
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Power control moves in steps, down to so far below full power (YJ/T 43.1 6.4.1.33).
const powerStepDB, powerRangeDB = 5, 20

// Press holds PTT down. It answers a ringing call, and with no call starts one to the selected group.
func (m *Mobile) Press() {
	if !m.usable() {
		return
	}
	switch m.pressed, m.spent = true, false; {
	case m.direct != nil, m.calling() != nil, m.call != nil && m.call.leaveAt == 0:
	case m.offer != nil && m.offer.ringing:
		m.Answer()
	case m.offer != nil, m.now < m.invitation.until:
	case m.Selected == 0:
		m.deny(station.NoCall)
	default:
		m.Call(dial.Party{Address: m.Selected, Group: true}, service.Setup{})
		m.spent = m.calling() == nil
	}
}

// Release lets PTT go.
func (m *Mobile) Release() { m.pressed, m.spent = false, false }

func (m *Mobile) deny(cause station.Cause) {
	m.spent = true
	m.tell(station.PTTDenied, cause)
}

// stepPTT asks for the floor, and gives it back (6.4.1.21).
func (m *Mobile) stepPTT(c *call) {
	open := c.ambient || c.mode == service.Duplex
	switch wanted := open || m.pressed && !m.spent; {
	case c.stream != nil && !c.stream.CanEnd():
	case c.stream != nil && !wanted:
		m.finishTalking(c)
	case c.stream != nil && !open && m.now-c.talkFrom > m.TalkLimit:
		m.finishTalking(c)
		m.spent = true
		m.tell(station.PTTRevoked, station.TimeLimit)
	case c.stream != nil || !wanted || len(c.outgoing[c.grant.Slot-1]) > 0:
	case !open && c.busy && c.ear.Talker(m.now) != 0 && (c.task == nil || c.task.track() == service.NoTrack):
		c.task = nil
		m.deny(station.CauseOf(pdu.CalledBusy))
	case c.task == nil:
		m.askFloor(c, open)
	}
}

func (m *Mobile) askFloor(c *call, open bool) {
	c.task = m.newTask(pdu.Supplementary, service.AskFloor, pdu.Parties{Src: m.Address, Dst: c.grant.Dst})
	c.task.urgent = true
	c.task.finish = func(reason pdu.Reason, cause station.Cause) {
		if !reason.Granted() {
			if !open {
				m.deny(cause)
			}
			return
		}
		voice := pdu.Voice{CallOptions: c.event("", "").CallOptions, Parties: c.grant.Parties}
		if voice.Src = m.Address; !voice.Group && m.Address != c.grant.Src {
			voice.Dst = c.grant.Src
		}
		if c.stream, c.talkFrom = m.newStream(voice), m.now; !open {
			m.emit(station.Event{Kind: station.PTTGranted, Parties: voice.Parties, CallOptions: c.stream.Voice.CallOptions})
		}
	}
}

func (m *Mobile) newStream(voice pdu.Voice) *service.Stream {
	voice.Encrypted = m.Cipher != nil && (m.Encrypt || m.plug.Find(voice.Dst, voice.Group).Encrypted)
	voice.Vocoder = m.Audio.Vocoder()
	stream := service.NewStream(voice, false)
	// Link controls are not enciphered, so a position would give an encrypted talker away.
	if stream.Extras = service.Alias(m.Alias); m.SharePosition && m.position != nil && !voice.Encrypted {
		stream.Extras = append(stream.Extras, &pdu.TalkerPosition{Lat: m.position.Lat, Lon: m.position.Lon})
	}
	return stream
}

func (m *Mobile) speak(stream *service.Stream) burst.Burst {
	return stream.Next(func() link.VoiceFrames {
		if stream.Voice.Encrypted {
			return service.Capture(m.Audio, m.Cipher)
		}
		return service.Capture(m.Audio, nil)
	})
}

func (m *Mobile) finishTalking(c *call) {
	end := service.Terminator(&c.stream.Voice)
	c.stream, c.outgoing[c.grant.Slot-1] = nil, []burst.Burst{end, end}
}

// revoke stops at once, with no terminator, since the uplink may be another's by now.
func (m *Mobile) revoke(cause station.Cause) {
	if c := m.call; c.stream != nil {
		if c.stream, m.spent = nil, m.pressed; !c.ambient {
			m.tell(station.PTTRevoked, cause)
		}
	}
}

func (m *Mobile) steerPower(command uint8) {
	c := m.call
	powerDBm := min(c.powerDBm+powerStepDB, m.PowerDBm)
	if command == service.PowerDown {
		powerDBm = max(c.powerDBm-powerStepDB, m.PowerDBm-powerRangeDB)
	}
	if c.stream != nil && powerDBm != c.powerDBm {
		c.powerDBm = powerDBm
		m.emit(station.Event{Kind: station.Power, Value: int(powerDBm)})
	}
}
