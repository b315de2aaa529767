package node

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rlc"
	"pdtdesk/internal/stack/mesh/rrc"
)

const (
	// silenceTime with no SIB2 deletes a neighbour. The draft says only "a while" (6.2.6.2).
	silenceTime = 16 * mac.Multiframe
	// settleTime after a reset outlasts what HARQ still has of the old state. RESET has no answer.
	settleTime = (mac.MaxRetransmits + 2) * mac.Multiframe
)

// link is the bearers to one neighbour, and what that has told of itself.
type link struct {
	id     int
	serial rrc.Serial
	// guest is set while the neighbour joins through this node.
	guest *guest

	cqi     int
	heardAt time.Duration
	// sib2 is its latest, which was decoded from sib2Bytes. Costs is its route advert.
	sib2      *rrc.SIB2
	sib2Bytes []byte
	costs     []byte

	bearers   []*bearer
	broadcast [1]*bearer
	harq      mac.HARQ
	// resetOn is the LCID on which a RESET is to go, or zero.
	resetOn    int
	quietUntil time.Duration
	// arrived counts the bytes queued in this multiframe, and arriving is their mean.
	arrived, arriving int
}

func (n *Node) has(l *link) bool { return n.subnet != nil && n.links[l.id] == l }

// neighbour returns nil unless a member is linked.
func (n *Node) neighbour(id int) *link {
	if l := n.links[id]; l != nil && l.serial != 0 && l.serial == n.members[id].serial {
		return l
	}
	return nil
}

func (n *Node) addLink(id int, serial rrc.Serial, cqi int) *link {
	l := &link{id: id, serial: serial, cqi: cqi, heardAt: n.now}
	l.broadcast[0] = n.newBearer(Radios[len(Radios)-1], id, id, l)
	n.configure(l)
	n.links[id], n.announce = l, true
	return l
}

// configure gives a link new bearers and HARQ processes, and routes afresh what the old ones had not begun.
func (n *Node) configure(l *link) {
	n.salvage(l)
	l.bearers, l.harq = nil, mac.HARQ{Retransmits: n.Retransmits}
	for _, r := range Radios {
		l.bearers = append(l.bearers, n.newBearer(r, n.id, l.id, l))
	}
}

func (n *Node) salvage(l *link) {
	for _, b := range l.bearers {
		for _, sdu := range b.pdcp.Drain() {
			if l.guest == nil && (b.lcid == signalling || b.lcid == Reliable) {
				n.hold(b.lcid, sdu)
			}
		}
	}
}

func (n *Node) dropLink(l *link) {
	if n.salvage(l); n.neighbour(l.id) == l {
		n.tell(Event{Kind: NeighbourLost, Peer: l.serial})
	}
	n.links[l.id], n.dropped[l.id], n.announce = nil, l.serial, true
}

// reset restarts every bearer of a link, since PDCP's counts must start again too (8.2.4). With an LCID, the peer is told on it.
func (n *Node) reset(l *link, lcid int) {
	n.configure(l)
	l.resetOn, l.quietUntil = lcid, n.now+settleTime
	n.Resets++
	n.tell(Event{Kind: LinkReset, Peer: l.serial})
}

func (l *link) bearer(lcid int) *bearer {
	return l.bearers[slices.IndexFunc(l.bearers, func(b *bearer) bool { return b.lcid == lcid })]
}

func (l *link) waiting() (bytes int) {
	for _, b := range l.bearers {
		bytes += b.pdcp.Waiting
	}
	return bytes
}

func (l *link) idle() bool { return l.waiting() == 0 && l.bearer(Reliable).am.Idle() }

func (n *Node) stepLinks() {
	if n.flood != nil {
		n.flood.step(n)
	}
	for i := 0; i < mac.Frames && n.subnet != nil; i++ {
		l := n.links[i]
		switch {
		case l == nil:
			continue
		case l.guest != nil:
			n.stepGuest(l)
		case n.now-l.heardAt > silenceTime:
			n.dropLink(l)
		}
		l.broadcast[0].step(n)
		for _, b := range l.bearers {
			if b.step(n); b.am != nil && b.am.Trouble != rlc.None {
				n.mend(l, b)
				break
			}
		}
	}
}

func (n *Node) mend(l *link, b *bearer) {
	switch {
	case !n.has(l):
	case b.am.Trouble == rlc.GaveUp:
		n.dropLink(l)
	case b.am.Trouble == rlc.OutOfStep:
		n.reset(l, b.lcid)
	default:
		n.reset(l, 0)
	}
}

func (n *Node) hearBlock(l *link, pdu []byte, bearers []*bearer) {
	h, err := mac.Decode(pdu)
	if err != nil {
		n.Malformed++
		return
	}
	for _, part := range h.Parts {
		i := slices.IndexFunc(bearers, func(b *bearer) bool { return b.lcid == part.LCID })
		if part.LCID == mac.Padding || !n.has(l) || n.now < l.quietUntil {
			continue
		} else if i < 0 {
			n.Malformed++
			continue
		}
		b := bearers[i]
		if b.Step(n.now); b.Receive(part.Data) != nil {
			n.Malformed++
		} else if b.am != nil && b.am.Trouble != rlc.None {
			n.mend(l, b)
			return
		}
	}
}
