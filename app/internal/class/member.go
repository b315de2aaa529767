package class

import (
	"context"
	"encoding/json"
	"slices"

	"golang.org/x/time/rate"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/mobile"
)

// A laptop sends a few notes a second. After a stall, those of a few seconds come at once.
const notesPerSecond, notesAtOnce = 20, 200

// member is a laptop that is connected.
type member struct {
	conn   *wire.Conn
	seat   *seat
	remote *sim.Remote
	turns
	// told is what the laptop last had of each kind of note.
	told struct {
		tasks *Tasks
		names map[string]string
		fate  *sim.Fate
		peer  int
	}
}

// isSeated is false for a connection that was refused, has ended or has been replaced.
func (m *member) isSeated() bool { return m.seat != nil && m.seat.member == m }

// outlive closes a connection with the host. What it returns closes it at once, and waits for that.
func (h *Host) outlive(c *wire.Conn) (finish func()) {
	stop := context.AfterFunc(h.ctx, c.Close)
	return func() {
		stop()
		c.Close()
		<-c.Done()
	}
}

// serveLaptop reads a laptop's connection until it ends.
func (h *Host) serveLaptop(c *wire.Conn, g *wire.Greeting) {
	var first note
	if c.Limit = maxLaptopNote; c.ReadNote(&first) != nil || first.Hello == nil {
		return
	}
	m := &member{conn: c}
	if h.act(func() { h.admit(m, g, first.Hello) }); h.ctx.Err() != nil {
		return
	}
	c.Patience = silenceTime
	parting := h.readLaptop(m)
	h.act(func() { h.part(m, parting) })
}

// readLaptop checks all that it can away from the stepping goroutine, which a flood must not reach.
func (h *Host) readLaptop(m *member) Parting {
	notes, last := rate.NewLimiter(notesPerSecond, notesAtOnce), int64(-1)
	for {
		kind, body, err := m.conn.Read()
		if err != nil {
			return partingFor(err)
		}
		var n note
		switch slot, uplink, err := wire.DecodeTurn(body); {
		case kind == wire.Turn && err == nil && (slot <= last || slot > m.invited.Load()):
			return Flooding
		case kind == wire.Turn && err == nil:
			last = slot
			h.later(func() { h.takeTurn(m, slot, uplink) })
		case kind != wire.Note || wire.DecodeNote(body, &n) != nil:
			return Garbled
		case !notes.Allow():
			return Flooding
		case n.Goodbye == Roamed:
			return Roamed
		case n.Goodbye != "":
			return Left
		default:
			h.later(func() { h.hear(m, &n) })
		}
	}
}

func (h *Host) admit(m *member, g *wire.Greeting, hi *hello) {
	var refusal Parting
	if g.Role == wire.Visitor {
		m.seat, refusal = h.visitorSeat(g.Claim)
	} else {
		m.seat, refusal = h.claim(hi)
	}
	if refusal == "" && !m.seat.joins.Allow() {
		refusal = Flooding
	}
	if refusal != "" || h.pace.stopped {
		dismiss(m.conn, refusal)
		return
	}
	s := m.seat
	if s.member != nil {
		h.part(s.member, Replaced)
	}
	s.member, h.members = m, append(h.members, m)
	m.begin(h.slot)
	w := &welcome{Run: h.id, Briefing: h.scenario.Briefing(), Name: s.Name}
	h.with(func(run *sim.Sim) {
		m.remote = run.Remote(s.Address)
		if m.remote.Take(s.alias()); s.Radio != "" {
			w.Provision, _ = run.Provision(s.Radio) // a seat has a radio
			w.Provision.Spec.Alias = s.alias()
			run.Attend(s.Radio, true)
		}
	})
	m.conn.Tell(note{Welcome: w})
	h.notePresence(s, record.Joined)
	s.offerMailbox()
}

func (h *Host) visitorSeat(claim string) (*seat, Parting) {
	var v visit
	l := h.peering.link
	if json.Unmarshal([]byte(claim), &v) != nil || l == nil || v.Address.Area() != l.area {
		return nil, Restarting
	}
	if l.visitors[v.Address] == nil {
		number, _ := v.Address.Number(false)
		l.visitors[v.Address] = &seat{Trainee: record.Trainee{Seat: -1, Number: number, Name: v.Alias}, visit: v}
		l.visitors[v.Address].renewAllowances()
	}
	return l.visitors[v.Address], ""
}

// part ends a connection, if it has not ended already.
func (h *Host) part(m *member, why Parting) {
	if !m.isSeated() {
		return
	}
	s := m.seat
	dismiss(m.conn, why)
	s.member, h.members = nil, slices.DeleteFunc(slices.Clone(h.members), func(other *member) bool { return other == m })
	h.with(func(run *sim.Sim) {
		m.remote.Take("")
		run.Attend(s.Radio, false)
	})
	if s.parting = why; why != Restarting && why != ClassEnded {
		h.notePresence(s, why)
	}
	s.holdMailbox()
}

func (h *Host) dismissAll(why Parting) {
	h.dropLink(h.peering.link, Restarting)
	for _, m := range h.members {
		h.part(m, why)
	}
}

func (h *Host) hear(m *member, n *note) {
	switch {
	case !m.isSeated():
	case n.State != nil && slices.Contains(mobile.Activities(), n.State.Activity):
		h.with(func(*sim.Sim) { m.remote.Report(*n.State) })
	case n.Letter != nil:
		h.postFrom(m, n.Letter)
	case n.Collected != 0:
		h.collected(m.seat, n.Collected)
	case n.AskPass:
		h.givePass(m)
	default:
		h.part(m, Garbled)
	}
}
