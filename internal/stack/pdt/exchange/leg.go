package exchange

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

// grantGaps are the pauses after each of a run of grants. The last is the pace of late entry.
var grantGaps = [...]time.Duration{0, 2 * burst.FrameTime, 4 * burst.FrameTime, 8 * burst.FrameTime, time.Second}

// individualGrants is how many grants an individual call gets, if it is in use by then.
const individualGrants = 7

// leg is a call's channel at one site.
type leg struct {
	call     *call
	cell     *cell
	circuits []*site.Circuit
	// owner is the one party that uses the leg of a duplex call.
	owner *user

	grants   []*site.Signal
	granted  int
	grantAt  time.Duration
	outbound *service.Sender
	// record has no time until a grant has gone on the air.
	record monitor.Call
}

func (c *call) newLeg(at *cell, owner *user) {
	l := &leg{call: c, cell: at, owner: owner, circuits: at.link.Seize(pdu.Voice{CallOptions: c.CallOptions, Parties: c.Parties}, c.TwoSlots)}
	first := l.circuits[0]
	l.record = monitor.Call{
		Place: service.Place(0, station.Down(first.Channel), first.Slot), Parties: c.Parties, Channel: first.Channel,
		Broadcast: c.Broadcast, Data: c.Mode.IsData(), LateEntry: c.Group && c.x.now-c.since >= spreadEvery,
	}
	c.legs, at.legs = append(c.legs, l), append(at.legs, l)
	for _, s := range c.speakers {
		if s.speaking && l.carries(s) {
			l.begin(s)
		}
	}
	l.stepGrants()
}

func (l *leg) restartGrants() { l.granted, l.grantAt = 0, 0 }

// stepGrants repeats the grant: for those who missed it, and for late entry (YJ/T 43.1 6.4.1.8).
func (l *leg) stepGrants() {
	c, now := l.call, l.call.x.now
	if now < l.grantAt || !c.Group && l.granted >= individualGrants && l.record.Heard {
		return
	}
	l.grants = slices.DeleteFunc(l.grants, func(s *site.Signal) bool {
		_, done := s.Done()
		return done
	})
	if len(l.grants) > 0 {
		return
	}
	grant := pdu.Grant{
		Channel: l.circuits[0].Channel, Slot: l.circuits[0].Slot, Parties: c.Parties, Emergency: c.Emergency, HighRate: c.TwoSlots,
		LateEntry: c.Group && now-c.since >= spreadEvery, ToCalled: l.owner != nil && l.owner != c.caller,
	}
	l.send(grant)
	for _, guest := range c.parties {
		if !c.Group && guest != c.caller && guest != c.callee {
			grant.Dst, grant.LateEntry = guest.address, true
			l.send(grant)
		}
	}
	l.grantAt = now + grantGaps[min(l.granted, len(grantGaps)-1)]
	l.granted++
}

func (l *leg) send(grant pdu.Grant) {
	c := l.call
	b := service.CSBK(c.GrantKind().Name(), &grant)
	signal := &site.Signal{Bursts: []burst.Burst{b}, OnAir: l.noteGrant(grant.Emergency)}
	if l.granted >= len(grantGaps) {
		signal.Urgency = site.Routine
	}
	l.grants = append(l.grants, l.cell.link.Send(signal))
	// The listeners of an emergency call who are in another call hear of it there.
	if !c.Emergency || !c.Group || l.granted < len(grantGaps)-2 {
		return
	}
	for _, other := range l.cell.legs {
		if !other.call.Emergency {
			other.circuits[0].Signal(b)
		}
	}
}

func (l *leg) release() {
	c := l.call
	for _, signal := range l.grants {
		signal.Withdraw()
	}
	for _, circuit := range l.circuits {
		circuit.Release()
	}
	same := func(other *leg) bool { return other == l }
	c.legs, l.cell.legs = slices.DeleteFunc(c.legs, same), slices.DeleteFunc(l.cell.legs, same)
	if l.record.Time != 0 {
		l.record.End = c.x.now
		e := c.event(station.Call, "")
		e.Site, e.Channel, e.Record = l.cell.link.LAI(), l.record.Channel, &l.record
		c.x.emit(e)
	}
}

// serve takes a request from the traffic channel.
func (l *leg) serve(t *transaction) {
	c, u := l.call, t.user
	if !c.reaches(u) || u.cell == nil {
		t.answer(pdu.CallerUnregistered)
		return
	}
	// A radio that gave up a handover is back at its old site.
	u.cell, u.heardAt = l.cell, c.x.now
	switch option := t.request.Options; {
	case option == service.AskFloor:
		t.answer(c.askFloor(u))
	case option != service.Include:
		t.answer(pdu.Unsupported)
	case !t.begin():
	case !u.Rights.has(IncludeOthers):
		t.answer(pdu.Barred)
	default:
		t.answer(pdu.Wait)
		c.idleAt = c.x.now
		c.include(c.x.user(t.request.Dst), t.reply)
	}
}

func (l *leg) noteGrant(emergency bool) func(numbering.Channel) {
	return func(numbering.Channel) {
		l.record.Time, l.record.Emergency = cmp.Or(l.record.Time, l.call.x.now), l.record.Emergency || emergency
	}
}
