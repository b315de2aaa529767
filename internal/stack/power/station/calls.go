package station

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

const (
	// leadIn lets terminals reach the traffic carrier before data starts.
	leadIn = 2 * burst.FrameTime
	// regrantEvery is for a party that missed the grant.
	regrantEvery = 8 * burst.FrameTime
	never        = time.Duration(1<<63 - 1)
)

// call is a traffic channel's use (9.3.4 and 9.3.5), from its request to its clearing.
type call struct {
	pdu.Parties
	group bool
	// far faces the called party, or the only terminal. Near faces a caller whose data is relayed.
	far, near *link.End
	reader    link.Reader
	air       airReader
	heard     map[pdu.Address]bool

	checking, checked, toldToQueue bool
	failure                        pdu.Reason
	slots                          uint8
	opensAt, activeAt, grantAt     time.Duration
	// clearing counts the P_CLEARs that have been sent, from 1.
	clearing int
}

// subject is the address that names a call on its traffic channel.
func subject(p pdu.Parties) pdu.Address {
	if p.To.IsGateway() {
		return p.From
	}
	return p.To
}

func (c *call) involves(m *member) bool {
	return c.From == m.Address || !c.group && c.To == m.Address || c.group && (c.To == m.attached || c.To == pdu.Everybody)
}

func (c *call) busy() bool {
	return c.far.Busy() || c.near != nil && c.near.Busy() || c.reader.InPacket()
}

// callOf returns the call that has a terminal away from the control channel.
func (b *Base) callOf(m *member) *call {
	if i := slices.IndexFunc(b.calls, func(c *call) bool { return c.slots != 0 && c.involves(m) }); i >= 0 {
		return b.calls[i]
	}
	return nil
}

func (b *Base) suits(m *member) bool {
	return map[burst.Width]bool{burst.Narrow: m.widths.Has25, burst.Medium: m.widths.Has50, burst.Wide: m.widths.Has100}[b.Site.Width]
}

func (b *Base) newCall(p pdu.Parties, group bool) {
	c := &call{Parties: p, group: group, checked: group || p.To.IsGateway(), heard: map[pdu.Address]bool{}, opensAt: never}
	c.far = &link.End{Width: b.Site.Width, Counts: &b.Counts, Deliver: func(p *link.Packet, answer func(bool)) { answer(b.accept(p)) }}
	if !p.From.IsGateway() && !p.To.IsGateway() {
		// 8.4.3: a fragment is relayed once it is whole. Its acknowledgement waits for the far end's,
		// so the two terminals never want the uplink at once.
		c.near = &link.End{Width: b.Site.Width, Counts: &b.Counts, Deliver: func(p *link.Packet, answer func(bool)) {
			relayed := *p
			c.far.Send(&relayed, b.copies(group), answer)
		}}
	}
	b.calls = append(b.calls, c)
}

func (b *Base) copies(group bool) int {
	if group {
		return pdu.Copies(b.Site.Copies)
	}
	return 1
}

func (b *Base) ship(s *shipment) {
	i := slices.IndexFunc(b.calls, func(c *call) bool {
		return c.near == nil && subject(c.Parties) == s.To && c.group == s.Group && c.clearing == 0 && c.failure == 0
	})
	if i < 0 {
		i = len(b.calls)
		b.newCall(pdu.Parties{To: s.To, From: pdu.IPI}, s.Group)
	}
	s.sendOn(b.calls[i].far, b.copies(s.Group))
}

func (b *Base) requestCall(m *member, r *pdu.Request) {
	group, refuse := r.Service == pdu.MulticastData, func(reason pdu.Reason) { b.acknowledge(r.From, r.To, reason) }
	if c := b.callOf(m); c != nil {
		// It missed its grant, or has lost the channel and with it its place in the sequence.
		if c.grantAt = 0; c.heard[m.Address] {
			c.clearing = max(c.clearing, 1)
		}
		return
	}
	called, reason := b.reach(r.To)
	switch toTerminal := !group && !r.To.IsGateway(); {
	case slices.ContainsFunc(b.calls, func(c *call) bool { return c.Parties == r.Parties }):
		refuse(pdu.Queued)
	case toTerminal && called == nil:
		refuse(reason)
	case !b.suits(m) || toTerminal && !b.suits(called):
		refuse(pdu.NotSupported)
	default:
		b.newCall(r.Parties, group)
	}
}

// freeSlots returns those for a new call, or none unless there is one in each direction.
func (b *Base) freeSlots() (slots uint8) {
	var taken uint8
	for _, c := range b.calls {
		taken |= c.slots
	}
	count := map[bool]int{}
	for slot := range b.Site.Width.Slots() {
		if down := b.Site.Down(b.Site.Width, slot); taken&slotBit(slot) == 0 && count[down] < b.Site.Slots {
			count[down]++
			slots |= slotBit(slot)
		}
	}
	if count[true] == 0 || b.Site.TDD && count[false] == 0 {
		return 0
	}
	return slots
}

func (b *Base) advanceCalls() {
	waiting := slices.ContainsFunc(b.calls, func(c *call) bool { return c.slots == 0 })
	for _, c := range slices.Clone(b.calls) {
		switch {
		case c.failure != 0 || c.clearing > repeats:
			if c.failure != 0 && !c.From.IsGateway() {
				b.acknowledge(c.From, c.To, c.failure)
			}
			b.calls = slices.DeleteFunc(b.calls, func(other *call) bool { return other == c })
			c.far.Abandon()
		case c.slots == 0:
			b.setUp(c)
		case c.clearing == 0:
			wanted := waiting || slices.ContainsFunc(b.members, func(m *member) bool { return len(m.jobs) > 0 && c.involves(m) })
			missing := !c.From.IsGateway() && !c.heard[c.From] || !c.group && !c.To.IsGateway() && !c.heard[c.To]
			if c.busy() || c.opensAt > b.now {
				c.activeAt = b.now
			}
			if idle := b.now - c.activeAt; idle >= hangTime || wanted && idle >= 2*quietTime {
				c.clearing = 1
			} else if b.now >= c.grantAt && (missing || c.grantAt == 0) {
				b.grant(c)
			}
		}
	}
}

// setUp checks that the called terminal is there, and then waits for slots and for the parties to be free.
func (b *Base) setUp(c *call) {
	if !c.checked {
		if !c.checking {
			c.checking = true
			b.page(c)
		}
		return
	}
	if !slices.ContainsFunc(b.members, func(m *member) bool { return c.involves(m) && (m.question != nil || b.callOf(m) != nil) }) {
		c.slots = b.freeSlots()
	}
	if c.slots != 0 {
		b.grant(c)
	} else if !c.toldToQueue && !c.From.IsGateway() {
		c.toldToQueue = true
		b.acknowledge(c.From, c.To, pdu.Queued)
	}
}

func (b *Base) page(c *call) {
	fail := func(reason pdu.Reason) { c.failure = max(reason, pdu.NotSupported) }
	if b.order(c.To, func(m *member) {
		ask(b, m, signal{bursts: control(&pdu.Ahoy{Service: pdu.UnicastData, Parties: c.Parties})}, fail, func(a *pdu.Ack) {
			if c.checked = a.Reason.Good(); !c.checked {
				fail(a.Reason)
			}
		})
	}) != nil {
		fail(pdu.CalledNotRegistered)
	}
}

func (b *Base) grant(c *call) {
	g := &pdu.Grant{Group: c.group, Channel: b.Site.Traffic, Width: uint8(slices.Index(burst.Widths, b.Site.Width)), Slots: c.slots, Parties: c.Parties}
	c.grantAt = never
	b.outbox = append(b.outbox, &signal{bursts: slices.Repeat(control(g), repeats), sent: func() {
		c.grantAt, c.opensAt = b.now+regrantEvery, min(c.opensAt, b.now+leadIn)
	}})
}

func (b *Base) callIn(slot int) *call {
	if i := slices.IndexFunc(b.calls, func(c *call) bool { return c.slots&slotBit(slot) != 0 }); i >= 0 {
		return b.calls[i]
	}
	return nil
}

// trafficBusy is AT: which uplink slots are taken, as 5.5.1 orders them.
func (b *Base) trafficBusy(slot int) (at uint8) {
	s, ahead := &b.Site, []int{1, 2, 0}
	switch {
	case s.Width == burst.Narrow && s.TDD:
		ahead = []int{1}
	case s.Width == burst.Narrow:
		ahead = []int{0}
	case s.TDD:
		ahead = []int{2, 3, 1}
	}
	for _, step := range ahead {
		told := (slot + step) % s.Width.Slots()
		if at <<= 1; b.callIn(told) != nil || s.TDD && s.Down(s.Width, told) {
			at |= 1
		}
	}
	return at
}

// SendTraffic returns the traffic carrier's burst in a downlink slot.
func (b *Base) SendTraffic(now time.Duration, slot int) *burst.Burst {
	c, w := b.callIn(slot), b.Site.Width
	if b.now = now; c == nil {
		return b.finish(burst.New(w, burst.Idle, nil), b.Site.Traffic, slot, b.trafficBusy(slot), true)
	}
	var out *burst.Burst
	parties := pdu.Parties{To: subject(c.Parties), From: pdu.TSI}
	if c.clearing > 0 {
		c.clearing++
		out = link.Signal(w, &pdu.Clear{Channel: b.Site.Control, Group: c.group, Parties: parties})
	} else if now >= c.opensAt {
		if out = c.far.Next(now); out == nil && c.near != nil {
			out = c.near.Next(now)
		}
	}
	if out == nil {
		protect := &pdu.Protect{Channel: b.Site.Traffic, Kind: pdu.MayRequest, Group: c.group, Parties: parties}
		if c.far.Awaiting() {
			protect.Kind = pdu.MayTransmit
		}
		out = link.Signal(w, protect)
	}
	return b.finish(out, b.Site.Traffic, slot, b.trafficBusy(slot), false)
}

// HearTraffic takes an uplink slot of the traffic carrier. The burst is nil where none was decoded.
func (b *Base) HearTraffic(now time.Duration, slot int, in *burst.Burst) {
	c := b.callIn(slot)
	if b.now = now; c == nil {
		return
	}
	in = b.open(&c.air, b.Site.Traffic, slot, in)
	heard, ended := c.reader.Read(b.Site.Width, in)
	if c.reader.InPacket() || in != nil && in.Type == burst.Data {
		c.activeAt = now
		c.far.Defer(now)
	}
	for _, h := range heard {
		if m, ok := h.PDU.(*pdu.Maintain); ok && m.Kind == 0 && !c.busy() {
			c.clearing = max(c.clearing, 1)
		}
	}
	if ended == nil {
		return
	}
	if c.heard[ended.From], c.activeAt = true, now; c.near != nil && ended.From == c.From {
		c.near.Take(ended)
	} else if ended.From == subject(c.Parties) {
		c.far.Take(ended)
	}
}
