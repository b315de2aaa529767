package workstation

import (
	"math"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/profile"
)

// Carrier is the state of one carrier.
type Carrier struct {
	monitor.Status
	// Total covers every burst, and Recent about the last two seconds' worth.
	Total, Recent Measures
	History       History
	LastHeard     time.Duration
	// FromIQ is false where the input cannot show level, frequency error or deviation.
	FromIQ bool
	// TunerHz is the part of the frequency error that is the receiver's own, where TunerKnown is set.
	TunerHz    float64
	TunerKnown bool
	// Channel is the plan's entry, where Listed is set.
	Channel  plan.Channel
	Listed   bool
	Warnings []Warning
}

// Over returns the measures of a span.
func (c *Carrier) Over(span Span) Measures {
	if span == Lately {
		return c.Recent
	}
	return c.Total
}

// Bursts returns how many were received.
func (c *Carrier) Bursts() int { return int(c.Total.bursts) }

// SlotUse returns the share of the time that a slot, from 0, carried anything but idle bursts.
func (c *Carrier) SlotUse(slot int, elapsed time.Duration) float64 {
	return min(float64(c.Slots[slot].Busy)*burst.FrameTime.Seconds()/max(elapsed.Seconds(), 1e-3), 1)
}

// Record returns the carrier's totals.
func (c *Carrier) Record() report.Record {
	keys := &report.CarrierKeys{BER: report.Round(c.Total.BER(), 6), Inverted: c.Total.Inverted(), Bursts: c.Bursts(), Profile: c.Profile.Name}
	if c.FromIQ {
		keys.FreqErrorHz, keys.DeviationHz = new(report.Round(c.Total.ErrorHz(), 0)), new(report.Round(c.Total.DeviationHz(), 0))
		keys.LevelDBFS = new(report.Round(c.Total.LevelDBFS(), 1))
	}
	if c.TunerKnown {
		keys.TunerErrorHz = new(report.Round(c.TunerHz, 0))
	}
	for _, warning := range c.Warnings {
		keys.Warnings = append(keys.Warnings, string(warning.Kind))
	}
	return report.Record{Event: report.Carrier, Freq: c.Freq, Colour: new(c.Colour), CarrierKeys: keys}
}

type carrier struct {
	Carrier
	follower *monitor.Carrier
	// feed is the tuner that the carrier is taken from, where two overlap. It is nil without IQ.
	feed *feed
}

const (
	recentKeep = 1 - 1.0/64
	rasterHz   = plan.ChannelWidthHz
	// sameCarrierHz is the furthest that a burst may lie from its channel.
	sameCarrierHz = 5500
	// handoverTime is how long a carrier's tuner may miss it before another takes it over.
	handoverTime = 2 * time.Second
)

// hearOnly takes a burst of an input that has one carrier and cannot measure it.
func (p *Pipeline) hearOnly(b *modem.Burst) {
	p.carrierOn(int64(math.Round(p.source.CentreHz)), nil).hear(b, 0)
}

func (p *Pipeline) hearIQ(f *feed, h *band.Heard) {
	if !f.drift.settled {
		f.drift.held = append(f.drift.held, *h)
		return
	}
	h.Time += f.skew
	hz := f.centreHz + h.CarrierHz
	c := p.carrierNear(f, hz-f.drift.errorAt(hz))
	if c.feed != f && h.Time-c.LastHeard < handoverTime {
		return
	}
	c.feed = f
	c.hear(&h.Burst, hz-float64(c.Freq))
}

func (c *carrier) hear(b *modem.Burst, errorHz float64) {
	c.Total.add(b, errorHz, 1)
	c.Recent.add(b, errorHz, recentKeep)
	c.History.add(b, errorHz)
	c.LastHeard = b.Time
	c.follower.Receive(&b.Received)
}

func (p *Pipeline) carrierNear(f *feed, hz float64) *carrier {
	for _, c := range p.carriers {
		if math.Abs(hz-float64(c.Freq)) < sameCarrierHz {
			return c
		}
	}
	return p.carrierOn(p.nearestChannel(f.centreHz, hz), f)
}

func (p *Pipeline) carrierOn(freq int64, f *feed) *carrier {
	for _, c := range p.carriers {
		if c.Freq == freq {
			return c
		}
	}
	c := &carrier{feed: f, follower: p.monitor.Carrier(freq, p.profileAt(float64(freq)))}
	c.Freq, c.FromIQ = freq, f != nil
	if channel, ok := p.plan.At(freq); ok {
		c.Channel, c.Listed = channel, true
	}
	p.carriers = append(p.carriers, c)
	return c
}

// nearestChannel prefers a channel of the plan, and else rounds to the 12.5 kHz raster. Outside the
// PDT band some channels lie half a step off it, so those win where they are much nearer, or where
// the recording was tuned to one.
func (p *Pipeline) nearestChannel(centreHz, hz float64) int64 {
	const halfStep = rasterHz / 2
	for _, channel := range p.plan.Channels() {
		if math.Abs(hz-float64(channel.DownlinkHz)) < sameCarrierHz {
			return channel.DownlinkHz
		}
	}
	whole := math.Round(hz/rasterHz) * rasterHz
	half := whole + math.Copysign(halfStep, hz-whole)
	switch {
	case profile.InPDTBand(hz):
		return int64(whole)
	case math.Mod(centreHz, halfStep) == 0 && math.Abs(hz-centreHz) < sameCarrierHz-500:
		return int64(centreHz)
	case hz > 446e6 && hz < 446.2e6, math.Abs(hz-half) < 2000:
		return int64(half)
	}
	return int64(whole)
}
