package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

// request starts a call. It returns nil where the caller joins one that is there already.
func (x *Exchange) request(caller *user, setup service.Setup, digits string, answer reply) *call {
	if caller.call != nil {
		caller.call.leave(caller)
	}
	allowed := caller.Rights.has(rightsFor(&setup))
	if running := x.groupCall(setup.Dst, setup.Mode.IsData()); allowed && setup.Group && running != nil && caller.mayUse(setup.Dst) {
		running.merge(caller, &setup, answer)
		return nil
	}
	c := x.newCall(caller, setup, answer)
	switch {
	case !allowed:
		c.refuse(pdu.Barred)
	case setup.Group && !caller.mayUse(setup.Dst):
		c.refuse(pdu.GroupNotAllowed)
	case setup.Group:
		c.enqueue()
	case service.IsGateway(setup.Dst):
		c.offer(x.outside(setup.Dst, digits))
	default:
		c.offer(x.user(setup.Dst))
	}
	return c
}

func (x *Exchange) newCall(caller *user, setup service.Setup, answer reply) *call {
	x.lastCall++
	c := &call{x: x, id: x.lastCall, since: x.now, Setup: setup, caller: caller, home: caller.cell, parties: []*user{caller}, answer: answer}
	if x.calls = append(x.calls, c); !setup.Group {
		caller.call = c
	}
	c.tell(station.Requested, c.Mode.Cause())
	return c
}

func (x *Exchange) groupCall(group numbering.Address, data bool) *call {
	for _, c := range x.calls {
		if c.Group && c.Dst == group && c.Mode.IsData() == data && c.phase != over {
			return c
		}
	}
	return nil
}

// merge serves YJ/T 43.1 6.4.1.9. An emergency lifts the whole call, and frees the floor for its caller.
func (c *call) merge(u *user, setup *service.Setup, answer reply) {
	if c.Mode.IsData() {
		answer(pdu.CalledBusy)
		return
	}
	c.add(u)
	if c.Priority = max(c.Priority, setup.Priority); setup.Emergency {
		c.Emergency, c.Broadcast = true, false
		c.silence(station.PreEmpted)
	}
	e := c.event(station.Included, station.Merged)
	e.Src = u.address
	c.x.emit(e)
	if c.phase != active {
		c.merged = append(c.merged, answer)
		answer(pdu.Queued)
		return
	}
	c.idleAt = c.x.now
	if c.spread(); u.wire == nil && c.legAt(u.cell, u) == nil && c.rank() < service.PreEmptive {
		answer(pdu.NetworkBusy)
		return
	}
	answer(pdu.Accepted)
	c.announceAt(u.cell)
}

// offer finds out whether the called party of an individual call will take it.
func (c *call) offer(callee *user) {
	switch {
	case callee == nil && c.Dst == service.IP:
		c.refuse(pdu.IPFailed)
		return
	case callee == nil:
		c.refuse(pdu.CalledUnregistered)
		return
	}
	c.callee, c.Dst = callee, callee.address
	switch {
	case c.divert(dial.Always):
	case !callee.Rights.has(BeCalled) && !c.Emergency && !c.ambient:
		c.refuse(pdu.Barred)
	case !callee.present():
		c.fail(dial.WhenUnreachable, pdu.CalledUnregistered)
	case callee.Stunned:
		c.fail(dial.WhenUnreachable, pdu.CalledAway)
	case callee.far() && c.span != nil:
		c.refuse(pdu.CalledUnregistered)
	case callee.call != nil && callee.call.OpenVoice && c.span == nil && callee.call.phase == active && c.Mode == service.Simplex && !c.ambient:
		c.joinOpen(callee.call)
	case callee.call != nil && (callee.call == c || !c.Emergency || callee.call.Emergency):
		c.fail(dial.WhenBusy, pdu.CalledBusy)
	default:
		if callee.call != nil {
			c.x.counters.PreEmpted++
			callee.call.end(station.PreEmpted)
		}
		callee.call, c.phase = c, paging
		c.page()
	}
}

// joinOpen puts the caller into an open voice channel call (GA/T 1366 B.2.7.6), in place of its own.
func (c *call) joinOpen(open *call) {
	caller, answer := c.caller, c.answer
	c.answer = func(pdu.Reason) {}
	c.end(station.Merged)
	answer(pdu.Accepted)
	open.include(caller, func(pdu.Reason) {})
}

func (c *call) page() {
	callee := c.callee
	if callee.far() {
		c.answer(pdu.Wait)
		c.x.trunk.offer(c)
		return
	} else if callee.wire != nil {
		if c.Mode.IsData() || !c.Hook && callee.wire.AnswerAfter == 0 {
			c.enqueue()
		} else {
			c.ring()
			callee.wire.emit(c.event(station.Ringing, ""))
		}
		return
	}
	if c.Emergency {
		c.x.recall(callee)
	}
	kind, options := c.Bits()
	c.answer(pdu.Wait)
	callee.converse(&dialog{
		limit: 2 * ahoyTries,
		ask:   ahoy(&pdu.Ahoy{Service: kind, Options: options, Listening: c.ambient, Parties: c.Parties}, site.Prompt),
		hear:  onAck(c.hearCallee),
		moot:  func() bool { return c.phase != paging || c.callee != callee },
		fail: func() {
			if callee.call = nil; callee.engaged() {
				c.fail(dial.WhenBusy, pdu.CalledBusy)
			} else {
				c.fail(dial.WhenUnreachable, pdu.CalledAway)
			}
		},
	})
}

func (c *call) hearCallee(reason pdu.Reason) {
	switch reason {
	case pdu.MobileAccepted:
		c.enqueue()
	case pdu.MobileAlerting:
		c.ring()
	case pdu.MobileBusy:
		c.fail(dial.WhenBusy, pdu.CalledBusy)
	default:
		c.phase = asked
		c.refuse(reason)
	}
}

func (c *call) ring() {
	c.phase, c.since = ringing, c.x.now
	c.tell(station.Alerting, "")
	c.answer(pdu.MobileAlerting)
}

// remindCallee tells a called radio that the call still stands.
func (c *call) remindCallee() {
	const every = 2 * time.Second
	if now := c.x.now; c.callee != nil && c.callee.cell != nil && now >= max(c.remindAt, c.since+every) {
		reminder := service.CSBK(pdu.CAhoy, &pdu.Ahoy{Service: pdu.CallAnswer, Parties: c.Parties})
		c.remindAt = now + every
		c.callee.cell.link.Send(&site.Signal{Bursts: []burst.Burst{reminder}, Urgency: site.Routine})
	}
}

// takeAnswer serves the called party of a FOACSU call (6.4.1.6).
func (x *Exchange) takeAnswer(u *user, accepted bool) pdu.Reason {
	c := u.call
	switch {
	case c == nil || c.callee != u:
		return pdu.Transient
	case c.phase != ringing && c.phase != paging:
	case accepted:
		c.enqueue()
	default:
		c.phase = asked
		c.refuse(pdu.MobileRefused)
	}
	return pdu.Accepted
}

// divert follows the called party's forwarding for a condition, and reports whether there is one.
func (c *call) divert(condition dial.Condition) bool {
	target := c.callee.forwardFor(c.Mode.IsData(), condition)
	if target == nil || c.ambient {
		return false
	}
	c.dismissCallee()
	if c.forwards++; c.forwards > maxForwards || target == c.caller {
		c.refuse(pdu.CalledDiverted)
		return true
	}
	e := c.event(station.Forwarded, "")
	e.Dst = target.address
	c.x.emit(e)
	c.offer(target)
	return true
}

func (c *call) fail(condition dial.Condition, reason pdu.Reason) {
	if c.phase == paging {
		c.phase = asked
	}
	if !c.divert(condition) {
		c.refuse(reason)
	}
}

// dismissCallee frees the called party of a call that will not reach it.
func (c *call) dismissCallee() {
	callee, offered := c.callee, c.phase != asked
	if c.phase = asked; callee == nil || callee.call != c || callee == c.caller {
		return
	}
	if callee.call = nil; c.span != nil && c.span.outgoing {
		c.span.release(station.Withdrawn)
		return
	} else if !offered || callee.far() {
		return
	}
	if callee.wire != nil {
		callee.wire.emit(c.event(station.Ended, station.Withdrawn))
		return
	}
	callee.converse(&dialog{
		limit: ahoyTries, hear: onAck(func(pdu.Reason) {}), moot: func() bool { return callee.call != nil },
		ask: ahoy(&pdu.Ahoy{Service: pdu.Cancel, Parties: c.Parties}, site.Prompt),
	})
}

func (c *call) refuse(reason pdu.Reason) {
	c.x.counters.Refused++
	c.tell(station.Refused, station.CauseOf(reason))
	c.abandon(reason)
}

// abandon ends a call that never had a channel.
func (c *call) abandon(reason pdu.Reason) {
	c.dismissCallee()
	if c.phase = over; c.caller.call == c {
		c.caller.call = nil
	}
	for _, answer := range append(c.merged, c.answer) {
		answer(reason)
	}
	c.span.release(station.CauseOf(reason))
}

// cancel takes a user out of the call to or from a party, at whatever stage it is.
func (x *Exchange) cancel(u *user, party numbering.Address) {
	if u.call != nil {
		u.call.leave(u)
	}
	for _, c := range x.calls {
		if c.Group && c.Dst == party && slices.Contains(c.parties, u) {
			c.leave(u)
		}
	}
}

// recall sends a radio back to the control channel from any group call that it may be in.
func (x *Exchange) recall(u *user) {
	order := service.CSBK(pdu.PClear, &pdu.Clear{Parties: pdu.Parties{Src: service.System, Dst: u.address}})
	for _, l := range u.cell.legs {
		if l.call.Group && !l.call.Emergency && l.call.reaches(u) {
			l.circuits[0].Signal(order, order, order, order)
		}
	}
}

// include brings another user into a running call (6.4.1.34).
func (c *call) include(guest *user, answer reply) {
	admit := func(reason pdu.Reason) {
		if reason != pdu.MobileAccepted {
			answer(reason)
			return
		}
		c.add(guest)
		c.spread()
		c.idleAt = c.x.now
		c.announceAt(guest.cell)
		e := c.event(station.Included, "")
		e.Src = guest.address
		c.x.emit(e)
		answer(pdu.Accepted)
	}
	switch {
	case guest == nil || !guest.present() || guest.Stunned:
		answer(pdu.CalledUnregistered)
	case guest.far():
		answer(pdu.Unsupported)
	case guest.call != nil:
		answer(pdu.CalledBusy)
	case !guest.Rights.has(BeCalled) || c.Mode != service.Simplex || c.ambient:
		answer(pdu.Barred)
	case guest.wire != nil:
		admit(pdu.MobileAccepted)
	case c.Group && !within(c.x.Directory.Groups[c.Dst].Sites, guest.cell.link.LAI()):
		answer(pdu.GroupNotAllowed)
	case c.legAt(guest.cell, guest) == nil && guest.cell.link.Room(false) == 0:
		answer(pdu.NetworkBusy)
	default:
		invitation := c.Setup
		if invitation.Hook, invitation.Dst = false, guest.address; c.Group {
			invitation.Src = c.Dst
		}
		kind, options := invitation.Bits()
		guest.converse(&dialog{
			limit: ahoyTries, hear: onAck(admit), fail: func() { answer(pdu.CalledAway) },
			ask:  ahoy(&pdu.Ahoy{Service: kind, Options: options, Parties: pdu.Parties{Src: invitation.Src, Dst: guest.address}}, site.Prompt),
			moot: func() bool { return c.phase != active || guest.call != nil },
		})
	}
}
