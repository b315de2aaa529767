// Package mobile is a mobile station (GA/T 1366), trunked or in direct mode. It knows the network
// only by the bursts that it hears. What its user asks for ends in an event: Refused, where it
// cannot be done.
package mobile

import (
	"math/rand/v2"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Module is the security module (5.1.12).
type Module interface {
	Begin()
	Answer(challenge []byte) (answer []byte, airKey *security.Key, verdict security.Verdict)
	Signed(order string, challenge, signature uint32) bool
}

// Config is a radio's programming (annexes A and C).
type Config struct {
	dial.Home
	// Numbers gives the addresses of the numbers that have no formula.
	Numbers *profile.Profile
	Alias   string
	// Plug holds the settings that the radio starts with, of those that the air can change.
	Plug otap.Plug
	// Selected is the participant group (7.2.2).
	Selected numbering.Address

	// Module is nil where authentication is off.
	Module        Module
	AirEncryption bool
	// Cipher is nil for a radio with no end-to-end key, and Encrypt makes it use the key to send.
	Cipher  *security.EndToEnd
	Encrypt bool

	// Priority is that of a call dialled with *8, and Hook makes individual calls FOACSU.
	Priority              uint8
	Hook, Duplex, Ambient bool
	// SharePosition embeds the radio's position in its speech.
	SharePosition bool
	// Stays keeps the radio from moving to a better site.
	Stays bool
	// EmergencyDigits follow the emergency key's address, where that is a gateway's.
	EmergencyDigits string
	// TalkLimit is the radio's own limit on one press of PTT.
	TalkLimit time.Duration
	// Heartbeat is the network's. A radio that has not been checked for twice as long registers again.
	Heartbeat time.Duration
	PowerDBm  float64

	Audio  service.Audio
	Random *rand.Rand
	Emit   func(station.Event)
}

// Mobile is a station.
type Mobile struct {
	Config
	// Groups are always heard: the response and background groups of 7.2.2.
	Groups []numbering.Address
	// plug is the memory's, and never changes once it has been handed out.
	plug       *otap.Plug
	memory     otap.Store
	restarting bool
	meter      meter

	now      time.Duration
	on       bool
	position *content.Position
	// used is the share of the battery that is gone.
	used    float64
	decoder *link.Decoder

	stunned bool
	// killedAt is zero for a living radio.
	killedAt time.Duration
	order    pendingOrder

	hunter hunter
	// site is nil while the channels are being measured.
	site         *serving
	registration registration
	air          *security.Air

	tasks []*task
	// toggles holds the flag of the last request on each track.
	toggles [service.Tracks]bool
	// openAt is the next uplink slot that is open to random access.
	openAt  time.Duration
	reply   []burst.Burst
	replyAt time.Duration
	inbox   service.Inbox

	allCalls, regrouped []numbering.Address
	temporary           map[int]numbering.Address
	undisturbed         dial.Calls
	callBack            bool
	// missed is the last call that was answered with a promise to call back.
	missed      pdu.Parties
	missedUntil time.Duration

	offer      *offer
	invitation invitation
	shunned    shunned
	call       *call
	// spent is set when a press of PTT has been refused or cut off, and needs a new one.
	pressed, spent bool

	direct *direct
}

// New returns a radio that is switched off.
func New(config Config) *Mobile {
	m := &Mobile{Config: config, temporary: map[int]numbering.Address{}, hunter: hunter{barred: map[numbering.Channel]time.Duration{}}}
	m.load(config.Plug)
	m.decoder = link.NewDecoder(service.Profile, m.handle)
	return m
}

func (m *Mobile) emit(e station.Event) {
	if e.Time = m.now; e.Site == 0 && m.site != nil && m.direct == nil {
		e.Site = m.site.lai
	}
	m.Emit(e)
}

func (m *Mobile) tell(kind station.Kind, cause station.Cause) {
	m.emit(station.Event{Kind: kind, Cause: cause})
}

func (m *Mobile) partiesTo(to dial.Party) pdu.Parties {
	return pdu.Parties{Src: m.Address, Dst: to.Address, Group: to.Group}
}

func (m *Mobile) sendingCipher() *security.EndToEnd {
	if m.Encrypt {
		return m.Cipher
	}
	return nil
}

// Listens reports whether the radio takes a group's calls and messages.
func (m *Mobile) Listens(group numbering.Address) bool {
	if group == m.Selected || slices.Contains(m.Groups, group) || slices.Contains(m.regrouped, group) || slices.Contains(m.allCalls, group) {
		return true
	}
	for _, added := range m.temporary {
		if added == group {
			return true
		}
	}
	return false
}

// usable reports whether the user can work the radio, and says why not. Anything that the user
// does ends ambient listening (YJ/T 43.1 6.4.1.14).
func (m *Mobile) usable() bool {
	switch {
	case m.stunned || m.killedAt != 0:
		m.tell(station.Refused, station.Disabled)
	case !m.on || m.registration.leaving:
		m.tell(station.Refused, station.PowerOff)
	default:
		if m.call != nil && m.call.ambient {
			m.hangUpCall()
		}
		return true
	}
	return false
}

// SwitchOn starts the radio. A killed one stays dead.
func (m *Mobile) SwitchOn() {
	if m.killedAt != 0 {
		m.tell(station.Refused, station.Disabled)
	} else if !m.on || m.registration.leaving {
		m.CutPower()
		m.on, m.hunter = true, hunter{barred: map[numbering.Channel]time.Duration{}}
	}
}

// CutPower stops the radio at once, as a flat battery does.
func (m *Mobile) CutPower() {
	m.abandonAll(station.PowerOff)
	m.on, m.restarting = false, false
}

func (m *Mobile) abandonAll(cause station.Cause) {
	m.endCall(cause)
	if m.direct != nil {
		m.direct.stop(cause)
	}
	m.dropTasks(cause, func(*task) bool { return true })
	m.site, m.registration, m.offer, m.reply, m.pressed = nil, registration{}, nil, nil, false
}

// SetPosition gives the radio its fix (5.1.11), or takes it away.
func (m *Mobile) SetPosition(position *content.Position) { m.position = position }

// Step is for the air.
func (m *Mobile) Step(now time.Duration, turn *station.Turn) {
	if m.now = now; !m.on {
		return
	}
	if m.restarting && m.call == nil {
		m.Restart(*m.plug)
	}
	m.meter.test.step(now)
	switch m.drain(); {
	case m.killedAt != 0 && now-m.killedAt > dyingTime:
		m.CutPower()
	case m.direct != nil:
		m.direct.step(turn)
	case m.call != nil && m.call.handover == nil:
		m.stepTraffic(turn)
	default:
		m.stepControl(turn)
	}
}

// tuned returns the channel that the receiver is on, and whether a slot is one that it uses.
func (m *Mobile) tuned(slot burst.Slot) (numbering.Channel, bool) {
	switch c := m.call; {
	case c != nil && c.handover == nil:
		return c.grant.Channel, slot == c.grant.Slot || c.grant.HighRate
	case m.site != nil:
		return m.site.channel, slot == 1
	default:
		return 0, false
	}
}

// Receive is for the air.
func (m *Mobile) Receive(r station.Reception) {
	if m.on && m.direct != nil {
		m.meter.hear(m.now, r.Received)
		m.direct.receive(r)
		return
	}
	channel, used := m.tuned(r.Slot)
	if !m.on || !used || channel != r.Channel || m.site.confirmed && r.Kind != burst.VoiceSync && r.Colour != m.site.colour {
		return
	}
	if m.site.levelDBm = r.LevelDBm; r.HasCACH && !r.CACH.InboundBusy {
		m.openAt = r.Time + station.Turnaround
	}
	b := *m.air.Open(r)
	m.meter.hear(m.now, &b)
	// With one slot of two, no short LC is ever whole.
	b.HasCACH = false
	if c := m.call; c != nil && c.handover == nil {
		m.hearTraffic(&b, r.HasCACH && r.CACH.InboundBusy)
	} else {
		m.decoder.Decode(&b)
	}
}

func (m *Mobile) handle(r *link.Received) {
	switch {
	case r.Check != link.OK || m.site == nil:
	case m.call != nil && m.call.handover == nil:
		m.handleTraffic(r)
	default:
		m.handleControl(r)
	}
}

func (m *Mobile) send(turn *station.Turn, channel numbering.Channel, b burst.Burst, powerDBm float64) {
	b.Origin, b.Colour = burst.Mobile, m.site.colour
	m.air.Apply(&b, station.Up(channel), m.now)
	turn.Send = append(turn.Send, station.Transmission{Frequency: station.Up(channel), Burst: b, PowerDBm: powerDBm})
}

// Activity is what a radio is doing.
type Activity string

// The activities.
const (
	Off         Activity = "off"
	Dead        Activity = "killed"
	Stunned     Activity = "stunned"
	Hunting     Activity = "hunting"
	Registering Activity = "registering"
	Idle        Activity = "idle"
	Asking      Activity = "requesting"
	Ringing     Activity = "ringing"
	InCall      Activity = "in a call"
	Talking     Activity = "talking"
)

// Activities returns them all.
func Activities() []Activity {
	return []Activity{Off, Dead, Stunned, Hunting, Registering, Idle, Asking, Ringing, InCall, Talking}
}

// State is what a radio shows of itself.
type State struct {
	Activity Activity
	// Site is the LAI of the control channel, and Channel is where the radio is tuned. Both are zero for none.
	Site              uint16
	Channel           numbering.Channel
	LevelDBm          float64
	Networked, Direct bool
	// OutOfService is set from a fruitless hunt until the next registration.
	OutOfService bool
	Selected     numbering.Address
	// Call is set from its request or its ringing on, and Talker while another speaks.
	Call               pdu.Parties
	Talker             numbering.Address
	Emergency, Ambient bool

	// Security is the level of the registration, and empty with none.
	Security     station.Cause
	AirEncrypted bool
	// HasModule and HasKey tell of the security module and the end-to-end key, and Encrypt of using that.
	HasModule, HasKey, Encrypt bool
	Battery                    float64
	Position                   *content.Position
	Undisturbed                bool
	// BER is the share of wrong bits lately, or Unmeasured.
	BER float64
	// Plug is replaced whenever the radio is programmed, and Programming is set while that takes the radio.
	Plug        *otap.Plug
	Programming bool
}

// State returns the radio's state.
func (m *Mobile) State() State {
	s := State{Activity: m.activity(), Selected: m.Selected, Direct: m.direct != nil, OutOfService: m.hunter.lost && m.direct == nil}
	s.HasModule, s.HasKey, s.Encrypt, s.Undisturbed = m.Module != nil, m.Cipher != nil, m.Encrypt, m.undisturbed != 0
	if s.Battery, s.Position = max(1-m.used, 0), m.position; m.registration.done {
		s.Security, s.AirEncrypted = m.securityLevel(), m.air != nil
	}
	if d := m.direct; d != nil {
		s.Channel, s.Talker = d.frequency.Channel, d.ear.Talker(m.now)
	} else if m.site != nil && m.site.confirmed {
		s.Site, s.LevelDBm, s.Networked = m.site.lai, m.site.levelDBm, m.site.networked
		s.Channel, _ = m.tuned(1)
	}
	if c := m.call; c != nil {
		s.Call, s.Talker, s.Emergency = c.grant.Parties, c.ear.Talker(m.now), c.grant.Emergency
	} else if m.offer != nil {
		s.Call, s.Emergency = m.offer.Parties, m.offer.Emergency
	} else if t := m.calling(); t != nil {
		s.Call, s.Emergency = t.setup.Parties, t.setup.Emergency
	}
	s.Ambient, s.Programming = m.call != nil && m.call.ambient, s.Call.Src == service.Programmer
	s.BER, s.Plug = m.meter.rate(m.now), m.plug
	return s
}

func (m *Mobile) activity() Activity {
	switch {
	case m.killedAt != 0:
		return Dead
	case !m.on:
		return Off
	case m.stunned:
		return Stunned
	case m.direct != nil:
		return m.direct.activity()
	case m.call != nil && m.call.stream != nil:
		return Talking
	case m.call != nil:
		return InCall
	case m.site == nil || !m.site.confirmed:
		return Hunting
	case !m.registration.done:
		return Registering
	case m.offer != nil && m.offer.ringing:
		return Ringing
	case len(m.tasks) > 0 || m.offer != nil:
		return Asking
	default:
		return Idle
	}
}
