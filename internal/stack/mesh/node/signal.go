package node

import (
	"bytes"
	"encoding/binary"

	"pdtdesk/internal/stack/mesh/rrc"
)

// SignalHeader is the size of what goes before an RRC message: a MAC address, and padding (table 1).
const SignalHeader = 16

// addressStart makes a serial a MAC address. The draft does not say how they are related.
var addressStart = []byte{0xC2, 0}

func (n *Node) wrap(to rrc.Serial, m rrc.Message) []byte {
	n.tell(Event{Kind: Signalled, Peer: to, Message: m})
	body, _ := rrc.Encode(m) // a node's own values are in range
	return bytes.Join([][]byte{addressStart, binary.BigEndian.AppendUint32(nil, uint32(to)), bytes.Repeat([]byte{0xFF}, 10), body}, nil)
}

// signal sends a message by the routes (6.2.4.3).
func (n *Node) signal(to rrc.Serial, m rrc.Message) { n.route(signalling, n.wrap(to, m)) }

func (n *Node) signalOn(l *link, m rrc.Message) {
	l.bearer(signalling).pdcp.Queue(n.now, n.wrap(l.serial, m))
}

func (n *Node) hearSignal(l *link, sdu []byte) {
	if len(sdu) <= SignalHeader {
		n.Malformed++
		return
	} else if destination(signalling, sdu) != n.Serial {
		if n.joining == nil && l.guest == nil {
			n.route(signalling, sdu)
		}
		return
	}
	m, err := rrc.Decode(rrc.DCCH, sdu[SignalHeader:])
	if err != nil {
		n.Malformed++
		return
	} else if n.joining != nil {
		n.hearVerdict(m)
		return
	}
	switch m := m.(type) {
	case *rrc.Request:
		n.hearRequest(l, m)
	case *rrc.Confirm:
		n.passVerdict(m, m.Access)
	case *rrc.Reject:
		n.passVerdict(m, m.Access)
	case *rrc.Reconfigure:
		if n.master == n.Serial && n.checkChange(m.Change) == nil {
			n.want(m.Change)
		}
	}
}
