package burst

import (
	"bytes"

	"pdtdesk/internal/stack/coding/bits"
)

// DataType says what a burst's blocks are (table 86).
type DataType uint8

// The data types. The three that are enciphered stand for air-interface encryption.
const (
	OneCSBK          DataType = 0b0000
	OneHeader        DataType = 0b0001
	Data             DataType = 0b0010
	EncipheredCSBK   DataType = 0b0011
	TwoCSBKs         DataType = 0b0100
	TwoHeaders       DataType = 0b0110
	Idle             DataType = 0b0111
	EncipheredHeader DataType = 0b1000
	MBCStart         DataType = 0b1001
	MBCMore          DataType = 0b1010
	EncipheredMBC    DataType = 0b1011
)

// Enciphered reports whether the type is one of air-interface encryption.
func (t DataType) Enciphered() bool {
	return t == EncipheredCSBK || t == EncipheredHeader || t == EncipheredMBC
}

// idleBlock is table D.1.
var idleBlock = []byte{0xDF, 0x17, 0x32, 0x09, 0x4E, 0xD1, 0xE7, 0xCD, 0x8A, 0x91}

// Burst is what one slot carries.
type Burst struct {
	Width   Width
	Payload []byte
	Colour  uint8
	Type    DataType
	// CACH is zero on the uplink.
	CACH
	Uplink bool
}

// New returns a burst of some whole blocks, filled up with idle ones.
func New(w Width, t DataType, blocks []byte) *Burst {
	payload := bytes.Repeat(idleBlock, w.Blocks())
	copy(payload, blocks)
	return &Burst{Width: w, Type: t, Payload: payload}
}

// layout is figures 31 to 33 up to the CRC, with the order of tables 57, 60 and 61.
func (b *Burst) layout(f *bits.Fields) {
	f.Bytes("payload", b.Width.Blocks()*BlockBytes, &b.Payload)
	bits.Uint(f, "CC", 4, &b.Colour)
	bits.Uint(f, "DT", 4, &b.Type)
	bits.Uint(f, "AT", pick(b.Width, 1, 3, 3), &b.Busy)
	bits.Uint(f, "TC", 2, &b.Slot)
	bits.Uint(f, "LCSS", 2, &b.Part)
	bits.Uint(f, "SLC", 8, &b.ShortLC)
	f.Bool("U/D", &b.Uplink)
}
