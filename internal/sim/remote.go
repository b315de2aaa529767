package sim

import (
	"errors"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/station"
)

// ErrElsewhere means that something belongs to another computer of a class.
var ErrElsewhere = errors.New("on another computer")

var errInstructors = fault.New(ErrElsewhere, "in a class, only the instructor can do that")

func inOtherHands(name string) error {
	return fault.New(ErrElsewhere, "the radio %s runs on another laptop, and only its holder can work it", name)
}

// Provision is all that a radio needs to run on another computer. It holds that radio's keys.
type Provision struct {
	Spec            scenario.Radio
	Home            dial.Home
	Plug            otap.Plug
	Selected        numbering.Address
	EmergencyDigits string
	// Key is nil in a network with no authentication.
	Key *security.Key
}

// Uplink is a burst from a radio that runs on another computer.
type Uplink struct {
	station.Frequency
	PowerDBm float64
	Burst    medium.Packed
}

// Remote is the antenna of such a radio. It belongs to the run's goroutine.
type Remote struct {
	Address numbering.Address

	sim  *Sim
	body *body
	guard
	next  *station.Transmission
	state mobile.State
	// powerCuts counts the flat batteries that the scenario or the instructor has dealt it.
	powerCuts int
}

func (s *Sim) addRemote(address numbering.Address, b *body) *Remote {
	r := &Remote{Address: address, sim: s, body: b}
	r.Take("")
	s.remotes = append(s.remotes, r)
	s.medium.Add(r, &b.antenna)
	return r
}

// Remote returns the antenna of a seat. Any other address is a visitor's, which is put beside the first seat.
func (s *Sim) Remote(address numbering.Address) *Remote {
	if i := slices.IndexFunc(s.remotes, func(r *Remote) bool { return r.Address == address }); i >= 0 {
		return s.remotes[i]
	}
	b := &body{fixed: true}
	s.place(b, s.remotes[0].body.at)
	return s.addRemote(address, b)
}

// Provision returns that of a seat.
func (s *Sim) Provision(name string) (*Provision, error) {
	r, err := s.radioNamed(name)
	if err != nil {
		return nil, err
	}
	p := s.provision(r.spec)
	if p.Spec = *r.spec; s.Scenario.Network.Authentication {
		p.Key = new(s.secret("radio", r.Address))
	}
	return p, nil
}

// Take starts the antenna afresh, for a radio that talks under an alias.
func (r *Remote) Take(alias string) {
	r.next = nil
	r.Report(mobile.State{Activity: mobile.Off})
	r.reset(r.Address, alias)
}

// Send puts a burst into the next slot. It fails for one that no radio of that address would send.
func (r *Remote) Send(u *Uplink) error {
	t, err := r.screen(r.sim, u)
	r.next = t
	return err
}

// Arrivals appends what reached the antenna in the last slot.
func (r *Remote) Arrivals(list []medium.Arrival) []medium.Arrival {
	return r.sim.medium.Arrivals(list, &r.body.antenna)
}

// Report takes the radio's word for its state. That is only shown, and decides nothing.
func (r *Remote) Report(state mobile.State) {
	r.state = state
	r.state.Plug = &otap.Plug{}
	for _, seat := range r.sim.radios {
		if seat.remote == r {
			seat.Selected = state.Selected
		}
	}
}

// State returns what the radio last reported.
func (r *Remote) State() mobile.State { return r.state }

// Fate is what the network's computer decides for a radio on another.
type Fate struct {
	// Position is nil with no fix.
	Position  *content.Position
	PowerCuts int
}

// Fate returns the radio's.
func (r *Remote) Fate() Fate {
	fate := Fate{PowerCuts: r.powerCuts}
	if r.body.fixed {
		fate.Position = new(r.sim.positionOf(r.body.at))
	}
	return fate
}

// Step is for the air.
func (r *Remote) Step(_ time.Duration, turn *station.Turn) {
	if r.next != nil {
		turn.Send, r.next = append(turn.Send, *r.next), nil
	}
}

// Receive is for the air. The radio's own computer does that.
func (*Remote) Receive(station.Reception) {}

// Measured is for the air.
func (*Remote) Measured(station.Frequency, float64) {}
