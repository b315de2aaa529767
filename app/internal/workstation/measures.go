package workstation

import (
	"time"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/modem"
)

// Measures sums what bursts showed of a carrier.
type Measures struct {
	bursts, errors, compared              float64
	errorHz, deviationHz, power, distorts float64
	polarity                              float64
}

// add takes a burst, after shrinking all that came before by keep.
func (m *Measures) add(b *modem.Burst, errorHz, keep float64) {
	*m = Measures{
		m.bursts*keep + 1, m.errors*keep + float64(b.Errors), m.compared*keep + float64(b.Compared),
		m.errorHz*keep + errorHz, m.deviationHz*keep + float64(b.DeviationHz), m.power*keep + float64(b.Power),
		m.distorts*keep + float64(b.Distortion), m.polarity*keep + float64(b.Polarity),
	}
}

func (m Measures) plus(o Measures) Measures {
	return Measures{
		m.bursts + o.bursts, m.errors + o.errors, m.compared + o.compared, m.errorHz + o.errorHz,
		m.deviationHz + o.deviationHz, m.power + o.power, m.distorts + o.distorts, m.polarity + o.polarity,
	}
}

// Empty reports that no burst was measured, so that there are no means.
func (m Measures) Empty() bool { return m.bursts == 0 }

// ErrorHz is the carrier's distance from its channel.
func (m Measures) ErrorHz() float64 { return m.errorHz / m.bursts }

// DeviationHz is that of the outer symbols.
func (m Measures) DeviationHz() float64 { return m.deviationHz / m.bursts }

// LevelDBFS is the power in the channel.
func (m Measures) LevelDBFS() float64 { return dsp.Decibels(m.power / m.bursts) }

// FSKError is the RMS distance from the nearest symbols, as a share of the outer deviation.
func (m Measures) FSKError() float64 { return m.distorts / m.bursts }

// BER counts the bits that syncs and error correction showed to be wrong.
func (m Measures) BER() float64 { return m.errors / max(m.compared, 1) }

// Inverted reports swapped I and Q, or audio that is upside down.
func (m Measures) Inverted() bool { return m.polarity < 0 }

// History is a carrier's measures over time. Its steps double to keep it within maxHistory.
type History struct {
	Step time.Duration
	// Steps starts at time zero.
	Steps []Measures
}

const (
	firstHistoryStep = 120 * time.Millisecond
	maxHistory       = 256
)

func (h *History) add(b *modem.Burst, errorHz float64) {
	h.Step = max(h.Step, firstHistoryStep)
	for b.Time >= maxHistory*h.Step {
		for i, m := range h.Steps {
			if i%2 == 1 {
				m = m.plus(h.Steps[i/2])
			}
			h.Steps[i/2] = m
		}
		h.Step, h.Steps = 2*h.Step, h.Steps[:(len(h.Steps)+1)/2]
	}
	index := int(max(b.Time, 0) / h.Step)
	for len(h.Steps) <= index {
		h.Steps = append(h.Steps, Measures{})
	}
	h.Steps[index].add(b, errorHz, 1)
}
