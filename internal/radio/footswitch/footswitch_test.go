package footswitch

import (
	"errors"
	"io"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"go.bug.st/serial"
	"go.uber.org/goleak"
	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// pedal gives the readings that it is sent, and fails on a nil one or once closed.
type pedal chan *serial.ModemStatusBits

func (p pedal) GetModemStatusBits() (*serial.ModemStatusBits, error) {
	if lines := <-p; lines != nil {
		return lines, nil
	}
	return nil, io.EOF
}

func (pedal) Close() error { return nil }

// hold returns once the lines have been read for long enough, and acted on.
func (p pedal) hold(cts, dsr bool) {
	for range steadyReads + 1 {
		p <- &serial.ModemStatusBits{CTS: cts, DSR: dsr}
	}
}

func await(t *testing.T, so func() bool) {
	t.Helper()
	for start := time.Now(); !so(); time.Sleep(time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("gave up waiting")
		}
	}
}

func TestTheSwitchNeverSticks(t *testing.T) {
	p := make(pedal)
	var down atomic.Bool
	s := watch("pedal", func(string) (port, error) { return p, nil }, func(now bool) {
		if down.Swap(now) == now {
			t.Errorf("%v is reported twice", now)
		}
	})
	expect := func(what string, cts, dsr, want bool) {
		t.Helper()
		if p.hold(cts, dsr); down.Load() != want || s.Fault() != nil {
			t.Errorf("%s: down is %v, with the fault %v", what, down.Load(), s.Fault())
		}
	}
	expect("DSR tied high", false, true, false)
	expect("CTS pressed", true, true, true)
	expect("CTS released", false, true, false)
	expect("CTS pressed again", true, true, true)

	p <- nil
	await(t, func() bool { return !down.Load() && errors.Is(s.Fault(), ErrPort) })
	expect("plugged in while pressed", true, true, false)
	expect("released", false, false, false)
	expect("DSR pressed", false, true, true)

	go func() {
		for {
			select {
			case p <- &serial.ModemStatusBits{DSR: true}:
			case <-s.done:
				return
			}
		}
	}()
	if s.Close(); down.Load() {
		t.Error("Close leaves it down")
	}
}

func TestBounceIsIgnored(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		var c contact
		for _, level := range []bool{false, true, false} {
			for range steadyReads {
				c.read(level)
			}
			for _, length := range rapid.SliceOf(rapid.IntRange(1, steadyReads-1)).Draw(t, "bounces") {
				for range length {
					c.read(!level)
				}
				c.read(level)
				if c.down != level {
					t.Fatal("a bounce gets through")
				}
			}
		}
	})
}

func TestAMissingPortIsAFault(t *testing.T) {
	s := Watch(filepath.Join(t.TempDir(), "absent"), func(bool) { t.Error("it changes") })
	defer s.Close()
	await(t, func() bool { return errors.Is(s.Fault(), ErrPort) })
}
