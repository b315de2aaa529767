package link

import (
	"slices"

	"pdtdesk/internal/stack/coding/fec"
	"pdtdesk/internal/stack/pdt/burst"
)

// The most bits that error correction may overrule. The weaker the check behind it, the fewer.
const (
	// Behind a CRC of 16 bits or more. Noise leaves about 25 bits of a BPTC block, and 17 at rate 3/4.
	maxCheckedFlips, maxTrellisFlips = 20, 12
	// Behind no check at all, in a BPTC block and in an embedded LC.
	maxCleanFlips, maxKeyedEmbeddedFlips = 6, 1
	// Behind a checksum of five to eight bits.
	maxEmbeddedFlips, maxShortFlips, maxReverseFlips = 3, 3, 2
	// In an embedded LC that is believed only if it comes again.
	maxWitnessFlips = 10
)

// plausible reports whether a data burst is near enough to a codeword for a long CRC to settle it.
func plausible(b *burst.Received) bool {
	if b.Type == burst.RateThreeQuarters {
		return b.Content.Flips <= maxTrellisFlips
	}
	return b.Content.Valid && b.Content.Flips <= maxCheckedFlips
}

// sound reports whether a CRC-9, which passes one wrong block in 512, can settle a data burst.
func sound(b *burst.Received) bool {
	switch b.Type {
	case burst.RateOne:
		return false
	case burst.RateThreeQuarters:
		return b.Proven() && (b.Content.Flips == 0 || b.Content.Sure())
	default:
		return b.Proven() && b.Content.Sure()
	}
}

// clean reports whether a data burst can be believed on its error correction alone. With no masked
// CRC to confirm the data type, the slot type must be sure too. Rate 3/4 is too weak: three
// errors can make another codeword.
func clean(b *burst.Received) bool {
	return b.Type != burst.RateThreeQuarters && b.Proven() && b.Framing.Sure() && believable(b.Content, maxCleanFlips)
}

// believable guards the codes whose checksum is too short to rely on.
func believable(quality fec.Quality, maxFlips int) bool {
	return quality.Sure() && quality.Flips <= maxFlips
}

// memory holds the last few distinct words: enough for a talker, an alias and a position, or for
// the beacons of a site.
type memory[Word comparable] struct {
	words [8]Word
	count int
}

func (m *memory[Word]) holds(word Word) bool { return slices.Contains(m.words[:m.count], word) }

// add moves a word to the front, so that one in steady use is never pushed out.
func (m *memory[Word]) add(word Word) {
	index := slices.Index(m.words[:m.count], word)
	if index < 0 {
		m.count = min(m.count+1, len(m.words))
		index = m.count - 1
	}
	copy(m.words[1:], m.words[:index])
	m.words[0] = word
}
