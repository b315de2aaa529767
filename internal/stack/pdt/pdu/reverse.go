package pdu

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
)

// Reverse is a command to a transmitting radio, such as to change power or to stop.
type Reverse struct {
	Command uint8
}

func (r *Reverse) layout(f *bits.Fields) {
	bits.Uint(f, "command", 4, &r.Command)
	f.Shown("crc", 7)
}

func (c Codec) reverseSum(command uint8) uint64 {
	return uint64(crc7.Update(0, uint64(command), 4) ^ c.Masks.Reverse)
}

// ParseReverse parses the 11 bits of the reverse channel.
func (c Codec) ParseReverse(data [2]byte) PDU {
	body := &Reverse{}
	p := parse("REVERSE_CHANNEL", data[:], len(data), body, body.layout)
	p.Intact = bits.Get(data[:], 4, 7) == c.reverseSum(body.Command)
	return p
}

// ReverseFragment returns a command as the fragment of a reverse channel burst, or of a burst F.
func (c Codec) ReverseFragment(body *Reverse) (uint32, error) {
	data, err := encode(2, body.layout)
	bits.Put(data, 4, 7, c.reverseSum(body.Command))
	return burst.ReverseChannel.Encode(data)[0], err
}
