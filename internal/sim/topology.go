package sim

import (
	"slices"
	"time"

	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/station"
)

// steadyTime is how long the relays' tree must stand before its shape is reported.
const steadyTime = 2 * time.Second

// topology watches the tree that the relays have built (YJ/T 43.1 6.4.1.38).
type topology struct {
	// parents holds each relay's, or -1 for one that is off.
	parents   []int
	changedAt time.Duration
	told      bool
}

func (s *Sim) watchTopology() {
	if len(s.relays) == 0 {
		return
	}
	t, parents := &s.topology, make([]int, len(s.relays))
	for i, n := range s.relays {
		if state := n.State(); state.On {
			parents[i] = state.Parent
		} else {
			parents[i] = -1
		}
	}
	if !slices.Equal(parents, t.parents) {
		*t = topology{parents: parents, changedAt: s.now}
	}
	// A relay takes a while to miss its parent.
	orphaned := slices.ContainsFunc(parents, func(parent int) bool { return parent >= 0 && parents[parent] < 0 })
	if !t.told && !orphaned && s.now-t.changedAt > steadyTime {
		shape, nodes := t.shape()
		t.told = true
		s.reporter(scenario.TheNetwork)(station.Event{Kind: station.Topology, Text: shape, Value: nodes})
	}
}

func (t *topology) shape() (shape string, nodes int) {
	links, roots := make([]int, len(t.parents)), 0
	for i, parent := range t.parents {
		switch {
		case parent < 0:
			continue
		case parent == i:
			roots++
		default:
			links[i], links[parent] = links[i]+1, links[parent]+1
		}
		nodes++
	}
	switch most := slices.Max(links); {
	case roots > 1:
		return "split", nodes
	case nodes < 2:
		return "single", nodes
	case most <= 2:
		return "chain", nodes
	case most == nodes-1:
		return "star", nodes
	default:
		return "tree", nodes
	}
}
