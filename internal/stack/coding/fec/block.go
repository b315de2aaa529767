// Package fec holds error-correcting codes with soft-decision decoders.
package fec

import (
	"math"
	mathbits "math/bits"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/crc"
)

// Quality tells how far a decoder had to reach.
type Quality struct {
	// Valid is false when the decoder found no codeword.
	Valid bool
	// Flips counts the received bits that the decoder overruled.
	Flips int
	// Margin is the log of how much likelier the result is than its closest rival.
	Margin float32
}

// sureMargin is odds of about 8,000 to 1.
const sureMargin = 9

var unrivalled = float32(math.Inf(1))

// Sure reports whether the result can be believed without a strong check of its own.
func (q Quality) Sure() bool { return q.Valid && q.Margin >= sureMargin }

// Block is a systematic code of at most 32 bits: the data, then its remainder by a generator.
type Block struct {
	length, dataBits int
	// syndromes holds the syndrome of an error in each bit.
	syndromes []uint16
	words     []uint32
	// lightest lists the set bits of each codeword of the least weight.
	lightest [][]int
}

// NewBlock builds a code from its generator. An extended code ends with an even parity bit.
func NewBlock(dataBits int, generator uint32, extended bool) *Block {
	degree := mathbits.Len32(generator) - 1
	divider := crc.Code{Width: degree, Poly: generator &^ (1 << degree)}
	b := &Block{dataBits: dataBits, words: make([]uint32, 1<<dataBits), length: dataBits + degree}
	if extended {
		b.length++
	}
	for data := range b.words {
		word := uint32(data)<<degree | divider.Update(0, uint64(data), dataBits)
		if extended {
			word = word<<1 | uint32(mathbits.OnesCount32(word)&1)
		}
		b.words[data] = word
	}
	for i := range b.length {
		single := uint32(1) << (b.length - 1 - i)
		b.syndromes = append(b.syndromes, uint16(single^b.words[b.dataOf(single)]))
	}
	b.findLightest()
	return b
}

// NewParity builds the code that adds one even parity bit.
func NewParity(dataBits int) *Block { return NewBlock(dataBits, 0b11, false) }

func (b *Block) findLightest() {
	least := b.length
	for _, word := range b.words[1:] {
		least = min(least, mathbits.OnesCount32(word))
	}
	for _, word := range b.words[1:] {
		if mathbits.OnesCount32(word) != least {
			continue
		}
		var set []int
		for i := range b.length {
			if word>>(b.length-1-i)&1 == 1 {
				set = append(set, i)
			}
		}
		b.lightest = append(b.lightest, set)
	}
}

// Encode returns the codeword of data.
func (b *Block) Encode(data uint32) uint32 { return b.words[data] }

func (b *Block) dataOf(word uint32) uint32 { return word >> (b.length - b.dataBits) }

// Decode returns the likeliest data. It tries every codeword, so it suits short codes.
func (b *Block) Decode(soft bits.Soft) (data uint32, quality Quality) {
	received := uint32(soft.Uint())
	best, second := unrivalled, unrivalled
	for candidate, word := range b.words {
		var cost float32
		for differ := word ^ received; differ != 0 && cost < second; differ &= differ - 1 {
			cost += abs(soft[b.length-1-mathbits.TrailingZeros32(differ)])
		}
		if cost < best {
			best, second, data = cost, best, uint32(candidate)
		} else if cost < second {
			second = cost
		}
	}
	return data, Quality{true, mathbits.OnesCount32(b.words[data] ^ received), second - best}
}

const (
	maxLength = 20
	maxStates = 32
)

// infer sets out[i] to what the code and the other bits say of bit i. It is max-log MAP decoding
// on the syndrome trellis, for codes of at most five parity bits. It counts in whole numbers, whose
// minimum needs no branch.
func (b *Block) infer(out, in bits.Soft) {
	const scale, largest, impossible = 1 << 12, 1000, 1 << 28
	states := 1 << (b.length - b.dataBits)
	var costs [maxLength]int32
	var forward [maxLength + 1][maxStates]int32
	var backward [2][maxStates]int32
	for s := 1; s < states; s++ {
		forward[0][s], backward[b.length&1][s] = impossible, impossible
	}
	for i, syndrome := range b.syndromes {
		costs[i] = int32(scale * -least(-least(in[i], largest), largest))
		from, to, cost := &forward[i], forward[i+1][:states], costs[i]
		for s := range to {
			to[s] = min(from[s], from[(uint(s)^uint(syndrome))%maxStates]+cost)
		}
	}
	for i := b.length - 1; i >= 0; i-- {
		zero, one, cost, syndrome := int32(math.MaxInt32), int32(math.MaxInt32), costs[i], uint(b.syndromes[i])
		later, earlier := &backward[(i+1)&1], &backward[i&1]
		for s, before := range forward[i][:states] {
			same, other := later[s], later[(uint(s)^syndrome)%maxStates]
			zero, one, earlier[s] = min(zero, before+same), min(one, before+other), min(same, other+cost)
		}
		out[i] = float32(one-zero) / scale
	}
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// least is min without the built-in's handling of NaN, which halves a decoder's speed.
func least(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}
