// Package cable puts the two ends of GA/T 1366 clause 8 on serial ports, in real time.
package cable

import (
	"cmp"
	"slices"
	"strings"
	"sync"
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

const (
	stepEvery, retryEvery = 20 * time.Millisecond, 500 * time.Millisecond
	// partingTime is left for the commands that stop a radio sending.
	partingTime = time.Second
	// LinesKept is how much of the traffic a console can show, of the routine and of the rest.
	LinesKept = 500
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

// Line is a piece of the traffic.
type Line struct {
	ID int64
	At time.Time
	host.Traffic
}

// Cable is a radio on a port, which is opened again whenever it has failed. Any goroutine may call it.
type Cable struct {
	Config
	start      time.Time
	status     atomic.Pointer[Status]
	quit, done chan struct{}

	mu    sync.Mutex
	radio *host.Radio
	port  *port.Port
	fault error
	// The polls are kept apart, so that they do not push the rest out.
	lines, polls []Line
	count        int64
}

// Open starts to look for a radio. Tell is given its events, and may call only Status.
func Open(config Config, tell func(station.Event)) *Cable {
	c := New(config, tell)
	c.Start()
	return c
}

// New is Open in two steps, for a tell that needs the cable.
func New(config Config, tell func(station.Event)) *Cable {
	c := &Cable{Config: config, start: time.Now(), quit: make(chan struct{}), done: make(chan struct{})}
	c.radio = host.New(host.Config{Rate: config.Rate, Own: config.Own, Log: c.keep, Emit: func(e station.Event) {
		c.publish()
		tell(e)
	}})
	c.publish()
	return c
}

// Start follows New.
func (c *Cable) Start() { go c.run() }

func (c *Cable) publish() { c.status.Store(&Status{c.radio.Status(), c.Port, c.fault}) }

// Status never waits.
func (c *Cable) Status() *Status { return c.status.Load() }

func (c *Cable) keep(t host.Traffic) {
	list := &c.lines
	if c.count++; t.Routine {
		list = &c.polls
	}
	*list = append((*list)[max(len(*list)+1-LinesKept, 0):], Line{c.count, time.Now(), t})
}

// Traffic returns the lines after an ID, the oldest first.
func (c *Cable) Traffic(after int64, polls bool) []Line {
	c.mu.Lock()
	defer c.mu.Unlock()
	lines := slices.Clone(c.lines)
	if polls {
		lines = append(lines, c.polls...)
		slices.SortFunc(lines, func(a, b Line) int { return cmp.Compare(a.ID, b.ID) })
	}
	return slices.DeleteFunc(lines, func(l Line) bool { return l.ID <= after })
}

// With works the radio, and sends what that asks for at once.
func (c *Cable) With(do func(*host.Radio)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	do(c.radio)
	if c.radio.Step(time.Since(c.start)); c.port != nil {
		c.port.SetRate(c.radio.Status().Rate)
		c.port.Send(c.radio.Output())
	}
	c.publish()
}

func (c *Cable) run() {
	defer close(c.done)
	for {
		p, err := port.Open(c.Port, cmp.Or(c.Status().Rate, at.DefaultRate))
		c.With(func(r *host.Radio) {
			if c.port, c.fault = p, err; err == nil {
				r.Plug()
			}
		})
		if err == nil {
			c.serve(p)
			c.With(func(r *host.Radio) {
				c.port, c.fault = nil, fault.New(port.ErrPort, "the cable on %s has been unplugged; the radio is taken up again when it is back", c.Port)
				r.Unplug()
			})
			p.Close()
		}
		select {
		case <-c.quit:
			return
		case <-time.After(retryEvery):
		}
	}
}

// serve returns when the port fails, or once the radio has been left at rest.
func (c *Cable) serve(p *port.Port) {
	tick := time.NewTicker(stepEvery)
	defer tick.Stop()
	var parted <-chan time.Time
	for quit, idle := c.quit, false; !idle || parted == nil; {
		select {
		case data, open := <-p.Received:
			if !open {
				return
			}
			c.With(func(r *host.Radio) { r.Feed(data) })
		case <-tick.C:
			c.With(func(r *host.Radio) { idle = r.Idle() })
		case <-quit:
			quit, parted, idle = nil, time.After(partingTime), false
			c.With(func(r *host.Radio) {
				r.Release()
				r.TestBER(0, nil)
			})
		case <-parted:
			return
		}
	}
}

// Close lets PTT go, and gives the port up. It must not be called from within tell.
func (c *Cable) Close() {
	close(c.quit)
	<-c.done
}
