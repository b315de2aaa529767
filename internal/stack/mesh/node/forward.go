package node

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/pdcp"
	"pdtdesk/internal/stack/mesh/rrc"
)

// Everyone is the destination of a broadcast.
const Everyone rrc.Serial = 0xFFFFFFFF

// A packet is this project's own: 0x80 plus the hops so far, a CRC-32 of the rest, the destination, the
// source, a number, and the data. PDCP has no check on user data, so the CRC catches a wrong keystream.
const (
	packetMark   = 0x80
	packetHeader = 15
	// MaxPacket is the most data in one, in bytes.
	MaxPacket = pdcp.MaxSDU - packetHeader
)

// The bounds of a node's buffers, in bytes. Its own packets may take only half, so that it can still forward.
const (
	MaxWaiting   = 2 << 20
	maxSignalled = 64 << 10
	// holdTime is how long a packet waits for a route.
	holdTime = 5 * time.Second
	// floodsKept is how many broadcasts are remembered, so that each is passed on once.
	floodsKept = 256
)

var errNotConnected = fault.New(ErrRefused, "the node is not in a subnet")

// ErrFull means that a node's buffer has no room for a packet.
var ErrFull = fault.New(ErrRefused, "the node's buffer is full")

// Packet is one that has reached its destination.
type Packet struct {
	From, To rrc.Serial
	Hops     int
	Data     []byte
}

type held struct {
	lcid int
	sdu  []byte
	at   time.Duration
}

type forwarding struct {
	routes     [mac.Frames]route
	advertised string
	adverts    int

	held      []held
	heldBytes int
	// flood is the broadcast bearer.
	flood  *bearer
	floods []uint32
}

func destination(lcid int, sdu []byte) rrc.Serial {
	if lcid == signalling {
		return rrc.Serial(binary.BigEndian.Uint32(sdu[len(addressStart):]))
	}
	return rrc.Serial(binary.BigEndian.Uint32(sdu[5:]))
}

func (n *Node) waiting() int {
	bytes := n.heldBytes + n.flood.pdcp.Waiting
	for _, l := range n.links {
		if l != nil {
			bytes += l.waiting()
		}
	}
	return bytes
}

// Send queues a packet on Reliable, Voice or Video. One for Everyone goes on the broadcast bearer, unconfirmed.
func (n *Node) Send(to rrc.Serial, lcid int, data []byte) error {
	switch {
	case n.State() != Connected:
		return errNotConnected
	case len(data) > MaxPacket:
		return fault.New(ErrRefused, "a packet holds %d bytes at most", MaxPacket)
	case to == n.Serial || lcid != Reliable && lcid != Voice && lcid != Video:
		return fault.New(ErrRefused, "choose another node to send to")
	case n.waiting()+len(data) > MaxWaiting/2:
		return ErrFull
	}
	n.packets++
	sdu := append(make([]byte, packetHeader, packetHeader+len(data)), data...)
	sdu[0] = packetMark
	binary.BigEndian.PutUint64(sdu[5:], uint64(to)<<32|uint64(n.Serial))
	binary.BigEndian.PutUint16(sdu[13:], n.packets)
	binary.BigEndian.PutUint32(sdu[1:], crc32.ChecksumIEEE(sdu[5:]))
	if to == Everyone {
		n.spread(sdu)
	} else {
		n.route(lcid, sdu)
	}
	return nil
}

// spread reports whether a broadcast is new, and then passes it on.
func (n *Node) spread(sdu []byte) bool {
	check := binary.BigEndian.Uint32(sdu[1:])
	if slices.Contains(n.floods, check) {
		return false
	}
	if n.floods = latest.Append(n.floods, floodsKept, check); n.waiting()+len(sdu) > MaxWaiting {
		n.Overflowed++
	} else {
		n.flood.pdcp.Queue(n.now, sdu)
	}
	return true
}

// hearPacket may change the SDU.
func (n *Node) hearPacket(lcid int, sdu []byte) {
	if len(sdu) < packetHeader || sdu[0]&0xC0 != packetMark || binary.BigEndian.Uint32(sdu[1:]) != crc32.ChecksumIEEE(sdu[5:]) {
		n.Malformed++
		return
	}
	sdu[0]++
	p := Packet{rrc.Serial(binary.BigEndian.Uint32(sdu[9:])), destination(lcid, sdu), int(sdu[0] - packetMark), sdu[packetHeader:]}
	switch {
	case p.Hops > rrc.MaxNodes:
		n.Unrouted++
	case p.To != n.Serial && p.To != Everyone:
		n.route(lcid, sdu)
	case (p.To == n.Serial || n.spread(sdu)) && n.Deliver != nil:
		n.Deliver(p)
	}
}

// route lets no packet pass one for the same destination that is held.
func (n *Node) route(lcid int, sdu []byte) {
	to := destination(lcid, sdu)
	switch l := n.nextHop(to); {
	case lcid != signalling && n.waiting()+len(sdu) > MaxWaiting:
		n.Overflowed++
	case l == nil || slices.ContainsFunc(n.held, func(h held) bool { return h.lcid == lcid && destination(lcid, h.sdu) == to }):
		n.hold(lcid, sdu)
	default:
		n.queue(l, lcid, sdu)
	}
}

func (n *Node) queue(l *link, lcid int, sdu []byte) {
	b := l.bearer(lcid)
	if lcid == signalling && b.pdcp.Waiting > maxSignalled {
		n.Overflowed++
		return
	}
	l.arrived += len(sdu)
	b.pdcp.Queue(n.now, sdu)
}

func (n *Node) hold(lcid int, sdu []byte) {
	if n.heldBytes+len(sdu) > MaxWaiting {
		n.Overflowed++
		return
	}
	n.held, n.heldBytes = append(n.held, held{lcid, sdu, n.now}), n.heldBytes+len(sdu)
}

func (n *Node) releaseHeld() {
	n.held = slices.DeleteFunc(n.held, func(h held) bool {
		switch l := n.nextHop(destination(h.lcid, h.sdu)); {
		case l != nil:
			n.queue(l, h.lcid, h.sdu)
		case n.now-h.at > holdTime:
			n.Unrouted++
		default:
			return false
		}
		n.heldBytes -= len(h.sdu)
		return true
	})
}
