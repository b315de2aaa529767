// Package rlc is the mesh's radio link control (clause 8). The draft's figures are lost, so its headers are LTE's.
package rlc

import (
	"errors"
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
)

// ErrReserved means a value that 8.2.5 has a receiver drop.
var ErrReserved = errors.New("a reserved value")

// Format is how a bearer's PDUs are laid out.
type Format int

// The formats: acknowledged, and unacknowledged with each length of sequence number.
const (
	AM Format = iota
	UM5
	UM10
)

const (
	maxLength = 1<<11 - 1
	// ToEnd is the SOend that stands for all the rest of a PDU.
	ToEnd = 1<<15 - 1
	// MaxData keeps every offset within SO.
	MaxData = ToEnd - 1
)

// Modulus is the count of a format's sequence numbers.
func (f Format) Modulus() int {
	if f == UM5 {
		return 32
	}
	return 1024
}

// PDU is a pointer to Data, Status or Reset.
type PDU interface {
	Name() string
	// Layout states all but the data.
	Layout(*bits.Fields)
}

// Data is a UMD PDU, an AMD PDU or a segment of one.
type Data struct {
	Format Format
	SN     int
	Poll   bool
	// Continues and Unfinished are the bits of FI: the data begins within an SDU, and ends within one.
	Continues, Unfinished bool
	// Last and Offset are a segment's.
	Segment, Last bool
	Offset        int
	// Lengths has one for each piece of the data but the last.
	Lengths []int
	Bytes   []byte
}

// Status is a STATUS PDU.
type Status struct {
	Ack   int
	Nacks []Nack
}

// Nack names a PDU that is missing, or with Part its bytes from Start to End, both included.
type Nack struct {
	SN         int
	Part       bool
	Start, End int
}

// Reset is a RESET PDU.
type Reset struct{}

// Name is the draft's.
func (d *Data) Name() string {
	if d.Format != AM {
		return "UMD"
	} else if d.Segment {
		return "AMD segment"
	}
	return "AMD"
}

// Name is the draft's.
func (*Status) Name() string { return "STATUS" }

// Name is the draft's.
func (*Reset) Name() string { return "RESET" }

// Layout is 8.3.2.1.2 to 8.3.2.1.4.
func (d *Data) Layout(f *bits.Fields) {
	switch d.Format {
	case AM:
		f.Says("D/C", true)
		f.Bool("RF", &d.Segment)
		f.Bool("P", &d.Poll)
	case UM10:
		f.Reserved(3)
	}
	f.Bool("FI: begins within", &d.Continues)
	f.Bool("FI: ends within", &d.Unfinished)
	more := f.Says("E", len(d.Lengths) > 0)
	if f.Ranged("SN", 0, d.Format.Modulus()-1, &d.SN); d.Segment {
		f.Bool("LSF", &d.Last)
		f.Ranged("SO", 0, ToEnd, &d.Offset)
	}
	for i := 0; more; i++ {
		if more = f.Says("E", i+1 < len(d.Lengths)); i == len(d.Lengths) {
			d.Lengths = append(d.Lengths, 0)
		}
		if f.Ranged("LI", 0, maxLength, &d.Lengths[i]); d.Lengths[i] == 0 {
			f.Fail(fmt.Errorf("LI is 0: %w", ErrReserved))
		}
	}
	if len(d.Lengths)%2 == 1 {
		f.Reserved(4)
	}
}

// HeaderSize is in bytes.
func (d *Data) HeaderSize() int { return d.headerSize(len(d.Lengths)) }

func (d *Data) headerSize(lengths int) int {
	size := 2 + (3*lengths+1)/2
	if d.Format == UM5 {
		return size - 1
	} else if d.Segment {
		return size + 2
	}
	return size
}

func controlHeader(f *bits.Fields, kind int) {
	f.Says("D/C", false)
	f.Ranged("CPT", 0, 7, &kind)
}

// Layout is 8.3.2.1.5.
func (s *Status) Layout(f *bits.Fields) {
	controlHeader(f, 0)
	f.Ranged("ACK_SN", 0, 1023, &s.Ack)
	for i, more := 0, f.Says("E1", len(s.Nacks) > 0); more; i++ {
		if i == len(s.Nacks) {
			s.Nacks = append(s.Nacks, Nack{})
		}
		n := &s.Nacks[i]
		f.Ranged("NACK_SN", 0, 1023, &n.SN)
		more = f.Says("E1", i+1 < len(s.Nacks))
		if f.Bool("E2", &n.Part); n.Part {
			f.Ranged("SOstart", 0, ToEnd, &n.Start)
			f.Ranged("SOend", 0, ToEnd, &n.End)
		}
		if n.End < n.Start {
			f.Fail(fmt.Errorf("SOend is before SOstart: %w", ErrReserved))
		}
	}
}

// Layout is 8.3.2.1.6.
func (*Reset) Layout(f *bits.Fields) {
	controlHeader(f, 1)
	f.Reserved(12)
}

// Encode takes a PDU whose values are in range.
func Encode(p PDU) []byte {
	limit, data := 2, []byte(nil)
	switch p := p.(type) {
	case *Data:
		limit, data = p.HeaderSize(), p.Bytes
	case *Status:
		limit += 6 * len(p.Nacks)
	}
	header, _ := bits.Layout(p.Layout).Marshal(limit)
	return append(header, data...)
}

// DecodeHeader is Decode, but does not ask that the data is there.
func DecodeHeader(format Format, data []byte) (p PDU, err error) {
	switch p = (&Data{Format: format}); {
	case format != AM || len(data) == 0 || data[0]>>7 == 1:
	case data[0]>>4 == 0:
		p = &Status{}
	case data[0]>>4 == 1:
		p = &Reset{}
	default:
		return nil, fmt.Errorf("CPT is %d: %w", data[0]>>4, ErrReserved)
	}
	if err = bits.Layout(p.Layout).Decode(data); err != nil {
		return nil, err
	} else if d, ok := p.(*Data); ok {
		d.Bytes = data[d.HeaderSize():]
	}
	return p, nil
}

// Decode returns a PDU that shares the data's bytes.
func Decode(format Format, data []byte) (PDU, error) {
	p, err := DecodeHeader(format, data)
	if d, ok := p.(*Data); ok {
		err = d.Check()
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// Check refuses data that is not as long as its header says.
func (d *Data) Check() error {
	stated := 0
	for _, length := range d.Lengths {
		stated += length
	}
	if stated >= len(d.Bytes) || d.Offset+len(d.Bytes) > MaxData {
		return fmt.Errorf("the data is %d bytes, and its header asks for more than %d: %w", len(d.Bytes), stated, bits.ErrLength)
	}
	return nil
}

// Pieces returns the SDUs, of which the first and the last may be only parts.
func (d *Data) Pieces() (pieces [][]byte) {
	rest := d.Bytes
	for _, length := range d.Lengths {
		pieces, rest = append(pieces, rest[:length:length]), rest[length:]
	}
	return append(pieces, rest)
}
