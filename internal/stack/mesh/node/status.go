package node

import (
	"time"

	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

// State is a node's. Only the last is RRC_CONNECTED. Scripts rely on these words.
type State string

// The states.
const (
	Off       State = "off"
	Searching State = "searching"
	Joining   State = "joining"
	Connected State = "connected"
)

// Kind is an event's. Scripts rely on these words.
type Kind string

// What befalls a node itself.
const (
	Deployed    Kind = "deployed"
	Joined      Kind = "joined"
	Elected     Kind = "elected"
	SwitchedOff Kind = "switched-off"
	// The rest of these end in a search.
	AccessFailed Kind = "access-failed"
	Rejected     Kind = "rejected"
	Alone        Kind = "alone"
	Released     Kind = "released"
	Merging      Kind = "merging"
)

// Why a node stays out of a subnet that it hears.
const (
	Full          Kind = "network-full"
	WrongKey      Kind = "wrong-key"
	OtherIdentity Kind = "other-identity"
)

// What a node finds or does. Most have a Peer.
const (
	Admitted        Kind = "admitted"
	Removed         Kind = "removed"
	NeighbourFound  Kind = "neighbour-found"
	NeighbourLost   Kind = "neighbour-lost"
	LinkReset       Kind = "link-reset"
	IntegrityFailed Kind = "integrity-failed"
	FramesChanged   Kind = "frames"
	Changed         Kind = "parameters-changed"
	ChangeFailed    Kind = "change-failed"
	SubnetFound     Kind = "subnet-found"
	// Signalled has the Message that the node sends on SRB1.
	Signalled Kind = "rrc"
)

// Event is something that has happened at a node.
type Event struct {
	Time       time.Duration
	Node, Peer rrc.Serial
	Kind       Kind
	Message    rrc.Message
}

func (n *Node) tell(e Event) {
	if e.Time, e.Node = n.now, n.Serial; n.Tell != nil {
		n.Tell(e)
	}
}

// Counts last for as long as the node.
type Counts struct {
	// Malformed PDUs, failed integrity checks, and MIBs with a wrong code are all dropped.
	Malformed, Unproven, WrongKeys int
	// Overflowed packets met a full buffer, Unrouted ones no route, and Discarded ones PDCP's timer.
	Overflowed, Unrouted, Discarded int
	// Repeated counts the blocks that HARQ has sent again.
	Repeated, Resets int
}

// Neighbour is a node that is one hop away.
type Neighbour struct {
	Serial rrc.Serial
	CQI    int
}

// Status is a node at one moment. All but the first three are set only while it is connected.
type Status struct {
	State   State
	Problem Kind
	Counts

	rrc.Cell
	ID, Members, Bandwidth int
	Master                 rrc.Serial
	// Dynamic has a bit for each frame that it holds beside its fixed one.
	Dynamic    uint32
	Neighbours []Neighbour
	// Waiting is in bytes, and Busy is set until all that it has sent is confirmed.
	Waiting int
	Busy    bool
	// MeasuresIn is what is left of TSubnetStable.
	MeasuresIn time.Duration
}

// Status shares nothing with the node.
func (n *Node) Status() Status {
	s := Status{State: n.State(), Problem: n.problem, Counts: n.Counts}
	if s.State != Connected {
		return s
	}
	s.Cell, s.ID, s.Members, s.Bandwidth, s.Master = n.Cell, n.id, n.count(), n.bandwidth, n.master
	s.Waiting, s.Busy, s.MeasuresIn = n.waiting(), len(n.held) > 0, max(n.stableAt-n.now, 0)
	for i := range mac.Frames {
		if n.usableAt[i] != 0 {
			s.Dynamic |= 1 << i
		}
		if l := n.neighbour(i); l != nil {
			s.Neighbours, s.Busy = append(s.Neighbours, Neighbour{l.serial, l.cqi}), s.Busy || !l.idle()
		}
	}
	return s
}
