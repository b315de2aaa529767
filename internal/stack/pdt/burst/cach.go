package burst

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/fec"
)

// Sizes in bits of the common announcement channel, which precedes each outbound burst.
const (
	CACHBits         = 24
	CACHFragmentBits = 17
	tactBits         = 7
)

var tactCode = fec.NewBlock(4, 0xB, false)

// cachPosition gives where each bit is sent: the TACT's seven, then the fragment's.
var cachPosition = [CACHBits]int{0, 4, 8, 12, 14, 18, 22, 1, 2, 3, 5, 6, 7, 9, 10, 11, 13, 15, 16, 17, 19, 20, 21, 23}

// CACH announces the burst that follows it, and carries a quarter of a short LC.
type CACH struct {
	InboundBusy bool
	Slot        Slot
	Part        Part
	Fragment    uint32
}

// Encode returns the CACH as sent.
func (c CACH) Encode() (packed [CACHBits / 8]byte) {
	tact := uint32(c.Slot-1)&1<<2 | uint32(c.Part&3)
	if c.InboundBusy {
		tact |= 8
	}
	word := tactCode.Encode(tact)<<CACHFragmentBits | c.Fragment
	for i, position := range cachPosition {
		bits.Put(packed[:], position, 1, uint64(word>>(CACHBits-1-i)))
	}
	return packed
}

// ReceivedCACH is a CACH with the soft bits that short LC decoding needs.
type ReceivedCACH struct {
	CACH
	// Framing is the quality of the TACT. Every word decodes to some TACT, so mind its margin.
	Framing      fec.Quality
	SoftFragment [CACHFragmentBits]float32
}

// Decode fills c from 24 soft bits.
func (c *ReceivedCACH) Decode(soft bits.Soft) {
	var ordered [CACHBits]float32
	for i, position := range cachPosition {
		ordered[i] = soft[position]
	}
	var tact uint32
	tact, c.Framing = tactCode.Decode(ordered[:tactBits])
	copy(c.SoftFragment[:], ordered[tactBits:])
	c.CACH = CACH{tact&8 != 0, Slot(tact>>2&1) + 1, Part(tact & 3), uint32(bits.Soft(c.SoftFragment[:]).Uint())}
}
