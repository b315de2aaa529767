package link

import (
	"bytes"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
)

const (
	// blockPatience is the longest gap inside a packet.
	blockPatience = time.Second
	// retryPatience is how long the blocks of a confirmed packet wait for the lost ones.
	retryPatience = 15 * time.Second
)

// assembly gathers the blocks of one packet.
type assembly struct {
	header *Received
	shape  pdu.Shape
	// blocks is indexed by serial number, and nil where a block is missing.
	blocks [][]byte
	// due counts the blocks still to come after the latest header.
	due       int
	last      time.Duration
	opaque    bool
	unclean   bool
	delivered []byte
}

func (a *assembly) start(r *Received) {
	header, ok := r.Body.(pdu.Header)
	if !ok || r.Check == Bad {
		a.due = 0
		return
	}
	if second, ok := header.(*pdu.SecondHeader); ok {
		a.opaque, a.last = true, r.Time
		// A manufacturer's header counts as one of the packet's blocks.
		if !second.Encryption && a.due > 0 && a.due == len(a.blocks) {
			a.due--
			a.blocks = a.blocks[1:]
		}
		return
	}
	shape := pdu.ShapeOf(header)
	waiting := a.shape.Confirmed && r.Time-a.last < retryPatience
	if waiting && a.header.Name == r.Name && a.shape.Identity == shape.Identity && shape.Retry && shape.Blocks <= len(a.blocks) {
		a.due, a.last = shape.Blocks, r.Time
		return
	}
	if _, answer := header.(*pdu.ResponseHeader); answer && waiting {
		a.due = 0 // the answer may share the slot, and must not displace the packet that it is about
		return
	}
	*a = assembly{header: r, shape: shape, blocks: make([][]byte, shape.Blocks), due: shape.Blocks, last: r.Time}
}

func (d *Decoder) decodeBlock(b *burst.Received) {
	a := &d.lane(b).packet
	if a.due == 0 || b.Time-a.last > blockPatience {
		a.due = 0
		d.emit(d.stray(b))
		return
	}
	r := received(b, d.codec.ParseBlock(b.Type, b.Payload(), a.shape.Confirmed), Bad)
	r.Header = &a.header.PDU
	block := r.Body.(*pdu.Block)
	keyed := a.header.Check == Restricted
	switch {
	case r.Intact && plausible(b), !a.shape.Confirmed && clean(b):
		r.Check = OK
	case keyed && clean(b):
		r.Check = Restricted
	}

	index := len(a.blocks) - a.due
	if a.shape.Confirmed {
		index = int(block.Serial)
	}
	a.due, a.last = a.due-1, b.Time
	if index < len(a.blocks) && (r.Check != Bad || !a.shape.Confirmed) {
		a.blocks[index], a.unclean = block.Data, a.unclean || r.Check == Bad
		if !slices.ContainsFunc(a.blocks, func(data []byte) bool { return data == nil }) {
			a.finish(r, keyed)
		}
	}
	d.emit(r)
}

// finish gives the last block the verdict of the packet's CRC.
func (a *assembly) finish(r *Received, keyed bool) {
	payload, intact := pdu.Unpack(a.header.Body.(pdu.Header), slices.Concat(a.blocks...))
	switch {
	case intact:
		r.Check = OK
	case keyed && !a.unclean:
		r.Check = Restricted
	default:
		r.Check = Bad
		return
	}
	again := a.delivered != nil && bytes.Equal(a.delivered, payload.Data)
	r.Packet, a.delivered = &Packet{payload, a.header.Time, a.opaque, again}, payload.Data
}

// stray judges a block whose header was missed. Its CRC-9, if it passes, shows that it has one.
// At rate 1 that CRC is all there is, and it passes one wrong block in 512.
func (d *Decoder) stray(b *burst.Received) *Received {
	p := d.codec.ParseBlock(b.Type, b.Payload(), true)
	if !p.Intact {
		p = d.codec.ParseBlock(b.Type, b.Payload(), false)
	}
	if clean(b) && b.Type != burst.RateOne {
		return received(b, p, OK)
	}
	return received(b, p, Bad)
}
