package relay

import (
	"cmp"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// MaxNodes is one for each emergency channel but the access channel, and a few to spare.
	MaxNodes = 32
	// maxHops also ends the count that follows the loss of a root.
	maxHops      = 12
	beaconEvery  = 8 * burst.FrameTime
	peerPatience = 8 * beaconEvery
	// linkDBm leaves a link some margin.
	linkDBm = station.SensitivityDBm + 3
)

// route is a node's place in the tree, whose root is the first node that can be reached.
// A root is its own parent.
type route struct {
	root, hops, parent uint8
}

// beacon also names the last two messages that its node heard, as their receipt.
type beacon struct {
	route
	heard [2]uint16
}

func (b *beacon) layout(f *bits.Fields) {
	bits.Uint(f, "root", 8, &b.root)
	bits.Uint(f, "hops", 8, &b.hops)
	bits.Uint(f, "parent", 8, &b.parent)
	bits.Uint(f, "heard_1", 16, &b.heard[0])
	bits.Uint(f, "heard_2", 16, &b.heard[1])
}

func (n *Node) alone() route { return route{root: uint8(n.Index), parent: uint8(n.Index)} }

func (n *Node) alive(peer *source) bool { return peer != nil && n.now-peer.heardAt < peerPatience }

// adjoins reports whether a peer is the node's parent, or one of its children.
func (n *Node) adjoins(peer *source) bool {
	return n.alive(peer) && (peer == n.peers[n.route.parent] || int(peer.beacon.parent) == n.Index)
}

func (n *Node) hearBeacon(from *source, data []byte) {
	if from.levelDBm >= linkDBm && bits.Layout(from.beacon.layout).Decode(data) == nil {
		from.heardAt = n.now
		n.hearReceipts(from)
	}
}

// reroute takes the shortest way to the first root, and of equal ones the present or the strongest.
func (n *Node) reroute() {
	best := n.alone()
	for i, peer := range n.peers {
		if !n.alive(peer) || int(peer.beacon.parent) == n.Index || int(peer.beacon.root) == n.Index || peer.beacon.hops >= maxHops {
			continue
		}
		offered := route{peer.beacon.root, peer.beacon.hops + 1, uint8(i)}
		order := cmp.Or(cmp.Compare(offered.root, best.root), cmp.Compare(offered.hops, best.hops))
		if order < 0 || order == 0 && best.parent != n.route.parent && (offered.parent == n.route.parent || peer.levelDBm > n.peers[best.parent].levelDBm) {
			best = offered
		}
	}
	if best != n.route {
		n.route = best
		n.emit(station.Event{Kind: station.Linked, Channel: n.Channels[best.parent], Value: int(best.hops)})
	}
}

func (n *Node) nextBeacon() burst.Burst {
	n.reroute()
	n.beaconAt = n.now + beaconEvery
	data := make([]byte, 10)
	_ = bits.Layout((&beacon{n.route, n.mail.heard}).layout).Encode(data) // every field fits
	return service.SingleBlock(data)
}

// State is what a node shows of itself. Root and Parent are places in Channels.
type State struct {
	On                 bool
	Root, Parent, Hops int
	Repeating          bool
}

// State returns the node's state.
func (n *Node) State() State {
	return State{n.on, int(n.route.root), int(n.route.parent), int(n.route.hops), n.speech.repeater != nil}
}
