package mobile

import (
	"errors"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// offerTime ends a call that rings or is queued, once the network has stopped confirming it.
	offerTime = 16 * time.Second
	// inviteTime is how long a radio that was let into a group call waits for its grant.
	inviteTime = 6 * time.Second
	// shunTime keeps a radio out of a group call that it has left, counted from the call's last grant.
	shunTime = 5 * time.Second
)

// ErrData means that data cannot be sent as it stands.
var ErrData = errors.New("bad data")

// offer is an individual call to the radio that has no channel yet.
type offer struct {
	service.Setup
	ambient, ringing bool
	until            time.Duration
}

// invitation lets the radio into a group call that it did not start.
type invitation struct {
	group       numbering.Address
	cause       station.Cause
	from, until time.Duration
}

// shunned is a group call that the user has hung up on.
type shunned struct {
	grant pdu.Grant
	until time.Duration
}

// Call makes a voice call, in place of any other. The setup's parties are filled in.
func (m *Mobile) Call(to dial.Party, setup service.Setup) { m.place(to, setup, nil) }

// SendData makes a packet or circuit data call, which ends by itself.
func (m *Mobile) SendData(to dial.Party, setup service.Setup, data []byte) error {
	if len(data) == 0 || len(data) > service.MaxDataBytes {
		return fault.New(ErrData, "a data call carries 1 to %d bytes, not %d", service.MaxDataBytes, len(data))
	}
	m.place(to, setup, data)
	return nil
}

func (m *Mobile) place(to dial.Party, setup service.Setup, data []byte) {
	if !m.usable() {
		return
	}
	setup = m.withAttributes(to, setup)
	setup.Parties, setup.Encrypted = m.partiesTo(to), setup.Encrypted || m.sendingCipher() != nil
	setup.Hook, setup.Broadcast = (setup.Hook || m.Hook) && !to.Group && !setup.Emergency, setup.Broadcast && to.Group
	refuse := m.reporting(station.Event{Parties: setup.Parties})
	switch {
	case setup.Encrypted && m.Cipher == nil:
		m.spent = m.pressed
		refuse(0, station.NoKey)
		return
	case m.direct != nil && setup.Mode == service.Simplex && !service.IsGateway(to.Address):
		m.direct.aim(&setup)
		return
	case m.direct != nil, to.Address == service.IP && setup.Encrypted:
		refuse(0, station.NotHere)
		return
	case setup.Mode == service.Duplex && (!m.Duplex || to.Group):
		refuse(0, station.CauseOf(pdu.MobileNoDuplex))
		return
	}
	kind, options := setup.Bits()
	t := m.newTask(kind, options, setup.Parties)
	t.setup, t.data, t.urgent = &setup, data, setup.Emergency
	if service.IsGateway(to.Address) {
		digits, err := service.NewDigits(setup.Parties, to.Digits)
		if err != nil || len(digits.Payload.Data) > service.MaxMessageBytes {
			refuse(0, station.NoSuchUser)
			return
		}
		if t.attach(&digits); to.Address == service.IP && data != nil {
			t.data = m.wrapIP(digits.Payload.Data, data)
		}
	}
	t.finish = func(reason pdu.Reason, cause station.Cause) {
		switch {
		case reason.Granted() && setup.Group:
			m.invitation = invitation{setup.Dst, station.Merged, m.now, m.now + inviteTime}
		case !reason.Granted():
			m.spent = m.pressed
			refuse(reason, cause)
		}
	}
	m.vacate(to)
	m.queue(t)
}

// vacate clears the way for a call to a party. A group's own call goes on, to be joined again.
func (m *Mobile) vacate(to dial.Party) {
	if c := m.call; c != nil && c.grant.Group && to.Group && c.grant.Dst == to.Address {
		m.endCall(station.HungUp)
	}
	m.hangUp()
	if m.call != nil {
		m.quit()
	}
}

func (m *Mobile) calling() *task {
	if i := slices.IndexFunc(m.tasks, func(t *task) bool { return t.setup != nil }); i >= 0 {
		return m.tasks[i]
	}
	return nil
}

// HangUp ends a call, gives up one that is being set up, or turns one down (B.2.7.17).
func (m *Mobile) HangUp() {
	if m.usable() {
		m.pressed = false
		m.hangUp()
	}
}

// Leave quits a call and tells the network nothing (table 62). Anything less than a call is hung up.
func (m *Mobile) Leave() {
	if c := m.call; c == nil {
		m.HangUp()
	} else {
		m.pressed, m.shunned = false, shunned{c.grant, m.now + shunTime}
		m.endCall(station.HungUp)
	}
}

func (m *Mobile) hangUp() {
	switch t := m.calling(); {
	case m.direct != nil:
		m.direct.target = nil
	case m.call != nil:
		m.hangUpCall()
	case m.offer != nil:
		if m.offer.ringing {
			m.notify(pdu.CallAnswer, service.Decline, m.offer.Src)
		} else {
			m.notify(pdu.Cancel, 0, m.offer.Src)
		}
		m.withdrawOffer(station.HungUp)
	case t != nil:
		m.forget(t)
		if m.emit(station.Event{Kind: station.Ended, Cause: station.HungUp, Parties: t.setup.Parties}); t.started {
			m.notify(pdu.Cancel, uint8(t.track()), t.setup.Dst)
		}
	}
}

// notify tells the network, on the control channel, what the radio wants of a call with a party.
func (m *Mobile) notify(kind pdu.Service, options uint8, party numbering.Address) *task {
	t := m.newTask(kind, options, pdu.Parties{Src: m.Address, Dst: party})
	t.urgent = true
	m.queue(t)
	return t
}

func (t *task) declines(caller numbering.Address) bool {
	return t.request.Service == pdu.CallAnswer && t.request.Options == service.Decline && t.request.Dst == caller
}

// hearOffer returns the answer to a call.
func (m *Mobile) hearOffer(setup *service.Setup, ambient bool) pdu.Reason {
	kind := dial.VoiceCalls
	if setup.Mode.IsData() {
		kind = dial.DataCalls
	}
	// An open channel call takes in whoever calls one of its parties.
	if t := m.calling(); t != nil && t.sent && setup.OpenVoice && !t.setup.Group {
		m.forget(t)
	}
	ordinary := !setup.Emergency && !ambient
	switch {
	case m.stunned || ambient && !m.Ambient || slices.ContainsFunc(m.tasks, func(t *task) bool { return t.declines(setup.Src) }):
		return pdu.MobileRefused
	case m.offer != nil && m.offer.Setup == *setup:
	case m.registration.leaving || slices.ContainsFunc(m.tasks, func(t *task) bool { return t.setup != nil || t.request.Service == pdu.Cancel }):
		return pdu.MobileBusy
	case setup.Mode == service.Duplex && !m.Duplex:
		return pdu.MobileNoDuplex
	case ordinary && m.undisturbed&kind != 0:
		return pdu.MobileUndisturbed
	case ordinary && m.callBack && kind == dial.VoiceCalls:
		m.noteCallBack(setup.Parties)
		return pdu.MobileCallBack
	case setup.Group:
		// The radio stays a moment, to be asked again if its answer is lost.
		m.invitation = invitation{setup.Src, station.LateEntry, m.now + pollWait*3/4, m.now + inviteTime}
		return pdu.MobileAccepted
	default:
		// The network pages only a radio that it holds to be free, so an earlier offer is dead.
		m.withdrawOffer(station.Withdrawn)
		if m.offer = (&offer{Setup: *setup, ambient: ambient, ringing: setup.Hook, until: m.now + offerTime}); setup.Hook {
			m.emit(station.Event{Kind: station.Ringing, Parties: setup.Parties, CallOptions: setup.CallOptions})
		}
	}
	if m.offer.ringing {
		return pdu.MobileAlerting
	}
	return pdu.MobileAccepted
}

// noteCallBack tells the user once, however often the call is offered.
func (m *Mobile) noteCallBack(parties pdu.Parties) {
	if m.missed.Src != parties.Src || m.now > m.missedUntil {
		m.emit(station.Event{Kind: station.CallBack, Parties: parties})
	}
	m.missed, m.missedUntil = parties, m.now+pollWait
}

func (m *Mobile) withdrawOffer(cause station.Cause) {
	if o := m.offer; o != nil && !o.ambient {
		m.emit(station.Event{Kind: station.Ended, Cause: cause, Parties: o.Parties})
	}
	m.offer = nil
}

// Answer takes the call that is ringing (B.2.7.18).
func (m *Mobile) Answer() {
	if !m.usable() {
		return
	}
	o := m.offer
	if o == nil || !o.ringing {
		m.tell(station.Refused, station.NoCall)
		return
	}
	o.ringing = false
	m.notify(pdu.CallAnswer, service.Accept, o.Src).finish = func(reason pdu.Reason, cause station.Cause) {
		if !reason.Granted() && m.offer == o {
			m.withdrawOffer(cause)
		}
	}
}

func (m *Mobile) hearGrant(g *pdu.Grant) {
	t, duplex := m.current(), g.Kind&pdu.DuplexGrant != 0
	switch {
	case t != nil && t.setup != nil && t.sent && g.Src == m.Address && g.Kind&^pdu.BroadcastGrant == t.setup.GrantKind()&^pdu.BroadcastGrant &&
		!g.ToCalled && (g.Emergency || !t.setup.Emergency) && (g.Group && g.Dst == t.setup.Dst || !g.Group && !g.LateEntry):
		// A late entry is of the radio's last call, so the network may not have seen this request's flag.
		m.forget(t)
		m.registration.inDoubt = m.registration.inDoubt || g.LateEntry
		m.join(g, t.setup.Mode, t.setup.Mode.Cause()).load(t.data)
	case g.Group:
		m.hearGroupGrant(g)
	case m.offer != nil && g.Dst == m.Address && g.Src == m.offer.Src && g.ToCalled == duplex:
		o, cause := m.offer, m.offer.Mode.Cause()
		if o.ambient {
			cause = station.Ambient
		}
		m.tasks = slices.DeleteFunc(m.tasks, func(t *task) bool { return t.request.Service == pdu.CallAnswer })
		m.offer = nil
		m.join(g, o.Mode, cause).ambient = o.ambient
	}
}

func (m *Mobile) hearGroupGrant(g *pdu.Grant) {
	if s := &m.shunned; m.now < s.until && s.grant.Parties == g.Parties && s.grant.Channel == g.Channel && s.grant.Slot == g.Slot &&
		s.grant.Emergency == g.Emergency && (g.LateEntry || g.Kind&pdu.DataGrant != 0) && !m.invited(g) {
		s.until = m.now + shunTime
		return
	}
	mode, kind, cause := service.Simplex, dial.VoiceCalls, station.Cause("")
	if g.Kind&pdu.DataGrant != 0 {
		mode, kind, cause = service.Packet, dial.DataCalls, station.Packet
	} else if g.LateEntry {
		cause = station.LateEntry
	}
	// Late entry brings a radio in once it has finished what it is asking for.
	free := len(m.tasks) == 0 && m.offer == nil && m.undisturbed&kind == 0
	switch {
	case m.invited(g):
		cause, m.invitation = m.invitation.cause, invitation{}
	case !m.Listens(g.Dst) || mode.IsData() && g.Src == m.Address:
		return
	case !free && (!g.Emergency || slices.ContainsFunc(m.tasks, func(t *task) bool { return t.urgent })):
		return
	}
	m.withdrawOffer(station.PreEmpted)
	m.join(g, mode, cause)
}

func (m *Mobile) invited(g *pdu.Grant) bool {
	return m.invitation.group == g.Dst && m.now >= m.invitation.from && m.now < m.invitation.until && g.Kind&pdu.DataGrant == 0
}
