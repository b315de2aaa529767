package station

import (
	"math/rand/v2"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/keys"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

// Identity is what a terminal and its base station are both given beforehand.
type Identity struct {
	Address pdu.Address
	Serial  uint64
	// Secret wraps the keys that are delivered, and is the first key of authentication.
	Secret keys.Key
}

// Settings are how a terminal is programmed.
type Settings struct {
	Identity
	Duplex
	// Group is the one that it attaches to, or zero.
	Group pdu.Address
	// Channels are the control channels that it hunts through.
	Channels []uint16
	Colour   uint8
	Widest   burst.Width
	// Secure says that it has a security module, and Sequence is the last SEQ that this accepted.
	Secure   bool
	Sequence uint64
	// Level is its class of user, from 0 (table 120).
	Level  uint8
	Policy Policy
	// Position is nil where it has no receiver.
	Position *pdu.Position
}

// State is how a terminal stands with the network.
type State uint8

// The states. Denied and Dead are final.
const (
	Hunting State = iota
	Registering
	InService
	InCall
	Off
	Denied
	Dead
)

// Terminal is a data terminal.
type Terminal struct {
	party
	Settings
	access

	// stopped is Off, Denied or Dead, or else zero.
	stopped                  State
	registered, groupRefused bool
	control                  uint16
	period, activeAt         time.Duration
	requests                 []*request
	outbox                   []*shipment
	call                     *terminalCall

	// reply goes in the next uplink slots, which the base station has reserved.
	reply        []*burst.Burst
	replyInClear bool
	reader       link.Reader
	air          airReader
	module       module
}

// NewTerminal returns a terminal that has just been switched on.
func NewTerminal(s Settings, random *rand.Rand, report func(Event)) *Terminal {
	t := &Terminal{party: newParty(s.Address, random, report), Settings: s, control: s.Channels[0]}
	t.keys[pdu.CKI], t.Channels = &s.Secret, slices.Clone(s.Channels)
	return t
}

// State returns how it stands.
func (t *Terminal) State() State {
	switch {
	case t.stopped != 0:
		return t.stopped
	case t.call != nil:
		return InCall
	case !t.timed:
		return Hunting
	case !t.registered || t.missingKey() != 0:
		return Registering
	}
	return InService
}

// Tuned returns the channel that it is on.
func (t *Terminal) Tuned() uint16 {
	if t.call != nil {
		return t.call.Channel
	}
	return t.control
}

// Send sends a datagram or a short message. The system's address is IPI for the one and SDMI for the other.
func (t *Terminal) Send(d Delivery, data []byte) error {
	if t.stopped != 0 {
		return refusal(t.Address, pdu.CallerNotRegistered)
	} else if d.Short && len(t.requests) >= maxRequests {
		return fault.New(link.ErrLimit, "at most %d requests may wait for one terminal", maxRequests)
	}
	s, err := t.prepare(d, t.Address, data)
	if err != nil {
		return err
	}
	if !d.Short {
		t.outbox = append(t.outbox, s)
		return nil
	}
	r := t.requestFor(s, pdu.UnicastMessage)
	r.Appended, r.upload = uint8((len(data)-1)/(2*burst.BlockBytes)), s.packets[0]
	t.requests = append(t.requests, r)
	return nil
}

// SwitchOff deregisters (9.3.1.5).
func (t *Terminal) SwitchOff() {
	if t.stopped != 0 {
		return
	}
	r := t.registration()
	r.On, r.Attach, r.Serials, r.To, r.done = false, false, nil, pdu.Address(t.aloha.System), func(reason pdu.Reason) {
		t.stop(Off)
		t.tell(Event{Kind: Deregistered, Reason: reason})
	}
	t.requests = append(t.requests, r)
}

// SwitchOn undoes SwitchOff, and lets a terminal that was denied try again.
func (t *Terminal) SwitchOn() {
	if t.stopped != Dead {
		t.stopped, t.groupRefused = 0, false
	}
}

func (t *Terminal) stop(state State) {
	requests, outbox := t.requests, t.outbox
	t.stopped, t.registered, t.requests, t.outbox = state, false, nil, nil
	for _, r := range requests {
		if r.Service != pdu.Registration {
			r.done(pdu.CallerNotRegistered)
		}
	}
	for _, s := range outbox {
		s.Done(pdu.CallerNotRegistered)
	}
}

func (t *Terminal) place(slot int) keys.Place {
	return keys.Place{Channel: t.Tuned(), Frame: frameAt(t.now) + t.frameOffset, Slot: slot}
}

// Hear takes a downlink slot of the tuned channel. The burst is nil where none was decoded.
func (t *Terminal) Hear(now time.Duration, slot int, in *burst.Burst) {
	if t.now = now; in != nil && (in.Colour != t.Colour || in.Uplink) {
		in = nil
	}
	if t.call != nil {
		t.hearTraffic(slot, in)
		return
	}
	if slot != 0 {
		return
	}
	t.follow(in)
	heard, ended := t.reader.Read(burst.Narrow, t.air.open(t.keys[pdu.AIEKI], t.place(slot), in))
	for _, h := range heard {
		if kill, isKill := h.PDU.(*pdu.Kill); isKill {
			t.obey(kill) // a dead terminal still repeats an acknowledgement that was lost
		} else if t.stopped == 0 {
			t.take(h.PDU)
		}
	}
	if ended != nil && ended.Format == pdu.UDT && t.stopped == 0 {
		if p := ended.Whole(); p != nil && t.isFor(p.Parties, p.Group) {
			t.takeUDT(p)
		}
	}
}

func (t *Terminal) isFor(p pdu.Parties, group bool) bool {
	if group {
		return p.From != t.Address && t.registered && (p.To == t.Group && !t.groupRefused || p.To == pdu.Everybody)
	}
	return p.To == t.Address
}

// Transmit returns its burst for an uplink slot of the tuned channel, or nil.
func (t *Terminal) Transmit(now time.Duration, slot int) *burst.Burst {
	var out *burst.Burst
	inClear := false
	switch t.now = now; {
	case t.call != nil:
		out = t.sendTraffic(slot)
	case slot != t.controlUplink():
	case len(t.reply) > 0:
		out, inClear, t.reply = t.reply[0], t.replyInClear, t.reply[1:]
	case t.stopped == 0:
		if r := t.nextRequest(); r != nil {
			out, inClear = link.Signal(burst.Narrow, &r.Request), r.Service == pdu.Registration || inTheClear(r.To)
		}
	}
	if out == nil {
		return nil
	}
	if t.activeAt, out.Colour, out.Uplink = now, t.Colour, true; inClear || t.aloha.Security != pdu.OverTheAir || t.keys[pdu.AIEKI] == nil {
		return out
	}
	return keys.Air(t.keys[pdu.AIEKI], t.place(slot), out)
}
