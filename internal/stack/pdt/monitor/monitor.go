// Package monitor turns the bursts of any number of carriers into sites, calls, messages and
// positions. Nothing that fails its check makes one.
package monitor

import (
	"slices"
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
	hear     Listener
	plan     func(channel uint16) (int64, bool)

	carriers []*Carrier
	calls    []*activeCall
	released []release
	recent   []heardMessage
}

// New returns a monitor that hands each event to emit.
func New(absoluteFrequencies bool, emit func(Event)) *Monitor {
	return &Monitor{emit: emit, absolute: absoluteFrequencies}
}

// Carrier returns the carrier on a frequency. The profile applies when it is new.
func (m *Monitor) Carrier(freq int64, p *profile.Profile) *Carrier {
	if i := slices.IndexFunc(m.carriers, func(c *Carrier) bool { return c.status.Freq == freq }); i >= 0 {
		return m.carriers[i]
	}
	c := &Carrier{monitor: m, status: Status{Freq: freq, Profile: p}, learnt: map[numbering.Channel]location{}}
	c.decoder = link.NewDecoder(p, c.handle)
	m.carriers = append(m.carriers, c)
	return c
}

// Advance ends the calls and packets that have gone quiet by now.
func (m *Monitor) Advance(now time.Duration) {
	for _, c := range m.carriers {
		c.decoder.Advance(now)
	}
	m.endCalls(func(call *activeCall) bool { return now > call.deadline() })
}

// Flush ends every call and packet, as the input has ended or jumped.
func (m *Monitor) Flush() {
	for _, c := range m.carriers {
		c.decoder.Flush()
	}
	m.endCalls(func(*activeCall) bool { return true })
	m.released, m.recent = nil, nil
	for _, c := range m.carriers {
		c.lanes = [2]lane{}
	}
}

// Calls appends the calls in progress to list, without their speech.
func (m *Monitor) Calls(list []Call) []Call {
	for _, call := range m.calls {
		list = append(list, call.Call)
		list[len(list)-1].Speech = nil
	}
	return list
}
