package pdu

import (
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/power/burst"
)

// Format is DPF (table 85).
type Format uint8

// The formats.
const (
	UDT         Format = 0
	Response    Format = 1
	sealFormat  Format = 4
	Unconfirmed Format = 6
	Confirmed   Format = 7
)

// Content is UDTF (tables 117 and 118).
type Content uint8

// The kinds of content.
const (
	Binary  Content = 0
	NMEA    Content = 5
	Unicode Content = 7
	KeyData Content = 11
)

func (c Content) String() string {
	return nameOr(c, map[Content]string{NMEA: "UDTF_NMEA", Unicode: "UDTF_UNC", KeyData: "UDTF_CK"})
}

// Answer is a response's Class and Type (table 8).
type Answer uint8

// The answers that the link gives.
const (
	Received      Answer = 0b00_001
	Illegal       Answer = 0b01_000
	Damaged       Answer = 0b01_001
	Undeliverable Answer = 0b01_100
	OutOfSequence Answer = 0b01_101
	Selective     Answer = 0b10_000
)

func (a Answer) String() string {
	return fmt.Sprintf("%s %02b/%03b", [4]string{"ACK", "NACK", "SACK", "?"}[a>>3&3], uint8(a>>3), uint8(a&7))
}

// The values of DEI (table 84) and UDTO (table 119).
const (
	Padded      = 0b01
	Full        = 0b11
	UDTDownlink = 0b011010
	UDTUplink   = 0b011011
)

// Header is any data header but the one of encryption (tables 31, 41 to 43, 46 and 62 to 65).
type Header struct {
	Group, WantsAnswer bool
	Format             Format
	Parties
	// Following is BF, or one more than UAB.
	Following int

	Ending, Sequence, Fragment uint8
	First, Resynchronise       bool
	Answer                     Answer

	Content                       Content
	PadNibbles, Opcode            uint8
	Stored, Supplementary, Sealed bool
}

// ParseHeader reads a block that is a *Header or a *Seal.
func ParseHeader(block []byte) PDU {
	if len(block) >= burst.BlockBytes {
		switch format := Format(block[0] & 15); format {
		case sealFormat:
			return parse(&Seal{}, block)
		case UDT, Response, Unconfirmed, Confirmed:
			return parse(&Header{Format: format}, block)
		}
	}
	return &Unknown{block}
}

func (h *Header) layout(f *bits.Fields) {
	f.Bool("I/G", &h.Group)
	f.Bool("A", &h.WantsAnswer)
	if h.Format == UDT {
		h.layoutUDT(f)
		return
	}
	high, low := uint8(h.Following>>7), uint8(h.Following&127)
	f.Shown("HC", 1)
	f.Reserved(1)
	bits.Uint(f, "DPF", 4, &h.Format)
	bits.Uint(f, "BF_H", 4, &high)
	if h.Format == Response {
		f.Reserved(4)
		h.layoutParties(f)
		f.Reserved(1)
	} else {
		f.Reserved(2)
		bits.Uint(f, "DEI", 2, &h.Ending)
		h.layoutParties(f)
		f.Bool("FMF", &h.First)
	}
	bits.Uint(f, "BF_L", 7, &low)
	switch h.Following = int(high)<<7 | int(low); h.Format {
	case Response:
		bits.Uint(f, "CLASS/TYPE", 5, &h.Answer)
		bits.Uint(f, "STATE", 3, &h.Sequence)
		return
	case Confirmed:
		f.Bool("S", &h.Resynchronise)
		bits.Uint(f, "N(S)", 3, &h.Sequence)
	default:
		f.Reserved(4)
	}
	bits.Uint(f, "FSN", 4, &h.Fragment)
}

func (h *Header) layoutUDT(f *bits.Fields) {
	f.Reserved(1)
	f.Bool("UDT_T", &h.Stored)
	bits.Uint(f, "DPF", 4, &h.Format)
	f.Reserved(4)
	bits.Uint(f, "UDTF", 4, &h.Content)
	h.layoutParties(f)
	bits.Uint(f, "PN", 5, &h.PadNibbles)
	appended := uint8(h.Following - 1)
	bits.Uint(f, "UAB", 3, &appended)
	h.Following = int(appended) + 1
	f.Bool("SF", &h.Supplementary)
	f.Bool("PF", &h.Sealed)
	bits.Uint(f, "UDTO", 6, &h.Opcode)
}

// Seal is the header of end-to-end encryption (table 32). What its 64 bits hold is a stand-in.
type Seal struct {
	OfUDT        bool
	Counter, Tag uint32
}

func (s *Seal) layout(f *bits.Fields) {
	format, features := sealFormat, uint8(featureSet)
	f.Reserved(4)
	bits.Uint(f, "DPF", 4, &format)
	bits.Uint(f, "FID", 8, &features)
	bits.Uint(f, "E2EE[63:32]", 32, &s.Counter)
	bits.Uint(f, "E2EE[31:0]", 32, &s.Tag)
}

// Blocks is the data blocks in one burst, for an inspector (tables 44, 45, 47 and 114 to 116).
type Blocks struct {
	Of *Header
	// First counts the blocks that came before them.
	First int
}

// ConfirmedBytes is what a confirmed block carries after its serial number (table 6).
const ConfirmedBytes = 8

func (b *Blocks) layout(f *bits.Fields) {
	for i := b.First; f.Remaining() > 0; i++ {
		name, size := "UDATA", burst.BlockBytes
		switch h := b.Of; {
		case h.Format == Confirmed:
			f.Shown("DBSN", 11)
			f.Reserved(5)
			size = ConfirmedBytes
		case h.Format == Response:
			name = fmt.Sprint("RF", i+1)
		case h.Format != UDT || h.Sealed:
		case h.Content == NMEA && i < len(positionFields):
			for _, p := range positionFields[i] {
				f.Shown(p.name, p.width)
			}
			continue
		case h.Content == Unicode:
			name = "UNIC16"
		case h.Content == KeyData:
			name = fmt.Sprint("SYNCD_", i+1)
		}
		raw := f.Ahead(size)
		if f.Bytes(name, size, &raw); len(raw) < size {
			return
		}
	}
}
