package grid

import (
	"time"

	"pdtdesk/internal/sim/powersim"
	"pdtdesk/internal/stack/power/monitor"
	"pdtdesk/internal/stack/power/pdu"
	"pdtdesk/internal/stack/power/profile"
)

// Tap monitors a simulated network's two carriers in both directions, from what its receivers decode.
type Tap struct {
	Profile *profile.Profile
	// Emit is given each PDU. What is delivered comes from the stations, which can decipher it.
	Emit     func(e monitor.Event, hz int64)
	monitors map[[2]bool]*monitor.Monitor
	hz       int64
}

// Watch takes a slot.
func (t *Tap) Watch(s *powersim.Slot) {
	key := [2]bool{s.Traffic, s.Uplink}
	if t.monitors == nil {
		t.monitors = map[[2]bool]*monitor.Monitor{}
	}
	if t.monitors[key] == nil {
		t.monitors[key] = &monitor.Monitor{Width: s.Width, Emit: func(e monitor.Event) {
			if e.PDU != nil {
				t.Emit(e, t.hz)
			}
		}}
	}
	if t.hz = t.Profile.Hz(s.Channel); s.Heard.Burst != nil {
		t.monitors[key].Take(s.At, s.Heard.Burst)
	}
}

// Report takes a station's event, and emits it if it is a delivery.
func (t *Tap) Report(e powersim.Event) {
	delivered := monitor.Event{At: e.At, Parties: e.Parties}
	switch e.Kind {
	case powersim.GotText:
		delivered.Text = string(e.Data)
	case powersim.GotFile, powersim.GotStream:
		delivered.File, delivered.Size = e.Name, len(e.Data)
	default:
		if e.Position.Time.IsZero() {
			return
		}
		delivered.Position = &e.Position
	}
	t.Emit(delivered, t.hz)
}

// Routine reports whether a PDU is one that is sent all the time, or a run of data blocks.
func Routine(p pdu.PDU) bool {
	switch p.(type) {
	case *pdu.Aloha, *pdu.Broadcast, *pdu.ShortLC, *pdu.Protect, *pdu.Blocks, *pdu.Enciphered:
		return true
	}
	return false
}

// pace keeps simulated time to the clock. Where the computer falls behind, it does not hurry afterwards.
type pace struct{ next time.Time }

func (p *pace) wait(step time.Duration) {
	if now := time.Now(); p.next.Before(now.Add(-time.Second / 4)) {
		p.next = now
	}
	p.next = p.next.Add(step)
	time.Sleep(max(time.Until(p.next), 100*time.Microsecond))
}
