package vocoder

import (
	"math/bits"
	"sync"

	"pdtdesk/internal/stack/coding/fec"
)

const (
	golayBits = 12
	golayMask = 1<<golayBits - 1
	// parityOffset lies four bits from the nearest codeword, so a run of zeros or ones never decodes.
	parityOffset  = 0x00F
	uncorrectable = 1<<32 - 1
)

// golay is the (24,12) code. Voice arrives as hard bits, so it is decoded by syndrome.
type golay struct {
	block *fec.Block
	// errors holds the error of at most three bits that gives each syndrome.
	errors [1 << golayBits]uint32
}

var golayCode = sync.OnceValue(func() *golay {
	g := &golay{block: fec.NewBlock(golayBits, 0xC75, true)}
	for i := range g.errors {
		g.errors[i] = uncorrectable
	}
	// Bit 24 is masked off, which gives the lighter errors.
	for a := range 25 {
		for b := range a + 1 {
			for c := range b + 1 {
				pattern := uint32(1<<a|1<<b|1<<c) & (1<<24 - 1)
				g.errors[g.syndrome(pattern)] = pattern
			}
		}
	}
	return g
})

func (g *golay) syndrome(word uint32) uint32 { return word ^ g.block.Encode(word>>golayBits) }

func (g *golay) parity(data uint64) uint64 {
	return uint64(g.block.Encode(uint32(data))&golayMask ^ parityOffset)
}

func (g *golay) correct(data, parity uint64) (corrected uint64, flips int, ok bool) {
	pattern := g.errors[g.syndrome(uint32(data<<golayBits|(parity^parityOffset)))]
	return data ^ uint64(pattern>>golayBits&golayMask), bits.OnesCount32(pattern), pattern != uncorrectable
}
