package workstation

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"pdtdesk/internal/codeplug"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/mobile"
)

const (
	// Demo is the name of that source.
	Demo = scenario.Demo
	// ScenarioPrefix goes before the name of any other built-in scenario.
	ScenarioPrefix = "sim:"

	// maxEmulatedRate keeps the modulators and the receiver within real time.
	maxEmulatedRate = 1_200_000
	// EventsKept is how many of an emulation's latest events a screen can show.
	EventsKept = 1000
)

// ScenarioOf returns the scenario that a source's name stands for, if it does.
func ScenarioOf(name string) (string, bool) {
	if builtIn, ok := strings.CutPrefix(name, ScenarioPrefix); ok {
		return builtIn, true
	}
	return name, name == Demo || IsScenarioFile(name)
}

// IsScenarioFile reports whether a source's name is the path of a scenario.
func IsScenarioFile(name string) bool { return strings.EqualFold(filepath.Ext(name), ".toml") }

// Emulation is a scenario as a source: the receiver is given its downlink, and nothing else.
// Its methods may be called from any goroutine.
type Emulation struct {
	// Scenario never changes.
	Scenario *scenario.Scenario

	mu  sync.Mutex
	run *sim.Sim
	// broadcast is nil unless a class steps the run.
	broadcast *broadcast
	events    []*sim.Event
	// count is of all the events so far.
	count int64
}

func (s *Source) openEmulation(name string) error {
	sc, err := scenario.Load(name)
	if err != nil {
		return err
	}
	e := &Emulation{Scenario: sc}
	e.run = sim.New(sc, sim.Options{Seed: 1, Endless: s.Input.Endless, Charts: s.Input.Endless, Emit: e.keep})
	downlink := sim.NewDownlink(e.run, maxEmulatedRate)
	s.describeEmulation(e, downlink)
	s.addLossless(func(iq []complex64) (n int, err error) {
		e.With(func(*sim.Sim) { n, err = downlink.ReadIQ(iq) })
		return n, err
	})
	return nil
}

func (s *Source) openShared(e *Emulation) {
	downlink, stop := e.tuneIn()
	s.describeEmulation(e, downlink)
	s.addLossless(downlink.ReadIQ)
	s.tuneOut = stop
}

func (s *Source) describeEmulation(e *Emulation, downlink *sim.Downlink) {
	s.Emulation, s.Info = e, recording.Info{
		Name: s.Input.Name, Kind: recording.IQ, Format: "cf32", Rate: downlink.Rate, CentreHz: downlink.CentreHz, Length: -1, Simulated: true,
	}
}

func (e *Emulation) keep(event *sim.Event) {
	if event.Record == nil {
		e.events, e.count = latest.Append(e.events, EventsKept, event), e.count+1
	}
}

// EmulationState is an emulation at one moment.
type EmulationState struct {
	*sim.State
	// Events holds the latest, the oldest first, and Count how many there have been in all.
	Events []*sim.Event
	Count  int64
	Charts []sim.Chart
}

// State returns a copy of the emulation's state.
func (e *Emulation) State() *EmulationState {
	e.mu.Lock()
	defer e.mu.Unlock()
	return &EmulationState{e.run.State(), slices.Clone(e.events), e.count, e.run.Charts()}
}

// Chart returns one of the state's charts, with its rows.
func (e *Emulation) Chart(id int) (sim.Chart, bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.run.Chart(id)
}

// Do carries an action out. It fails only for a wrong step: what the network refuses is an event.
func (e *Emulation) Do(step scenario.Step) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.run.Do(step)
}

// StopScript skips the scenario's remaining steps, and leaves the network to the user.
func (e *Emulation) StopScript() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.run.StopScript()
}

// Radio is one of an emulation's, in an operator's hands.
type Radio struct {
	Spec *scenario.Radio

	emulation *Emulation
	mobile    *mobile.Mobile
}

// Operate hands a radio to an operator, whose methods must not call the emulation.
func (e *Emulation) Operate(name string, operator sim.Operator) (*Radio, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	m, spec, err := e.run.Operate(name, operator)
	if err != nil {
		return nil, err
	}
	return &Radio{spec, e, m}, nil
}

// With works the radio between two steps of the network.
func (r *Radio) With(do func(*mobile.Mobile)) {
	r.emulation.mu.Lock()
	defer r.emulation.mu.Unlock()
	do(r.mobile)
}

// State returns the radio's state.
func (r *Radio) State() (state mobile.State) {
	r.With(func(m *mobile.Mobile) { state = m.State() })
	return state
}

// Leave gives the radio back to the scenario, with its PTT released.
func (r *Radio) Leave() {
	_, _ = r.emulation.Operate(r.Spec.Name, nil) // the name was found before
}

// Campaign is programming over the air that an emulation carries out.
type Campaign struct {
	emulation *Emulation
	campaign  *exchange.Campaign
}

// Program starts to write or read some radios over the air.
func (e *Emulation) Program(p sim.Programming) (*Campaign, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	c, err := e.run.Program(p)
	if err != nil {
		return nil, err
	}
	return &Campaign{e, c}, nil
}

// Progress returns how each radio stands.
func (c *Campaign) Progress() []exchange.Progress {
	c.emulation.mu.Lock()
	defer c.emulation.mu.Unlock()
	return c.campaign.Progress()
}

// Cancel stops the work.
func (c *Campaign) Cancel() {
	c.emulation.mu.Lock()
	defer c.emulation.mu.Unlock()
	c.campaign.Cancel()
}

// ByCable writes a sheet to a radio, unless that is nil, and returns all that the radio then holds.
func (e *Emulation) ByCable(name string, sheet codeplug.Sheet) (codeplug.Settings, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if sheet != nil {
		if err := e.run.WriteByCable(name, sheet); err != nil {
			return codeplug.Settings{}, err
		}
	}
	return e.run.ReadByCable(name)
}
