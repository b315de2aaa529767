// Package sim runs a scenario: a whole network and its radios, on a simulated clock. The same seed
// gives the same run.
package sim

import (
	"cmp"
	"math/rand/v2"
	"time"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Options say how to run a scenario.
type Options struct {
	Seed uint64
	// Endless keeps the network up after the steps, and goes on past an expectation that fails.
	Endless bool
	// Charts keeps the message sequence of each call and registration.
	Charts bool
	// Emit may be nil.
	Emit func(*Event)
	// Held keeps the steps and the tasks back until Begin.
	Held bool
	// Marked is told how each task ends, and Overhear all speech that passes an exchange or reaches a guest. Both may be nil.
	Marked   func(radio string, task int, mark Mark)
	Overhear func(pdu.Voice, link.VoiceFrames)
}

// Event is a station's event, with the scenario's names. It never changes once emitted.
type Event struct {
	station.Event
	// Who reported it. From, To and SiteName are empty where the event has no such part.
	Who, From, To, SiteName string
}

type party struct {
	address numbering.Address
	group   bool
}

// Sim is a run. It belongs to one goroutine.
type Sim struct {
	Scenario *scenario.Scenario
	Options
	now    time.Duration
	random *rand.Rand
	medium *medium.Medium

	// exchanges starts with the network's, and goes on with those of transportable sites.
	exchanges     []*exchange.Exchange
	exchangeNames []string
	centre        *centre
	sites         []*baseStation
	radios        []*radio
	terminals     []*terminal
	relays        []*node
	remotes       []*Remote
	// channels are those of all the sites, in order.
	channels  []numbering.Channel
	names     map[party]string
	operators map[string]Operator

	timers   timers
	moving   []*body
	script   script
	drill    drill
	topology topology
	charts   *charts
	// guest is set where only one radio runs here.
	guest *Guest
}

// New builds a scenario's network.
func New(s *scenario.Scenario, options Options) *Sim {
	sim := &Sim{Scenario: s, Options: options, random: rand.New(rand.NewPCG(options.Seed, 0)), names: map[party]string{}, operators: map[string]Operator{}}
	if options.Charts {
		sim.charts = newCharts(sim)
	}
	sim.build()
	sim.script, sim.drill = script{sim: sim}, drill{sim: sim, byAddress: map[numbering.Address]*trainee{}}
	if s.Trainee != "" && s.Console == "" {
		sim.Attend(s.Trainee, true)
	}
	sim.startTraffic()
	return sim
}

// newRandom gives a station its own stream of numbers.
func (s *Sim) newRandom() *rand.Rand {
	return rand.New(rand.NewPCG(s.random.Uint64(), s.random.Uint64()))
}

// Now returns the start of the next slot.
func (s *Sim) Now() time.Duration { return s.now }

// Step runs one slot, and reports whether the run goes on.
func (s *Sim) Step() bool {
	if s.script.result != nil && !s.Endless {
		return false
	}
	s.timers.fire(s.now)
	if !s.Held {
		s.script.step()
		s.drill.step()
	}
	s.move()
	for _, x := range s.exchanges {
		x.Step(s.now)
	}
	s.medium.Step(s.now)
	s.watchTopology()
	if s.charts != nil {
		s.charts.tap()
	}
	s.now += burst.SlotTime
	return true
}

// Run steps to the end.
func (s *Sim) Run() Result {
	for s.Step() {
	}
	return *s.script.result
}

// Result returns the outcome, or nil while there is none yet.
func (s *Sim) Result() *Result { return s.script.result }

// Name returns what the scenario calls an address, or else its number.
func (s *Sim) Name(address numbering.Address, group bool) string {
	if address == 0 {
		return ""
	}
	return cmp.Or(s.names[party{address, group}], service.Profile.Label(address, group))
}

func (s *Sim) siteName(lai uint16) string {
	for _, b := range s.sites {
		if b.LAI == lai {
			return b.spec.Name
		}
	}
	return ""
}

// reporter returns the Emit of a station.
func (s *Sim) reporter(who string) func(station.Event) {
	return func(e station.Event) {
		e.Time = s.now
		event := &Event{Event: e, Who: who, From: s.Name(e.Src, false), To: s.Name(e.Dst, e.Group), SiteName: s.siteName(e.Site)}
		if s.script.note(event); s.charts != nil {
			s.charts.note(event)
		}
		s.drill.note(event)
		if operator := s.operators[who]; operator != nil {
			operator.Tell(event)
		}
		if s.Emit != nil {
			s.Emit(event)
		}
	}
}
