package cable

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/host"
	"pdtdesk/internal/stack/beidou/sky"
)

// TerminalConfig says which BeiDou terminal to work, or which receiver to listen to.
type TerminalConfig struct {
	Port string
	// Rate and Dialect are found where they are not given.
	Rate      int
	Dialect   beidou.Dialect
	Listening bool
	// Sky stands in place of a port.
	Sky *Sky
}

// TerminalStatus is how a terminal stands. It never changes.
type TerminalStatus struct {
	host.Status
	Port string
	// Fault is why the port is not open.
	Fault error
}

// Trouble tells why there is no terminal, or is nil while there is one or the first search goes on.
func (s *TerminalStatus) Trouble() error {
	if s.Link == host.Searching && s.Sweeps > 0 {
		return fault.New(port.ErrPort, "nothing that is understood comes from %s; check the power, the cable and the baud rate", s.Port)
	}
	return s.Fault
}

// Terminal is one on a port. Any goroutine may call it.
type Terminal struct {
	TerminalConfig
	wire
	terminal *host.Terminal
	status   atomic.Pointer[TerminalStatus]
}

// NewTerminal returns one that waits for Start. Hear may be nil, and may call only Status.
func NewTerminal(config TerminalConfig, hear func(beidou.Sentence)) *Terminal {
	t := &Terminal{TerminalConfig: config}
	t.terminal = host.New(host.Config{Rate: config.Rate, Dialect: config.Dialect, Listening: config.Listening, Log: t.keep, Hear: func(s beidou.Sentence) {
		if t.publish(); hear != nil {
			hear(s)
		}
	}})
	t.prepare(config.Port, t.terminal, func() {
		status := &TerminalStatus{t.terminal.Status(), t.Port, t.fault}
		status.Emulated = status.Emulated || config.Sky != nil
		t.status.Store(status)
	}, func() {})
	if config.Sky != nil {
		t.open = config.Sky.open
	}
	return t
}

// Status never waits.
func (t *Terminal) Status() *TerminalStatus { return t.status.Load() }

// With works the terminal.
func (t *Terminal) With(do func(*host.Terminal)) { t.with(func() { do(t.terminal) }) }

// DrillCard is quicker than a real one, so that a drill keeps moving.
var DrillCard = sky.Config{Interval: 10 * time.Second, Delay: 2 * time.Second}

// Sky is the emulated terminal in real time. Any goroutine may call it.
type Sky struct {
	mu  sync.Mutex
	sky *sky.Sky
}

// NewSky returns one whose clock starts now.
func NewSky(config sky.Config) *Sky {
	config.Start = time.Now()
	return &Sky{sky: sky.New(config)}
}

// With works it between two steps.
func (s *Sky) With(do func(*sky.Sky)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	do(s.sky)
}

// open joins it to the host within this program, until that closes its end.
func (s *Sky) open(int) (*port.Port, error) {
	near, far := port.Pipe()
	go func() {
		_ = s.Serve(context.Background(), far) // it ends with the other end
		far.Close()
	}()
	return near, nil
}

// Serve answers on a port, until ctx ends or the port fails.
func (s *Sky) Serve(ctx context.Context, p *port.Port) error {
	turn := func(data []byte) {
		s.With(func(terminal *sky.Sky) {
			terminal.Step(time.Since(terminal.Start))
			terminal.Feed(data)
			p.Send(terminal.Output())
		})
	}
	return answer(ctx, p, stepEvery, turn, func() { turn(nil) })
}
