// Package pdu holds the power data radio's PDUs (clauses 9 and 10). Each states its layout once, under
// the standard's names for its fields. An MBC is one PDU with its appended block.
package pdu

import (
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/power/burst"
)

// PDU is any of them.
type PDU interface {
	layout(*bits.Fields)
}

// Control is a CSBK or an MBC. Its layout starts after LB, PF, CSBKO and FID.
type Control interface {
	PDU
	// identify returns the opcode, the name, and whether a block is appended.
	identify() (opcode uint8, name string, appended bool)
}

const (
	featureSet = 1 // EPFID
	lastBlock  = 0x80
	// ProtectFlag is PF in a control PDU's first byte.
	ProtectFlag = 0x40
)

var controls = []func() Control{
	func() Control { return &Grant{} }, func() Control { return &Grant{Group: true} }, func() Control { return &Move{} },
	func() Control { return &Aloha{} }, func() Control { return &Broadcast{} }, func() Control { return &Ahoy{} },
	func() Control { return &Ahoy{Reverse: true} }, func() Control { return &Ack{} }, func() Control { return &Ack{Uplink: true} },
	func() Control { return &Challenge{} }, func() Control { return &Kill{} }, func() Control { return &SyncChallenge{} },
	func() Control { return &Request{} }, func() Control { return &Result{} }, func() Control { return &SyncAnswer{} },
	func() Control { return &Clear{} }, func() Control { return &Protect{} }, func() Control { return &Maintain{} },
}

// Unknown is a PDU that is kept raw.
type Unknown struct{ Data []byte }

func (u *Unknown) layout(f *bits.Fields) { f.Bytes("DATA", f.Remaining()/8, &u.Data) }

// Enciphered is a burst under air-interface encryption, as a monitor sees it.
type Enciphered struct{ Unknown }

func whole(p PDU) bits.Layout {
	c, isControl := p.(Control)
	if !isControl {
		return p.layout
	}
	return func(f *bits.Fields) {
		f.Shown("LB", 1)
		f.Shown("PF", 1)
		f.Shown("CSBKO", 6)
		f.Shown("FID", 8)
		c.layout(f)
	}
}

// Encode returns a PDU's blocks. It panics on a value that is too wide for its field.
func Encode(p PDU) []byte {
	data := make([]byte, burst.BlockBytes, 2*burst.BlockBytes)
	if c, ok := p.(Control); ok {
		opcode, _, appended := c.identify()
		if data[0], data[1] = opcode|lastBlock, featureSet; appended {
			data = data[:2*burst.BlockBytes]
			data[0], data[burst.BlockBytes] = opcode, lastBlock
		}
	}
	if err := whole(p).Encode(data); err != nil {
		panic(fmt.Sprintf("%T: %v", p, err))
	}
	return data
}

// IsLast reports whether a block's LB is set.
func IsLast(block []byte) bool { return block[0]&lastBlock != 0 }

func parse(p PDU, data []byte) PDU {
	if whole(p).Decode(data) != nil {
		return &Unknown{data}
	}
	return p
}

// ParseControl reads a CSBK, or the blocks of an MBC.
func ParseControl(data []byte) PDU {
	if len(data) >= burst.BlockBytes && data[1] == featureSet {
		for _, blank := range controls {
			c := blank()
			if opcode, _, _ := c.identify(); opcode == data[0]&0x3F {
				return parse(c, data)
			}
		}
	}
	return &Unknown{data}
}

// Fields lays a PDU's fields over the data that it came from.
func Fields(p PDU, data []byte) []bits.Field { return whole(p).Inspect(data) }

// Name returns the standard's name for a PDU that goes one way (tables 9 to 13).
func Name(p PDU, uplink bool) string {
	way := "D"
	if uplink {
		way = "U"
	}
	switch p := p.(type) {
	case Control:
		_, name, _ := p.identify()
		return name
	case *Header:
		return map[Format]string{UDT: "C_UDTH", Response: "P_DACK", Unconfirmed: "P_UCDH", Confirmed: "P_CDH"}[p.Format] + way
	case *Seal:
		return map[bool]string{true: "C_E2EEH", false: "P_PD_E2EEH"}[p.OfUDT] + way
	case *Blocks:
		if p.Of.Format == Response {
			return "P_DACK" + way + "_AP"
		}
		return map[Format]string{UDT: "C_UDTD", Unconfirmed: "P_UD", Confirmed: "P_D"}[p.Of.Format] + way
	case *Enciphered:
		return "ENCIPHERED"
	case *ShortLC:
		if name, ok := map[uint8]string{0: "S_NULL", burst.TimeBase: "S_TSCC"}[p.Opcode]; ok {
			return name
		}
	}
	return "UNKNOWN"
}

// optional lays out an appended block: where it is set, or where the data that is being read holds one.
func optional[T any](f *bits.Fields, block **T, layout func(*T)) {
	if f.Remaining() == 0 {
		return
	}
	if *block == nil {
		*block = new(T)
	}
	f.Shown("LB", 1)
	layout(*block)
}

// ShortLC is S_NULL or S_TSCC (tables 14 and 15).
type ShortLC struct {
	Opcode     uint8
	Multiframe uint32
}

// ParseShortLC reads the four bytes that a multiframe carries.
func ParseShortLC(data []byte) PDU { return parse(&ShortLC{}, data) }

func (s *ShortLC) layout(f *bits.Fields) {
	bits.Uint(f, "SLCO", 4, &s.Opcode)
	if s.Opcode != burst.TimeBase {
		f.Reserved(28)
		return
	}
	f.Reserved(4)
	bits.Uint(f, "CSC", 24, &s.Multiframe)
}
