package exchange

import (
	"math"
	"slices"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

// Target picks calls: by a radio in them, by their group, or by their channel.
type Target struct {
	Address numbering.Address
	Group   bool
	Channel numbering.Channel
}

func (w Target) matches(c *call) bool {
	switch {
	case w.Channel != 0:
		return slices.ContainsFunc(c.legs, func(l *leg) bool { return l.record.Channel == w.Channel })
	case w.Group:
		return c.Group && c.Dst == w.Address
	default:
		u := c.x.byAddress[w.Address]
		return u != nil && (u.call == c || u.call == nil && c.reaches(u))
	}
}

// authorise writes an action into the audit trail of security management, and reports whether it is allowed.
func (t *Terminal) authorise(right Rights, action string, on Target) bool {
	e := station.Event{Kind: station.Audit, Text: action, Channel: on.Channel, Parties: pdu.Parties{Src: t.user.address, Dst: on.Address, Group: on.Group}}
	allowed := t.Account.Rights.has(right)
	if !allowed {
		e.Cause = station.NoAuthority
	}
	if t.x.emit(e); !allowed {
		t.refuse(e.Cause)
	}
	return allowed
}

func (t *Terminal) done(action string, on Target) {
	t.emit(station.Event{Kind: station.Done, Text: action, Channel: on.Channel, Parties: pdu.Parties{Dst: on.Address, Group: on.Group}})
}

// radioFor returns the radio that an action is on, or nil once the action has been refused.
func (t *Terminal) radioFor(right Rights, action string, radio numbering.Address) *user {
	if !t.authorise(right, action, Target{Address: radio}) {
		return nil
	}
	u := t.x.radio(radio)
	if u == nil {
		t.refuse(station.NoSuchUser)
	} else if u.roamed || t.x.trunk.homes(radio) {
		t.refuse(station.Roamed)
		return nil
	}
	return u
}

// callFor is radioFor for a call.
func (t *Terminal) callFor(action string, on Target) *call {
	if !t.authorise(Intervene, action, on) {
		return nil
	}
	for _, c := range t.x.calls {
		if c.phase != over && on.matches(c) {
			return c
		}
	}
	t.refuse(station.NoCall)
	return nil
}

// Monitor listens to a target's calls, now and from now on (YJ/T 43.1 6.4.1.15).
func (t *Terminal) Monitor(on Target) {
	if t.authorise(Listen, "monitor", on) {
		if !slices.Contains(t.watches, on) {
			t.watches = append(t.watches, on)
		}
		t.done("monitor", on)
		t.review()
	}
}

// StopMonitoring undoes every Monitor.
func (t *Terminal) StopMonitoring() {
	t.watches = nil
	t.review()
}

// Ambient opens a radio's microphone (6.4.1.14). HangUp ends it.
func (t *Terminal) Ambient(radio numbering.Address) {
	if u := t.radioFor(Listen, "ambient", radio); u != nil {
		if t.user.call != nil {
			t.user.call.leave(t.user)
		}
		parties := pdu.Parties{Src: t.user.address, Dst: radio}
		t.current = t.x.newCall(t.user, service.Setup{Parties: parties}, t.progress(parties))
		t.current.ambient = true
		t.current.offer(u)
	}
}

// Interrupt takes the floor of a call from whoever has it, and holds PTT down (6.4.1.17).
func (t *Terminal) Interrupt(on Target) {
	c := t.callFor("interrupt", on)
	if c == nil {
		return
	} else if c.phase != active || c.Mode != service.Simplex || c.ambient || !c.Group && t.user.call != nil && t.user.call != c {
		t.refuse(station.Busy)
		return
	}
	c.silence(station.Interrupted)
	c.add(t.user)
	t.consider(c)
	c.giveFloor(t.user)
	if t.current, t.pressed, t.asked = c, true, true; !c.Group {
		for _, l := range c.legs {
			l.restartGrants()
		}
	}
	t.emit(c.event(station.PTTGranted, ""))
}

// ForceRelease ends a call (6.4.1.18).
func (t *Terminal) ForceRelease(on Target) {
	if c := t.callFor("force-release", on); c != nil {
		c.end(station.Forced)
		t.done("force-release", on)
	}
}

// command runs a dialog that waits for its radio for as long as it takes.
func (u *user) command(d *dialog) {
	d.limit, d.patience = blockTries, math.MaxInt64
	d.fail = func() {
		u.x.deregister(u, station.NoHeartbeat)
		d.tries = 0
		u.converse(d)
	}
	u.converse(d)
}

// Order stuns, revives or kills a radio (6.4.1.22 to 6.4.1.24). One that is away gets it when it returns.
func (t *Terminal) Order(order service.Order, radio numbering.Address) {
	u := t.radioFor(Command, string(order), radio)
	if u == nil {
		return
	} else if u.Killed {
		t.refuse(station.Disabled)
		return
	}
	if u.call != nil && order != service.Revive {
		u.call.end(station.Forced)
	}
	offer := ahoy(order.Ahoy(radio), site.Routine)
	var proof []burst.Burst
	u.command(&dialog{
		ask: func() *site.Signal {
			signal := offer()
			if proof != nil {
				signal.Bursts, proof = proof, nil
			}
			return signal
		},
		hear: func(r *link.Received) bool {
			if test, ok := r.Body.(*pdu.Request); ok && t.x.Centre != nil {
				signature := t.x.Centre.Sign(radio, string(order), uint32(test.Dst))
				proof = []burst.Burst{service.Ack(pdu.CAckD, numbering.Address(signature), radio, pdu.Authentication)}
			}
			return onAck(func(reason pdu.Reason) { t.obeyed(u, order, reason) })(r)
		},
	})
}

func (t *Terminal) obeyed(u *user, order service.Order, reason pdu.Reason) {
	if reason != pdu.MobileAccepted {
		t.refuse(station.CauseOf(reason))
		return
	}
	u.Stunned, u.Killed = order == service.Stun, order == service.Kill
	if t.done(string(order), Target{Address: u.address}); u.Killed {
		t.x.deregister(u, station.Disabled)
	}
}

// Regroup gives a radio a group until it is taken away again (6.4.1.25).
func (t *Terminal) Regroup(radio, group numbering.Address, add bool) {
	u := t.radioFor(Command, "regroup", radio)
	if u == nil {
		return
	}
	groups := slices.DeleteFunc(slices.Clone(u.Regrouped), func(g numbering.Address) bool { return g == group })
	if add {
		groups = append(groups, group)
	}
	if _, known := t.x.Directory.Groups[group]; !known || len(groups) > service.MaxRegroups {
		t.refuse(station.CauseOf(pdu.GroupNotAllowed))
		return
	}
	u.Regrouped = groups
	u.command(&dialog{
		ask: func() *site.Signal {
			m := service.NewAddresses(pdu.Parties{Src: service.Regrouper, Dst: radio}, u.Regrouped...)
			return &site.Signal{Bursts: m.Bursts(pdu.CDGNAHD), Urgency: site.Routine, Reserve: 1}
		},
		hear: onAck(func(pdu.Reason) { t.done("regroup", Target{Address: radio}) }),
	})
}

// presentFor is radioFor for an action that cannot wait for its radio to register.
func (t *Terminal) presentFor(action string, radio numbering.Address) *user {
	u := t.radioFor(Command, action, radio)
	if u != nil && u.cell == nil {
		t.refuse(station.CauseOf(pdu.CalledUnregistered))
		return nil
	}
	return u
}

// Locate asks a radio where it is (6.4.1.30). A stunned one answers too.
func (t *Terminal) Locate(radio numbering.Address) {
	u := t.presentFor("locate", radio)
	if u == nil {
		return
	}
	poll := ahoy(&pdu.Ahoy{Service: pdu.DataPoll, Parties: pdu.Parties{Src: t.user.address, Dst: radio}}, site.Routine)
	u.converse(&dialog{
		limit: blockTries, patience: t.x.CallLimit,
		ask: func() *site.Signal {
			signal := poll()
			signal.Reserve = 2
			return signal
		},
		hear: func(r *link.Received) bool {
			m, ok := service.ReadMessage(r)
			if ok {
				t.emit(m.Event(nil))
			}
			return ok || onAck(func(pdu.Reason) { t.refuse(station.NoFix) })(r)
		},
		fail: func() { t.refuse(station.CauseOf(pdu.CalledAway)) },
	})
}

// Check asks whether a radio is there.
func (t *Terminal) Check(radio numbering.Address) {
	if u := t.presentFor("check", radio); u != nil {
		t.x.check(u, func(alive bool) {
			if alive {
				t.done("check", Target{Address: radio})
			} else {
				t.refuse(station.CauseOf(pdu.CalledAway))
			}
		})
	}
}
