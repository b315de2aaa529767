package modem

import (
	"math"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

// laneClock tells the two slots apart by counting 30 ms steps, and numbers them from the CACH.
// One TACT is too weak to trust, so the evidence is carried from burst to burst.
type laneClock struct {
	last float64
	lane uint8
	// firstIsOne is the evidence that lane 0 is slot 1.
	firstIsOne float32
}

func (c *laneClock) place(b *burst.Received, at float64) {
	const maxEvidence, maxVote = 20, 12
	steps := math.Round((at - c.last) / slotSamples)
	if steps > 2*maxMissed || math.Abs(at-c.last-steps*slotSamples) > 2*SamplesPerSymbol {
		c.firstIsOne = 0
	}
	c.last, c.lane = at, c.lane^uint8(int(steps)&1)

	b.Slot, b.Lane = b.Origin.Slot(), c.lane
	if b.HasCACH {
		vote := dsp.Clamp(b.CACH.Framing.Margin, maxVote)
		if (b.CACH.Slot == 1) != (c.lane == 0) {
			vote = -vote
		}
		c.firstIsOne = dsp.Clamp(c.firstIsOne+vote, maxEvidence)
		b.Slot = burst.Slot(c.lane) + 1
		if c.firstIsOne < 0 {
			b.Slot = 3 - b.Slot
		}
	}
	if b.Slot != 0 {
		b.Lane = uint8(b.Slot - 1)
	}
}
