package burst

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/fec"
)

// Spread is a code whose matrix is sent in fragments, over several bursts or CACHs.
type Spread struct {
	code         fec.Product
	fragmentBits int
	// cellOf gives the cell of the data that holds each bit of the message.
	cellOf []int
	// position gives where a cell of the matrix is sent.
	position func(cell int) int
	// oddFrom is the first cell that is sent inverted.
	oddFrom int
}

const maxSpreadCells = 128

var extendedHamming = fec.NewBlock(11, 0x13, true)

// EmbeddedLC carries nine bytes of link control and a 5-bit checksum in bursts B to E
// (ETSI TS 102 361-1 B.2.1). The checksum is the last column of rows 2 to 6.
var EmbeddedLC = Spread{
	code:         fec.Product{Row: extendedHamming, Column: fec.NewParity(7)},
	fragmentBits: FragmentBits,
	cellOf:       movedToEnd(77, 32, 43, 54, 65, 76),
	position:     func(cell int) int { return cell%16*8 + cell/16 },
	oddFrom:      128,
}

// ShortLC carries 36 bits in four CACHs (B.2.3).
var ShortLC = Spread{
	code:         fec.Product{Row: fec.NewBlock(12, 0x25, false), Column: fec.NewParity(3)},
	fragmentBits: CACHFragmentBits,
	cellOf:       movedToEnd(36),
	position:     func(cell int) int { return cell%17*4 + cell/17 },
	oddFrom:      68,
}

// ReverseChannel carries 11 bits in one fragment, with odd column parity (B.2.2).
var ReverseChannel = Spread{
	code:         fec.Product{Row: extendedHamming, Column: fec.NewParity(1)},
	fragmentBits: FragmentBits,
	cellOf:       movedToEnd(11),
	position:     func(cell int) int { return (cell%16*2 + cell/16) * 17 % 32 },
	oddFrom:      16,
}

// movedToEnd returns 0 to count-1 in order, but with the given rising values last.
func movedToEnd(count int, moved ...int) []int {
	var order []int
	next := 0
	for i := range count {
		if next < len(moved) && moved[next] == i {
			next++
		} else {
			order = append(order, i)
		}
	}
	return append(order, moved...)
}

// Encode returns the fragments of a message, whose bits start at its first byte.
func (s *Spread) Encode(message []byte) []uint32 {
	data := make(bits.Unpacked, len(s.cellOf))
	for i, cell := range s.cellOf {
		data[cell] = uint8(bits.Get(message, i, 1))
	}
	matrix, air := make(bits.Unpacked, s.code.Len()), make(bits.Unpacked, s.code.Len())
	s.code.Encode(matrix, data)
	for cell, bit := range matrix {
		if cell >= s.oddFrom {
			bit ^= 1
		}
		air[s.position(cell)] = bit
	}
	var fragments []uint32
	for ; len(air) > 0; air = air[s.fragmentBits:] {
		fragments = append(fragments, uint32(air[:s.fragmentBits].Uint()))
	}
	return fragments
}

// Decode recovers a message from all its fragments, joined.
func (s *Spread) Decode(air bits.Soft) ([]byte, fec.Quality) {
	var soft [maxSpreadCells]float32
	var hard [maxSpreadCells]uint8
	matrix, data := bits.Soft(soft[:s.code.Len()]), bits.Unpacked(hard[:len(s.cellOf)])
	for cell := range matrix {
		matrix[cell] = air[s.position(cell)]
		if cell >= s.oddFrom {
			matrix[cell] *= -1
		}
	}
	quality := s.code.Decode(data, matrix)
	message := make([]byte, (len(data)+7)/8)
	for i, cell := range s.cellOf {
		bits.Put(message, i, 1, uint64(data[cell]))
	}
	return message, quality
}
