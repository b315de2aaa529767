// Package bits holds bits in three forms (packed bytes, unpacked and soft) and lays named fields
// over them. Bit 0 is the first sent and the most significant.
package bits

// Unpacked holds one bit, 0 or 1, in each element.
type Unpacked []uint8

// Soft holds log-likelihood ratios, ln(P(0)/P(1)): positive means 0, and the size is the certainty.
type Soft []float32

// hardCertainty is the weight of a bit that came with none. It suits an error rate of about 2%.
const hardCertainty = 4

// Get reads width bits, at most 64, from packed data.
func Get(packed []byte, offset, width int) uint64 {
	var value uint64
	for end := offset + width; offset < end; {
		take := min(8-offset&7, end-offset)
		value = value<<take | uint64(packed[offset>>3]<<(offset&7)>>(8-take))
		offset += take
	}
	return value
}

// Put writes the low width bits of value into packed data.
func Put(packed []byte, offset, width int, value uint64) {
	for i := offset + width - 1; i >= offset; i-- {
		shift := 7 - i%8
		packed[i/8] = packed[i/8]&^(1<<shift) | byte(value&1)<<shift
		value >>= 1
	}
}

// Unpack fills u from the start of packed.
func (u Unpacked) Unpack(packed []byte) {
	for i := range u {
		u[i] = packed[i/8] >> (7 - i%8) & 1
	}
}

// Pack writes u to the start of packed, and zeroes the rest of its last byte.
func (u Unpacked) Pack(packed []byte) {
	clear(packed[:(len(u)+7)/8])
	for i, bit := range u {
		packed[i/8] |= bit << (7 - i%8)
	}
}

// Uint returns u, at most 64 bits, as a number.
func (u Unpacked) Uint() uint64 {
	var value uint64
	for _, bit := range u {
		value = value<<1 | uint64(bit)
	}
	return value
}

// SetUint fills u with the low bits of value.
func (u Unpacked) SetUint(value uint64) {
	for i := range u {
		u[i] = uint8(value >> (len(u) - 1 - i) & 1)
	}
}

// Unpack fills s with hard decisions from the start of packed.
func (s Soft) Unpack(packed []byte) {
	for i := range s {
		s[i] = hardCertainty * (1 - 2*float32(packed[i/8]>>(7-i%8)&1))
	}
}

// Uint returns the hard decisions of s, at most 64, as a number.
func (s Soft) Uint() uint64 {
	var value uint64
	for _, ratio := range s {
		value = value<<1 | uint64(Decide(ratio))
	}
	return value
}

// Pack writes the hard decisions of s, a whole number of bytes, to packed.
func (s Soft) Pack(packed []byte) {
	for i := range len(s) / 8 {
		packed[i] = byte(s[8*i : 8*i+8].Uint())
	}
}

// Decide returns the likelier value of a soft bit.
func Decide(ratio float32) uint8 {
	if ratio < 0 {
		return 1
	}
	return 0
}
