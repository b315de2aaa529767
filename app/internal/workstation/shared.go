package workstation

import (
	"sync"
	"sync/atomic"

	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/station"
)

// queuedSlots is 2 s. A receiver that falls further behind misses slots, and holds nobody up.
const queuedSlots = 64

// broadcast takes the downlink of a network that a class steps to a receiver, if one listens.
type broadcast struct {
	slots atomic.Pointer[chan []station.Transmission]
	over  chan struct{}
	once  sync.Once
}

// Share returns the emulation of a run that its caller steps, inside With. It can be a source's input.
func Share(run *sim.Sim) *Emulation {
	e := &Emulation{Scenario: run.Scenario, run: run, broadcast: &broadcast{over: make(chan struct{})}}
	emit := run.Emit
	run.Emit = func(event *sim.Event) {
		if e.keep(event); emit != nil {
			emit(event)
		}
	}
	return e
}

// With works the run between two steps.
func (e *Emulation) With(do func(*sim.Sim)) {
	e.mu.Lock()
	defer e.mu.Unlock()
	do(e.run)
}

// Broadcast gives the receiver a slot. It calls sent only if there is one.
func (e *Emulation) Broadcast(sent func() []station.Transmission) {
	if slots := e.broadcast.slots.Load(); slots != nil && len(*slots) < queuedSlots {
		*slots <- sent()
	}
}

// End tells the receiver that there will be no more slots.
func (e *Emulation) End() { e.broadcast.once.Do(func() { close(e.broadcast.over) }) }

// tuneIn returns the downlink of a shared emulation, and what ends the reading of it.
func (e *Emulation) tuneIn() (downlink *sim.Downlink, stop func()) {
	b, slots, stopped := e.broadcast, make(chan []station.Transmission, queuedSlots), make(chan struct{})
	e.With(func(run *sim.Sim) {
		downlink = sim.DownlinkOf(run, maxEmulatedRate, func() ([]station.Transmission, bool) {
			select {
			case sent := <-slots:
				return sent, true
			case <-b.over:
			case <-stopped:
			}
			return nil, false
		})
	})
	b.slots.Store(&slots)
	return downlink, sync.OnceFunc(func() {
		b.slots.CompareAndSwap(&slots, nil)
		close(stopped)
	})
}
