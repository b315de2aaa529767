package workstation

import (
	"cmp"
	"math"
	"slices"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/monitor"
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

// Carrier is the state of one carrier.
type Carrier struct {
	monitor.Status
	// Total covers every burst, and Recent about the last two seconds' worth.
	Total, Recent Measures
	LastHeard     time.Duration
	// FromIQ is false where the input cannot show level, frequency error or deviation.
	FromIQ bool
}

// Bursts returns how many were received.
func (c *Carrier) Bursts() int { return int(c.Total.bursts) }

// Record returns the carrier's totals.
func (c *Carrier) Record() report.Record {
	keys := &report.CarrierKeys{BER: report.Round(c.Total.BER(), 6), Inverted: c.Total.Inverted(), Bursts: c.Bursts(), Profile: c.Profile.Name}
	if c.FromIQ {
		keys.FreqErrorHz, keys.DeviationHz = new(report.Round(c.Total.ErrorHz(), 0)), new(report.Round(c.Total.DeviationHz(), 0))
		keys.LevelDBFS = new(report.Round(c.Total.LevelDBFS(), 1))
	}
	return report.Record{Event: report.Carrier, Freq: c.Freq, Colour: new(c.Colour), CarrierKeys: keys}
}

type carrier struct {
	Carrier
	follower *monitor.Carrier
}

const (
	recentKeep = 1 - 1.0/64
	rasterHz   = 12_500
	// sameCarrierHz is the furthest that a burst may lie from its channel.
	sameCarrierHz = 5500
)

func (p *Pipeline) hear(b *modem.Burst, offsetHz float64) {
	hz := p.source.CentreHz + offsetHz
	index := slices.IndexFunc(p.carriers, func(c *carrier) bool { return math.Abs(hz-float64(c.Freq)) < sameCarrierHz })
	if index < 0 {
		freq := int64(math.Round(hz))
		if p.band != nil {
			freq = nearestChannel(p.source.CentreHz, offsetHz)
		}
		index = slices.IndexFunc(p.carriers, func(c *carrier) bool { return c.Freq == freq })
		if index < 0 {
			index = len(p.carriers)
			p.carriers = append(p.carriers, &carrier{
				Carrier:  Carrier{Status: monitor.Status{Freq: freq}, FromIQ: p.source.Kind == recording.IQ},
				follower: p.monitor.Carrier(freq, p.profileAt(offsetHz)),
			})
		}
	}
	c := p.carriers[index]
	c.Total.add(b, hz-float64(c.Freq), 1)
	c.Recent.add(b, hz-float64(c.Freq), recentKeep)
	c.LastHeard = b.Time
	c.follower.Receive(&b.Received)
}

// nearestChannel rounds to the 12.5 kHz raster. Outside the PDT band some channels lie half a step
// off it, so those win where they are much nearer, or where the recording was tuned to one.
func nearestChannel(centreHz, offsetHz float64) int64 {
	const halfStep = rasterHz / 2
	hz := centreHz + offsetHz
	whole := math.Round(hz/rasterHz) * rasterHz
	half := whole + math.Copysign(halfStep, hz-whole)
	switch {
	case hz >= 350e6 && hz <= 390e6:
		return int64(whole)
	case math.Mod(centreHz, halfStep) == 0 && math.Abs(offsetHz) < sameCarrierHz-500:
		return int64(centreHz)
	case hz > 446e6 && hz < 446.2e6, math.Abs(hz-half) < 2000:
		return int64(half)
	}
	return int64(whole)
}

// Carriers appends the carriers that have been heard, by frequency.
func (p *Pipeline) Carriers(list []Carrier) []Carrier {
	for _, c := range p.carriers {
		c.Status = c.follower.Status()
		list = append(list, c.Carrier)
	}
	slices.SortFunc(list, func(a, b Carrier) int { return cmp.Compare(a.Freq, b.Freq) })
	return list
}
