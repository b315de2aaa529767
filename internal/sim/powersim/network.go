// Package powersim runs a power data base station and its terminals in simulated time, with every
// burst modulated, passed through a channel and received.
package powersim

import (
	"math/rand/v2"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/powermodem"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/content"
	"pdtdesk/internal/stack/power/keys"
	"pdtdesk/internal/stack/power/pdu"
	"pdtdesk/internal/stack/power/profile"
	"pdtdesk/internal/stack/power/station"
)

const (
	// Tick is the shortest slot, and one Step.
	Tick = 15 * time.Millisecond
	// MaxTerminals keeps random access from choking as they all start.
	MaxTerminals = 32
	// FirstTerminal is the first of the terminals' addresses.
	FirstTerminal pdu.Address = 0x100001
	// Group is the one that all attach to.
	Group pdu.Address = 0x100F00
)

// Config is a network.
type Config struct {
	station.Site
	Profile   *profile.Profile
	Terminals int
	Seed      uint64
	// Program, which may be nil, changes a terminal's settings from those that the base station expects.
	Program func(index int, s *station.Settings)
}

// Default returns an FDD site that authenticates, and gives a call every slot.
func Default(w burst.Width) Config {
	return Config{Profile: profile.Default(), Terminals: 3, Seed: 1, Site: station.Site{
		Duplex: station.Duplex{DownSlots: 2}, Width: w, Control: 280, Traffic: 292, Colour: 1, System: 0x4007, Slots: w.Slots(),
		Security: pdu.EndToEnd, Window: 0b0111, Copies: 1, Start: time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC),
	}}
}

// Network is the stations and the air between them. All terminals have the same path to the base station.
type Network struct {
	Base      *station.Base
	Terminals []*station.Terminal
	Now       time.Duration

	Conditions powermodem.Conditions
	// Loss is the share of bursts that a deep fade takes, beside what the conditions do.
	Loss float64
	// Watch, which may be nil, is given each slot that is on the air. Its samples last only for the call.
	Watch func(*Slot)
	// Report, which may be nil, is given what the stations do and receive.
	Report func(Event)

	random           *rand.Rand
	control, traffic [2]*path
	files            map[[2]pdu.Address]*content.File
}

// New returns a network whose terminals have just been switched on.
func New(c Config) (*Network, error) {
	if c.Terminals < 1 || c.Terminals > MaxTerminals {
		return nil, fault.New(station.ErrRefused, "a simulated site has 1 to %d terminals, not %d", MaxTerminals, c.Terminals)
	}
	n := &Network{Conditions: powermodem.Conditions{SNR: 30, Echo: powermodem.NoEcho}, random: rand.New(rand.NewPCG(c.Seed, 0)), files: map[[2]pdu.Address]*content.File{}}
	var err error
	if n.Base, err = station.NewBase(c.Site, n.random, n.unwrap); err != nil {
		return nil, err
	}
	for i := range c.Terminals {
		id := station.Identity{Address: FirstTerminal + pdu.Address(i), Serial: n.random.Uint64() >> 17}
		for k := range len(keys.Key{}) {
			id.Secret[k] = byte(n.random.Uint32())
		}
		n.Base.Enrol(id, Group)
		s := station.Settings{
			Identity: id, Duplex: c.Duplex, Group: Group, Channels: []uint16{c.Control, c.Control + 4}, Colour: c.Colour, Widest: burst.Wide, Secure: true,
			Position: &pdu.Position{Lat: 30.5 + 0.013*float64(i), Lon: 114.3 + 0.021*float64(i), Fixed: true, Time: c.Start},
		}
		if c.Program != nil {
			c.Program(i, &s)
		}
		n.Terminals = append(n.Terminals, station.NewTerminal(s, n.random, n.unwrap))
	}
	for way := range 2 {
		n.control[way], n.traffic[way] = newPath(burst.Narrow, c.Profile, n.random.Uint64()), newPath(c.Width, c.Profile, n.random.Uint64())
	}
	return n, nil
}

// Measure has every receiver tell each burst's quality, or stop doing so.
func (n *Network) Measure(on bool) {
	for way := range 2 {
		n.control[way].receiver.Measure, n.traffic[way].receiver.Measure = on, on
	}
}

// Step runs one tick.
func (n *Network) Step() {
	n.carry(false, n.control, n.Base.Site.Control, n.Base.SendControl, n.Base.HearControl)
	n.carry(true, n.traffic, n.Base.Site.Traffic, n.Base.SendTraffic, n.Base.HearTraffic)
	if n.Now%burst.FrameTime == 0 {
		for _, t := range n.Terminals {
			if c := t.Tuned(); c != n.Base.Site.Control && c != n.Base.Site.Traffic {
				t.Hear(n.Now, 0, nil)
			}
		}
	}
	n.Now += Tick
}

// Until steps until something is so, for at most a time, and reports whether it came to be.
func (n *Network) Until(limit time.Duration, so func() bool) bool {
	for end := n.Now + limit; !so(); n.Step() {
		if n.Now >= end {
			return false
		}
	}
	return true
}

// InService reports whether every terminal has registered and has its keys.
func (n *Network) InService() bool {
	for _, t := range n.Terminals {
		if t.State() != station.InService {
			return false
		}
	}
	return true
}

// carry runs a carrier's slot, if one starts now. Both ends choose what to send before either hears.
func (n *Network) carry(traffic bool, paths [2]*path, channel uint16, send func(time.Duration, int) *burst.Burst, hear func(time.Duration, int, *burst.Burst)) {
	w, duplex := paths[0].width, n.Base.Site.Duplex
	if n.Now%w.SlotTime() != 0 {
		return
	}
	place := int(n.Now % burst.FrameTime / w.SlotTime())
	upSlot, isUp := duplex.Up(w, place)
	var tuned []*station.Terminal
	var down, up []*burst.Burst
	for _, t := range n.Terminals {
		if t.Tuned() != channel {
			continue
		}
		if tuned = append(tuned, t); isUp {
			if b := t.Transmit(n.Now, upSlot); b != nil {
				up = append(up, b)
			}
		}
	}
	if duplex.Down(w, place) {
		down = append(down, send(n.Now, place))
	}
	var got *burst.Burst
	if n.Watch != nil || len(tuned) > 0 && len(down) > 0 {
		got = n.pass(paths[0], Slot{Traffic: traffic, Channel: channel, Number: place, Sent: down})
	}
	for _, t := range tuned {
		if len(down) > 0 && t.Tuned() == channel {
			t.Hear(n.Now, place, got)
		}
	}
	if got = nil; len(up) > 0 {
		got = n.pass(paths[1], Slot{Traffic: traffic, Uplink: true, Channel: channel, Number: upSlot, Sent: up})
	}
	if isUp {
		hear(n.Now, upSlot, got)
	}
}
