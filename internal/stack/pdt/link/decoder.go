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

	lanes      [2]lane
	short      fragments
	colour     uint8
	restricted bool
}

type lane struct {
	embedded fragments
	mbc      multiBlock
	packet   assembly
	// The last link controls and restricted blocks vouch for a repeat that was hard to read.
	linkControls, keyedBlocks memory
}

// NewDecoder returns a decoder that hands each PDU to emit.
func NewDecoder(p *profile.Profile, emit func(*Received)) *Decoder {
	return &Decoder{codec: pdu.Codec{Profile: p}, emit: emit}
}

// Decode takes the carrier's next burst.
func (d *Decoder) Decode(b *burst.Received) {
	if b.Proven() {
		d.colour = b.Colour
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
		d.lane(b).embedded.restartAfter(b.Time)
	}
}

func (d *Decoder) lane(b *burst.Received) *lane { return &d.lanes[b.Lane&1] }

func (d *Decoder) decodeData(b *burst.Received) {
	block := [12]byte(b.Block[:])
	switch b.Type {
	case burst.Idle:
	case burst.CSBK:
		d.emit(d.judge(b, d.codec.ParseControl(b.Type, block)))
	case burst.MBCHeader:
		r := d.judge(b, d.codec.ParseControl(b.Type, block))
		d.lane(b).mbc.start(r)
		d.emit(r)
	case burst.MBCContinuation:
		d.decodeContinuation(b)
	case burst.VoiceHeader, burst.Terminator:
		r := d.judge(b, d.codec.ParseFullLC(b.Type, block))
		if r.Check != Bad {
			d.lane(b).linkControls.add(r.Bytes[:lcBytes])
		}
		d.emit(r)
	case burst.DataHeader:
		r := d.judge(b, d.codec.ParseHeader(block))
		d.lane(b).packet.start(r)
		d.emit(r)
	case burst.RateHalf, burst.RateThreeQuarters, burst.RateOne:
		d.decodeBlock(b)
	default:
		d.emit(d.judge(b, d.codec.ParseOpaque(b.Type, block[:])))
	}
}

// judge gives the verdict on a block that has a check of its own. A CRC-16 passes one wrong block in
// 65,536, so the error correction must hold too.
func (d *Decoder) judge(b *burst.Received, p pdu.PDU) *Received {
	r, seen := received(b, p, Bad), &d.lane(b).keyedBlocks
	switch {
	case p.Intact && plausible(b):
		r.Check, d.restricted = OK, b.Restricted
	case b.Restricted && (clean(b) || b.Proven() && seen.holds(p.Bytes)):
		r.Check, d.restricted = Restricted, true
		seen.add(p.Bytes)
	}
	return r
}

func received(b *burst.Received, p pdu.PDU, check Check) *Received {
	return &Received{PDU: p, Check: check, Time: b.Time, Slot: b.Slot, Lane: b.Lane & 1, Colour: b.Colour, Origin: b.Origin}
}

func (d *Decoder) decodeReverse(b *burst.Received) {
	data, quality := burst.ReverseChannel.Decode(b.SoftFragment[:])
	// Burst F also carries manufacturers' own words, so a failure here is no fault.
	if p := d.codec.ParseReverse([2]byte(data)); p.Intact && believable(quality, maxReverseFlips) {
		d.emit(received(b, p, OK))
	}
}
