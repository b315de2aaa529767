package pdu

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
)

// serialBytes is what a confirmed block spends on its serial number and CRC-9.
const serialBytes = 2

var blockNames = map[burst.DataType]string{
	burst.RateHalf: "RATE_1_2_DATA", burst.RateThreeQuarters: "RATE_3_4_DATA", burst.RateOne: "RATE_1_DATA",
}

// Block is one block of a packet's data.
type Block struct {
	Confirmed bool
	Serial    uint8
	Data      []byte
}

func (b *Block) layout(f *bits.Fields) {
	if b.Confirmed {
		bits.Uint(f, "serial", 7, &b.Serial)
		f.Shown("crc", 9)
	}
	f.Bytes("data", f.Remaining()/8, &b.Data)
}

func (c Codec) blockSum(rate burst.DataType, b *Block) uint64 {
	return uint64(crc9.Invert(crc9.Update(crc9.Sum(b.Data), uint64(b.Serial), 7)) ^ c.Masks.ByType[rate])
}

// ParseBlock parses a block of rate 1/2, 3/4 or 1. An unconfirmed block has no check of its own.
func (c Codec) ParseBlock(rate burst.DataType, data []byte, confirmed bool) PDU {
	body := &Block{Confirmed: confirmed}
	p := parse(blockNames[rate], data, rate.BlockBytes(), body, body.layout)
	p.Intact = confirmed && bits.Get(p.Bytes, 7, 9) == c.blockSum(rate, body)
	return p
}

// DataBlock builds a block, whose data must fill it.
func (c Codec) DataBlock(rate burst.DataType, body *Block) (burst.Burst, error) {
	data, err := encode(rate.BlockBytes(), body.layout)
	if body.Confirmed {
		bits.Put(data, 7, 9, c.blockSum(rate, body))
	}
	return burst.NewData(rate, data), err
}
