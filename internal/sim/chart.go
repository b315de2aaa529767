package sim

import (
	"slices"
	"sort"
	"time"

	"pdtdesk/internal/latest"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/stack/coding/fec"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	maxCharts, maxRows = 200, 400
	// lookBack reaches the tries that a request took, and afterTime the PDUs that follow the exchange's last word.
	lookBack, afterTime = 4 * time.Second, 1500 * time.Millisecond
)

// Chart is the message sequence of one call or registration.
type Chart struct {
	ID int
	// Start is the exchange's first event, Registering or Requested. End is its last, or nil so far.
	Start, End *Event
	Rows       []*Row

	slots []slotID
}

// Row is a PDU from one station to another, or else an event of the exchange.
type Row struct {
	Time time.Duration
	// From and To are names. To is a group's, for a PDU to all its members.
	From, To string
	// PDU is nil for an event, and Event for a PDU. Neither changes.
	PDU   *link.Received
	Event *Event
	// Uplink is set for a radio's PDU, and Lost where no site decoded it.
	Uplink, Lost bool
	// Count is above 1 for a PDU that was sent again and again.
	Count int

	slot    slotID
	parties pdu.Parties
}

type slotID struct {
	channel numbering.Channel
	slot    burst.Slot
}

type tapID struct {
	from *medium.Antenna
	station.Frequency
}

// charts decodes all that sites and their radios send, and files it.
type charts struct {
	sim      *Sim
	decoders map[tapID]*link.Decoder
	// recent waits for its reception to be known, and is then kept for lookBack. Filed counts those that have been.
	recent []*Row
	filed  int
	list   []*Chart
	lastID int
}

func newCharts(s *Sim) *charts { return &charts{sim: s, decoders: map[tapID]*link.Decoder{}} }

func (c *charts) tap() {
	now := c.sim.now
	for _, e := range c.sim.medium.Emissions() {
		if e.Burst.Kind != burst.Data || e.Burst.Type == burst.Idle || e.Burst.Origin > burst.Mobile {
			continue
		}
		// What was sent needs no correction.
		r := burst.Received{Burst: e.Burst, Time: now, Slot: e.SlotAt(now), Framing: sure, Content: sure}
		r.Lane = uint8(r.Slot - 1)
		c.decoder(tapID{e.From, e.Frequency}).Decode(&r)
	}
	for ; c.filed < len(c.recent) && now-c.recent[c.filed].Time >= burst.SlotTime; c.filed++ {
		for _, chart := range c.list {
			if chart.End == nil || c.recent[c.filed].Time < chart.End.Time+afterTime {
				chart.offer(c.recent[c.filed])
			}
		}
	}
	for len(c.recent) > 0 && now-c.recent[0].Time > lookBack {
		c.recent, c.filed = c.recent[1:], c.filed-1
	}
}

var sure = fec.Quality{Valid: true, Margin: 1000}

func (c *charts) decoder(id tapID) *link.Decoder {
	if known := c.decoders[id]; known != nil {
		return known
	}
	s := c.sim
	var name string
	var sender interface{ State() mobile.State }
	if i := slices.IndexFunc(s.remotes, func(r *Remote) bool { return &r.body.antenna == id.from }); i >= 0 {
		sender, name = s.remotes[i], s.Name(s.remotes[i].Address, false)
	} else if i := slices.IndexFunc(s.radios, func(r *radio) bool { return &r.antenna == id.from }); i >= 0 {
		sender, name = s.radios[i], s.radios[i].spec.Name
	} else {
		name = s.sites[slices.IndexFunc(s.sites, func(b *baseStation) bool { return &b.antenna == id.from })].spec.Name
	}
	c.decoders[id] = link.NewDecoder(service.Profile, func(r *link.Received) {
		parties, addressed := r.Parties()
		if !addressed {
			return
		}
		row := &Row{Time: r.Time, From: name, To: s.Name(parties.Dst, parties.Group), PDU: r, Count: 1, slot: slotID{id.Channel, r.Slot}, parties: parties}
		if sender != nil {
			row.To, row.Uplink, row.Lost = s.siteName(sender.State().Site), true, true
		}
		c.recent = append(c.recent, row)
	})
	return c.decoders[id]
}

// heard notes what a site has decoded.
func (c *charts) heard(site string, r *link.Received) {
	for _, row := range c.recent[c.filed:] {
		if row.Lost && row.Time == r.Time && slices.Equal(row.PDU.Bytes, r.Bytes) {
			row.To, row.Lost = site, false
		}
	}
}

// note takes every event, and keeps those of an exchange.
func (c *charts) note(e *Event) {
	if !slices.Contains(c.sim.exchangeNames, e.Who) || e.Kind == station.Call {
		return
	}
	if e.Kind == station.Registering || e.Kind == station.Requested {
		c.open(e)
	}
	for _, chart := range c.list {
		if chart.End != nil || chart.Start.Who != e.Who || chart.Start.Call != e.Call || e.Call == 0 && chart.Start.Src != e.Src {
			continue
		}
		chart.add(&Row{Time: e.Time, From: e.Who, To: e.Who, Event: e, Count: 1})
		if e.Kind == station.Registered || e.Kind == station.Refused || e.Kind == station.Ended {
			chart.End = e
		}
	}
}

func (c *charts) open(e *Event) {
	c.lastID++
	chart, from := &Chart{ID: c.lastID, Start: e}, time.Duration(0)
	for _, old := range c.list {
		if old.Start.Src != e.Src || (old.Start.Call == 0) != (e.Call == 0) {
			continue
		}
		// A registration that another has replaced never ends by itself.
		if old.End == nil && e.Call == 0 {
			old.End = e
		}
		if old.End != nil {
			from = old.End.Time
		}
	}
	for _, row := range c.recent {
		if _, asks := row.PDU.Body.(*pdu.Request); row.Time >= from && (len(chart.Rows) > 0 || asks && row.parties.Src == e.Src && row.parties.Dst == e.Dst || asks && e.Call == 0) {
			chart.offer(row)
		}
	}
	c.list = latest.Append(c.list, maxCharts, chart)
}

// offer adds a PDU, if it belongs to the chart.
func (c *Chart) offer(row *Row) {
	if c.Start.Call == 0 && !c.ofRegistration(row) || c.Start.Call != 0 && !c.ofCall(row) {
		return
	}
	for _, old := range slices.Backward(c.Rows) {
		switch {
		case old.PDU == row.PDU:
			return
		case old.PDU == nil || old.From != row.From || old.Lost != row.Lost:
			continue
		case slices.Equal(old.PDU.Bytes, row.PDU.Bytes) && (!row.Uplink || row.Time-old.Time <= burst.FrameTime):
			old.Count++
			return
		}
		// The grants of late entry and a traffic channel's PDUs take turns, and are each counted apart.
		if old.slot == row.slot {
			break
		}
	}
	c.add(new(*row))
}

func (c *Chart) add(row *Row) {
	if len(c.Rows) < maxRows {
		c.Rows = slices.Insert(c.Rows, sort.Search(len(c.Rows), func(i int) bool { return c.Rows[i].Time > row.Time }), row)
	}
}

func (c *Chart) ofRegistration(row *Row) bool {
	p, radio := row.parties, c.Start.Src
	if request, ok := row.PDU.Body.(*pdu.Request); ok {
		return p.Src == radio && request.Service == pdu.Registration
	}
	return p.Src == radio && p.Dst == service.Auth || p.Dst == radio && (p.Src == service.Auth || p.Src == service.Registrar)
}

func (c *Chart) ofCall(row *Row) bool {
	if slices.Contains(c.slots, row.slot) {
		return true
	}
	p, call := row.parties, c.Start.Parties
	switch body := row.PDU.Body.(type) {
	case *pdu.Grant:
		ours := call.Group && p.Group && p.Dst == call.Dst || !call.Group && !p.Group && p.Src == call.Src
		if ours = ours && c.End == nil; ours && !slices.Contains(c.slots, slotID{body.Channel, body.Slot}) {
			c.slots = append(c.slots, slotID{body.Channel, body.Slot})
		}
		return ours
	case *pdu.Request:
		if !isCallService(body.Service) {
			return false
		}
	case *pdu.Ahoy:
		if !isCallService(body.Service) {
			return false
		}
	case *pdu.Ack:
		// A radio's acknowledgement does not say what it answers, so one after the end is another's.
		if row.PDU.Name == pdu.CAckD && !isCallService(pdu.Service(body.Info>>1)) || row.Uplink && c.End != nil && row.Time > c.End.Time {
			return false
		}
	case *pdu.UDTHeader:
		return p.Src == call.Src && p.Dst == call.Dst && service.IsGateway(p.Dst)
	default:
		return false
	}
	if call.Group {
		return p.Dst == call.Dst || p.Src == call.Dst
	}
	return !p.Group && (p.Src == call.Src || p.Dst == call.Src)
}

func isCallService(kind pdu.Service) bool {
	_, isCall := service.ReadSetup(kind, 0, pdu.Parties{})
	return isCall || kind == pdu.CallAnswer || kind == pdu.Cancel || kind == pdu.Supplementary
}

// Charts returns the last calls and registrations, the oldest first, without their rows.
func (s *Sim) Charts() (list []Chart) {
	if s.charts != nil {
		for _, chart := range s.charts.list {
			list = append(list, Chart{ID: chart.ID, Start: chart.Start, End: chart.End})
		}
	}
	return list
}

// Chart returns a copy of one of Charts, with its rows.
func (s *Sim) Chart(id int) (Chart, bool) {
	for i := 0; s.charts != nil && i < len(s.charts.list); i++ {
		if chart := s.charts.list[i]; chart.ID == id {
			copied := Chart{ID: id, Start: chart.Start, End: chart.End}
			for _, row := range chart.Rows {
				copied.Rows = append(copied.Rows, new(*row))
			}
			return copied, true
		}
	}
	return Chart{}, false
}
