package modem

import (
	"math"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

var (
	maxRounds   = 12
	MinEvidence = 0.0
	Debug       func(evidence float64, first, last float32, flips int, rounds int)
)

// iterate lets the detector and the BPTC correct each other, starting from the soft bits that detect
// gave. If they agree on a block, it is decoded into b. No CRC is consulted, and there is only ever
// one result, so a CRC loses none of its strength.
func (d *detector) iterate(b *burst.Received, h *history, first *softSlot, syncs *burst.SyncWords) bool {
	var feedback burst.Feedback
	var hints [burst.Bits]float32
	soft, unhinted := *first, d.priors
	round := 0
	for ; !feedback.Round(hints[:], soft.burst()); round++ {
		if round == maxRounds {
			return false
		}
		d.hint(&hints)
		if round%3 == 1 {
			d.realign()
			d.cut(h, wholeSpan)
		}
		d.pass()
		d.soften(&soft)
	}
	feedback.Insist(hints[:], maxCertainty)
	d.hint(&hints)
	// Chance makes some codeword this much likelier than free symbols about once in e^evidence.
	evidence := d.pass() - d.trellis.Forward(unhinted[:]) - burst.BPTCBits*math.Ln2
	d.soften(&soft)
	unaided := feedback.Assess(first.burst())
	aided := feedback.Assess(soft.burst())
	if Debug != nil {
		Debug(evidence, unaided.Margin, aided.Margin, unaided.Flips, round)
	}
	if evidence < MinEvidence {
		return false
	}
	d.realign()
	b.Decode(soft.burst(), burst.Data, b.Origin, syncs)
	// Hints make any codeword look good, so its margin and its errors are counted without them.
	b.Errors += unaided.Flips - b.Content.Flips
	b.Content.Margin = min(b.Content.Margin, unaided.Margin)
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
