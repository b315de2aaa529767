package monitor

import "pdtdesk/internal/stack/pdt/numbering"

// sameCarrierHz is under half the finest raster, 6.25 kHz.
const sameCarrierHz = 3000

func sameCarrier(a, b int64) bool { return max(a-b, b-a) < sameCarrierHz }

// certainty tells how the frequency of a granted channel is known.
type certainty uint8

const (
	unlocated certainty = iota
	// inferred means that an earlier call on the channel was heard there.
	inferred
	// stated means that a plan, or the site itself, gave it.
	stated
)

// location is where a channel is.
type location struct {
	hz int64
	certainty
}

// SetChannelPlan gives the downlink frequencies of channel numbers, in the terms of Carrier. It
// takes priority over what sites announce, what calls reveal and the profile's plan. A grant that
// carries its own frequency needs no plan. Nil removes the plan.
func (m *Monitor) SetChannelPlan(downlinkHz func(channel uint16) (int64, bool)) { m.plan = downlinkHz }

// locate finds a channel that this carrier grants.
func (c *Carrier) locate(channel numbering.Channel) location {
	if plan := c.monitor.plan; plan != nil {
		if hz, ok := plan(uint16(channel)); ok {
			return location{hz, stated}
		}
	}
	if learnt, ok := c.learnt[channel]; ok {
		return learnt
	}
	if hz, ok := c.status.Profile.Plan.Downlink(channel); ok && c.monitor.absolute {
		return location{hz, stated}
	}
	return location{}
}

// learn never lets a guess replace the site's own word.
func (c *Carrier) learn(channel numbering.Channel, where location) {
	if channel != 0 && channel != numbering.AbsoluteChannel && where.certainty >= c.learnt[channel].certainty {
		c.learnt[channel] = where
	}
}
