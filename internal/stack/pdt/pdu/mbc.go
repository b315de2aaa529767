package pdu

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
)

// MBCContinuation names the blocks that follow an MBC header.
const MBCContinuation = "MBC_CONTINUATION"

// Frequencies is the block that gives a channel's frequencies after a grant, a move or a broadcast.
type Frequencies struct {
	Colour               uint8
	Channel              numbering.Channel
	UplinkHz, DownlinkHz int64

	opcode uint8
}

func (q *Frequencies) layout(f *bits.Fields) {
	last := true
	f.Bool("last_block", &last)
	f.Shown("protected", 1)
	bits.Uint(f, "opcode", 6, &q.opcode)
	f.Reserved(4)
	bits.Uint(f, "colour", 4, &q.Colour)
	f.Shown("definition", 4)
	f.Reserved(2)
	bits.Uint(f, "channel", 12, &q.Channel)
	frequency(f, "uplink_hz", &q.UplinkHz)
	frequency(f, "downlink_hz", &q.DownlinkHz)
	f.Shown("crc", 16)
}

// frequency is 10 bits of megahertz and 13 bits of 125 Hz steps.
func frequency(f *bits.Fields, name string, hz *int64) {
	bits.Mapped(f, name, 23, hz,
		func(raw uint64) int64 { return int64(raw>>13*1e6 + raw&0x1FFF*125) },
		func(hz int64) uint64 { return uint64(hz/1e6<<13 | hz%1e6/125) })
}

// Continuation is any other block of an MBC.
type Continuation struct {
	Last bool
	Data []byte
}

func (c *Continuation) layout(f *bits.Fields) {
	f.Bool("last_block", &c.Last)
	f.Shown("lead", 7)
	if c.Last {
		f.Bytes("data", blockBytes-3, &c.Data)
		f.Shown("crc", 16)
	} else {
		f.Bytes("data", blockBytes-1, &c.Data)
	}
}

// LastOfMBC reports whether a continuation block ends its MBC.
func LastOfMBC(block []byte) bool { return block[0]&0x80 != 0 }

// ParseContinuation parses the last of the blocks that have followed an MBC header so far. The
// header is nil where it was missed. Only the closing block has a check, which covers them all.
func (c Codec) ParseContinuation(header *PDU, blocks []byte) PDU {
	block := blocks[len(blocks)-blockBytes:]
	var body Body = &Continuation{}
	if header != nil && len(blocks) == blockBytes && LastOfMBC(block) && bits.Get(block, 16, 4) == 0 {
		switch header.Body.(type) {
		case *Grant, *Move, *Clear, *Broadcast:
			body = &Frequencies{}
		}
	}
	p := parse(MBCContinuation, block, blockBytes, body, body.layout)
	p.Intact = LastOfMBC(block) && holds16(blocks, 0)
	return p
}

// MultiBlock builds a control PDU that is followed by the frequencies of its channel.
func (c Codec) MultiBlock(name string, body Body, frequencies Frequencies) ([]burst.Burst, error) {
	header, err := c.control(burst.MBCHeader, name, body)
	if err != nil {
		return nil, err
	}
	frequencies.opcode = header.Block[0] & 0x3F
	block, err := encode(blockBytes, frequencies.layout)
	seal16(block, 0)
	return []burst.Burst{header, burst.NewData(burst.MBCContinuation, block)}, err
}
