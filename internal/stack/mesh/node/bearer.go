package node

import (
	"errors"
	"time"

	"pdtdesk/internal/stack/mesh/pdcp"
	"pdtdesk/internal/stack/mesh/rlc"
)

// Radio is a bearer's default configuration (6.5).
type Radio struct {
	LCID     int
	Format   rlc.Format
	PDCPBits int
}

// The LCIDs that are used. The draft gives its data bearers no uses, so these are this project's.
const (
	signalling = 1
	Voice      = 3
	Reliable   = 4
	Video      = 5
	broadcast  = 7
)

// Radios lists the bearers in their order of priority.
var Radios = []Radio{
	{signalling, rlc.AM, pdcp.Signalling}, {2, rlc.UM5, pdcp.Signalling},
	{Voice, rlc.UM10, pdcp.Long}, {Video, rlc.UM10, pdcp.Long}, {Reliable, rlc.AM, pdcp.Long}, {broadcast, rlc.UM5, pdcp.Long},
}

// The draft gives these no values. HARQ may take four multiframes over a block.
var (
	arq          = rlc.Config{PollRetransmit: 800 * time.Millisecond, Reordering: 520 * time.Millisecond, StatusProhibit: 20 * time.Millisecond, MaxRetx: 32, PollPDU: 8, PollByte: 25_000}
	discardAfter = 750 * time.Millisecond
)

// bearer is a PDCP entity on its RLC entity.
type bearer struct {
	rlc.Entity
	lcid int
	pdcp pdcp.Entity
	// am is the same entity, or nil in UM.
	am *rlc.Acknowledged
}

// LCID is for the MAC.
func (b *bearer) LCID() int { return b.lcid }

func (b *bearer) step(n *Node) {
	b.pdcp.Step(n.now)
	n.Discarded, b.pdcp.Discarded = n.Discarded+b.pdcp.Discarded, 0
	b.Step(n.now)
}

// newBearer returns this node's end, between two node IDs. They are the same for a broadcast, which only the first sends.
func (n *Node) newBearer(r Radio, from, to int, l *link) *bearer {
	b := &bearer{lcid: r.LCID, pdcp: pdcp.Entity{Config: pdcp.Config{
		Bits: r.PDCPBits, Acknowledged: r.Format == rlc.AM, Bearer: uint32(r.LCID - 1), Ciphering: n.key(forUserCiphering, from, to), CountOn: n.CountOn,
	}}}
	if from > to || from == to && l != nil {
		b.pdcp.Direction = 1
	}
	if r.PDCPBits == pdcp.Signalling {
		b.pdcp.Ciphering, b.pdcp.Integrity = n.key(forRRCCiphering, from, to), n.key(forRRCIntegrity, from, to)
	}
	upper := rlc.Upper{Next: b.pdcp.Next, Waiting: func() int { return b.pdcp.Waiting }, Deliver: func(pdu []byte) { n.hearPDCP(l, b, pdu) }}
	if r.Format == rlc.AM {
		b.am = rlc.NewAcknowledged(arq, upper)
		b.Entity = b.am
	} else {
		b.Entity, b.pdcp.Discard = rlc.NewUnacknowledged(r.Format, arq.Reordering, upper), discardAfter
	}
	b.Step(n.now)
	return b
}

func (n *Node) hearPDCP(l *link, b *bearer, pdu []byte) {
	if !n.has(l) {
		return
	}
	switch sdu, err := b.pdcp.Receive(pdu); {
	case errors.Is(err, pdcp.ErrIntegrity):
		n.Unproven++
		if n.tell(Event{Kind: IntegrityFailed, Peer: l.serial}); l.guest != nil {
			n.dropLink(l)
		}
	case err != nil:
		n.Malformed++
	case b.pdcp.Bits == pdcp.Signalling:
		n.hearSignal(l, sdu)
	case n.joining == nil && n.neighbour(l.id) == l:
		n.hearPacket(b.lcid, sdu)
	}
}
