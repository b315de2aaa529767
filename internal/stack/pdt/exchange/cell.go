package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

// missesToFail is how many heartbeats in a row a site may miss.
const missesToFail = 3

// Fault is an alarm of fault management that has not cleared.
type Fault struct {
	Site    uint16
	Cause   station.Cause
	Channel numbering.Channel
	Since   time.Duration
}

// cell is the exchange's view of a site.
type cell struct {
	x             *Exchange
	link          *site.Link
	up            bool
	epoch, misses int
	position      content.Position
	legs          []*leg
}

func (c *cell) beat() {
	x, lai := c.x, c.link.LAI()
	beat, ok := c.link.Heartbeat()
	if !ok {
		if c.misses++; c.misses >= missesToFail && c.up {
			c.fail()
		}
		return
	}
	if beat.Epoch != c.epoch {
		c.dropCalls()
	}
	if !c.up && x.master != nil {
		x.Directory, x.users, x.conversing = x.master.clone(), nil, nil
		clear(x.byAddress)
	}
	c.up, c.epoch, c.misses = true, beat.Epoch, 0
	var faults []Fault
	for _, channel := range beat.Jammed {
		faults = append(faults, Fault{Site: lai, Cause: station.Interference, Channel: channel})
	}
	x.setFaults(lai, faults)
	if beat.Position != nil && *beat.Position != c.position {
		c.position = *beat.Position
		x.emit(station.Event{Kind: station.Located, Site: lai, Position: beat.Position})
	}
}

func (c *cell) fail() {
	c.up = false
	c.dropCalls()
	for _, u := range c.x.users {
		if u.cell == c {
			c.x.deregister(u, station.NoHeartbeat)
		}
	}
	if c.x.master == nil {
		c.x.setFaults(c.link.LAI(), []Fault{{Site: c.link.LAI(), Cause: station.NoHeartbeat}})
	}
}

func (c *cell) dropCalls() {
	for _, l := range slices.Clone(c.legs) {
		if l.call.Group && len(l.call.legs) > 1 {
			l.release()
		} else {
			l.call.end(station.SignalLost)
		}
	}
}

// setFaults makes a site's faults those given, and reports what has changed.
func (x *Exchange) setFaults(lai uint16, faults []Fault) {
	same := func(a Fault) func(Fault) bool {
		return func(b Fault) bool { return a.Site == b.Site && a.Cause == b.Cause && a.Channel == b.Channel }
	}
	x.faults = slices.DeleteFunc(x.faults, func(old Fault) bool {
		cleared := old.Site == lai && !slices.ContainsFunc(faults, same(old))
		if cleared {
			x.emit(station.Event{Kind: station.Cleared, Site: lai, Cause: old.Cause, Channel: old.Channel})
		}
		return cleared
	})
	for _, fault := range faults {
		if !slices.ContainsFunc(x.faults, same(fault)) {
			fault.Since = x.now
			x.faults = append(x.faults, fault)
			x.emit(station.Event{Kind: station.Fault, Site: lai, Cause: fault.Cause, Channel: fault.Channel})
		}
	}
}

func senderOf(r *link.Received) (numbering.Address, bool) {
	parties, ok := r.Parties()
	if r.Packet != nil {
		parties, ok = r.Header.Parties()
	}
	return parties.Src, ok
}

// Control is for the site.
func (c *cell) Control(r *link.Received) {
	sender, ok := senderOf(r)
	if !ok || !c.up {
		return
	}
	u := c.x.radio(sender)
	if u != nil && u.cell == c {
		u.heardAt = c.x.now
	}
	switch request, _ := r.Body.(*pdu.Request); {
	case r.Name != pdu.CRand && u != nil:
		u.hearAnswer(c, r)
	case r.Name != pdu.CRand:
	case u == nil && request.Service == pdu.Registration:
		c.x.emit(station.Event{Kind: station.Refused, Parties: pdu.Parties{Src: sender}, Site: c.link.LAI(), Cause: station.NoSuchUser})
		c.link.Send(site.Answer(request, pdu.RegistrationDenied))
	case u == nil:
		c.link.Send(site.Answer(request, pdu.CallerUnregistered))
	default:
		c.x.serve(&transaction{user: u, request: *request, cell: c})
	}
}

func (c *cell) legOf(circuit *site.Circuit) *leg {
	for _, l := range c.legs {
		if slices.Contains(l.circuits, circuit) {
			return l
		}
	}
	return nil
}

// Traffic is for the site.
func (c *cell) Traffic(circuit *site.Circuit, r *link.Received) {
	l := c.legOf(circuit)
	if l == nil {
		return
	}
	var u *user
	if sender, ok := senderOf(r); ok {
		u = c.x.radio(sender)
	}
	switch body := r.Body.(type) {
	case *pdu.Request:
		if u != nil && body.Service == pdu.Supplementary {
			l.serve(&transaction{user: u, request: *body, cell: c, circuit: circuit})
		}
	case *pdu.Maintenance:
		if u != nil {
			l.call.leave(u)
		}
	case *pdu.Voice:
		l.hearTalker(u, body, r.Name == pdu.Terminator)
	case *pdu.AliasPart, *pdu.TalkerPosition:
		if s := l.speaker(); s != nil {
			l.call.embed(s, body.(pdu.LinkControl))
		}
	default:
		l.hearData(circuit, r)
	}
}

// Speech is for the site.
func (c *cell) Speech(circuit *site.Circuit, frames link.VoiceFrames) {
	if l := c.legOf(circuit); l != nil {
		if s := l.speaker(); s != nil {
			l.call.speak(s, frames)
		}
	}
}

// account reports a message as it goes on the air, where a monitor could read it.
func (x *Exchange) account(m service.Message) func(numbering.Channel) {
	return func(channel numbering.Channel) {
		if e, ok := m.Account(service.Place(x.now, station.Down(channel), 1)); ok && (x.AirKey == nil || m.IsStatus()) {
			x.emit(e)
		}
	}
}
