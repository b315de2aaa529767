// Package footswitch reads a push-to-talk switch that joins DTR or RTS to CTS or DSR on a serial port.
package footswitch

import (
	"errors"
	"sync"
	"time"

	"go.bug.st/serial"

	"pdtdesk/internal/fault"
)

// ErrPort is the kind of every fault.
var ErrPort = errors.New("the foot switch's port is not working")

const (
	pollEvery  = 5 * time.Millisecond
	retryEvery = 500 * time.Millisecond
)

// port is the part of a serial port that a switch needs.
type port interface {
	GetModemStatusBits() (*serial.ModemStatusBits, error)
	Close() error
}

// Switch watches one port.
type Switch struct {
	name    string
	open    func(name string) (port, error)
	changed func(down bool)

	quit, done chan struct{}
	closing    sync.Once

	mutex sync.Mutex
	fault error
}

// Watch calls changed, from a goroutine of its own, at each press and release. A port that fails
// releases the switch, and is opened again when it is back.
func Watch(port string, changed func(down bool)) *Switch { return watch(port, openSerial, changed) }

func openSerial(name string) (port, error) {
	return serial.Open(name, &serial.Mode{BaudRate: 9600, InitialStatusBits: &serial.ModemOutputBits{DTR: true, RTS: true}})
}

func watch(name string, open func(string) (port, error), changed func(bool)) *Switch {
	s := &Switch{name: name, open: open, changed: changed, quit: make(chan struct{}), done: make(chan struct{})}
	go s.run()
	return s
}

// Fault tells why the switch cannot be read, or is nil.
func (s *Switch) Fault() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.fault
}

// Close releases the switch and the port. It waits for changed to return, so changed must not call it.
func (s *Switch) Close() {
	s.closing.Do(func() { close(s.quit) })
	<-s.done
}

func (s *Switch) setFault(err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.fault = err
}

func (s *Switch) pause(d time.Duration) (goOn bool) {
	select {
	case <-s.quit:
		return false
	case <-time.After(d):
		return true
	}
}

func (s *Switch) run() {
	defer close(s.done)
	for goOn := true; goOn; goOn = s.pause(retryEvery) {
		p, err := s.open(s.name)
		if err != nil {
			s.setFault(fault.New(ErrPort, "the foot switch's port %s does not open (%v); check the cable and the permissions", s.name, err))
			continue
		}
		s.poll(p)
		_ = p.Close()
	}
}

func (s *Switch) poll(p port) {
	var cts, dsr contact
	down := false
	set := func(now bool) {
		if now != down {
			down = now
			s.changed(now)
		}
	}
	defer set(false)
	for goOn := true; goOn; goOn = s.pause(pollEvery) {
		lines, err := p.GetModemStatusBits()
		if err != nil {
			s.setFault(fault.New(ErrPort, "the foot switch on %s cannot be read; it resumes by itself when it is back", s.name))
			return
		}
		s.setFault(nil)
		cts.read(lines.CTS)
		dsr.read(lines.DSR)
		set(cts.down || dsr.down)
	}
}
