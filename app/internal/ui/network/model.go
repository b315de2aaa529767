package network

import (
	"slices"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/numbering"
)

// model is what the panels share: one emulation, its latest state, and what the user has selected.
type model struct {
	desk      *desk.Desk
	emulation *workstation.Emulation
	state     *workstation.EmulationState
	names     *names
	// changed shows a new selection, or what an action has done, at once.
	changed func()

	// These are indexes into the scenario's lists, and the carrier into its site's channels.
	radioIndex, siteIndex, carrierIndex, relayIndex, consoleIndex int

	callKey int
}

func newModel(d *desk.Desk, e *workstation.Emulation) *model {
	return &model{desk: d, emulation: e, state: e.State(), names: &names{d.Cast(), d.Book}}
}

func element[T any](list []T, index int) *T {
	if index < 0 || index >= len(list) {
		return nil
	}
	return &list[index]
}

// radio, site, relay and call return the selected one, or nil where the network has none.
func (m *model) radio() *sim.RadioState { return element(m.state.Radios, m.radioIndex) }
func (m *model) site() *sim.SiteState   { return element(m.state.Sites, m.siteIndex) }
func (m *model) relay() *sim.RelayState { return element(m.state.Relays, m.relayIndex) }

// call stands in the oldest for a selected one that has ended.
func (m *model) call() *exchange.CallState {
	calls := m.state.Exchange.Calls
	return element(calls, max(slices.IndexFunc(calls, func(c exchange.CallState) bool { return keyOf(&c) == m.callKey }), 0))
}

// channel needs a site.
func (m *model) channel() numbering.Channel { return m.site().Channels[m.carrierIndex] }

// choose sets a part of the selection.
func (m *model) choose(part *int, value int) {
	*part = value
	m.changed()
}

func (m *model) chooseRadio(name string) {
	if radio, err := m.emulation.Scenario.Find(name, scenario.IsRadio); err == nil {
		m.choose(&m.radioIndex, radio.Index)
	}
}

// pointers lets a table list large values without copying them.
func pointers[T any](list []T) []*T {
	all := make([]*T, len(list))
	for i := range list {
		all[i] = &list[i]
	}
	return all
}

// indexes is the rows of a table that looks its values up in the state.
func indexes(count int) []int {
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}

func indexKey(index int) int64 { return int64(index) }
