package sim

import (
	"time"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/relay"
	"pdtdesk/internal/stack/pdt/site"
)

// localCallIDs keeps the calls of each exchange apart.
const localCallIDs = 10_000_000

// State is a copy of all that a screen shows. Its lists are in the scenario's order.
type State struct {
	Time time.Duration
	// Step is the index of the step being taken, and Result is nil until the steps have ended or failed.
	Step          int
	Stopped, Held bool
	Result        *Result
	// Exchange is the network's, with the calls of any site that works alone added.
	Exchange exchange.State
	Sites    []SiteState
	Radios   []RadioState
	Relays   []RelayState
}

// SiteState is a site, with the faults that were injected.
type SiteState struct {
	*scenario.Site
	State  site.State
	At     medium.Point
	Cut    bool
	Jammed []numbering.Channel
}

// RadioState is a radio.
type RadioState struct {
	*scenario.Radio
	State mobile.State
	At    medium.Point
	// SiteName is that of its control channel.
	SiteName string
	// Account is nil for a radio that is not enrolled.
	Account *exchange.Account
}

// RelayState is an ad-hoc node.
type RelayState struct {
	*scenario.Relay
	State relay.State
	At    medium.Point
}

// State returns the run's state.
func (s *Sim) State() *State {
	state := &State{Time: s.now, Step: s.script.next, Stopped: s.script.stopped, Held: s.Held, Result: s.script.result, Exchange: s.exchanges[0].State()}
	for i, local := range s.exchanges[1:] {
		for _, call := range local.State().Calls {
			call.ID += (i + 1) * localCallIDs
			state.Exchange.Calls = append(state.Exchange.Calls, call)
		}
	}
	for _, b := range s.sites {
		one := SiteState{Site: b.spec, State: b.State(), At: b.at, Cut: b.cut}
		for _, j := range b.jammers {
			if j.Uplink {
				one.Jammed = append(one.Jammed, j.Channel)
			}
		}
		state.Sites = append(state.Sites, one)
	}
	for _, r := range s.radios {
		one := RadioState{Radio: r.spec, State: r.State(), At: r.at}
		if r.remote != nil {
			one.State = r.remote.State()
		}
		if account := s.exchanges[0].Directory.Accounts[r.Address]; account != nil {
			one.Account = new(*account)
		}
		one.SiteName = s.siteName(one.State.Site)
		state.Radios = append(state.Radios, one)
	}
	for _, n := range s.relays {
		state.Relays = append(state.Relays, RelayState{n.spec, n.State(), n.at})
	}
	return state
}
