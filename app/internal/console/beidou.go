package console

import (
	"slices"
	"strings"
	"time"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/settings"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/beidou"
)

// Reporting is position reports that go by themselves.
type Reporting struct {
	To    post.Peer
	Every time.Duration
	// dueAt belongs to the goroutine that steps.
	dueAt time.Time
}

// ConfigureBeiDou applies its settings. A terminal on a port goes before a scenario's emulated one.
func (c *Console) ConfigureBeiDou(s settings.BeiDou) {
	c.beidou = s
	c.Satellite.SetLimits(satellite.Limits{Interval: time.Duration(s.Interval) * time.Second, Characters: s.Characters})
	rule := post.Fallback{Card: c.CardOf, After: s.Patience()}
	if s.NeverFallsBack() {
		rule = post.Fallback{}
	}
	c.Post.SetFallback(rule)
	var config *cable.TerminalConfig
	if s.Connected {
		config = &cable.TerminalConfig{Port: s.Port, Rate: s.Baud, Dialect: beidou.Dialect(strings.ToLower(s.Dialect))}
		if !slices.Contains(beidou.Dialects, config.Dialect) {
			config.Dialect = ""
		}
		config.Rate = knownRate(config.Rate)
	} else if c.sky != nil {
		config = &cable.TerminalConfig{Sky: c.sky}
	}
	c.Satellite.Attach(config)
}

func knownRate(rate int) int {
	if slices.Contains(beidou.Rates, rate) {
		return rate
	}
	return 0
}

// followSky gives each scenario a terminal of its own.
func (c *Console) followSky() {
	var s *scenario.Scenario
	if c.sky = nil; c.emulation != nil {
		s, c.sky = c.emulation.Scenario, cable.NewSky(cable.DrillCard)
	}
	if l := c.lesson(); l != nil {
		c.sky = l.Sky
	}
	c.cast.Store(s)
	c.ConfigureBeiDou(c.beidou)
}

// CardOf returns where BeiDou reaches a radio's peer, or zero. Only a drill's takes a scenario's card.
func (c *Console) CardOf(p post.Peer) beidou.Address {
	address := post.AddressOf(p.Address)
	if contact, _ := c.Book.Find(address, p.Group); contact.Card != 0 {
		return contact.Card
	}
	if s := c.cast.Load(); s != nil && p.Simulated && !p.Group {
		for _, u := range s.Users() {
			if u.Party.Address == address {
				return beidou.Address(u.Card)
			}
		}
	}
	return 0
}

// Report has the position sent every so often, starting now. With nil it stops.
func (c *Console) Report(r *Reporting) { c.reporting.Store(r) }

// Reporting returns nil while there is none.
func (c *Console) Reporting() *Reporting { return c.reporting.Load() }

// stepReports never queues a second behind one that waits.
func (c *Console) stepReports(now time.Time) {
	r := c.reporting.Load()
	if r == nil || now.Before(r.dueAt) {
		return
	}
	if r.dueAt = now.Add(r.Every); !c.Post.Waits(r.To, post.Position) {
		_ = c.Post.SendKind(r.To, post.Position, "") // the post's summary tells of a database that fails
	}
}

// SendSOS queues one, ahead of all else. Where that fails, the terminal is given it directly if it can take it.
func (c *Console) SendSOS(to post.Peer, note string) error {
	if c.Post.Waits(to, post.SOS) {
		return nil
	}
	err := c.Post.SendKind(to, post.SOS, note)
	if err != nil && c.Satellite.Takes(post.SOS) && c.Satellite.Carry(post.Piece{Peer: to, Kind: post.SOS}) != nil {
		return fault.New(err, "the SOS was given to the terminal once, but cannot be followed: %v", err)
	}
	return err
}

// CancelSOS takes one out of the queue, and tells its recipient wherever an SOS may have reached them.
func (c *Console) CancelSOS(sos post.Message) error {
	thread, err := c.Post.Thread(sos.Peer, post.MaxQueued)
	told := false
	for _, m := range thread {
		switch {
		case m.Sender != "":
		case m.Kind == post.CancelSOS && m.State != post.Failed:
			told = false
		case m.Kind == post.SOS:
			told = told || m.Gone > 0 || slices.Contains([]string{post.Sending, post.NoFeedback, post.Interrupted}, m.Reason)
		}
	}
	if err == nil {
		err = c.Post.Cancel(sos.ID)
	}
	if err != nil || !told {
		return err
	}
	return c.Post.SendKind(sos.Peer, post.CancelSOS, "")
}
