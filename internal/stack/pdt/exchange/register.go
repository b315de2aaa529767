package exchange

import (
	"slices"

	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

// maxTemporary is the number of places in GA/T 1366 B.2.7.16.
const maxTemporary = 10

// maxRenewals is how often a wrong answer earns a fresh challenge. A true radio can give two: one that
// was meant for a registration that it began earlier, and one that resynchronises its sequence.
const maxRenewals = 2

// register serves YJ/T 43.1 6.4.1.1, 6.4.1.2 and 6.4.1.5.
func (x *Exchange) register(t *transaction) {
	u, options := t.user, t.request.Options
	if options&pdu.OptionRegister == 0 {
		if u.cell == t.cell {
			x.deregister(u, station.PowerOff)
		}
		t.answer(pdu.Accepted)
		return
	}
	if x.emit(t.about(station.Registering, "")); x.trunk.homes(u.address) {
		x.trunk.enquire(t)
	} else {
		x.screen(t)
	}
}

// screen holds a registration against the radio's account.
func (x *Exchange) screen(t *transaction) {
	switch u, options := t.user, t.request.Options; {
	case u.Suspended || u.Killed:
		t.refuse(pdu.RegistrationDenied, station.CauseOf(pdu.RegistrationDenied))
	case !within(u.Sites, t.cell.link.LAI()) || x.AirKey != nil && options&pdu.OptionPrivacy == 0:
		t.refuse(pdu.RegistrationRefused, station.CauseOf(pdu.RegistrationRefused))
	case x.Centre != nil:
		x.authenticate(t, 0)
	default:
		x.admit(t)
	}
}

func (t *transaction) about(kind station.Kind, cause station.Cause) station.Event {
	e := t.user.about(kind, cause)
	e.Site = t.cell.link.LAI()
	return e
}

func (t *transaction) refuse(reason pdu.Reason, cause station.Cause) {
	t.user.x.emit(t.about(station.Refused, cause))
	t.reply(reason)
}

// authenticate serves 6.4.1.4. Until it succeeds, the radio that owns the address is not disturbed.
func (x *Exchange) authenticate(t *transaction, renewals int) {
	u := t.user
	centre := x.centreOf(u)
	judge := func(verdict security.Verdict, answered bool) {
		switch {
		case t.replaced():
		case verdict == security.Genuine:
			x.emit(t.about(station.Authenticated, ""))
			x.admit(t)
		case answered && renewals < maxRenewals:
			x.authenticate(t, renewals+1)
		default:
			x.counters.FailedAuthentications++
			t.refuse(pdu.RegistrationDenied, station.NotAuthentic)
		}
	}
	centre.challenge(u.address, x.AirKey, func(challenge []byte) {
		if challenge == nil {
			t.refuse(pdu.Transient, station.NoAnswer)
			return
		}
		m := service.NewBinary(pdu.Parties{Src: service.Auth, Dst: u.address}, challenge)
		u.converse(&dialog{
			cell: t.cell, limit: blockTries,
			ask: func() *site.Signal {
				return &site.Signal{Bursts: m.Bursts(pdu.CUDTHD), Urgency: site.Routine, Reserve: 1 + service.BlocksFor(security.MaxAnswerBytes), Plain: true}
			},
			hear: func(r *link.Received) bool {
				answer, answered := service.ReadMessage(r)
				if answered {
					centre.check(u.address, challenge, answer.Payload.Data, func(verdict security.Verdict) { judge(verdict, true) })
				} else if r.Name == pdu.CAckU {
					judge(security.Forged, false)
				}
				return answered || r.Name == pdu.CAckU
			},
			moot: t.replaced,
			fail: func() { t.refuse(pdu.Transient, station.NoAnswer) },
		})
	})
}

func (x *Exchange) admit(t *transaction) {
	u := t.user
	if u.call != nil {
		u.call.leave(u)
	}
	u.transactions[service.EmergencyTrack], u.transactions[service.IncludeTrack] = nil, nil
	if t.request.Options&service.Resuming == 0 {
		u.transactions[service.OrdinaryTrack] = nil
	}
	u.cell, u.heardAt, u.selected = t.cell, x.now, 0
	// The request names the radio's selected group, where it has one.
	if group := t.request.Dst; group != service.Registrar && (u.member(group) || u.mayUse(group)) {
		u.selected = group
	}
	x.counters.Registrations++
	x.emit(u.about(station.Registered, ""))
	x.trunk.registered(u)
	t.reply(pdu.Registered)
}

func (x *Exchange) deregister(u *user, cause station.Cause) {
	if u.cell == nil {
		return
	}
	x.emit(u.about(station.Deregistered, cause))
	x.trunk.deregistered(u)
	if u.cell = nil; u.call != nil {
		u.call.leave(u)
	}
}

// attach changes the groups that a radio hears.
func (u *user) attach(option uint8, group numbering.Address) pdu.Reason {
	others := slices.DeleteFunc(slices.Clone(u.temporary), func(g numbering.Address) bool { return g == group })
	switch {
	case option == service.DropGroup:
		u.temporary = others
	case option != service.SelectGroup && option != service.AddGroup:
		return pdu.Unsupported
	case !u.member(group) && !u.mayUse(group):
		return pdu.GroupNotAllowed
	case option == service.SelectGroup:
		u.selected = group
	default:
		u.temporary = slices.Concat(latest.Of(others, maxTemporary-1), []numbering.Address{group})
	}
	return pdu.Attached
}

// checkSilentUsers is the radios' heartbeat (6.4.1.3).
func (x *Exchange) checkSilentUsers() {
	for _, u := range x.users {
		if u.cell != nil && x.now-u.heardAt > x.Heartbeat && len(u.dialogs) == 0 && !u.engaged() {
			x.check(u, func(bool) {})
		}
	}
}

// check asks whether a radio is there, and deregisters one that is not.
func (x *Exchange) check(u *user, then func(alive bool)) {
	u.converse(&dialog{
		limit: 2 * ahoyTries, patience: x.CallLimit,
		ask: ahoy(&pdu.Ahoy{Service: pdu.Registration, Parties: pdu.Parties{Src: service.System, Dst: u.address}}, site.Background),
		hear: onAck(func(pdu.Reason) {
			x.emit(u.about(station.Alive, ""))
			then(true)
		}),
		moot: func() bool { return u.cell == nil },
		fail: func() {
			x.deregister(u, station.NoHeartbeat)
			then(false)
		},
	})
}
