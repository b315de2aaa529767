package cable

import (
	"strings"
	"sync/atomic"
	"time"

	"pdtdesk/app/internal/coverage"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/at/host"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Config says which radio to work.
type Config struct {
	Port string
	// Rate and Own are zero where they are not known.
	Rate int
	Own  numbering.Address
}

// Status is how the cable stands. It never changes.
type Status struct {
	host.Status
	Port string
	// Fault is why the port is not open.
	Fault error
}

// Trouble tells why there is no radio, or is nil while there is one or the first search goes on.
func (s *Status) Trouble() error {
	if s.Link == host.Searching && s.Sweeps > 0 {
		return fault.New(port.ErrPort, "no radio answers on %s at any baud rate; check that it is switched on, and its cable", s.Port)
	}
	return s.Fault
}

// Survey describes one of this radio.
func (s *Status) Survey() coverage.Survey {
	return coverage.Survey{Start: time.Now(), Source: strings.TrimSpace(s.Model + " " + s.Port), Unit: coverage.DBm, Simulated: s.Emulated}
}

// Reading is for a survey. The radio tells only a class of bit errors, so the rate is where that begins.
func (s *Status) Reading() coverage.Reading {
	r := coverage.Reading{Position: s.Position, Level: s.LevelDBm}
	if s.BERClass != nil {
		ber, _ := at.LeastBER(*s.BERClass)
		r.BER = &ber
	}
	return r
}

// OwnAddress reads the number that a user gives for a radio. It may be empty.
func OwnAddress(number string) (numbering.Address, error) {
	if strings.TrimSpace(number) == "" {
		return 0, nil
	}
	party, err := dial.ParseParty(service.Profile, dial.Home{}, number)
	if err == nil && party.Kind != dial.Individual {
		err = fault.New(dial.ErrUndialable, "%s is not a radio's number", number)
	}
	return party.Address, err
}

// Cable is a radio on a port. Any goroutine may call it. Closing it lets PTT go.
type Cable struct {
	Config
	wire
	radio  *host.Radio
	status atomic.Pointer[Status]
}

// New returns one that waits for Start. Tell is given the radio's events, and may call only Status.
func New(config Config, tell func(station.Event)) *Cable {
	c := &Cable{Config: config}
	c.radio = host.New(host.Config{Rate: config.Rate, Own: config.Own, Log: c.keep, Emit: func(e station.Event) {
		c.publish()
		tell(e)
	}})
	c.prepare(config.Port, c.radio, func() { c.status.Store(&Status{c.radio.Status(), c.Port, c.fault}) }, func() {
		c.radio.Release()
		c.radio.TestBER(0, nil)
	})
	return c
}

// Status never waits.
func (c *Cable) Status() *Status { return c.status.Load() }

// With works the radio.
func (c *Cable) With(do func(*host.Radio)) { c.with(func() { do(c.radio) }) }
