package modem

import (
	"math"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

// halfTypeSymbols of the slot type lie either side of the sync.
const halfTypeSymbols = burst.SlotTypeBits / 4

// slotType asks both the soft bits and the IQ. The IQ is the better judge, unless a fade has broken
// the phase that it relies on. The word is sure only as far as they agree, and with room to spare,
// since on a restricted site no CRC confirms the data type.
func (d *detector) slotType(soft *softSlot) (word uint32, margin float32) {
	const disputed = 1
	word, margin = d.likeliestSlotType()
	second, secondMargin := burst.SlotType(soft.burst())
	switch faded := d.faded(stretch{spanSync - pieceSymbols, spanSync + 2*pieceSymbols}); {
	case word == second && faded:
		return word, min(margin/2, secondMargin)
	case word == second:
		return word, margin / 2
	case faded:
		return second, disputed
	default:
		return word, disputed
	}
}

// likeliestSlotType tries every slot type on the IQ, once the symbols round it are known. Soft bits
// do worse here: the detector's errors come in pairs, and this code has no interleaver to part them.
// The margin is the log of the odds against the runner-up.
func (d *detector) likeliestSlotType() (word uint32, margin float32) {
	var spins [dsp.Branches]complex64
	for b, level := range levels {
		sin, cos := math.Sincos(-2 * math.Pi * float64(level*d.turnsPerLevel()))
		spins[b] = complex(float32(cos), float32(sin))
	}
	before, after := d.surroundings(spanSync-halfTypeSymbols, &spins), d.surroundings(spanSync+syncSymbols, &spins)
	var best, second float32
	for data := range 1 << 8 {
		candidate := burst.SlotTypeWord(uint8(data))
		if score := before.score(candidate>>(2*halfTypeSymbols), &spins) + after.score(candidate, &spins); score > best {
			word, best, second = candidate, score, best
		} else if score > second {
			second = score
		}
	}
	return word, best - second
}

// gap is half a slot type between known symbols. Before and after are their correlations with the
// IQ, with the phase reckoned from the gap's start and from its end.
type gap struct {
	fits          *[halfTypeSymbols][dsp.Branches]complex64
	before, after complex64
}

func (d *detector) surroundings(first int, spins *[dsp.Branches]complex64) gap {
	const reach = syncSymbols / 2
	g := gap{fits: (*[halfTypeSymbols][dsp.Branches]complex64)(d.fits[first:])}
	for i := reach; i > 0; i-- {
		early, late := first-i, first+halfTypeSymbols+i-1
		b := d.likeliest(early)
		g.before = (g.before + d.fits[early][b]) * complex(real(spins[b]), -imag(spins[b]))
		b = d.likeliest(late)
		g.after = g.after*spins[b] + d.fits[late][b]
	}
	return g
}

// score is the log-likelihood of the gap's holding the low dibits of a word, whatever the phase.
func (g *gap) score(word uint32, spins *[dsp.Branches]complex64) float32 {
	sum := g.after
	for i := halfTypeSymbols - 1; i >= 0; i, word = i-1, word>>2 {
		sum = sum*spins[word&3] + g.fits[i][word&3]
	}
	return root(dsp.Power(sum + g.before))
}
