package link

import (
	"slices"

	"pdtdesk/internal/stack/coding/fec"
	"pdtdesk/internal/stack/pdt/burst"
)

// The most bits that error correction may overrule. The weaker the check behind it, the fewer.
const (
	// Behind a CRC. Noise leaves about 25 bits of a BPTC block, and 17 of a rate 3/4 block.
	maxCheckedFlips, maxTrellisFlips = 20, 12
	// Behind no check at all.
	maxCleanFlips = 6
	// Behind a checksum of five to eight bits.
	maxEmbeddedFlips, maxShortFlips, maxReverseFlips = 3, 3, 2
	// In an embedded LC that is believed only if it comes again.
	maxWitnessFlips = 10
)

// plausible reports whether a data burst is near enough to a codeword for its CRC to settle it.
func plausible(b *burst.Received) bool {
	if b.Type == burst.RateThreeQuarters {
		return b.Content.Flips <= maxTrellisFlips
	}
	return b.Content.Valid && b.Content.Flips <= maxCheckedFlips
}

// clean reports whether a data burst can be believed on its error correction alone.
func clean(b *burst.Received) bool {
	return believable(b.Content, maxCleanFlips) && (b.Proven() || b.Type == burst.RateOne && b.Framing.Flips <= 1)
}

// believable guards the codes whose checksum is too short to rely on.
func believable(quality fec.Quality, maxFlips int) bool {
	return quality.Sure() && quality.Flips <= maxFlips
}

// memory holds the last few distinct words: enough for two talkers, an alias and a position.
type memory [8]string

func (m *memory) holds(word []byte) bool { return slices.Contains(m[:], string(word)) }

// add moves a word to the front, so that one in steady use is never pushed out.
func (m *memory) add(word []byte) {
	index := slices.Index(m[:len(m)-1], string(word))
	if index < 0 {
		index = len(m) - 1
	}
	copy(m[1:], m[:index])
	m[0] = string(word)
}
