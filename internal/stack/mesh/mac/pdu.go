package mac

import (
	"errors"
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
)

// ErrReserved means a value that 9.2.6 has a receiver drop.
var ErrReserved = errors.New("a reserved value")

// The LCIDs of table 39.
const (
	LastChannel = 10
	Padding     = 31
)

// Part is an SDU or some padding.
type Part struct {
	LCID int
	// Length is what the subheader says, and Data is set once the whole PDU has been read.
	Length int
	Data   []byte
}

// Header is the subheaders of a PDU on the TCH (9.3.1.2).
type Header struct{ Parts []Part }

// Layout states it.
func (h *Header) Layout(f *bits.Fields) {
	for i, more := 0, true; more; i++ {
		if i == len(h.Parts) {
			h.Parts = append(h.Parts, Part{})
		}
		p := &h.Parts[i]
		f.Reserved(2)
		more = f.Says("E", i+1 < len(h.Parts))
		if f.Ranged("LCID", 0, Padding, &p.LCID); p.LCID == 0 || p.LCID > LastChannel && p.LCID != Padding {
			f.Fail(fmt.Errorf("LCID is %d: %w", p.LCID, ErrReserved))
		}
		switch {
		case !more || p.LCID == Padding:
		case f.Says("F", p.Length > 127):
			f.Ranged("L", 0, 1<<15-1, &p.Length)
		default:
			f.Ranged("L", 0, 127, &p.Length)
		}
	}
}

func subheaderSize(length int) int { return 2 + min(length/128, 1) }

// Size returns the least that holds some SDUs.
func Size(sdus []Part) (size int) {
	for i, s := range sdus {
		if size += len(s.Data) + 1; i < len(sdus)-1 {
			size += subheaderSize(len(s.Data)) - 1
		}
	}
	return size
}

// Encode pads some SDUs to a size that holds them. One or two bytes of padding go first, and more go last.
func Encode(sdus []Part, size int) []byte {
	var h Header
	spare := size - Size(sdus)
	for i := 0; len(sdus) > 0 && spare <= 2 && i < spare; i++ {
		h.Parts = append(h.Parts, Part{LCID: Padding})
	}
	for _, s := range sdus {
		h.Parts = append(h.Parts, Part{s.LCID, len(s.Data), s.Data})
	}
	if len(sdus) == 0 || spare > 2 {
		h.Parts = append(h.Parts, Part{LCID: Padding})
	}
	header, _ := bits.Layout(h.Layout).Marshal(3 * len(h.Parts)) // the channels are the caller's own
	pdu := append(make([]byte, 0, size), header...)
	for _, s := range sdus {
		pdu = append(pdu, s.Data...)
	}
	return pdu[:size]
}

// Decode returns the parts, which share the PDU's bytes.
func Decode(pdu []byte) (*Header, error) {
	h, left := &Header{}, 0
	err := bits.Layout(func(f *bits.Fields) {
		h.Layout(f)
		left = f.Remaining() / 8
	}).Decode(pdu)
	rest := pdu[len(pdu)-left:]
	for i := 0; i < len(h.Parts) && err == nil; i++ {
		p := &h.Parts[i]
		if i == len(h.Parts)-1 {
			p.Length = len(rest)
		} else if p.Length > len(rest) {
			return nil, fmt.Errorf("a length is %d, and %d bytes are left: %w", p.Length, len(rest), bits.ErrLength)
		}
		p.Data, rest = rest[:p.Length:p.Length], rest[p.Length:]
	}
	if err != nil {
		return nil, err
	}
	return h, nil
}

// ResponseSize is that of a random access response, in bytes.
const ResponseSize = 6

// Response is a random access response (9.3.1.3).
type Response struct {
	// Preamble counts from 0 here, since 6 bits cannot hold 64.
	Preamble, TimingAdvance int
	// Power is in dBm.
	Power int8
	RNTI  RNTI
}

// Layout states it.
func (r *Response) Layout(f *bits.Fields) {
	if f.Says("E", false) || !f.Says("T", true) {
		f.Fail(fmt.Errorf("the subheader must have E 0 and T 1: %w", ErrReserved))
	}
	f.Ranged("RAPID", 0, Preambles-1, &r.Preamble)
	f.Reserved(1)
	f.Ranged("Timing Advance", 0, 1<<11-1, &r.TimingAdvance)
	bits.Mapped(f, "Send Power", 8, &r.Power, func(raw uint64) int8 { return int8(raw) }, func(dBm int8) uint64 { return uint64(uint8(dBm)) })
	bits.Uint(f, "Temporary C-RNTI", 16, &r.RNTI)
	f.Reserved(4)
}
