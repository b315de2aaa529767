package network

import (
	"cmp"
	"slices"

	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
)

// maxLanes is how many fit. Any more parties share the last.
const maxLanes = 7

// role orders the lanes from left to right.
type role int

const (
	asCaller role = iota
	asSite
	asExchange
	asGroup
	asOther
)

// lane is one station's line through a chart. That which several parties share has no name.
type lane struct {
	name string
	role role
}

// lanesOf returns a lane for each station in a chart.
func lanesOf(chart *sim.Chart, s *scenario.Scenario) []lane {
	var lanes []lane
	add := func(name string, role role) {
		if name != "" && !slices.ContainsFunc(lanes, func(l lane) bool { return l.name == name }) {
			lanes = append(lanes, lane{name, role})
		}
	}
	add(chart.Start.From, asCaller)
	for _, row := range chart.Rows {
		site, party := row.From, row.To
		if row.Uplink {
			site, party = party, site
		}
		switch {
		case row.PDU == nil && row.From == scenario.TheNetwork:
			add(row.From, asExchange)
		case row.PDU == nil:
			add(row.From, asSite)
		case slices.ContainsFunc(s.Groups, func(g scenario.Group) bool { return g.Name == party }):
			add(site, asSite)
			add(party, asGroup)
		default:
			add(site, asSite)
			add(party, asOther)
		}
	}
	slices.SortStableFunc(lanes, func(a, b lane) int { return cmp.Compare(a.role, b.role) })
	if len(lanes) > maxLanes {
		lanes = append(lanes[:maxLanes-1], lane{role: asOther})
	}
	return lanes
}

// laneOf returns the index of a station's lane, and whether the lane is its own.
func laneOf(lanes []lane, name string) (index int, own bool) {
	if i := slices.IndexFunc(lanes, func(l lane) bool { return l.name == name }); i >= 0 {
		return i, true
	}
	return len(lanes) - 1, false
}

func (l lane) title(n *names) string { return cmp.Or(n.Of(l.name), words.T("others")) }
