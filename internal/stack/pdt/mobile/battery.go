package mobile

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
)

// A battery lasts 8 hours of sending, receiving and waiting in the ratio 1:1:8 (GA/T 1366 5.3.2).
const (
	sendLoad, receiveLoad, idleLoad = 20, 4, 1
	fullCharge                      = float64(8*time.Hour/burst.SlotTime) * (sendLoad + receiveLoad + 8*idleLoad) / 10
)

// drain takes a slot's charge. A flat battery only shows so: the radio works on.
func (m *Mobile) drain() {
	switch {
	case m.call != nil && m.call.stream != nil, m.direct != nil && m.direct.stream != nil:
		m.used += sendLoad / fullCharge
	case m.call != nil:
		m.used += receiveLoad / fullCharge
	default:
		m.used += idleLoad / fullCharge
	}
}

// SetBattery gives the radio a battery with a share of its charge.
func (m *Mobile) SetBattery(share float64) { m.used = 1 - share }
