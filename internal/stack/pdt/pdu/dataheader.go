package pdu

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
)

// The names of the UDT headers, whose opcodes a profile gives.
const (
	CUDTHD  = "C_UDTHD"
	CUDTHU  = "C_UDTHU"
	CDGNAHD = "C_DGNAHD"
	CDGNAHU = "C_DGNAHU"
)

// SAP names the protocol that a packet carries.
type SAP uint8

// The service access points.
const (
	SAPUDT           SAP = 0
	SAPCompressedTCP SAP = 2
	SAPCompressedUDP SAP = 3
	SAPIP            SAP = 4
	SAPARP           SAP = 5
	SAPProprietary   SAP = 9
	SAPShortData     SAP = 0xA
)

func (s SAP) String() string {
	return nameOf(s, map[SAP]string{
		SAPUDT: "UDT", SAPCompressedTCP: "compressed TCP", SAPCompressedUDP: "compressed UDP", SAPIP: "IP",
		SAPARP: "ARP", SAPProprietary: "proprietary", SAPShortData: "short data",
	})
}

// Header is the body of a data header.
type Header interface {
	Body
	// formatName is the header's key among a profile's header formats.
	formatName() string
	common() *Common
}

// Common holds the fields that data headers share.
type Common struct {
	// Confirmed asks for a response, and gives each block a serial number and a CRC.
	Confirmed bool
	SAP       SAP

	format uint8
}

func (c *Common) common() *Common { return c }

func (c *Common) formatAndSAP(f *bits.Fields) {
	bits.Uint(f, "format", 4, &c.format)
	bits.Uint(f, "sap", 4, &c.SAP)
}

// aroundFormat lays out a count whose high bits come before the format and SAP, and low four after.
func (c *Common) aroundFormat(f *bits.Fields, name string, highBits int, count *uint8) {
	high, low := *count>>4, *count&0xF
	bits.Uint(f, name+"_high", highBits, &high)
	c.formatAndSAP(f)
	bits.Uint(f, name+"_low", 4, &low)
	if joined := high<<4 | low; joined != *count {
		*count = joined
	}
}

// LastFragment marks the last packet of a datagram, in Fragment.
const LastFragment = 8

// Sequence numbers a packet among its fragments and retries.
type Sequence struct {
	// Full is false when only the blocks that were lost follow.
	Full, Resync           bool
	Blocks, Send, Fragment uint8
}

func (s *Sequence) sequence(f *bits.Fields) {
	f.Bool("full", &s.Full)
	bits.Uint(f, "blocks", 7, &s.Blocks)
	f.Bool("resync", &s.Resync)
	bits.Uint(f, "send_sequence", 3, &s.Send)
	bits.Uint(f, "fragment", 4, &s.Fragment)
}

// PacketHeader starts confirmed or unconfirmed packet data.
type PacketHeader struct {
	Common
	PadBytes uint8
	Parties
	Sequence
	// wantsResponse is the A bit. Here the format, not this bit, gives the blocks their form.
	wantsResponse bool
}

func (h *PacketHeader) layout(f *bits.Fields) {
	f.Bool("group", &h.Group)
	f.Bool("response_wanted", &h.wantsResponse)
	f.Reserved(1)
	h.aroundFormat(f, "pad", 1, &h.PadBytes)
	h.addresses(f)
	h.sequence(f)
}

func (h *PacketHeader) formatName() string {
	if h.Confirmed {
		return "confirmed"
	}
	return "unconfirmed"
}

// ResponseHeader answers confirmed data. Its blocks, if any, flag what must be sent again.
type ResponseHeader struct {
	Common
	Parties
	Blocks, Class, Type, Status uint8
}

func (h *ResponseHeader) layout(f *bits.Fields) {
	f.Reserved(4)
	h.formatAndSAP(f)
	f.Reserved(4)
	h.addresses(f)
	f.Reserved(1)
	bits.Uint(f, "blocks", 7, &h.Blocks)
	bits.Uint(f, "class", 2, &h.Class)
	bits.Uint(f, "type", 3, &h.Type)
	bits.Uint(f, "status", 3, &h.Status)
}

func (*ResponseHeader) formatName() string { return "response" }

// ShortHeader starts short data: in a defined coding, raw between two ports, or, when raw and
// without blocks, a 10-bit status.
type ShortHeader struct {
	Common
	Defined bool
	Blocks  uint8
	Parties
	Coding, SrcPort, DstPort uint8
	SelectiveRetry, Full     bool
	PadBits                  uint8
	Status                   uint16
}

// IsStatus reports whether the header is a whole status message.
func (h *ShortHeader) IsStatus() bool { return !h.Defined && h.Blocks == 0 }

func (h *ShortHeader) layout(f *bits.Fields) {
	f.Bool("group", &h.Group)
	f.Bool("response_wanted", &h.Confirmed)
	h.aroundFormat(f, "blocks", 2, &h.Blocks)
	h.addresses(f)
	if h.Defined {
		bits.Uint(f, "coding", 6, &h.Coding)
	} else {
		bits.Uint(f, "src_port", 3, &h.SrcPort)
		bits.Uint(f, "dst_port", 3, &h.DstPort)
	}
	if h.IsStatus() {
		bits.Uint(f, "status", 10, &h.Status)
		return
	}
	f.Bool("selective_retry", &h.SelectiveRetry)
	f.Bool("full", &h.Full)
	bits.Uint(f, "pad_bits", 8, &h.PadBits)
}

func (h *ShortHeader) formatName() string {
	if h.Defined {
		return "defined_short"
	}
	return "raw_short"
}

// UDTHeader starts one to four blocks on a control channel.
type UDTHeader struct {
	Common
	// Name is one of the UDT header names.
	Name                  string
	Emergency, OptionFlag bool
	TextFormat            uint8
	Parties
	PadNibbles, Blocks       uint8
	Supplementary, Protected bool
	// Repeat is a bit that DMR reserves. The emulated network sets it on a message sent again.
	Repeat bool

	wantsResponse bool
	opcode        uint8
}

func (h *UDTHeader) layout(f *bits.Fields) {
	f.Bool("group", &h.Group)
	f.Bool("response_wanted", &h.wantsResponse)
	f.Bool("emergency", &h.Emergency)
	f.Bool("option_flag", &h.OptionFlag)
	h.formatAndSAP(f)
	bits.Uint(f, "text_format", 4, &h.TextFormat)
	h.addresses(f)
	bits.Uint(f, "pad_nibbles", 5, &h.PadNibbles)
	f.Bool("repeat", &h.Repeat)
	bits.Mapped(f, "blocks", 2, &h.Blocks,
		func(raw uint64) uint8 { return uint8(raw + 1) }, func(blocks uint8) uint64 { return uint64(blocks - 1) })
	f.Bool("supplementary", &h.Supplementary)
	f.Bool("protected", &h.Protected)
	bits.Uint(f, "opcode", 6, &h.opcode)
}

func (*UDTHeader) formatName() string { return "udt" }

// LabelledHeader is PDT's confirmed data header, with 12-bit event labels in place of addresses
// (GA/T 1366 table D.3).
type LabelledHeader struct {
	Common
	Group, WantsResponse, RespondOnOrder bool
	Ending                               Ending
	DstLabel, SrcLabel                   uint16
	FeatureSet, Transaction              uint8
	Sequence
}

// Ending tells where the data of a labelled packet stops (DEI).
type Ending uint8

// The endings.
const (
	MarkedBeforeLast Ending = iota
	MarkedInLast
	FullBeforeLast
	FullLast
)

func (h *LabelledHeader) layout(f *bits.Fields) {
	f.Bool("group", &h.Group)
	f.Bool("response_wanted", &h.WantsResponse)
	f.Reserved(2)
	h.formatAndSAP(f)
	f.Reserved(2)
	bits.Uint(f, "ending", 2, &h.Ending)
	bits.Uint(f, "dst_label", 12, &h.DstLabel)
	bits.Uint(f, "src_label", 12, &h.SrcLabel)
	bits.Uint(f, "fid", 8, &h.FeatureSet)
	f.Reserved(11)
	bits.Uint(f, "transaction", 4, &h.Transaction)
	f.Bool("respond_on_order", &h.RespondOnOrder)
	h.sequence(f)
}

func (*LabelledHeader) formatName() string { return "labelled" }

// SecondHeader follows another header, and makes its packet unreadable: a manufacturer's own, or
// PDT's encryption header, of which GA/T 1366 figure D.2 gives only the format and SAP.
type SecondHeader struct {
	Common
	Encryption bool
	Data       []byte
}

func (h *SecondHeader) layout(f *bits.Fields) {
	if h.Encryption {
		f.Reserved(4)
		h.formatAndSAP(f)
		f.Reserved(4)
	} else {
		bits.Uint(f, "sap", 4, &h.SAP)
		bits.Uint(f, "format", 4, &h.format)
		f.Shown("fid", 8)
	}
	f.Bytes("data", 8, &h.Data)
}

func (h *SecondHeader) formatName() string {
	if h.Encryption {
		return "encryption"
	}
	return "proprietary"
}

func (c Codec) newHeader(block []byte) (string, Body) {
	switch c.HeaderFormats.Name(uint32(block[0] & 0xF)) {
	case "udt":
		name := c.Opcodes.Name(uint32(block[9] & 0x3F))
		if name != CUDTHD && name != CUDTHU && name != CDGNAHD && name != CDGNAHU {
			name = "UDT_HEADER"
		}
		return name, &UDTHeader{Name: name}
	case "response":
		return "RESPONSE_HEADER", &ResponseHeader{}
	case "unconfirmed":
		return "UNCONFIRMED_HEADER", &PacketHeader{}
	case "confirmed":
		return "CONFIRMED_HEADER", &PacketHeader{Common: Common{Confirmed: true}}
	case "defined_short":
		return "SHORT_DATA_HEADER", &ShortHeader{Defined: true}
	case "raw_short":
		return "RAW_DATA_HEADER", &ShortHeader{}
	case "labelled":
		return "LABELLED_HEADER", &LabelledHeader{Common: Common{Confirmed: true}}
	case "proprietary":
		return "PROPRIETARY_HEADER", &SecondHeader{}
	case "encryption":
		return "ENCRYPTION_HEADER", &SecondHeader{Encryption: true}
	}
	return Unknown, &Raw{size: blockBytes - 2}
}

// ParseHeader parses a data header.
func (c Codec) ParseHeader(block [blockBytes]byte) PDU {
	name, body := c.newHeader(block[:])
	return c.parse16(name, burst.DataHeader, block[:], body, body.layout)
}

// DataHeader builds a data header as it stands. Packet fills in its counts and adds the blocks.
func (c Codec) DataHeader(header Header) (b burst.Burst, err error) {
	if header.common().format, err = code(c.HeaderFormats, header.formatName()); err != nil {
		return b, err
	}
	switch h := header.(type) {
	case *UDTHeader:
		if h.opcode, err = code(c.Opcodes, h.Name); err != nil {
			return b, err
		}
	case *PacketHeader:
		h.wantsResponse = h.Confirmed && !h.Group
	}
	return c.build16(burst.DataHeader, header.layout)
}
