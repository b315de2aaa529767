// Package monitor turns the bursts of any number of carriers into sites, calls, messages and
// positions. Nothing that fails its check makes one.
package monitor

import (
	"time"

	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
)

// Monitor is a state machine: bursts and time in, events out.
type Monitor struct {
	emit func(Event)
	// absolute is false where carriers are known only by their offsets from an unknown centre.
	absolute bool

	carriers map[int64]*Carrier
	calls    []*activeCall
	released []release
	recent   []heardMessage
	// learned holds the frequencies that grants and broadcasts gave, or that calls revealed.
	learned map[siteChannel]int64
}

type siteChannel struct {
	control int64
	channel numbering.Channel
}

// New returns a monitor that hands each event to emit.
func New(absoluteFrequencies bool, emit func(Event)) *Monitor {
	return &Monitor{emit: emit, absolute: absoluteFrequencies, carriers: map[int64]*Carrier{}, learned: map[siteChannel]int64{}}
}

// Carrier returns the carrier on a frequency. The profile applies when it is new.
func (m *Monitor) Carrier(freq int64, p *profile.Profile) *Carrier {
	c := m.carriers[freq]
	if c == nil {
		c = &Carrier{monitor: m, status: Status{Freq: freq, Profile: p}}
		c.decoder = link.NewDecoder(p, c.handle)
		m.carriers[freq] = c
	}
	return c
}

// Advance ends the calls that have gone quiet by now.
func (m *Monitor) Advance(now time.Duration) {
	m.endCalls(func(call *activeCall) bool { return now > call.deadline() })
}

// Flush ends every call, as the input has ended or jumped.
func (m *Monitor) Flush() {
	m.endCalls(func(*activeCall) bool { return true })
	m.released, m.recent = nil, nil
	for _, c := range m.carriers {
		c.decoder, c.lanes = link.NewDecoder(c.status.Profile, c.handle), [2]lane{}
	}
}

// Calls appends the calls in progress to list.
func (m *Monitor) Calls(list []Call) []Call {
	for _, call := range m.calls {
		list = append(list, call.Call)
	}
	return list
}
