package modem

import (
	"math"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

const (
	maxRounds = 12
	// leastEvidence turns away the codewords that noise settles on.
	leastEvidence = 15
)

// iterate lets the detector and the BPTC correct each other, starting from the soft bits that detect
// gave. If they agree on a block, it is decoded into b. No CRC is consulted, and there is only ever one
// result, so a CRC loses none of its strength.
func (d *detector) iterate(b *burst.Received, h *history, first softSlot, origin burst.Origin, syncs *burst.SyncWords) bool {
	if word, margin := burst.SlotType(first.burst()); margin > 2*maxCertainty && !burst.TypeIn(word).HasBPTC() {
		return false
	}
	var feedback burst.Feedback
	var hints [burst.Bits]float32
	soft, unhinted := first, d.priors
	for round := 0; !feedback.Round(hints[:], soft.burst()); round++ {
		if round == maxRounds {
			return false
		}
		d.hint(&hints)
		d.pass()
		d.soften(&soft)
	}
	feedback.Insist(hints[:], maxCertainty)
	d.hint(&hints)
	d.realign()
	d.cut(h, wholeSpan)
	// Chance makes some codeword this much likelier than free symbols about once in e^evidence.
	evidence := float32(d.pass() - d.trellis.Forward(unhinted[:]) - burst.BPTCBits*math.Ln2)
	if evidence < leastEvidence {
		return false
	}
	d.soften(&soft)
	word, margin := d.slotType(&soft)
	burst.SetSlotType(soft.burst(), word, margin)
	if b.Decode(soft.burst(), burst.Data, origin, syncs); !b.Type.HasBPTC() || !b.Content.Valid {
		return false
	}
	// Hints make any codeword look good, so errors are counted without them, and what they add to
	// the margin is discounted until no wrong block in a long trial would be sure. In a fade, where
	// the model is rougher, they add nothing.
	aided, unaided := feedback.Assess(soft.burst()), feedback.Assess(first.burst())
	b.Errors = unaided.Flips + burst.SetSlotType(first.burst(), word, margin)
	b.Content.Margin = min(unaided.Margin, aided.Margin/2, evidence/2)
	if !d.faded(burstPieces) {
		b.Content.Margin = max(b.Content.Margin, min(aided.Margin/5, evidence/3))
	}
	return true
}

// hint turns soft bits into the priors of the symbols outside the sync.
func (d *detector) hint(hints *[burst.Bits]float32) {
	chance := func(ratio float32) float32 { return 1 / (1 + dsp.Exp(-dsp.Clamp(ratio, maxCertainty))) }
	for i := range BurstSymbols {
		if i < syncStart || i >= syncStart+syncSymbols {
			up, inner := chance(hints[2*i]), chance(hints[2*i+1])
			d.priors[spanBurst+i] = dsp.Odds{up * inner, up * (1 - inner), (1 - up) * inner, (1 - up) * (1 - inner)}
		}
	}
	d.expect()
}
