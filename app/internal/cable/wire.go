// Package cable puts radios and BeiDou terminals, real and emulated, on serial ports in real time.
package cable

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/radio/port"
)

const (
	stepEvery, retryEvery = 20 * time.Millisecond, 500 * time.Millisecond
	// partingTime is left for the last commands and their answers.
	partingTime = time.Second
	// linesKept is how much of the traffic a console can show, of the routine and of the rest.
	linesKept = 500
)

// machine is a protocol's end at the computer.
type machine interface {
	Plug()
	Unplug()
	Feed([]byte)
	Step(now time.Duration)
	Output() []byte
	Rate() int
	Idle() bool
}

// Line is a piece of the traffic.
type Line struct {
	ID   int64
	At   time.Time
	Text string
	// Sent is set for the computer's. Routine marks what keeps coming.
	Sent, Routine bool
}

// wire keeps a machine on a port, which it opens again whenever that has failed.
type wire struct {
	name    string
	open    func(rate int) (*port.Port, error)
	machine machine
	// publish follows each change, and part comes before the port is given up. Both are called under mu.
	publish, part func()

	start      time.Time
	quit, done chan struct{}

	mu    sync.Mutex
	port  *port.Port
	fault error
	// The polls are kept apart, so that they do not push the rest out.
	lines, polls []Line
	count        int64
}

func (w *wire) prepare(name string, m machine, publish, part func()) {
	w.name, w.machine, w.publish, w.part = name, m, publish, part
	w.open = func(rate int) (*port.Port, error) { return port.Open(name, rate) }
	w.start, w.quit, w.done = time.Now(), make(chan struct{}), make(chan struct{})
	publish()
}

// Start begins to look for what is on the port.
func (w *wire) Start() { go w.run() }

func (w *wire) keep(text string, sent, routine bool) {
	list := &w.lines
	if w.count++; routine {
		list = &w.polls
	}
	*list = latest.Append(*list, linesKept, Line{w.count, time.Now(), text, sent, routine})
}

// Traffic returns the lines after an ID, the oldest first.
func (w *wire) Traffic(after int64, polls bool) []Line {
	w.mu.Lock()
	defer w.mu.Unlock()
	lines := slices.Clone(w.lines)
	if polls {
		lines = append(lines, w.polls...)
		slices.SortFunc(lines, func(a, b Line) int { return cmp.Compare(a.ID, b.ID) })
	}
	return slices.DeleteFunc(lines, func(l Line) bool { return l.ID <= after })
}

// with changes the machine, and sends what that asks for at once.
func (w *wire) with(do func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	do()
	if w.machine.Step(time.Since(w.start)); w.port != nil {
		w.port.SetRate(w.machine.Rate())
		w.port.Send(w.machine.Output())
	}
	w.publish()
}

func (w *wire) run() {
	defer close(w.done)
	for {
		var rate int
		w.with(func() { rate = w.machine.Rate() })
		p, err := w.open(rate)
		w.with(func() {
			if w.port, w.fault = p, err; err == nil {
				w.machine.Plug()
			}
		})
		if err == nil {
			w.serve(p)
			w.with(func() {
				w.port, w.fault = nil, fault.New(port.ErrPort, "the cable on %s has been unplugged; it is taken up again when it is back", w.name)
				w.machine.Unplug()
			})
			p.Close()
		}
		select {
		case <-w.quit:
			return
		case <-time.After(retryEvery):
		}
	}
}

// serve returns when the port fails, or once the machine has been left at rest.
func (w *wire) serve(p *port.Port) {
	tick := time.NewTicker(stepEvery)
	defer tick.Stop()
	var parted <-chan time.Time
	for quit, idle := w.quit, false; !idle || parted == nil; {
		select {
		case data, open := <-p.Received:
			if !open {
				return
			}
			w.with(func() { w.machine.Feed(data) })
		case <-tick.C:
			w.with(func() { idle = w.machine.Idle() })
		case <-quit:
			quit, parted, idle = nil, time.After(partingTime), false
			w.with(w.part)
		case <-parted:
			return
		}
	}
}

// Close gives the port up. It must not be called from within a callback.
func (w *wire) Close() {
	close(w.quit)
	<-w.done
}
