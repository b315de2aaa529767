package sim

import (
	"io"
	"math"
	"slices"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	noisePower = 1e-4
	// Rates are multiples of rateStep, from minRate, with the channels in the middle 80% of the band.
	rateStep, minRate, usableShare = 48_000, 144_000, 0.8
)

// Downlink is a run as a monitor within reach of every site would sample it. It holds the sites and
// the radios in direct mode, but not the relays, which would repeat each call many times over.
// Where two use a channel, it holds the first in the scenario.
type Downlink struct {
	Rate, CentreHz float64
	// LeftOut lists the channels that do not fit the rate.
	LeftOut []numbering.Channel

	next         Slots
	carriers     []*downCarrier
	noise        *air.Noise
	slot, unread []complex64
}

type downCarrier struct {
	scenario.Transmitter
	modulator *modem.Modulator
	// quiet counts the slots since the last burst.
	quiet int
}

// Slots returns what is sent in the next slot, and whether there is one.
type Slots func() (sent []station.Transmission, more bool)

// OnAir appends what a monitor of the downlink would be given of the last slot.
func (s *Sim) OnAir(sent []station.Transmission) []station.Transmission {
	for _, e := range s.medium.Emissions() {
		if !e.Uplink && !slices.ContainsFunc(s.relays, func(n *node) bool { return &n.antenna == e.From }) {
			sent = append(sent, *e.Transmission)
		}
	}
	return sent
}

func (s *Sim) downlinkChannels() (channels []numbering.Channel) {
	add := func(channel numbering.Channel) {
		if channel != 0 && !slices.Contains(channels, channel) {
			channels = append(channels, channel)
		}
	}
	for _, spec := range s.Scenario.Sites {
		for _, channel := range spec.Channels {
			add(channel)
		}
	}
	for _, spec := range s.Scenario.Radios {
		add(spec.Direct)
	}
	for _, step := range s.Scenario.Steps {
		if step.Do == "direct" {
			add(step.Channel)
		}
	}
	if add(s.Scenario.Network.AccessChannel); len(channels) == 0 {
		add(numbering.EmergencyChannels()[0])
	}
	return channels
}

// fit returns a centre that is clear of some channels, and a rate that holds them.
func fit(channels []numbering.Channel) (centreHz, rate float64) {
	low, high := slices.Min(channels), slices.Max(channels)
	centre := (low + high) / 2
	for slices.Contains(channels, centre) {
		centre++
	}
	step := float64(numbering.EPDT.StepHz)
	width := 2 * step * (max(float64(centre)-float64(low), float64(high)-float64(centre)) + 1)
	return float64(station.Down(centre).Hz()), max(math.Ceil(width/usableShare/rateStep)*rateStep, minRate)
}

// NewDownlink returns the samples of a run, which reading them steps. The rate is at most maxRate.
func NewDownlink(s *Sim, maxRate float64) *Downlink {
	var sent []station.Transmission
	return DownlinkOf(s, maxRate, func() ([]station.Transmission, bool) {
		more := s.Step()
		sent = s.OnAir(sent[:0])
		return sent, more
	})
}

// DownlinkOf is NewDownlink for a run that something else steps.
func DownlinkOf(s *Sim, maxRate float64, next Slots) *Downlink {
	d := &Downlink{next: next, noise: air.NewNoise(s.Seed, noisePower)}
	var kept []numbering.Channel
	for _, channel := range s.downlinkChannels() {
		if _, rate := fit(append(slices.Clone(kept), channel)); rate <= maxRate {
			kept = append(kept, channel)
		} else {
			d.LeftOut = append(d.LeftOut, channel)
		}
	}
	d.CentreHz, d.Rate = fit(kept)
	for _, channel := range kept {
		c := &downCarrier{Transmitter: s.transmitter(channel), modulator: modem.NewModulator(&service.Profile.Syncs, int(d.Rate)/modem.SymbolRate)}
		c.modulator.Deviation, d.carriers = c.DeviationHz, append(d.carriers, c)
	}
	d.slot = make([]complex64, d.carriers[0].modulator.SlotSamples())
	return d
}

func (s *Sim) transmitter(channel numbering.Channel) scenario.Transmitter {
	for _, spec := range s.Scenario.Sites {
		if i := slices.IndexFunc(spec.Transmitters, func(t scenario.Transmitter) bool { return t.Channel == channel }); i >= 0 {
			return spec.Transmitters[i]
		}
	}
	t := scenario.CleanTransmitter()
	t.Channel = channel
	return t
}

// ReadIQ makes the next samples. It returns io.EOF at the end of the run.
func (d *Downlink) ReadIQ(iq []complex64) (int, error) {
	if len(d.unread) == 0 {
		sent, more := d.next()
		if !more {
			return 0, io.EOF
		}
		clear(d.slot)
		for _, c := range d.carriers {
			d.send(c, sent)
		}
		d.noise.Add(d.slot)
		d.unread = d.slot
	}
	n := copy(iq, d.unread)
	d.unread = d.unread[n:]
	return n, nil
}

func (d *Downlink) send(c *downCarrier, all []station.Transmission) {
	f := station.Down(c.Channel)
	var sent *station.Transmission
	if i := slices.IndexFunc(all, func(t station.Transmission) bool { return t.Frequency == f }); i >= 0 {
		sent, c.quiet = &all[i], -1
	}
	if c.quiet++; c.quiet <= 1 {
		amplitude := float32(math.Sqrt(noisePower / air.NoisePower(1, c.EbN0, d.Rate)))
		medium.Modulate(c.modulator, d.slot, sent, float64(f.Hz())-d.CentreHz+c.ErrorHz, amplitude)
	}
}
