// Package pdu reads and writes the PDUs of the 4FSK air interface, with their checks. Each PDU
// states its layout once. The layouts are DMR's (ETSI TS 102 361), which stand in for PDT's.
package pdu

import (
	"encoding/binary"
	"errors"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/crc"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
)

const (
	// Unknown names a PDU that the profile does not know. Its bytes survive raw.
	Unknown = "UNKNOWN"
	// PrivacyHeader names the block that announces encrypted voice.
	PrivacyHeader = "PI_HEADER"
)

// ErrUnsupported means that the profile has no code for what was to be sent.
var ErrUnsupported = errors.New("not in this profile")

const blockBytes = 12

var (
	crc7  = crc.Code{Width: 7, Poly: 0x27}
	crc8  = crc.Code{Width: 8, Poly: 0x07}
	crc9  = crc.Code{Width: 9, Poly: 0x059}
	crc16 = crc.Code{Width: 16, Poly: 0x1021}.Tabled()
	crc32 = crc.Code{Width: 32, Poly: 0x04C11DB7}
)

// Body is the part of a PDU that its opcode or format selects.
type Body interface {
	layout(*bits.Fields)
}

// PDU is a parsed block. Parsing never fails: what is not known is Raw.
type PDU struct {
	Name string
	// Bytes are the corrected bytes, with their check.
	Bytes []byte
	Body  Body
	// Intact reports whether the PDU's own check passes.
	Intact bool

	layout bits.Layout
}

// Fields lists every field over its bits.
func (p *PDU) Fields() []bits.Field { return p.layout.Inspect(p.Bytes) }

// Parties are the two addresses that end most PDUs.
type Parties struct {
	Dst, Src numbering.Address
	// Group tells whether Dst is a group. It is sent wherever the PDU has room, or implied.
	Group bool
}

func (p *Parties) addresses(f *bits.Fields) {
	bits.Uint(f, "dst", 24, &p.Dst)
	bits.Uint(f, "src", 24, &p.Src)
}

func (p *Parties) parties() Parties { return *p }

// Parties returns the PDU's addresses, where it has them.
func (p *PDU) Parties() (Parties, bool) {
	if addressed, ok := p.Body.(interface{ parties() Parties }); ok {
		return addressed.parties(), true
	}
	return Parties{}, false
}

// Raw is a body whose layout is unknown.
type Raw struct {
	Data []byte
	size int
}

func (r *Raw) layout(f *bits.Fields) { f.Bytes("data", max(r.size, len(r.Data)), &r.Data) }

// Codec reads and writes PDUs in one profile.
type Codec struct {
	*profile.Profile
}

// parse decodes a copy of data, padded or cut to the size that its layout covers.
func parse(name string, data []byte, size int, body Body, layout bits.Layout) PDU {
	p := PDU{Name: name, Bytes: make([]byte, size), Body: body, layout: layout}
	copy(p.Bytes, data)
	if err := layout.Decode(p.Bytes); err != nil {
		panic("pdu: the layout of " + name + " outruns its block: " + err.Error())
	}
	return p
}

func encode(size int, layout bits.Layout) ([]byte, error) {
	data := make([]byte, size)
	return data, layout.Encode(data)
}

// sum16 returns the CRC that ends a run of blocks, over all before its own two bytes.
func sum16(blocks []byte, mask uint32) uint16 {
	return uint16(crc16.Invert(crc16.Sum(blocks[:len(blocks)-2])) ^ mask)
}

func holds16(blocks []byte, mask uint32) bool {
	return len(blocks) > 2 && binary.BigEndian.Uint16(blocks[len(blocks)-2:]) == sum16(blocks, mask)
}

func seal16(blocks []byte, mask uint32) {
	binary.BigEndian.PutUint16(blocks[len(blocks)-2:], sum16(blocks, mask))
}

// parse16 parses a block that ends with a CRC-16, which its layout leaves out.
func (c Codec) parse16(name string, dataType burst.DataType, data []byte, body Body, layout bits.Layout) PDU {
	p := parse(name, data, blockBytes, body, func(f *bits.Fields) {
		layout(f)
		f.Shown("crc", 16)
	})
	p.Intact = holds16(p.Bytes, c.Masks.ByType[dataType])
	return p
}

func (c Codec) build16(dataType burst.DataType, layout bits.Layout) (burst.Burst, error) {
	data, err := encode(blockBytes, layout)
	seal16(data, c.Masks.ByType[dataType])
	return burst.NewData(dataType, data), err
}

// ParseOpaque parses a privacy header or a single block of data, whose contents are a vendor's.
// Blocks of a reserved type have no known check.
func (c Codec) ParseOpaque(dataType burst.DataType, data []byte) PDU {
	name, known := map[burst.DataType]string{burst.PrivacyHeader: PrivacyHeader, burst.SingleBlockData: "USBD"}[dataType]
	if !known {
		body := &Raw{size: blockBytes}
		return parse(Unknown, data, blockBytes, body, body.layout)
	}
	body := &Raw{size: blockBytes - 2}
	return c.parse16(name, dataType, data, body, body.layout)
}

// Opaque builds a privacy header or a single block of data from ten bytes.
func (c Codec) Opaque(dataType burst.DataType, data []byte) (burst.Burst, error) {
	return c.build16(dataType, func(f *bits.Fields) { f.Bytes("data", blockBytes-2, &data) })
}
