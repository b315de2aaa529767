package console

import (
	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/coverage"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/settings"
	"pdtdesk/internal/stack/pdt/content"
)

// Source is where a position comes from.
type Source int

// The sources, the most trusted first. An emulated one comes after them all.
const (
	FromReceiver Source = iota
	FromTerminal
	FromRadio
	Typed
)

// Fix is where the user is.
type Fix struct {
	satellite.Place
	Source    Source
	Simulated bool
}

// ConfigurePosition applies its settings, or none of them.
func (c *Console) ConfigurePosition(s settings.Position) (err error) {
	var typed *content.Position
	if s.Typed != "" {
		if typed, err = coverage.ParsePosition(s.Typed); err != nil {
			return err
		}
	}
	c.typed.Store(typed)
	config, old := cable.TerminalConfig{Port: s.Port, Rate: knownRate(s.Baud), Listening: true}, c.receiver.Load()
	if old != nil && old.TerminalConfig != config {
		c.receiver.Store(nil)
		old.Close()
	}
	if s.Port != "" && c.receiver.Load() == nil {
		next := cable.NewTerminal(config, nil)
		next.Start()
		c.receiver.Store(next)
	}
	return nil
}

// Receiver returns the status of the port that only gives positions, or nil for none.
func (c *Console) Receiver() *cable.TerminalStatus {
	if r := c.receiver.Load(); r != nil {
		return r.Status()
	}
	return nil
}

// Fix returns nil where there is none. Only a drill is given a position that is emulated.
func (c *Console) Fix(drill bool) *Fix {
	var all []Fix
	for source, status := range []*cable.TerminalStatus{FromReceiver: c.Receiver(), FromTerminal: c.Satellite.State().Terminal} {
		if status != nil && status.Fix != nil {
			all = append(all, Fix{satellite.Place{Position: *status.Fix.Position, Height: status.Fix.Height}, Source(source), status.Emulated})
		}
	}
	if position, simulated := c.Handset.Position(); position != nil {
		all = append(all, Fix{satellite.Place{Position: *position}, FromRadio, simulated})
	}
	if typed := c.typed.Load(); typed != nil {
		all = append(all, Fix{Place: satellite.Place{Position: *typed}, Source: Typed})
	}
	var emulated *Fix
	for i := range all {
		if !all[i].Simulated {
			return &all[i]
		} else if drill {
			emulated = &all[i]
		}
	}
	return emulated
}

func (c *Console) place(drill bool) *satellite.Place {
	if fix := c.Fix(drill); fix != nil {
		return &fix.Place
	}
	return nil
}

func (c *Console) position(drill bool) *content.Position {
	if fix := c.Fix(drill); fix != nil {
		return &fix.Position
	}
	return nil
}
