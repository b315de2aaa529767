package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// TerminalConfig describes a wired terminal.
type TerminalConfig struct {
	// Party is the terminal's own number. That of a telephone or an IP host is behind a gateway.
	Party   dial.Party
	Account Account
	Alias   string
	// AnswerAfter is how long a telephone rings. With zero, only a FOACSU call rings, until Answer.
	AnswerAfter time.Duration
	// Cipher is nil for a terminal with no end-to-end key, and Encrypt makes it use the key to send.
	Cipher  *security.EndToEnd
	Encrypt bool
	Audio   service.Audio
	Emit    func(station.Event)
}

// Terminal is a dispatcher's console (YJ/T 43.1 5.1.3.2), a telephone or an IP host. What it is
// asked to do ends in an event: Refused, where it cannot be done.
type Terminal struct {
	TerminalConfig
	x    *Exchange
	user *user

	seats []*seat
	// current is the call that PTT and HangUp act on.
	current *call
	pressed bool
	// asked is set once the floor has been asked for in this press.
	asked   bool
	watches []Target
}

// seat is a terminal's place in a call.
type seat struct {
	terminal *Terminal
	call     *call
	// ears has one for each direction of a duplex call.
	ears [2]service.Ear
	sink service.Sink
}

// AddTerminal wires a terminal to the exchange.
func (x *Exchange) AddTerminal(config TerminalConfig) *Terminal {
	t := &Terminal{TerminalConfig: config, x: x}
	t.user = &user{x: x, address: config.Party.Address, Account: &t.Account, wire: t}
	if x.users, x.terminals = append(x.users, t.user), append(x.terminals, t); !service.IsGateway(t.user.address) {
		x.byAddress[t.user.address] = t.user
	}
	return t
}

// outside returns who is behind a gateway at a number, or nil.
func (x *Exchange) outside(gateway numbering.Address, digits string) *user {
	for _, t := range x.terminals {
		if t.Party.Address == gateway && t.Party.Digits == digits {
			return t.user
		}
	}
	return nil
}

func (t *Terminal) emit(e station.Event) {
	e.Time = t.x.now
	t.Emit(e)
}

func (t *Terminal) refuse(cause station.Cause) {
	t.emit(station.Event{Kind: station.Refused, Cause: cause})
}

func (t *Terminal) sendingCipher() *security.EndToEnd {
	if t.Encrypt {
		return t.Cipher
	}
	return nil
}

func (t *Terminal) partiesTo(to dial.Party) pdu.Parties {
	return pdu.Parties{Src: t.user.address, Dst: to.Address, Group: to.Group}
}

// Call makes a voice call. The setup's parties are filled in.
func (t *Terminal) Call(to dial.Party, setup service.Setup) {
	setup.Parties, setup.Encrypted = t.partiesTo(to), t.sendingCipher() != nil
	if setup.Broadcast = setup.Broadcast && to.Group; to.Group {
		setup.Mode = service.Simplex
	}
	c := t.x.request(t.user, setup, to.Digits, t.progress(setup.Parties))
	if t.current = c; c == nil {
		t.current = t.x.groupCall(to.Address, false)
	}
}

func (t *Terminal) progress(parties pdu.Parties) reply {
	return func(reason pdu.Reason) {
		switch e := (station.Event{Parties: parties}); {
		case reason == pdu.Queued:
			e.Kind = station.Queued
			t.emit(e)
		case reason == pdu.MobileAlerting:
			e.Kind = station.Alerting
			t.emit(e)
		case !reason.Interim() && !reason.Granted():
			e.Kind, e.Cause = station.Refused, station.CauseOf(reason)
			t.emit(e)
		}
	}
}

// Answer takes the call that is ringing.
func (t *Terminal) Answer() {
	if c := t.user.call; c == nil || c.phase != ringing || c.callee != t.user {
		t.refuse(station.NoCall)
		return
	}
	t.x.takeAnswer(t.user, true)
}

// HangUp ends, or leaves, the present call.
func (t *Terminal) HangUp() {
	switch c := t.user.call; {
	case c != nil && c.phase == ringing && c.callee == t.user:
		t.x.takeAnswer(t.user, false)
	case c != nil:
		c.leave(t.user)
	case t.current != nil:
		t.current.leave(t.user)
	}
	t.pressed = false
	t.review()
}

// Press holds PTT down in the present call, and Release lets it go.
func (t *Terminal) Press() {
	if t.current == nil || t.current.phase == over {
		t.emit(station.Event{Kind: station.PTTDenied, Cause: station.NoCall})
		return
	}
	t.pressed, t.asked = true, false
}

// Release lets PTT go.
func (t *Terminal) Release() { t.pressed = false }

// send reports the outcome with the details in e.
func (t *Terminal) send(m service.Message, e station.Event) {
	t.x.post(t.user, m, func(reason pdu.Reason) {
		e.Kind, e.Parties, e.Cause, e.Encrypted = station.Sent, m.Parties, station.CauseOf(reason), m.Sealed
		if !reason.Granted() {
			e.Kind = station.Refused
		}
		t.emit(e)
	})
}

// SendText sends a short message.
func (t *Terminal) SendText(to dial.Party, text string) error {
	m, err := service.NewText(t.partiesTo(to), text, t.sendingCipher())
	if err == nil {
		t.send(m, station.Event{Text: text})
	}
	return err
}

// SendStatus sends a status.
func (t *Terminal) SendStatus(to dial.Party, status int) error {
	m, err := service.NewStatus(t.partiesTo(to), status)
	if err == nil {
		t.send(m, station.Event{Value: status})
	}
	return err
}

func (t *Terminal) seatIn(c *call) *seat {
	if i := slices.IndexFunc(t.seats, func(s *seat) bool { return s.call == c }); i >= 0 {
		return t.seats[i]
	}
	return nil
}

// consider takes a seat in a call that the terminal should hear, or gives up one that it should not.
func (t *Terminal) consider(c *call) {
	party, s := c.reaches(t.user) && c.Src != service.Programmer, t.seatIn(c)
	wanted := party || !c.Mode.IsData() && slices.ContainsFunc(t.watches, func(w Target) bool { return w.matches(c) })
	if s != nil && !wanted {
		s.vacate(station.HungUp)
	}
	if s != nil || !wanted {
		return
	}
	s = &seat{terminal: t, call: c}
	for i := range s.ears {
		s.ears[i] = service.Ear{Audio: t.Audio, Cipher: t.Cipher, Emit: t.emit}
	}
	t.seats, c.seats = append(t.seats, s), append(c.seats, s)
	if t.current == nil || t.current.phase == over || party && !c.Group {
		t.current = c
	}
	e := c.event(station.Connected, c.cause())
	if !party {
		e.Cause = station.Monitored
	}
	t.emit(e)
}

func (t *Terminal) review() {
	for _, c := range t.x.calls {
		if c.phase == active {
			t.consider(c)
		}
	}
}

func (s *seat) earFor(speaker *speaker) *service.Ear {
	if s.call.Mode == service.Duplex && speaker.user == s.call.callee {
		return &s.ears[1]
	}
	return &s.ears[0]
}

func (s *seat) vacate(cause station.Cause) {
	t, c := s.terminal, s.call
	same := func(other *seat) bool { return other == s }
	t.seats, c.seats = slices.DeleteFunc(t.seats, same), slices.DeleteFunc(c.seats, same)
	if c.dropSpeaker(c.speakerOf(t.user), ""); t.current == c {
		t.current, t.pressed = nil, false
	}
	if t.current == nil && len(t.seats) > 0 {
		t.current = t.seats[len(t.seats)-1].call
	}
	s.sink.Flush(t.emit)
	t.emit(c.event(station.Ended, cause))
}

func (t *Terminal) step() {
	now := t.x.now
	if c := t.user.call; c != nil && c.phase == ringing && c.callee == t.user && t.AnswerAfter > 0 && now-c.since >= t.AnswerAfter {
		t.Answer()
	}
	for _, s := range t.seats {
		if s.call != t.current {
			s.call.dropSpeaker(s.call.speakerOf(t.user), "")
		}
	}
	c := t.current
	if c == nil || c.phase != active || now/burst.SlotTime%2 != 0 {
		return
	}
	s := c.speakerOf(t.user)
	switch open := c.Mode == service.Duplex && c.reaches(t.user); {
	case !t.pressed && !open:
		c.dropSpeaker(s, "")
	case s != nil:
		t.talk(c, s)
	case open:
		c.askFloor(t.user)
	case t.asked:
	case !c.reaches(t.user):
		t.asked = true
		t.emit(c.event(station.PTTDenied, station.Monitored))
	default:
		t.asked = true
		if reason := c.askFloor(t.user); reason.Granted() {
			t.emit(c.event(station.PTTGranted, ""))
		} else {
			t.emit(c.event(station.PTTDenied, station.CauseOf(reason)))
		}
	}
}

func (t *Terminal) talk(c *call, s *speaker) {
	if !s.speaking {
		c.begin(s, pdu.CallOptions{Encrypted: t.sendingCipher() != nil, Vocoder: t.Audio.Vocoder()})
		for _, part := range service.Alias(t.Alias) {
			c.embed(s, part)
		}
	}
	c.speak(s, service.Capture(t.Audio, t.sendingCipher()))
}
