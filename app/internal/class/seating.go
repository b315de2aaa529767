package class

import (
	"math"
	"os"

	"pdtdesk/app/internal/class/wire"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/station"
)

var errRoaming = fault.New(os.ErrClosed, "the radio is moving to the other network")

// seating is a guest's side of a lesson.
type seating struct {
	Lesson
	id    uint64
	radio *sim.Guest
	// told is the state that the host last had.
	told mobile.State
}

// sit keeps the radio as it is, unless the network has started again. It closes a connection that it refuses.
func (g *Guest) sit(c *wire.Conn, w *welcome) error {
	if g.pass == nil {
		g.home = w.Provision
	}
	if g.seating == nil || g.id != w.Run {
		radio, err := sim.NewGuest(w.Briefing, g.home, sim.Options{Seed: random64(), Emit: g.invitation.Tell, Overhear: g.invitation.Overhear})
		if err != nil {
			c.Close()
			return fault.New(wire.ErrGarbled, "the host's network cannot be used: %v", err)
		}
		if g.seating != nil {
			g.Emulation.End()
		}
		g.seating = &seating{id: w.Run, radio: radio, Lesson: Lesson{
			Emulation: workstation.Share(radio.Sim), Sky: newSky(&g.home.Spec.User, g.postOwn), Radio: radio.Sim.Scenario.Operator, Guest: true,
		}}
		g.change(func(a *Attendance) { a.Tasks, a.Names = &Tasks{}, nil })
	}
	g.told = mobile.State{}
	g.conn.Store(c)
	g.setReachable(true)
	g.change(func(a *Attendance) {
		a.Lesson, a.Number, a.Name, a.Trouble, a.Visiting, a.Peer = &g.seating.Lesson, g.home.Spec.Party.Number, w.Name, nil, g.pass != nil, 0
	})
	g.post.resend(c)
	return nil
}

// attend reads a connection until it ends.
func (g *Guest) attend(c *wire.Conn) error {
	for {
		kind, body, err := c.Read()
		if err != nil {
			return errLost
		}
		if kind == wire.Air {
			slot, arrivals, err := wire.DecodeAir(body)
			if err != nil {
				return err
			}
			if c.Send(wire.EncodeTurn(slot+sim.Lead, g.hearAir(slot, arrivals))); slot%tellEvery == 0 {
				g.report(c)
			}
			continue
		}
		var n note
		if err := wire.DecodeNote(body, &n); err != nil {
			return err
		} else if n.Goodbye != "" {
			return n.Goodbye.err()
		} else if n.Pass != nil {
			g.pass = n.Pass
			dismiss(c, Roamed)
			return errRoaming
		}
		g.hearNote(c, &n)
	}
}

func (g *Guest) hearAir(slot int64, arrivals []medium.Arrival) (u *sim.Uplink) {
	g.Emulation.With(func(*sim.Sim) {
		u = g.radio.Hear(slot, arrivals)
		g.Emulation.Broadcast(func() []station.Transmission { return g.radio.OnAir(arrivals) })
	})
	return u
}

// report tells the instructor what the radio's display shows.
func (g *Guest) report(c *wire.Conn) {
	var state mobile.State
	g.Emulation.With(func(*sim.Sim) { state = g.radio.Radio().State() })
	state.Plug, state.Position, state.BER, state.LevelDBm, state.Battery = nil, nil, mobile.Unmeasured, math.Round(state.LevelDBm), math.Round(state.Battery*100)/100
	if state != g.told {
		g.told = state
		c.Tell(note{State: &state})
	}
}

func (g *Guest) hearNote(c *wire.Conn, n *note) {
	if n.Fate != nil {
		g.Emulation.With(func(*sim.Sim) { g.radio.Suffer(*n.Fate) })
	}
	if n.Letter != nil {
		g.post.take(c, g.Sky, n.Letter)
	}
	if n.Receipt != nil {
		g.post.answer(n.Receipt)
	}
	g.change(func(a *Attendance) {
		if n.Tasks != nil {
			a.Tasks = n.Tasks
		}
		if n.Names != nil {
			a.Names = n.Names
		}
		if n.Peer != nil {
			a.Peer = *n.Peer
		}
	})
}
