// Package crc computes cyclic redundancy checks over any number of bits.
package crc

// Code is a CRC that starts at zero and takes the most significant bit first.
type Code struct {
	Width int
	// Poly omits its highest term.
	Poly uint32
}

// Update feeds the low count bits of value into a running remainder.
func (c Code) Update(remainder uint32, value uint64, count int) uint32 {
	for i := count - 1; i >= 0; i-- {
		carry := (remainder>>(c.Width-1) ^ uint32(value>>i)) & 1
		remainder = remainder<<1 ^ c.Poly*carry
	}
	return remainder & c.ones()
}

// Sum returns the remainder of data.
func (c Code) Sum(data []byte) uint32 {
	var remainder uint32
	for _, b := range data {
		remainder = c.Update(remainder, uint64(b), 8)
	}
	return remainder
}

// Invert complements a remainder, as many protocols do before they send it.
func (c Code) Invert(remainder uint32) uint32 { return remainder ^ c.ones() }

func (c Code) ones() uint32 { return 1<<c.Width - 1 }

// Tabled is a code of eight bits or more that sums a byte at a time.
type Tabled struct {
	Code
	remainders [256]uint32
}

// Tabled works out the code's table.
func (c Code) Tabled() *Tabled {
	t := &Tabled{Code: c}
	for b := range t.remainders {
		t.remainders[b] = c.Update(0, uint64(b), 8)
	}
	return t
}

// Sum returns the remainder of data.
func (t *Tabled) Sum(data []byte) uint32 {
	var remainder uint32
	for _, b := range data {
		remainder = remainder<<8 ^ t.remainders[byte(remainder>>(t.Width-8))^b]
	}
	return remainder & t.ones()
}
