// Package link is the data link layer. It turns a carrier's bursts into checked PDUs, joining those
// that span several bursts, and turns calls and messages into bursts.
package link

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// Check is the verdict on a PDU.
type Check string

// The verdicts.
const (
	OK  Check = "ok"
	Bad Check = "bad"
	// Restricted is clean error correction from a restricted-access site, whose CRCs are keyed.
	Restricted Check = "restricted"
)

// Received is a PDU, and how it arrived.
type Received struct {
	pdu.PDU
	Check Check
	// Time is that of the burst which completed the PDU.
	Time   time.Duration
	Slot   burst.Slot
	Lane   uint8
	Colour uint8
	Origin burst.Origin

	// Header is what began the MBC or the packet that this block belongs to.
	Header *pdu.PDU
	// Packet is set on the block that completes a packet whose check passes.
	Packet *Packet
}

// Packet is the data of a header's blocks.
type Packet struct {
	pdu.Payload
	// Start is the time of the header.
	Start time.Duration
	// Opaque means that a second header marked the data as encrypted or a manufacturer's own.
	Opaque bool
	// Again means that the same packet was delivered before, and this is a retry.
	Again bool
}

// Decoder follows both slots of one carrier.
type Decoder struct {
	codec pdu.Codec
	emit  func(*Received)

	lanes       [2]lane
	short       fragments
	parsedShort lastParsed[[5]byte]

	colour                  uint8
	colourKnown, restricted bool
}

type lane struct {
	voice  voice
	mbc    multiBlock
	packet assembly
	// keyed holds the last restricted blocks, which vouch for a repeat that was hard to read.
	keyed  memory[typedBlock]
	parsed lastParsed[typedBlock]
}

// typedBlock is a BPTC block with its data type.
type typedBlock struct {
	dataType burst.DataType
	bytes    [12]byte
}

// lastParsed shares one PDU among the repeats of a word, which are most of what is sent.
type lastParsed[Word comparable] struct {
	word Word
	pdu  pdu.PDU
}

func (l *lastParsed[Word]) get(word Word, parse func(Word) pdu.PDU) pdu.PDU {
	if l.pdu.Body == nil || word != l.word {
		l.word, l.pdu = word, parse(word)
	}
	return l.pdu
}

// NewDecoder returns a decoder that hands each PDU to emit. Repeats of a PDU may share its bytes
// and its body, so nobody may change them.
func NewDecoder(p *profile.Profile, emit func(*Received)) *Decoder {
	return &Decoder{codec: pdu.Codec{Profile: p}, emit: emit}
}

// Decode takes the carrier's next burst.
func (d *Decoder) Decode(b *burst.Received) {
	if b.Proven() {
		d.noteColour(b)
	}
	if b.HasCACH {
		d.decodeCACH(b)
	}
	switch b.Kind {
	case burst.Data:
		d.decodeData(b)
	case burst.VoiceEmbedded:
		d.decodeEmbedded(b)
	case burst.Reverse:
		d.decodeReverse(b)
	case burst.VoiceSync:
		d.lane(b).voice.restartAfter(b.Time)
	}
}

// Advance gives up the packets whose blocks have stopped coming by now.
func (d *Decoder) Advance(now time.Duration) {
	for i := range d.lanes {
		if a := &d.lanes[i].packet; now-a.last > blockPatience {
			d.abandon(a)
		}
	}
}

// Flush emits the blocks that wait for their packet's check, and forgets everything.
func (d *Decoder) Flush() {
	for i := range d.lanes {
		d.abandon(&d.lanes[i].packet)
	}
	*d = Decoder{codec: d.codec, emit: d.emit}
}

func (d *Decoder) lane(b *burst.Received) *lane { return &d.lanes[b.Lane&1] }

func (d *Decoder) noteColour(b *burst.Received) {
	if b.Framing.Sure() {
		d.colour, d.colourKnown = b.Colour, true
	}
}

func (d *Decoder) decodeData(b *burst.Received) {
	l := d.lane(b)
	switch b.Type {
	case burst.Idle:
		return
	case burst.MBCContinuation:
		d.decodeContinuation(b)
		return
	case burst.RateHalf, burst.RateThreeQuarters, burst.RateOne:
		d.decodeBlock(b)
		return
	}
	r := d.judge(b, l.parsed.get(typed(b), d.parse))
	switch b.Type {
	case burst.MBCHeader:
		l.mbc.start(r)
	case burst.VoiceHeader, burst.Terminator:
		if r.Check != Bad {
			l.voice.believe(&r.PDU)
		}
	case burst.DataHeader:
		d.release(&l.packet)
		l.packet.start(r)
	}
	d.emit(r)
}

func typed(b *burst.Received) typedBlock { return typedBlock{b.Type, [12]byte(b.Block[:])} }

// parse takes the blocks that need no other to be understood.
func (d *Decoder) parse(block typedBlock) pdu.PDU {
	switch block.dataType {
	case burst.CSBK, burst.MBCHeader:
		return d.codec.ParseControl(block.dataType, block.bytes)
	case burst.VoiceHeader, burst.Terminator:
		return d.codec.ParseFullLC(block.dataType, block.bytes)
	case burst.DataHeader:
		return d.codec.ParseHeader(block.bytes)
	default:
		return d.codec.ParseOpaque(block.dataType, block.bytes[:])
	}
}

// judge gives the verdict on a block that has a check of its own. A CRC-16 passes one wrong block in
// 65,536, so the error correction must hold too.
func (d *Decoder) judge(b *burst.Received, p pdu.PDU) *Received {
	r, seen := d.received(b, p, Bad), &d.lane(b).keyed
	switch {
	case p.Intact && plausible(b):
		r.Check, d.restricted = OK, b.Restricted
	case b.Restricted && (clean(b) || b.Proven() && seen.holds(typed(b))):
		r.Check, d.restricted = Restricted, true
		seen.add(typed(b))
	}
	return r
}

// received takes the carrier's colour where the burst's own is in doubt, since no CRC covers it.
func (d *Decoder) received(b *burst.Received, p pdu.PDU, check Check) *Received {
	r := &Received{PDU: p, Check: check, Time: b.Time, Slot: b.Slot, Lane: b.Lane & 1, Colour: b.Colour, Origin: b.Origin}
	if d.colourKnown && !b.Framing.Sure() {
		r.Colour = d.colour
	}
	return r
}
