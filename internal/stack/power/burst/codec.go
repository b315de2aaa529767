package burst

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/crc"
	"pdtdesk/internal/stack/coding/fec"
)

var (
	crc16 = crc.Code{Width: 16, Poly: 0x1021}.Tabled()
	crc24 = crc.Code{Width: 24, Poly: 0x864CFB}.Tabled()
)

// Codec turns the bursts of one width into the bits that are sent, and back. It is for one goroutine.
type Codec struct {
	width Width
	check *crc.Tabled
	code  *fec.TailBiting
	// order holds the place in the code word of each bit sent.
	order              []int
	packed             []byte
	plain, coded, sent bits.Unpacked
	soft               bits.Soft
}

// NewCodec returns the codec of a width.
func NewCodec(w Width) *Codec {
	n := w.CodedBits()
	c := &Codec{
		width: w, check: pick(w, crc16, crc24, crc24),
		code:   fec.NewTailBiting(pick(w, []uint8{0o171, 0o165, 0o133}, []uint8{0o171, 0o133}, []uint8{0o171, 0o133})...),
		packed: make([]byte, (w.PlainBits()+7)/8), plain: make(bits.Unpacked, w.PlainBits()),
		coded: make(bits.Unpacked, n), sent: make(bits.Unpacked, n), soft: make(bits.Soft, n),
	}
	// C.3: written in rows and read in columns, without the pads.
	columns := pick(w, 25, 44, 73)
	for column := range columns {
		for i := column; i < n; i += columns {
			c.order = append(c.order, i)
		}
	}
	return c
}

// sum returns the CRC of what is packed, and where it belongs.
func (c *Codec) sum() (sum uint64, offset int) {
	offset = len(c.plain) - c.check.Width
	remainder := c.check.Update(c.check.Sum(c.packed[:offset/8]), bits.Get(c.packed, offset&^7, offset%8), offset%8)
	return uint64(c.check.Invert(remainder)), offset
}

// Encode returns a burst's bits in the order sent. They last until the next call.
func (c *Codec) Encode(b *Burst) bits.Unpacked {
	clear(c.packed)
	if err := bits.Layout(b.layout).Encode(c.packed); err != nil {
		panic(err) // only a burst of another width, or a field past its range
	}
	sum, offset := c.sum()
	bits.Put(c.packed, offset, c.check.Width, sum)
	c.plain.Unpack(c.packed)
	return c.Corrected()
}

// Decode returns the burst in some soft bits, or nil where its CRC fails.
func (c *Codec) Decode(received bits.Soft) *Burst {
	for i, place := range c.order {
		c.soft[place] = received[i]
	}
	c.code.Decode(c.plain, c.soft)
	c.plain.Pack(c.packed)
	b := &Burst{Width: c.width}
	if sum, offset := c.sum(); sum != bits.Get(c.packed, offset, c.check.Width) || bits.Layout(b.layout).Decode(c.packed) != nil {
		return nil
	}
	return b
}

// Corrected returns what the last Decode took to have been sent, whether or not its CRC passed.
func (c *Codec) Corrected() bits.Unpacked {
	c.code.Encode(c.coded, c.plain)
	for i, place := range c.order {
		c.sent[i] = c.coded[place]
	}
	return c.sent
}
