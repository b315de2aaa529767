// Package station is the power data radio's base station and terminals: channel access (8.2) and the
// procedures of 9.3. Each is stepped a slot at a time.
package station

import (
	"errors"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/keys"
	"pdtdesk/internal/stack/power/pdu"
)

// ErrRefused is the kind of every fault here but a limit of size.
var ErrRefused = errors.New("refused")

// The timers of annex A.
const (
	maxHoldoff   = time.Second            // T_Holdoff
	syncTimeout  = 60 * time.Millisecond  // T_ChSyncTo
	inactiveTime = 5 * time.Second        // T_MSInactiv
	hangTime     = 5 * time.Second        // T_ChHt
	colourTime   = 180 * time.Millisecond // T_TxCCSlot
	idleSearch   = 540 * time.Millisecond // T_IdleSrch
	ackWait      = 2 * time.Second        // T_AckWait
)

const (
	// maxTries is how often a control PDU is sent before its procedure fails.
	maxTries = 8
	// repeats is how often a PDU that nobody acknowledges is sent.
	repeats = 3
	// quietTime is how long a call must be idle before other work may end it.
	quietTime = 10 * burst.FrameTime
	// MaxQueued is the most bytes that a station holds to send.
	MaxQueued = 2 << 20
	// maxRequests is the most short messages and orders that wait for one terminal.
	maxRequests = 32
)

// Duplex is how a site divides its carriers between the two directions.
type Duplex struct {
	TDD bool
	// DownSlots is how many of a wide TDD carrier's slots, from the first, are downlink.
	DownSlots int
}

// Down reports whether a slot, counted from 0, is sent by the base station.
func (d Duplex) Down(w burst.Width, slot int) bool {
	return !d.TDD || slot == 0 || w != burst.Narrow && slot < d.DownSlots
}

// Up returns the uplink slot that is on the air at a place in the frame. In FDD it lags by a burst (5.3.1).
func (d Duplex) Up(w burst.Width, place int) (slot int, ok bool) {
	if d.TDD {
		return place, !d.Down(w, place)
	}
	return (place + w.Slots() - 1) % w.Slots(), true
}

// controlUplink is the uplink slot of the control channel, whose downlink is slot 0.
func (d Duplex) controlUplink() int {
	slot, _ := d.Up(burst.Narrow, 1)
	return slot
}

// Site is how a base station is set up. It has a 25 kHz control carrier, and one traffic carrier.
type Site struct {
	Duplex
	Width            burst.Width
	Control, Traffic uint16
	Colour           uint8
	System           uint16
	// Slots is the most that one call is given in each direction.
	Slots    int
	Security pdu.Security
	// Window and Copies are the codes of REG_WINDOW and RT.
	Window, Copies uint8
	// Start is the time of day when the station's clock reads zero.
	Start time.Time
}

// Check says what is out of range.
func (s *Site) Check() error {
	switch {
	case s.Width != burst.Narrow && s.Width != burst.Medium && s.Width != burst.Wide:
		return fault.New(ErrRefused, "a carrier is 25, 50 or 100 kHz wide, not %d", int(s.Width))
	case s.Slots < 1 || s.Slots > s.Width.Slots():
		return fault.New(ErrRefused, "a call on a %d kHz carrier takes 1 to %d slots, not %d", int(s.Width), s.Width.Slots(), s.Slots)
	case s.DownSlots < 1 || s.DownSlots > 3:
		return fault.New(ErrRefused, "TDD has 1 to 3 downlink slots, not %d", s.DownSlots)
	}
	return checkChannel(s.Control, s.Traffic)
}

func checkChannel(control, traffic uint16) error {
	if min(control, traffic) < 1 || max(control, traffic) > 1022 || control == traffic {
		return fault.New(ErrRefused, "the control and traffic channels must differ, and be from 1 to 1022")
	}
	return nil
}

// slotBit is a slot's in LCN.
func slotBit(slot int) uint8 { return 8 >> slot }

func frameAt(now time.Duration) uint32 { return uint32(now / burst.FrameTime) }

// airReader undoes air-interface encryption. Blocks of data are enciphered where their header was.
type airReader struct{ enciphered bool }

// open returns nil for a burst that it has no key for.
func (r *airReader) open(key *keys.Key, at keys.Place, b *burst.Burst) *burst.Burst {
	if b == nil {
		return nil
	}
	if b.Type != burst.Data {
		r.enciphered = b.Type.Enciphered()
	}
	switch {
	case !r.enciphered:
		return b
	case key == nil:
		return nil
	}
	return keys.Air(key, at, b)
}

// inTheClear reports whether a party or a service is part of getting the key of the air.
func inTheClear(a pdu.Address) bool {
	return a == pdu.REGI || a == pdu.AUTHI || isKeyGateway(a)
}

func isKeyGateway(a pdu.Address) bool { return a == pdu.AIEKI || a == pdu.E2EEDI || a == pdu.CKI }
