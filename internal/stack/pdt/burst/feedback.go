package burst

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/fec"
)

// BPTCBits is the number of free bits in a BPTC block.
const BPTCBits = bptcData

// HasBPTC reports whether a data burst of this type is coded by the BPTC.
func (t DataType) HasBPTC() bool { return t != RateOne && t != RateThreeQuarters }

// Feedback lets a demodulator and the BPTC of one data burst take turns. The zero value starts afresh.
type Feedback struct {
	exchange fec.Exchange
	word     [bptcCells]uint8
}

// cellBit holds where in a burst each cell of the BPTC is sent.
var cellBit = func() (positions [bptcCells]int) {
	for cell := range positions {
		if positions[cell] = bptcPosition(cell); positions[cell] >= infoBits/2 {
			positions[cell] += Bits - infoBits
		}
	}
	return positions
}()

// Round takes a burst's 264 soft bits, and sets those of hints that the BPTC covers to what the
// other bits say of them. It reports whether the decoder has settled on a codeword.
func (f *Feedback) Round(hints, soft bits.Soft) (settled bool) {
	var matrix [bptcCells]float32
	for cell, bit := range cellBit {
		matrix[cell] = soft[bit]
	}
	settled = bptc.Round(&f.exchange, f.word[:], matrix[:])
	for cell, bit := range cellBit {
		hints[bit] = f.exchange.Hint(cell)
	}
	return settled
}

// Insist sets the hints to the settled codeword, with one certainty.
func (f *Feedback) Insist(hints bits.Soft, certainty float32) {
	for cell, bit := range cellBit {
		hints[bit] = certainty * (1 - 2*float32(f.word[cell]))
	}
}

// Assess tells how well a burst's soft bits support the settled codeword.
func (f *Feedback) Assess(soft bits.Soft) fec.Quality {
	var matrix [bptcCells]float32
	for cell, bit := range cellBit {
		matrix[cell] = soft[bit]
	}
	return bptc.Assess(f.word[:], matrix[:])
}
