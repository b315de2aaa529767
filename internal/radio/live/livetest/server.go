// Package livetest stands in for radio hardware in tests: an rtl_tcp server on loopback, and a fake librtlsdr.
package livetest

import (
	"cmp"
	"encoding/binary"
	"io"
	"net"
	"slices"
	"sync"
	"testing"
	"time"
)

// The opcodes of rtl_tcp.
const (
	SetCentre     = 1
	SetRate       = 2
	SetManualGain = 3
	SetGain       = 4
	SetPPM        = 5
	SetDigitalAGC = 8
	SetBiasTee    = 14
)

// Command is one that a server received.
type Command struct {
	Opcode byte
	Value  uint32
}

// Func is a Source that never ends. It fills its argument with cu8 bytes.
type Func func(cu8 []byte)

func (f Func) Read(p []byte) (int, error) {
	f(p)
	return len(p), nil
}

// Config says how a server behaves.
type Config struct {
	// Source gives cu8 bytes, carrying on from one client to the next. At its end the server
	// hangs up and stops listening. Nil is a server that only greets.
	Source io.Reader
	// Rate paces the samples as a dongle would. At 0 they go as fast as the client takes them.
	Rate float64
	// ChunkBytes is the size of a write, 16384 by default. It may be odd.
	ChunkBytes int
	// Greeting replaces that of an R820T, unless it is nil.
	Greeting []byte
}

// Server is an rtl_tcp server for one client at a time.
type Server struct {
	tb      testing.TB
	config  Config
	address string
	serving sync.WaitGroup

	mu       sync.Mutex
	listener net.Listener
	client   net.Conn
	silent   bool
	commands []Command
}

// NewServer starts a server on a free loopback port. It stops when the test ends.
func NewServer(tb testing.TB, config Config) *Server {
	tb.Helper()
	if config.Greeting == nil {
		config.Greeting = []byte("RTL0\x00\x00\x00\x05\x00\x00\x00\x1d")
	}
	s := &Server{tb: tb, config: config, address: "127.0.0.1:0"}
	s.Start()
	tb.Cleanup(s.Stop)
	return s
}

// URL returns the name to open.
func (s *Server) URL() string { return "rtl_tcp://" + s.address }

// Start listens again on the same port, after Stop.
func (s *Server) Start() {
	s.tb.Helper()
	listener, err := net.Listen("tcp", s.address)
	if err != nil {
		s.tb.Fatal(err)
	}
	s.mu.Lock()
	s.listener, s.address = listener, listener.Addr().String()
	s.mu.Unlock()
	s.serving.Go(func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			s.serve(listener, conn)
		}
	})
}

// Stop drops the client and refuses others, as a dead server does.
func (s *Server) Stop() {
	s.mu.Lock()
	if s.listener != nil {
		_ = s.listener.Close()
		s.listener = nil
	}
	s.mu.Unlock()
	s.Drop()
	s.serving.Wait()
}

// Drop cuts the connection, and goes on listening.
func (s *Server) Drop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.client != nil {
		_ = s.client.Close()
	}
}

// SetSilent makes the server greet and take commands but send no samples, as after an unplug.
func (s *Server) SetSilent(silent bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.silent = silent
}

// Commands returns all that have come, from every client.
func (s *Server) Commands() []Command {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.commands)
}

// Values returns the values that came with one opcode, oldest first.
func (s *Server) Values(opcode byte) []uint32 {
	var values []uint32
	for _, command := range s.Commands() {
		if command.Opcode == opcode {
			values = append(values, command.Value)
		}
	}
	return values
}

func (s *Server) serve(listener net.Listener, conn net.Conn) {
	defer conn.Close()
	s.mu.Lock()
	s.client = conn
	stopped := s.listener == nil
	s.mu.Unlock()
	if stopped {
		return
	}
	gone := make(chan struct{})
	go func() {
		defer close(gone)
		s.record(conn)
	}()
	if _, err := conn.Write(s.config.Greeting); err == nil && s.config.Source != nil {
		if ended := s.send(conn, gone); ended {
			_ = listener.Close()
			// A full close with commands unread would reset the connection and lose the last samples.
			_ = conn.(*net.TCPConn).CloseWrite()
		}
	}
	<-gone
}

func (s *Server) record(conn net.Conn) {
	var raw [5]byte
	for {
		if _, err := io.ReadFull(conn, raw[:]); err != nil {
			return
		}
		s.mu.Lock()
		s.commands = append(s.commands, Command{raw[0], binary.BigEndian.Uint32(raw[1:])})
		s.mu.Unlock()
	}
}

// send returns true at the source's end, and false when the client has gone.
func (s *Server) send(conn net.Conn, gone <-chan struct{}) (ended bool) {
	chunk := make([]byte, cmp.Or(s.config.ChunkBytes, 16384))
	due, timer := time.Now(), time.NewTimer(0)
	defer timer.Stop()
	for {
		timer.Reset(time.Until(due))
		select {
		case <-gone:
			return false
		case <-timer.C:
		}
		s.mu.Lock()
		silent := s.silent
		s.mu.Unlock()
		if silent {
			due = time.Now().Add(time.Millisecond)
			continue
		}
		n, readErr := s.config.Source.Read(chunk)
		if _, err := conn.Write(chunk[:n]); err != nil {
			return false
		}
		if readErr != nil {
			return true
		}
		if s.config.Rate > 0 {
			due = due.Add(time.Duration(float64(n) / 2 / s.config.Rate * float64(time.Second)))
		}
	}
}
