// Package cabletest plays a radio on a pseudo-terminal, in lines that a test writes from GA/T 1366 clause 8.
package cabletest

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"pdtdesk/internal/radio/port"
)

const patience = 30 * time.Second

// routine holds what the radio answers by itself, before its OK.
var routine = map[string]string{
	"AT": "", "ATE0": "", "ATQ0": "", "ATX3": "", "AT+CTSTR=6": "", "AT+CGMI?": "+CGMI:Maker", "AT+CGMM?": "+CGMM:Handheld", "AT+CGMR?": "+CGMR:1",
	"AT+CSG?": "+CSG:32820901", "AT+CBC?": "+CBC:4", "AT+CSQ?": "+CSQ:20,2,999", "AT+CTSTR?": "+CTSTR:6,40,\xBA\xC3",
	"AT+LocationPOS?": "+LocationPOS: 08:30:00,N:30 30.0000,E:104 15.0000,07",
}

// Radio is the far end of a cable.
type Radio struct {
	// Path stays the same when the cable is plugged in again.
	Path string

	t        *testing.T
	mute     atomic.Bool
	greeted  chan struct{}
	commands chan string

	mu   sync.Mutex
	port *port.Port
}

// New returns a radio that is plugged in.
func New(t *testing.T) *Radio {
	r := &Radio{Path: filepath.Join(t.TempDir(), "radio"), t: t, greeted: make(chan struct{}, 100), commands: make(chan string, 100)}
	r.Plug()
	t.Cleanup(r.Unplug)
	return r
}

// Plug makes the port appear.
func (r *Radio) Plug() {
	p, err := port.OpenVirtual()
	if err == nil {
		err = os.Symlink(p.Name, r.Path)
	}
	if err != nil {
		r.t.Fatal(err)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.port = p
	go r.listen(p.Received)
}

// Unplug makes it vanish.
func (r *Radio) Unplug() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.port != nil {
		_ = os.Remove(r.Path)
		r.port.Close()
		r.port = nil
	}
}

// Mute stops the radio's own answers.
func (r *Radio) Mute(mute bool) { r.mute.Store(mute) }

func (r *Radio) listen(received <-chan []byte) {
	pending := ""
	for data := range received {
		for pending += string(data); ; {
			end := "\r"
			if strings.HasPrefix(pending, "AT+CMGS=") {
				end = "\x1A"
			}
			line, rest, whole := strings.Cut(pending, end)
			if !whole {
				break
			}
			pending = rest
			if reply, known := routine[line]; known && !r.mute.Load() {
				if r.Says(reply, "OK"); line == "AT+CGMR?" {
					r.greeted <- struct{}{}
				}
			} else if !r.mute.Load() {
				r.commands <- line
			}
		}
	}
}

// AwaitGreeting waits for a host to ask who the radio is.
func (r *Radio) AwaitGreeting() {
	select {
	case <-r.greeted:
	case <-time.After(patience):
		r.t.Fatal("no host came")
	}
}

// Says sends some lines.
func (r *Radio) Says(lines ...string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.port != nil {
		r.port.Send([]byte("\r\n" + strings.Join(lines, "\r\n") + "\r\n"))
	}
}

// Hears checks the next command that is not routine, and answers it. A message comes with its text.
func (r *Radio) Hears(want string, reply ...string) {
	r.t.Helper()
	select {
	case got := <-r.commands:
		if got != want {
			r.t.Fatalf("the radio got %q, want %q", got, want)
		}
		r.Says(reply...)
	case <-time.After(patience):
		r.t.Fatalf("the radio never got %q", want)
	}
}
