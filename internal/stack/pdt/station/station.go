// Package station is what every emulated radio station has in common: the slot timing, its side of
// the air, and the events that it reports.
package station

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
)

// Turnaround runs from the start of a burst to the first in which it can be answered. A burst is
// decoded during the slot after it, and the uplink runs one slot behind the downlink.
const Turnaround = 3 * burst.SlotTime

// SensitivityDBm is the level below which a station does not count on a signal.
const SensitivityDBm = -115

// Frequency is one direction of a channel. Direct mode and relays use downlink frequencies.
type Frequency struct {
	Channel numbering.Channel
	Uplink  bool
}

// Down returns a channel's downlink.
func Down(channel numbering.Channel) Frequency { return Frequency{channel, false} }

// Up returns a channel's uplink.
func Up(channel numbering.Channel) Frequency { return Frequency{channel, true} }

// Hz returns the frequency (YJ/T 43.1 7.2).
func (f Frequency) Hz() int64 {
	const duplexHz = 10_000_000
	hz, _ := numbering.EPDT.Downlink(f.Channel)
	if f.Uplink {
		return hz - duplexHz
	}
	return hz
}

// SlotAt returns the timeslot that is on the air at a time.
func (f Frequency) SlotAt(t time.Duration) burst.Slot {
	index := t / burst.SlotTime
	if f.Uplink {
		index++
	}
	return burst.Slot(index%2 + 1)
}

// Transmission is one burst on its way out.
type Transmission struct {
	Frequency
	Burst burst.Burst
	// CACH goes with a burst whose origin is a base station.
	CACH     burst.CACH
	PowerDBm float64
}

// Reception is a burst that arrived. Several stations may share it, so none may change it.
type Reception struct {
	*burst.Received
	Frequency
	LevelDBm float64
}

// Turn is what a station does in one slot.
type Turn struct {
	Send []Transmission
	// Listen decodes a frequency, and Measure only reads its level.
	Listen, Measure []Frequency
}

// Station is anything with an antenna. Stations learn of each other through these calls alone.
type Station interface {
	// Step is called at the start of each slot, with an empty turn to fill.
	Step(now time.Duration, turn *Turn)
	// Receive gives a burst of the slot before the one last stepped.
	Receive(Reception)
	Measured(f Frequency, levelDBm float64)
}
