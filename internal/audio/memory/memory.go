// Package memory is a sound system for tests. Its time passes only when it is stepped.
package memory

import (
	"errors"
	"slices"
	"sync"
	"time"

	"pdtdesk/internal/audio"
)

// The names of the devices. Line is an input and an output, which are joined to each other.
const (
	Microphone = "Memory microphone"
	Speaker    = "Memory speaker"
	Line       = "Memory line"
)

// Block is the time that one step takes.
const Block = 10 * time.Millisecond

// System implements audio.System. Like PortAudio, it finds a new device only in a scan.
type System struct {
	rate int

	mutex             sync.Mutex
	unplugged, listed bool
	input, output     *stream
	lineIn, lineOut   *stream
	toSay, played     []int16
}

// New returns a system whose devices run at a rate.
func New(rate int) *System { return &System{rate: rate} }

// Say queues sound for the microphone.
func (s *System) Say(samples []int16) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.toSay = append(s.toSay, samples...)
}

// Played returns what the speaker has played since the last call.
func (s *System) Played() []int16 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	played := s.played
	s.played = nil
	return played
}

// Step lets time pass, in whole blocks.
func (s *System) Step(d time.Duration) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for range d / Block {
		block := make([]int16, s.rate/int(time.Second/Block))
		if s.output != nil {
			s.output.transfer(block)
		}
		s.played = append(s.played, block...)
		clear(block)
		s.toSay = s.toSay[copy(block, s.toSay):]
		if s.input != nil {
			s.input.transfer(block)
		}
		if clear(block); s.lineOut != nil {
			s.lineOut.transfer(block)
		}
		if s.lineIn != nil {
			s.lineIn.transfer(block)
		}
	}
}

// Run steps the system in real time, until the function that it returns is called.
func (s *System) Run() (stop func()) {
	quit := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		for next := time.Now(); ; next = next.Add(Block) {
			select {
			case <-quit:
				return
			case <-time.After(time.Until(next)):
				s.Step(Block)
			}
		}
	})
	return sync.OnceFunc(func() {
		close(quit)
		running.Wait()
	})
}

// Plug connects the devices, or pulls them out, which silently kills their streams.
func (s *System) Plug(in bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.unplugged = !in; s.unplugged {
		s.input, s.output, s.lineIn, s.lineOut, s.listed = nil, nil, nil, nil, false
	}
}

// Running tells which devices have a live stream.
func (s *System) Running() (input, output bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.input != nil, s.output != nil
}

// Scan implements audio.System.
func (s *System) Scan() (inputs, outputs []string, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.input != nil || s.output != nil || s.lineIn != nil || s.lineOut != nil {
		return nil, nil, errors.New("scanned with a stream open")
	}
	if s.listed = !s.unplugged; !s.listed {
		return nil, nil, nil
	}
	return []string{Microphone, Line}, []string{Speaker, Line}, nil
}

// OpenInput implements audio.System.
func (s *System) OpenInput(name string) (audio.Stream, error) {
	if name == Line {
		return s.open(name, Line, &s.lineIn)
	}
	return s.open(name, Microphone, &s.input)
}

// OpenOutput implements audio.System.
func (s *System) OpenOutput(name string) (audio.Stream, error) {
	if name == Line {
		return s.open(name, Line, &s.lineOut)
	}
	return s.open(name, Speaker, &s.output)
}

// Close implements audio.System.
func (s *System) Close() error { return nil }

func (s *System) open(name, device string, slot **stream) (audio.Stream, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.listed || !slices.Contains([]string{"", device}, name) {
		return nil, errors.New("no such device")
	}
	return &stream{system: s, slot: slot}, nil
}

type stream struct {
	system   *System
	slot     **stream
	transfer func([]int16)
}

func (s *stream) Rate() int { return s.system.rate }

func (s *stream) Start(transfer func([]int16)) error {
	s.system.mutex.Lock()
	defer s.system.mutex.Unlock()
	if s.system.listed {
		s.transfer, *s.slot = transfer, s
	}
	return nil
}

func (s *stream) Close() error {
	s.system.mutex.Lock()
	defer s.system.mutex.Unlock()
	*s.slot = nil
	return nil
}
