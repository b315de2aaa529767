package pdu

import (
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/fec"
	"pdtdesk/internal/stack/pdt/burst"
)

// The names of the three carriers of a full link control.
const (
	VoiceHeader = "VOICE_LC_HEADER"
	Terminator  = "TERMINATOR_WITH_LC"
	EmbeddedLC  = "EMBEDDED_LC"
)

const lcBytes = 9

// LCOpcode says what a full link control holds (FLCO).
type LCOpcode uint8

const (
	lcGroup      LCOpcode = 0
	lcIndividual LCOpcode = 3
	lcAlias      LCOpcode = 4
	lcPosition   LCOpcode = 8
	lcDataEnd    LCOpcode = 0x30

	lcCapacityGroup      LCOpcode = 4
	lcCapacityIndividual LCOpcode = 7

	// hyteraFeatures sends aliases and positions in the standard layouts.
	hyteraFeatures = 0x68
	// motorolaFeatures reuses two of the alias opcodes for Capacity Plus calls.
	motorolaFeatures = 0x10
)

// motorolaOpcodes gives the standard opcode whose layout each of Motorola's has. Its radios may
// embed 0x20 and 0x23 in any call; the others are Capacity Max's.
var motorolaOpcodes = map[LCOpcode]LCOpcode{
	0x10: lcGroup, 0x20: lcGroup, 0x23: lcIndividual,
	0x14: lcAlias, 0x15: lcAlias + 1, 0x16: lcAlias + 2, 0x17: lcAlias + 3,
}

func (o LCOpcode) String() string {
	return nameOf(o, map[LCOpcode]string{
		lcGroup: "group voice", lcIndividual: "individual voice", lcAlias: "alias header", lcAlias + 1: "alias block",
		lcAlias + 2: "alias block", lcAlias + 3: "alias block", lcPosition: "position", lcDataEnd: "end of data",
	})
}

// LinkControl is a body that a full link control can carry.
type LinkControl interface {
	Body
	lcOpcode() LCOpcode
}

// Vocoder says what a call's frames hold. Emulated radios name theirs in the link control's FID,
// with values that no manufacturer has.
type Vocoder uint8

// The vocoders.
const (
	// Native is the equipment's own: NVOC in PDT, and AMBE in DMR.
	Native      Vocoder = 0
	Codec2      Vocoder = 0xC2
	TestPattern Vocoder = 0xC3
)

// CallOptions describes a voice call.
type CallOptions struct {
	Emergency, Encrypted, Broadcast, OpenVoice bool
	Priority                                   uint8
	Vocoder                                    Vocoder
}

func (o *CallOptions) layout(f *bits.Fields) {
	f.Bool("emergency", &o.Emergency)
	f.Bool("encrypted", &o.Encrypted)
	f.Reserved(2)
	f.Bool("broadcast", &o.Broadcast)
	f.Bool("open_voice", &o.OpenVoice)
	bits.Uint(f, "priority", 2, &o.Priority)
}

// Voice names who is talking to whom.
type Voice struct {
	CallOptions
	Parties
}

func (v *Voice) layout(f *bits.Fields) {
	v.CallOptions.layout(f)
	v.addresses(f)
}

func (v *Voice) lcOpcode() LCOpcode {
	if v.Group {
		return lcGroup
	}
	return lcIndividual
}

// capacityVoice is a Voice as Capacity Plus sends it, with a 16-bit source.
type capacityVoice struct {
	*Voice
}

func (v capacityVoice) layout(f *bits.Fields) {
	v.CallOptions.layout(f)
	bits.Uint(f, "dst", 24, &v.Dst)
	f.Shown("rest_channel", 8)
	bits.Uint(f, "src", 16, &v.Src)
}

// AliasPart is a quarter of a talker's alias. Index 0 is the header; the content package joins them.
type AliasPart struct {
	Index uint8
	Data  []byte
}

func (a *AliasPart) layout(f *bits.Fields) { f.Bytes("alias", 7, &a.Data) }

func (a *AliasPart) lcOpcode() LCOpcode { return lcAlias + LCOpcode(a.Index&3) }

// TalkerPosition is where the talker is, in degrees.
type TalkerPosition struct {
	Error    uint8
	Lon, Lat float64
}

func (p *TalkerPosition) layout(f *bits.Fields) {
	f.Reserved(4)
	bits.Uint(f, "position_error", 3, &p.Error)
	f.Scaled("lon", 25, 360, &p.Lon)
	f.Scaled("lat", 24, 180, &p.Lat)
}

func (*TalkerPosition) lcOpcode() LCOpcode { return lcPosition }

// DataEnd holds a channel after confirmed data, for the answer.
type DataEnd struct {
	Parties
}

func (d *DataEnd) layout(f *bits.Fields) {
	d.addresses(f)
	f.Bool("group", &d.Group)
	f.Shown("flags", 7)
}

func (*DataEnd) lcOpcode() LCOpcode { return lcDataEnd }

type linkControl struct {
	protected, standard bool
	opcode              LCOpcode
	featureSet          uint8
	body                Body
}

func (l *linkControl) layout(f *bits.Fields) {
	f.Bool("protected", &l.protected)
	f.Reserved(1)
	if l.standard {
		bits.Uint(f, "flco", 6, &l.opcode)
	} else {
		f.Shown("flco", 6) // a manufacturer's opcode has no standard name
	}
	bits.Uint(f, "fid", 8, &l.featureSet)
	l.body.layout(f)
}

func newLCBody(protected bool, opcode LCOpcode, featureSet uint8) Body {
	if same, ok := motorolaOpcodes[opcode]; ok && featureSet == motorolaFeatures {
		opcode, featureSet = same, 0
	}
	standard := featureSet == 0 || featureSet == hyteraFeatures
	switch {
	case protected: // the addresses are enciphered
	case opcode == lcGroup, opcode == lcIndividual:
		voice := &Voice{Parties: Parties{Group: opcode == lcGroup}}
		if named := Vocoder(featureSet); named == Codec2 || named == TestPattern {
			voice.Vocoder = named
		}
		return voice
	case featureSet == motorolaFeatures && (opcode == lcCapacityGroup || opcode == lcCapacityIndividual):
		return capacityVoice{&Voice{Parties: Parties{Group: opcode == lcCapacityGroup}}}
	case standard && opcode >= lcAlias && opcode < lcPosition:
		return &AliasPart{Index: uint8(opcode - lcAlias)}
	case standard && opcode == lcPosition:
		return &TalkerPosition{}
	case featureSet == 0 && opcode == lcDataEnd:
		return &DataEnd{}
	}
	return &Raw{size: 7}
}

func parseLC(name string, data []byte, checkBits int) PDU {
	opcode := LCOpcode(data[0] & 0x3F)
	frame := &linkControl{body: newLCBody(data[0]&0x80 != 0, opcode, data[1])}
	body := frame.body
	switch own := body.(type) {
	case capacityVoice:
		body = own.Voice
	case LinkControl:
		frame.standard = own.lcOpcode() == opcode
	}
	return parse(name, data, lcBytes+(checkBits+7)/8, body, func(f *bits.Fields) {
		frame.layout(f)
		f.Shown("checksum", checkBits)
	})
}

func encodeLC(size int, body LinkControl) ([]byte, error) {
	frame := &linkControl{standard: true, opcode: body.lcOpcode(), body: body}
	if voice, ok := body.(*Voice); ok {
		frame.featureSet = uint8(voice.Vocoder)
	}
	return encode(size, frame.layout)
}

// ParseFullLC parses a voice header or a terminator.
func (c Codec) ParseFullLC(dataType burst.DataType, block [blockBytes]byte) PDU {
	name := VoiceHeader
	if dataType == burst.Terminator {
		name = Terminator
	}
	p := parseLC(name, block[:], 24)
	p.Intact = uint32(bits.Get(block[:], 8*lcBytes, 24)) == fec.ReedSolomonParity(block[:lcBytes])^c.Masks.ByType[dataType]
	return p
}

// FullLC builds a voice header or a terminator.
func (c Codec) FullLC(dataType burst.DataType, body LinkControl) (burst.Burst, error) {
	block, err := encodeLC(blockBytes, body)
	bits.Put(block, 8*lcBytes, 24, uint64(fec.ReedSolomonParity(block[:lcBytes])^c.Masks.ByType[dataType]))
	return burst.NewData(dataType, block), err
}

// embeddedChecksum is the sum of the bytes modulo 31, in the top five bits of a byte.
func embeddedChecksum(lc []byte) byte {
	sum := 0
	for _, b := range lc[:lcBytes] {
		sum += int(b)
	}
	return byte(sum%31) << 3
}

// ParseEmbeddedLC parses nine bytes and their checksum.
func ParseEmbeddedLC(data [lcBytes + 1]byte) PDU {
	p := parseLC(EmbeddedLC, data[:], 5)
	p.Intact = data[lcBytes] == embeddedChecksum(data[:])
	return p
}

// EmbeddedFragments returns a link control as the fragments of voice bursts B to E.
func EmbeddedFragments(body LinkControl) ([]uint32, error) {
	data, err := encodeLC(lcBytes+1, body)
	if err != nil {
		return nil, fmt.Errorf("embedded LC: %w", err)
	}
	data[lcBytes] = embeddedChecksum(data)
	return burst.EmbeddedLC.Encode(data), nil
}
