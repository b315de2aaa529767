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

// SlotTypeBits is the length of a slot type, half of which is sent either side of the sync.
const SlotTypeBits = slotTypeBits

// SlotTypeWord returns the codeword of a colour and a data type, which are the halves of a byte.
func SlotTypeWord(data uint8) uint32 { return slotTypeCode.Encode(uint32(data)) }

// TypeIn returns the data type that a slot type's codeword names.
func TypeIn(word uint32) DataType { return DataType(word >> (slotTypeBits - 8) & 0xF) }

// SetSlotType writes a codeword into a burst's soft bits, so that it decodes with a given margin.
// It returns how many bits it overruled.
func SetSlotType(soft bits.Soft, word uint32, margin float32) (flips int) {
	const distance, half = 8, slotTypeBits / 2
	for i := range slotTypeBits {
		position, bit := SyncOffset-half+i+i/half*SyncBits, uint8(word>>(slotTypeBits-1-i)&1)
		flips += int(bit ^ bits.Decide(soft[position]))
		soft[position] = margin / distance * (1 - 2*float32(bit))
	}
	return flips
}

// SlotType returns the likeliest codeword in a burst's soft bits, and its margin.
func SlotType(soft bits.Soft) (word uint32, margin float32) {
	var sent [slotTypeBits]float32
	peel(sent[:], soft[SyncOffset-slotTypeBits/2:syncEnd+slotTypeBits/2])
	data, quality := slotTypeCode.Decode(sent[:])
	return slotTypeCode.Encode(data), quality.Margin
}
