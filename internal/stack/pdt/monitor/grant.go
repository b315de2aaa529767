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
	// staleGrantTime is how long a control channel may go on announcing a released call.
	staleGrantTime = time.Second
)

// release remembers a call that was just cleared.
type release struct {
	dst numbering.Address
	at  time.Duration
}

func (c *Carrier) hearGrant(at Place, g *pdu.Grant) {
	if g.Channel == 0 || g.Channel == numbering.AbsoluteChannel {
		return
	}
	freq, located := c.monitor.learned[siteChannel{c.status.Freq, g.Channel}]
	if !located && c.monitor.absolute {
		freq, located = c.status.Profile.Plan.Downlink(g.Channel)
	}
	c.grant(at, g, freq, located)
}

func (c *Carrier) hearFrequencies(e *PDU, q *pdu.Frequencies) {
	if c.monitor.absolute {
		c.monitor.learned[siteChannel{c.status.Freq, q.Channel}] = q.DownlinkHz
	}
	if header, ok := e.Header.Body.(*pdu.Grant); ok && header.Channel == numbering.AbsoluteChannel {
		g := *header
		if q.Channel != 0 {
			g.Channel = q.Channel
		}
		c.grant(e.Where(), &g, q.DownlinkHz, c.monitor.absolute)
	}
}

func (c *Carrier) grant(at Place, g *pdu.Grant, freq int64, located bool) {
	m := c.monitor
	m.released = slices.DeleteFunc(m.released, func(r release) bool { return at.Time-r.at > staleGrantTime })
	if g.LateEntry && slices.ContainsFunc(m.released, func(r release) bool { return r.dst == g.Dst }) {
		return
	}
	sameChannel := func(call *activeCall) bool {
		if located && (call.located || call.Heard) {
			return call.Freq == freq && call.Slot == g.Slot
		}
		return call.control == c && call.Channel == g.Channel && call.Slot == g.Slot
	}
	goesOn := func(call *activeCall) bool {
		return call.includes(g.Parties) && (g.LateEntry || at.Time-call.alive < regrantGap)
	}
	// Voice that was heard before its grant is the same call.
	for _, call := range m.calls {
		if call.control == nil && call.Slot == g.Slot && call.Dst == g.Dst && call.Group == g.Group && (!located || call.Freq == freq) {
			call.control, call.Channel, call.located = c, g.Channel, true
		}
	}
	m.endCalls(func(call *activeCall) bool { return sameChannel(call) && !goesOn(call) })
	index := slices.IndexFunc(m.calls, sameChannel)
	if index < 0 {
		index = len(m.calls)
		call := &activeCall{control: c, located: located, Call: Call{
			Place: at, Parties: g.Parties, Channel: g.Channel, LateEntry: g.LateEntry,
			Broadcast: g.Kind&pdu.BroadcastGrant != 0, Data: g.Kind&pdu.DataGrant != 0,
		}}
		if call.Slot = g.Slot; located {
			call.Freq = freq
		}
		m.calls = append(m.calls, call)
	}
	call := m.calls[index]
	call.Emergency = call.Emergency || g.Emergency
	if call.Heard {
		call.alive = max(call.alive, at.Time)
	} else {
		call.extend(at.Time)
	}
}

// join makes l's call the one that parties belong to, taking up a grant if need be. It reports
// whether there is one.
func (c *Carrier) join(l *lane, at Place, parties pdu.Parties, data bool) bool {
	if l.call != nil && l.call.Data == data && l.call.includes(parties) {
		return true
	}
	m := c.monitor
	index := slices.IndexFunc(m.calls, func(call *activeCall) bool {
		return call.control != nil && call.lane == nil && call.Data == data && call.includes(parties) && c.mayCarry(call, at.Slot)
	})
	if index < 0 {
		return false
	}
	call := m.calls[index]
	if l.call != nil {
		m.end(l.call)
	}
	if !call.located {
		m.learned[siteChannel{call.control.status.Freq, call.Channel}] = at.Freq
	}
	l.call, call.lane, call.Freq, call.located, call.Heard = call, l, at.Freq, true, true
	return true
}

// mayCarry reports whether a granted call can be the one on a slot of this carrier.
func (c *Carrier) mayCarry(call *activeCall, slot burst.Slot) bool {
	if slot != call.Slot {
		return false
	}
	if call.located {
		return call.Freq == c.status.Freq
	}
	// A group's call may be up on several sites at once.
	ours, theirs := &c.status, &call.control.status
	return !ours.SystemKnown || !theirs.SystemKnown || ours.System.LAI() == theirs.System.LAI()
}

func (c *Carrier) hearClear(l *lane, e *PDU, order *pdu.Clear) {
	m := c.monitor
	m.endCalls(func(call *activeCall) bool {
		here := call == l.call || call.lane == nil && c.mayCarry(call, e.Slot) && (call.located || call.Dst == order.Dst)
		// A clear to one member of a group call sends only that radio away.
		forAll := order.Group || !call.Group || order.Dst == c.status.Profile.Gateway("ALLMSI")
		if !here || !forAll {
			return false
		}
		if call == l.call {
			l.endRun()
		}
		if call.control != nil {
			call.extend(e.Time)
			m.released = append(m.released, release{call.Dst, e.Time})
		}
		return true
	})
}
