package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

type phase uint8

const (
	asked phase = iota
	paging
	ringing
	queued
	active
	over
)

const (
	// spreadEvery is how often a group call looks for listeners at other sites.
	spreadEvery = time.Second
	dataHang    = 3 * time.Second
)

var siteAllCall, _ = service.Profile.AllCalls.Code("ALL_SITE")

// call is any call, from its request to its release.
type call struct {
	x  *Exchange
	id int
	service.Setup
	ambient bool
	phase   phase
	// since is the start of the phase, and idleAt the last time that anything was said or sent.
	since, idleAt, spreadAt, remindAt time.Duration

	caller, callee *user
	home           *cell
	// parties are those who are in the call by name. A group's other listeners are not listed.
	parties  []*user
	forwards int
	answer   reply
	// merged holds the later callers of a group whose call is still queued.
	merged []reply

	legs     []*leg
	seats    []*seat
	speakers []*speaker
	inbound  service.Receiver
	// session is set for a call of the programmer's.
	session *session
	// span is set while the call goes on at the other exchange too.
	span *span
}

func (c *call) event(kind station.Kind, cause station.Cause) station.Event {
	e := station.Event{Kind: kind, Cause: cause, Parties: c.Parties, CallOptions: c.CallOptions, Call: c.id}
	if c.home != nil {
		e.Site = c.home.link.LAI()
	}
	return e
}

func (c *call) tell(kind station.Kind, cause station.Cause) { c.x.emit(c.event(kind, cause)) }

func (c *call) add(u *user) {
	if !slices.Contains(c.parties, u) {
		c.parties = append(c.parties, u)
	}
	if !c.Group {
		u.call = c
	}
}

func (c *call) reaches(u *user) bool {
	return slices.Contains(c.parties, u) || c.Group && u.listens(c.Dst)
}

// covers reports whether a group's traffic, from a user at home, may go out at a site (YJ/T 43.1 6.4.1.37).
func (x *Exchange) covers(parties pdu.Parties, home, at *cell) bool {
	if uint32(parties.Dst) == siteAllCall && home != nil {
		return at == home
	}
	return within(x.Directory.Groups[parties.Dst].Sites, at.link.LAI())
}

// audience lists the sites at which somebody should hear the call.
func (c *call) audience() (cells []*cell) {
	users := c.parties
	if c.Group {
		users = c.x.users
	}
	for _, u := range users {
		if u.cell != nil && !slices.Contains(cells, u.cell) && c.reaches(u) && (!c.Group || c.x.covers(c.Parties, c.home, u.cell)) {
			cells = append(cells, u.cell)
		}
	}
	return cells
}

func (c *call) connect() {
	x := c.x
	c.phase, c.since, c.idleAt = active, x.now, x.now
	x.counters.Calls++
	c.tell(station.Connected, c.cause())
	for _, answer := range c.merged {
		answer(pdu.Accepted)
	}
	c.span.connected()
	c.spread()
}

func (c *call) cause() station.Cause {
	if c.ambient {
		return station.Ambient
	}
	return c.Mode.Cause()
}

// spread gives the call a channel wherever it has listeners and none yet, and frees the others.
func (c *call) spread() {
	c.spreadAt = c.x.now + spreadEvery
	audience := c.audience()
	for _, l := range slices.Clone(c.legs) {
		if !slices.Contains(audience, l.cell) || l.owner != nil && l.owner.cell != l.cell {
			l.release()
		}
	}
	if c.Mode == service.Duplex {
		for _, u := range c.parties {
			c.reach(u.cell, u)
		}
	} else {
		for _, at := range audience {
			c.reach(at, nil)
		}
	}
	for _, t := range c.x.terminals {
		t.consider(c)
	}
	c.x.trunk.spread(c)
}

func (c *call) legAt(at *cell, u *user) *leg {
	for _, l := range c.legs {
		if l.cell == at && (l.owner == nil || l.owner == u) {
			return l
		}
	}
	return nil
}

// reach makes sure of a channel at a site, and reports whether there is one. Owner is set in a duplex call.
func (c *call) reach(at *cell, owner *user) bool {
	switch {
	case at == nil:
		return false
	case c.legAt(at, owner) != nil:
		return true
	case at.link.Room(c.TwoSlots) == 0:
		c.preEmpt(at)
		return false
	}
	c.newLeg(at, owner)
	return true
}

func (c *call) announceAt(at *cell) {
	for _, l := range c.legs {
		if l.cell == at {
			l.restartGrants()
		}
	}
}

func (c *call) step() {
	x := c.x
	switch waited := x.now - c.since; {
	case c.phase == ringing && waited > x.RingTime:
		c.fail(dial.WhenUnanswered, pdu.CalledAway)
	case c.phase == queued && waited > x.QueueTime:
		c.refuse(pdu.NetworkBusy)
	case c.phase == ringing, c.phase == queued:
		c.remindCallee()
	case c.phase != active:
	case waited > x.CallLimit && !c.Emergency && c.session == nil:
		c.end(station.TimeLimit)
	case len(c.speakers) == 0 && x.now-c.idleAt > c.hangTime():
		c.end(station.Silence)
	default:
		if x.now >= c.spreadAt {
			c.spread()
		}
		c.stepSpeakers()
		for _, l := range c.legs {
			l.stepGrants()
			l.stepData()
		}
	}
}

func (c *call) hangTime() time.Duration {
	if c.Mode.IsData() {
		return dataHang
	}
	return c.x.HangTime
}

// leave takes a user out. A group call ends with its caller (GA/T 1366 table 62), and an individual
// one with its last pair.
func (c *call) leave(u *user) {
	switch {
	case c.phase == over:
	case u == c.callee && c.phase != active:
		if c.phase = asked; u.present() {
			c.refuse(pdu.CalledBusy)
		} else {
			c.refuse(pdu.CalledAway)
		}
	case c.Group && u == c.caller, !c.Group && (c.phase != active || len(c.parties) <= 2 && slices.Contains(c.parties, u)):
		c.end(station.HungUp)
	default:
		c.remove(u)
	}
}

func (c *call) remove(u *user) {
	c.parties = slices.DeleteFunc(c.parties, func(other *user) bool { return other == u })
	if c.dropSpeaker(c.speakerOf(u), ""); u.call == c {
		u.call = nil
	}
}

func (c *call) end(cause station.Cause) {
	if c.phase == over {
		return
	}
	c.span.release(cause)
	if c.tell(station.Ended, cause); c.phase != active {
		c.abandon(pdu.Transient)
		return
	}
	c.phase, c.speakers = over, nil
	for _, l := range slices.Clone(c.legs) {
		l.release()
	}
	for _, s := range slices.Clone(c.seats) {
		s.vacate(cause)
	}
	for _, u := range c.parties {
		if u.call == c {
			u.call = nil
		}
	}
}

// resume hands a radio's call over to the site that it now asks at (6.4.1.19).
func (x *Exchange) resume(t *transaction) {
	u, c, from := t.user, t.user.call, t.user.cell
	if t.request.Options == service.ResumeGroup {
		c = x.groupCall(t.request.Dst, false)
	}
	var owner *user
	if c != nil && c.Mode == service.Duplex {
		owner = u
	}
	switch {
	case c == nil || c.phase != active || !c.reaches(u):
		t.answer(pdu.Transient)
	case !within(u.Sites, t.cell.link.LAI()) || c.Group && !x.covers(c.Parties, c.home, t.cell):
		t.answer(pdu.RegistrationRefused)
	case !c.reach(t.cell, owner):
		t.answer(pdu.NetworkBusy)
	default:
		if u.cell, u.heardAt = t.cell, x.now; from != t.cell {
			e := u.about(station.HandedOver, "")
			e.Call = c.id
			x.emit(e)
		}
		if s := c.speakerOf(u); s != nil {
			s.heardAt = x.now
		}
		t.answer(pdu.Accepted)
		c.spread()
		c.markBusy()
		c.announceAt(t.cell)
	}
}
