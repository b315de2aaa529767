package site

import (
	"math/bits"
	"time"

	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// A collision adds 1/(e-2) to the estimate, and any other slot takes 1 off (Rivest's rule for slotted ALOHA).
	perCollision = 1.39
	maxBacklog   = 500
	leastBackoff = 2
)

// contention estimates how many radios are trying random access, and sets their back-off to suit.
type contention struct {
	backlog float64
	// openAt holds the last two uplink slots that were offered.
	openAt [2]time.Duration
	// judging is set from an open slot until the next, by when its burst has been decoded or not.
	judging, energy, decoded bool
}

func (c *contention) offer(now time.Duration) {
	c.openAt = [2]time.Duration{now + station.Turnaround, c.openAt[0]}
}

// measure takes the level of each of the control channel's uplink slots.
func (c *contention) measure(now time.Duration, levelDBm float64) {
	if c.judging && c.energy && !c.decoded {
		c.backlog = min(c.backlog+perCollision, maxBacklog)
	} else if c.judging {
		c.backlog = max(c.backlog-1, 0)
	}
	c.judging, c.energy, c.decoded = now == c.openAt[0] || now == c.openAt[1], levelDBm >= station.SensitivityDBm, false
}

// access tells radios to spread their tries over two to the power Backoff open slots.
func (c *contention) access() pdu.Access {
	return pdu.Access{MustRegister: true, Backoff: uint8(max(bits.Len(uint(1.5*c.backlog)), leastBackoff))}
}
