package powersim

import (
	"time"

	"pdtdesk/internal/radio/powermodem"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/profile"
)

// fadeGain is a lost burst's amplitude: 60 dB down.
const fadeGain = 1e-3

// Slot is one slot of one direction of a carrier.
type Slot struct {
	At              time.Duration
	Width           burst.Width
	Channel         uint16
	Traffic, Uplink bool
	// Number counts from 0.
	Number int
	// Sent holds more than one burst in a collision, and none in a TDD carrier's uplink slot.
	Sent []*burst.Burst
	// IQ is what reached the receiver, and Heard what it found. Its Burst is nil where it decoded none.
	IQ    []complex64
	Heard powermodem.Reception
}

// path is one direction of a carrier.
type path struct {
	width       burst.Width
	transmitter *powermodem.Transmitter
	channel     *powermodem.Channel
	receiver    *powermodem.Receiver
	iq          []complex64
}

func newPath(w burst.Width, p *profile.Profile, seed uint64) *path {
	return &path{w, powermodem.NewTransmitter(w, p), powermodem.NewChannel(w, seed), powermodem.NewReceiver(w, p, powermodem.Rate(w)), make([]complex64, powermodem.SlotSamples(w))}
}

// pass takes a slot's bursts through the air, and returns the one that is decoded, if any.
func (n *Network) pass(p *path, s Slot) *burst.Burst {
	clear(p.iq)
	for _, b := range s.Sent {
		p.transmitter.Add(p.iq, b)
	}
	if n.random.Float64() < n.Loss {
		for i := range p.iq {
			p.iq[i] *= fadeGain
		}
	}
	p.channel.Apply(p.iq, n.Conditions)
	found := func(r powermodem.Reception) { s.Heard = r }
	p.receiver.Flush(n.Now, found)
	p.receiver.Push(p.iq, found)
	p.receiver.Flush(n.Now, found)
	if s.At, s.Width, s.IQ = n.Now, p.width, p.iq; n.Watch != nil {
		n.Watch(&s)
	}
	return s.Heard.Burst
}
