package link

import (
	"encoding/binary"
	"slices"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/pdu"
)

// maxMBCBlocks is a header and three more (8.6.5).
const maxMBCBlocks = 4

// Heard is a PDU with its bytes.
type Heard struct {
	PDU   pdu.PDU
	Bytes []byte
}

// Transmission is a header and those of its blocks that arrived.
type Transmission struct {
	Packet
	// Blocks has nil for each that was lost.
	Blocks [][]byte
}

// Whole returns the packet of a transmission that is not confirmed, or nil where any of it is missing.
func (t *Transmission) Whole() *Packet {
	p := t.Packet
	p.Data = slices.Concat(t.Blocks...)
	if p.Format == pdu.Confirmed || len(p.Data) != p.Following*blockBytes || p.Sealed && p.Seal == nil || !p.unpad() {
		return nil
	}
	return &p
}

// Reader reads one direction of a logical channel. It is given every slot of it, so it knows by
// counting which blocks belong to a header, and when they are over.
type Reader struct {
	open *Transmission
	mbc  []byte
}

// InPacket reports whether blocks are still to come.
func (r *Reader) InPacket() bool { return r.open != nil }

// Read takes a slot's burst, which is nil where none was decoded. It returns the PDUs in it, and the
// transmission that it ends, if any.
func (r *Reader) Read(w burst.Width, b *burst.Burst) (heard []Heard, ended *Transmission) {
	mbc := r.mbc
	if r.mbc = nil; b == nil {
		return r.take(nil, nil, w.Blocks())
	}
	if b.Type == burst.Data {
		return r.take(nil, b.Payload, w.Blocks())
	}
	r.open = nil
	control := func(data []byte) { heard = append(heard, Heard{pdu.ParseControl(data), data}) }
	first, second := b.Payload[:blockBytes], b.Payload[blockBytes:2*blockBytes]
	switch b.Type {
	case burst.Idle:
	case burst.OneCSBK:
		control(first)
	case burst.TwoCSBKs:
		control(first)
		control(second)
	case burst.MBCStart:
		if pdu.IsLast(second) {
			control(b.Payload[:2*blockBytes])
		} else {
			r.mbc = b.Payload[:2*blockBytes]
		}
	case burst.MBCMore:
		if whole := slices.Concat(mbc, first, second); len(whole) == maxMBCBlocks*blockBytes {
			if pdu.IsLast(first) {
				whole = whole[:len(whole)-blockBytes]
			}
			control(whole)
		}
	case burst.OneHeader, burst.TwoHeaders:
		return r.begin(w, b)
	default:
		heard = append(heard, Heard{&pdu.Unknown{Data: b.Payload[:2*blockBytes]}, b.Payload[:2*blockBytes]})
	}
	return heard, nil
}

func (r *Reader) begin(w burst.Width, b *burst.Burst) ([]Heard, *Transmission) {
	first, second := b.Payload[:blockBytes], b.Payload[blockBytes:2*blockBytes]
	heard := []Heard{{pdu.ParseHeader(first), first}}
	h, ok := heard[0].PDU.(*pdu.Header)
	if !ok || h.Following > maxBlocks {
		return heard, nil
	}
	r.open = &Transmission{Packet: Packet{Header: *h}}
	if seal, ok := pdu.ParseHeader(second).(*pdu.Seal); ok && b.Type == burst.TwoHeaders {
		seal.OfUDT, r.open.Seal, heard = h.Format == pdu.UDT, seal, append(heard, Heard{seal, second})
	}
	return r.take(heard, b.Payload[2*blockBytes:], w.Blocks()-2)
}

// take adds up to count blocks from a payload, which is nil where they were lost.
func (r *Reader) take(heard []Heard, payload []byte, count int) (_ []Heard, ended *Transmission) {
	t := r.open
	if t == nil {
		return heard, nil
	}
	count = min(count, t.Following-len(t.Blocks))
	if payload == nil {
		t.Blocks = append(t.Blocks, make([][]byte, count)...)
	} else if payload = payload[:count*blockBytes]; count > 0 {
		heard = append(heard, Heard{&pdu.Blocks{Of: &t.Header, First: len(t.Blocks)}, payload})
		t.Blocks = slices.AppendSeq(t.Blocks, slices.Chunk(payload, blockBytes))
	}
	if len(t.Blocks) == t.Following {
		ended, r.open = t, nil
	}
	return heard, ended
}

// Gatherer collects one sender's confirmed fragment over its transmissions.
type Gatherer struct {
	packet *Packet
	blocks [][]byte
	// done says that the fragment has been given out, so that what follows with its number is a copy (10.3.27).
	done bool
}

// Add returns the answer that a confirmed transmission deserves, and its packet when that first is whole.
func (g *Gatherer) Add(t *Transmission) (pdu.Answer, *Packet) {
	switch same := g.packet != nil && g.packet.Sequence == t.Sequence; {
	case same && g.done:
		return pdu.Received, nil
	case same:
	case !t.First:
		return pdu.Damaged, nil // the header that gave its length was lost
	case g.packet != nil && !t.Resynchronise && t.Sequence != (g.packet.Sequence+1)%8:
		*g = Gatherer{}
		return pdu.OutOfSequence, nil
	default:
		packet := t.Packet
		*g = Gatherer{packet: &packet, blocks: make([][]byte, t.Following)}
	}
	for _, block := range t.Blocks {
		if block != nil {
			if serial := int(binary.BigEndian.Uint16(block) >> serialShift); serial < len(g.blocks) {
				g.blocks[serial] = block[blockBytes-pdu.ConfirmedBytes:]
			}
		}
	}
	if g.packet.Data = slices.Concat(g.blocks...); len(g.packet.Data) < len(g.blocks)*pdu.ConfirmedBytes {
		return pdu.Selective, nil
	}
	if !g.packet.unpad() {
		*g = Gatherer{}
		return pdu.Illegal, nil
	}
	g.done = true
	return pdu.Received, g.packet
}

// flags returns figure 55: a zero for each block that is wanted, from the low bit of the first byte.
func (g *Gatherer) flags() []byte {
	flags := slices.Repeat([]byte{0xFF}, (len(g.blocks)+8*blockBytes-1)/(8*blockBytes)*blockBytes)
	for i, block := range g.blocks {
		if block == nil {
			flags[i/8] &^= 1 << (i % 8)
		}
	}
	return flags
}
