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
	// nextFrame is the longest gap between two bursts of a slot with none lost between them.
	nextFrame = burst.FrameTime + burst.SlotTime
)

// assembly gathers the blocks of one packet.
type assembly struct {
	header *Received
	shape  pdu.Shape
	// blocks is indexed by serial number, and nil where a block is missing.
	blocks [][]byte
	// due counts the blocks still to come after the latest header.
	due    int
	last   time.Duration
	opaque bool
	// unclean means that only the packet's CRC can vouch for it, and junk that not even a CRC-16 can.
	unclean, junk bool
	delivered     []byte
	// held keeps the blocks from the first doubtful one on, until the packet's CRC settles them.
	held []heldBlock
}

type heldBlock struct {
	*Received
	// used means that the block's data went into the packet.
	used bool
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
		d.abandon(a)
		d.emit(d.stray(b))
		return
	}
	r := d.received(b, d.codec.ParseBlock(b.Type, b.Payload(), a.shape.Confirmed), Bad)
	r.Header = &a.header.PDU
	block, keyed := r.Body.(*pdu.Block), a.header.Check == Restricted
	switch {
	case r.Intact && sound(b), !a.shape.Confirmed && clean(b):
		r.Check = OK
	case keyed && (clean(b) || b.Type == burst.RateThreeQuarters && sound(b) && b.Framing.Sure()):
		r.Check = Restricted
	}

	index, used := len(a.blocks)-a.due, true
	if a.shape.Confirmed {
		index = int(block.Serial)
		used = index < len(a.blocks) && (r.Check != Bad || r.Intact && plausible(b))
	}
	// After a gap, the block may be one of the next packet, whose header was lost.
	gap := b.Time-a.last > nextFrame
	a.unclean = a.unclean || used && r.Check == Bad || gap
	a.junk = a.junk || used && !plausible(b) || gap
	a.due, a.last, a.held = a.due-1, b.Time, append(a.held, heldBlock{r, used})
	if used {
		a.blocks[index] = block.Data
		if !slices.ContainsFunc(a.blocks, func(data []byte) bool { return data == nil }) {
			a.finish(r, keyed)
		}
	}
	if a.due == 0 || a.held[0].Check != Bad {
		d.release(a)
	}
}

// finish gives the last block, and the doubtful ones before it, the verdict of the packet's CRC.
func (a *assembly) finish(r *Received, keyed bool) {
	header := a.header.Body.(pdu.Header)
	payload, intact := pdu.Unpack(header, slices.Concat(a.blocks...))
	_, shortCRC := header.(*pdu.UDTHeader)
	switch {
	case intact && (!shortCRC || !a.junk):
		for _, block := range a.held {
			if block.used && (!a.shape.Confirmed || bytes.Equal(a.blocks[block.data().Serial], block.data().Data)) {
				block.Check = OK
			}
		}
	case keyed && !a.unclean:
		r.Check = Restricted
	default:
		r.Check = Bad
		return
	}
	again := a.delivered != nil && bytes.Equal(a.delivered, payload.Data)
	r.Packet, a.delivered = &Packet{payload, a.header.Time, a.opaque, again}, payload.Data
}

func (h heldBlock) data() *pdu.Block { return h.Body.(*pdu.Block) }

func (d *Decoder) release(a *assembly) {
	for _, block := range a.held {
		d.emit(block.Received)
	}
	clear(a.held)
	a.held = a.held[:0]
}

// abandon stops waiting for blocks. Those of a confirmed packet are kept for its retry.
func (d *Decoder) abandon(a *assembly) {
	a.due = 0
	d.release(a)
}

// stray judges a block whose header was missed. Its CRC-9, if it passes, shows that it has one.
func (d *Decoder) stray(b *burst.Received) *Received {
	p := d.codec.ParseBlock(b.Type, b.Payload(), true)
	if p.Intact && sound(b) {
		return d.received(b, p, OK)
	}
	p = d.codec.ParseBlock(b.Type, b.Payload(), false)
	if clean(b) {
		return d.received(b, p, OK)
	}
	return d.received(b, p, Bad)
}
