package exchange

import (
	"maps"
	"slices"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// centre is the authentication centre of a radio's home, which may take a while to answer. A key never leaves it.
type centre interface {
	// challenge gives nil where there is none to be had.
	challenge(radio numbering.Address, airKey *security.Key, then func([]byte))
	check(radio numbering.Address, challenge, answer []byte, then func(security.Verdict))
}

type ownCentre struct{ Authenticator }

func (c ownCentre) challenge(radio numbering.Address, airKey *security.Key, then func([]byte)) {
	then(c.Challenge(radio, airKey))
}

func (c ownCentre) check(radio numbering.Address, challenge, answer []byte, then func(security.Verdict)) {
	then(c.Check(radio, challenge, answer))
}

func (x *Exchange) centreOf(u *user) centre {
	if x.trunk.homes(u.address) {
		return x.trunk
	}
	return ownCentre{x.Centre}
}

func (t *Trunk) challenge(radio numbering.Address, airKey *security.Key, then func([]byte)) {
	t.ask(&Signal{Kind: challengeSignal, Radio: radio, AirKey: airKey}, func(s *Signal) {
		if len(s.Challenge) == 0 {
			s.Challenge = nil
		}
		then(s.Challenge)
	})
}

func (t *Trunk) check(radio numbering.Address, challenge, answer []byte, then func(security.Verdict)) {
	t.ask(&Signal{Kind: verifySignal, Radio: radio, Challenge: challenge, Answer: answer}, func(s *Signal) { then(s.Verdict) })
}

// newUser stands for one of the other exchange's, which alone knows whether it may be called.
func (t *Trunk) newUser(address numbering.Address) *user {
	x := t.x
	u := &user{x: x, address: address, Account: &Account{Rights: BeCalled}, allCalls: service.AllCalls(address, x.Province, x.Ministry)}
	x.byAddress[address] = u
	return u
}

// enquire fetches a visitor's account from its home (YJ/T 43.1 6.4.1.5).
func (t *Trunk) enquire(registration *transaction) {
	x, u := t.x, registration.user
	t.ask(&Signal{Kind: enquireSignal, Radio: u.address}, func(s *Signal) {
		switch {
		case registration.replaced():
		case s.Account == nil:
			registration.refuse(pdu.RegistrationDenied, station.NoSuchUser)
		default:
			if u.Account = s.Account; !slices.Contains(x.users, u) {
				x.users = append(x.users, u)
			}
			x.screen(registration)
		}
	})
}

func (t *Trunk) registered(u *user) {
	if t.homes(u.address) {
		t.Send(&Signal{Kind: arrivedSignal, Radio: u.address})
	} else if t != nil && u.roamed {
		u.roamed = false
		t.Send(&Signal{Kind: returnedSignal, Radio: u.address})
	}
}

func (t *Trunk) deregistered(u *user) {
	if t.homes(u.address) {
		t.Send(&Signal{Kind: leftSignal, Radio: u.address})
	}
}

func (t *Trunk) serveRoaming(s *Signal) {
	x, u := t.x, t.x.radio(s.Radio)
	if visitor := t.homes(s.Radio); u == nil || visitor != (s.Kind == returnedSignal) {
		t.reply(s, Signal{})
		return
	}
	var reply Signal
	switch {
	case s.Kind == returnedSignal:
		x.deregister(u, station.Roamed)
	case s.Kind == arrivedSignal:
		x.deregister(u, station.Roamed)
		u.roamed = true
	case s.Kind == leftSignal:
		u.roamed = false
	// A radio that may register only at some of the sites at home may not roam.
	case s.Kind == enquireSignal && len(u.Sites) == 0:
		reply.Account = new(*u.Account)
	case s.Kind == challengeSignal && x.Centre != nil:
		reply.Challenge = x.Centre.Challenge(s.Radio, s.AirKey)
	case s.Kind == verifySignal && x.Centre != nil:
		reply.Verdict = x.Centre.Check(s.Radio, s.Challenge, s.Answer)
	}
	if s.Serial != 0 {
		t.reply(s, reply)
	}
}

// forgetUsers drops the visitors, and takes the radios that had roamed to be off.
func (t *Trunk) forgetUsers() {
	x := t.x
	for _, u := range x.users {
		if u.roamed = false; t.homes(u.address) {
			u.dialogs, u.asking, u.transactions = nil, nil, [service.Tracks]*transaction{}
			x.deregister(u, station.SignalLost)
		}
	}
	x.users = slices.DeleteFunc(x.users, func(u *user) bool { return t.homes(u.address) })
	maps.DeleteFunc(x.byAddress, func(address numbering.Address, _ *user) bool { return t.homes(address) })
}
