package monitor

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

const (
	// regrantGap is the silence after which a grant that is not for late entry starts a new call.
	regrantGap = 3 * time.Second
	// staleTime is how long a site may go on announcing, or clearing, a call that has ended.
	staleTime = time.Second
)

// release remembers a call that was just cleared.
type release struct {
	dst numbering.Address
	at  time.Duration
}

func (c *Carrier) hearGrant(at Place, g *pdu.Grant) {
	if g.Channel != 0 && g.Channel != numbering.AbsoluteChannel {
		c.grant(at, g, c.locate(g.Channel))
	}
}

func (c *Carrier) hearFrequencies(e *PDU, q *pdu.Frequencies) {
	var where location
	if c.monitor.absolute && q.DownlinkHz != 0 {
		where = location{q.DownlinkHz, stated}
		c.learn(q.Channel, where)
	}
	if header, ok := e.Header.Body.(*pdu.Grant); ok && header.Channel == numbering.AbsoluteChannel {
		g := *header
		if q.Channel != 0 {
			g.Channel = q.Channel
		}
		c.grant(e.Where(), &g, where)
	}
}

func (c *Carrier) grant(at Place, g *pdu.Grant, where location) {
	m := c.monitor
	m.released = slices.DeleteFunc(m.released, func(r release) bool { return at.Time-r.at > staleTime })
	if g.LateEntry && slices.ContainsFunc(m.released, func(r release) bool { return r.dst == g.Dst }) {
		return
	}
	sameChannel := func(call *activeCall) bool {
		if call.Slot != g.Slot {
			return false
		}
		sameNumber := call.control == c && call.Channel == g.Channel && (g.Channel != numbering.AbsoluteChannel || call.includes(g.Parties))
		return sameNumber || where.certainty == stated && call.located != unlocated && sameCarrier(call.Freq, where.hz)
	}
	if i := slices.IndexFunc(m.calls, sameChannel); i >= 0 {
		m.calls[i].admit(g)
	}
	if !slices.ContainsFunc(m.calls, func(call *activeCall) bool { return sameChannel(call) && call.goesOn(at.Time, g) }) {
		granted := c.newGranted(at, g, where)
		m.endCalls(func(call *activeCall) bool { return sameChannel(call) && !granted.adopts(call) })
		m.place(granted)
	}
	call := m.calls[slices.IndexFunc(m.calls, func(call *activeCall) bool { return sameChannel(call) && call.control != nil })]
	call.Emergency = call.Emergency || g.Emergency
	if call.Heard {
		call.alive = max(call.alive, at.Time)
	} else {
		call.extend(at.Time)
	}
}

// goesOn reports whether a grant of the call's own channel repeats it, rather than starts another.
func (c *activeCall) goesOn(now time.Duration, g *pdu.Grant) bool {
	if c.control == nil || c.Data != (g.Kind&pdu.DataGrant != 0) || !c.includes(g.Parties) {
		return false
	}
	// Where the traffic is out of hearing, a grant is the only sign of a new caller to the group.
	newCaller := c.Group && !c.Heard && g.Src != c.Src && g.Src != 0 && c.Src != 0
	return g.LateEntry || now-c.alive < regrantGap && !newCaller
}

func (c *Carrier) newGranted(at Place, g *pdu.Grant, where location) *activeCall {
	call := &activeCall{control: c, located: where.certainty, Call: Call{
		Place: at, Parties: g.Parties, Channel: g.Channel, LateEntry: g.LateEntry,
		Broadcast: g.Kind&pdu.BroadcastGrant != 0, Data: g.Kind&pdu.DataGrant != 0,
	}}
	if call.Slot = g.Slot; where.certainty != unlocated {
		call.Freq = where.hz
	}
	return call
}

// adopts reports whether voice, which was heard before any grant, is this granted call.
func (c *activeCall) adopts(voice *activeCall) bool {
	return voice.control == nil && voice.carrier.fit(c, voice.Slot, voice.Parties, false) != unfit
}

// place starts a granted call, or hands its grant to the voice that was heard first.
func (m *Monitor) place(granted *activeCall) {
	index := slices.IndexFunc(m.calls, granted.adopts)
	if index < 0 {
		m.calls = append(m.calls, granted)
		return
	}
	call := m.calls[index]
	call.control, call.Channel, call.Slot = granted.control, granted.Channel, granted.Slot
	call.Broadcast = call.Broadcast || granted.Broadcast
	granted.teach(call.carrier)
}

// teach notes the carrier on which a granted call turned out to be.
func (c *activeCall) teach(traffic *Carrier) {
	if c.located == unlocated || !sameCarrier(c.Freq, traffic.status.Freq) {
		c.control.learn(c.Channel, location{traffic.status.Freq, inferred})
	}
}

// fit grades how well traffic matches a granted call.
type fit uint8

const (
	unfit fit = iota
	// byParties means that the parties and the slot match, but the frequency is not the expected one.
	byParties
	byFrequency
)

// fit grades traffic on a slot of this carrier.
func (c *Carrier) fit(call *activeCall, slot burst.Slot, parties pdu.Parties, data bool) fit {
	switch {
	case call.Data != data || !call.includes(parties) || !c.maySend(call, slot):
		return unfit
	case call.located != unlocated && sameCarrier(call.Freq, c.status.Freq):
		return byFrequency
	case !c.maySharePlace(call.control):
		return unfit
	case call.located == unlocated:
		return byParties
	// A plan can be wrong for a site, but not where it leads to a carrier that is on the air.
	case parties.Src == call.Src && (call.located == inferred || !c.monitor.knows(call.Freq)):
		return byParties
	default:
		return unfit
	}
}

// maySend allows for slots that the signal does not number. On another carrier, a mobile's own
// bursts are the uplink, which is not the channel that was granted.
func (c *Carrier) maySend(call *activeCall, slot burst.Slot) bool {
	return slot == call.Slot || slot == 0 && (c == call.control || c.status.Origin == burst.Base)
}

// maySharePlace tells sites apart, since a group's call may be up on several at once.
func (c *Carrier) maySharePlace(control *Carrier) bool {
	ours, theirs := &c.status, &control.status
	return !ours.SystemKnown || !theirs.SystemKnown || ours.System.LAI() == theirs.System.LAI()
}

func (m *Monitor) knows(freq int64) bool {
	return slices.ContainsFunc(m.carriers, func(c *Carrier) bool { return sameCarrier(c.status.Freq, freq) })
}

// join makes l's call the one that parties belong to, taking up a grant if need be. It reports
// whether there is one.
func (c *Carrier) join(l *lane, at Place, parties pdu.Parties, data bool) bool {
	if l.call != nil && l.call.Data == data && l.call.includes(parties) {
		return true
	}
	var call *activeCall
	best := unfit
	for _, waiting := range c.monitor.calls {
		if waiting.lane != nil {
			continue
		}
		if grade := c.fit(waiting, at.Slot, parties, data); grade > best {
			call, best = waiting, grade
		}
	}
	if call == nil {
		return false
	}
	if l.call != nil {
		c.monitor.end(l.call)
	}
	call.teach(c)
	l.call, call.lane, call.carrier, call.Freq, call.located, call.Heard = call, l, c, at.Freq, stated, true
	return true
}

func (c *Carrier) hearClear(l *lane, e *PDU, order *pdu.Clear) {
	m := c.monitor
	everybody := order.Dst == c.status.Profile.Gateway("ALLMSI")
	m.endCalls(func(call *activeCall) bool {
		// A clear to one member of a group call sends only that radio away.
		if call.Group && !order.Group && !everybody {
			return false
		}
		if call == l.call {
			l.endRun()
		} else if !c.clearsUnheard(call, e, order, everybody) {
			return false
		}
		if call.control != nil {
			call.extend(e.Time)
			m.released = append(m.released, release{call.Dst, e.Time})
		}
		return true
	})
}

// clearsUnheard reports whether a clear is for a call in which nobody has spoken. Just after the
// grant, a clear that names nobody may be left over from the channel's last call.
func (c *Carrier) clearsUnheard(call *activeCall, e *PDU, order *pdu.Clear, everybody bool) bool {
	if call.lane != nil {
		return false
	}
	grade := c.fit(call, e.Slot, call.Parties, call.Data)
	if everybody {
		return grade == byFrequency && e.Time-call.Time > staleTime
	}
	return grade != unfit && (order.Dst == call.Dst || !call.Group && order.Dst == call.Src)
}
