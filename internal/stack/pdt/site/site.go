// Package site is a base station. It runs the carriers, and leaves every decision to the exchange
// at the other end of its link.
package site

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Config describes a site.
type Config struct {
	LAI    uint16
	Colour uint8
	// Channels starts with the control channel, whose second slot carries traffic too.
	Channels     []numbering.Channel
	Neighbours   []pdu.AdjacentSite
	PowerDBm     float64
	PowerControl bool
	// AirKey is nil for a network without air-interface encryption.
	AirKey *security.Key
	// Trace, if set, is given each PDU that the site hears.
	Trace func(r *link.Received)
}

// Site is a station.
type Site struct {
	Config
	system   numbering.SystemCode
	air      *security.Air
	now      time.Duration
	on       bool
	position *content.Position

	carriers []*carrier
	control  controlChannel
	// central leads to the exchange, and local to a transportable site's own. Active is nil with neither.
	central, local, active *Link
	// epoch changes whenever the site has dropped its calls.
	epoch int
}

// New returns a site that is on the air, and has no exchange yet.
func New(config Config) *Site {
	s := &Site{Config: config, system: numbering.NewSystemCode(numbering.Large, config.LAI), air: security.NewAir(config.AirKey), on: true}
	for _, channel := range config.Channels {
		c := &carrier{site: s, channel: channel}
		c.decoder = link.NewDecoder(service.Profile, c.handle)
		s.carriers = append(s.carriers, c)
	}
	s.control = controlChannel{site: s, carrier: s.carriers[0]}
	return s
}

// SetPower switches the site on or off.
func (s *Site) SetPower(on bool) {
	if s.on == on {
		return
	}
	s.on = on
	s.restart(s.active)
	for _, c := range s.carriers {
		c.slots = [2]*Circuit{}
	}
	s.central.beatAt = s.now
}

// SetPosition gives a transportable site its own fix (YJ/T 43.1 6.4.1.29), or takes it away.
func (s *Site) SetPosition(position *content.Position) { s.position = position }

// restart drops every call, and takes orders from another link.
func (s *Site) restart(active *Link) {
	s.active = active
	s.epoch++
	s.control.flush()
	for _, c := range s.carriers {
		for _, circuit := range c.slots {
			if circuit != nil {
				circuit.clear()
			}
		}
	}
}

// Step is for the air.
func (s *Site) Step(now time.Duration, turn *station.Turn) {
	if s.now = now; !s.on {
		return
	}
	s.chooseLink()
	for _, c := range s.carriers {
		c.step(turn)
	}
}

func (s *Site) carrier(f station.Frequency) *carrier {
	return s.carriers[slices.Index(s.Channels, f.Channel)]
}

// Receive is for the air.
func (s *Site) Receive(r station.Reception) {
	if s.on && (r.Kind == burst.VoiceSync || r.Colour == s.Colour) {
		s.carrier(r.Frequency).receive(r)
	}
}

// Measured is for the air.
func (s *Site) Measured(f station.Frequency, levelDBm float64) { s.carrier(f).measure(levelDBm) }

// Use is what a slot is given to.
type Use uint8

// The uses of a slot.
const (
	Free Use = iota
	Control
	Traffic
	Clearing
	Jammed
	Blocked
	Off
)

// SlotState is one slot of one carrier.
type SlotState struct {
	Channel numbering.Channel
	Slot    burst.Slot
	Use     Use
	// Call is set for Traffic. Its source is the last talker.
	Call    pdu.Voice
	Talking bool
}

// State is what a site shows of itself.
type State struct {
	On bool
	// Networked means that the exchange is in charge, and Alone that the site's own is.
	Networked, Alone bool
	Slots            []SlotState
}

// State returns the site's state.
func (s *Site) State() State {
	state := State{On: s.on, Networked: s.on && s.active == s.central, Alone: s.on && s.active != nil && s.active == s.local}
	for _, c := range s.carriers {
		for i, circuit := range c.slots {
			slot := SlotState{Channel: c.channel, Slot: burst.Slot(i + 1), Use: c.use(i)}
			if slot.Use == Traffic {
				slot.Call, slot.Talking = circuit.voice, circuit.repeater != nil
			}
			state.Slots = append(state.Slots, slot)
		}
	}
	return state
}

// ControlChannel returns the channel whose first slot is that now.
func (s *Site) ControlChannel() numbering.Channel { return s.control.carrier.channel }
