// Package node is one node of the broadband mesh: the RRC procedures of clause 6 over its PDCP, RLC and MAC,
// and this project's forwarding over several hops.
package node

import (
	"math/rand/v2"
	"time"

	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

// The timers of table 14.
const (
	tMsg2         = 960 * time.Millisecond
	tRrcReq       = 640 * time.Millisecond
	tRrcRsp       = 10240 * time.Millisecond
	tParaChg      = 10240 * time.Millisecond
	tBgRead       = 650 * time.Millisecond
	tSubnetStable = 60 * time.Second
)

// Config is what a user sets in a node.
type Config struct {
	// Serial is not zero.
	Serial rrc.Serial
	// Key is a phrase, and Identity the son-Identity. Nodes join only where both are the same.
	Key      string
	Identity int
	// Frequencies are searched, in units of 100 kHz. Bandwidth is that of a subnet that the node deploys.
	Frequencies []int
	Bandwidth   int
	// Clear chooses the null cipher. CountOn is PDCP's, and Retransmits HARQ's.
	Clear, CountOn bool
	Retransmits    int
	Seed           uint64

	// Each may be nil. Deliver is given each packet that is for this node.
	Tell    func(Event)
	Deliver func(Packet)
}

// Node belongs to one goroutine, which steps it each subframe.
type Node struct {
	Config
	Counts

	now    time.Duration
	random *rand.Rand
	// problem is why the node is not in a subnet that it has heard.
	problem Kind
	// With the node on, one of these is set. Joining is part of the subnet's.
	search *search
	*subnet
	// attempts counts those to join since the node was last connected.
	attempts int
	packets  uint16
}

// subnet is all that a node forgets as it leaves.
type subnet struct {
	rrc.Cell
	bandwidth int
	// offset turns the node's time into the subnet's.
	offset time.Duration
	// id is -1 until a frame has been reserved for the node.
	id      int
	joining *joining

	roster
	links [mac.Frames]*link
	// dropped has the serial of each link that was deleted, whose peer may have kept its end.
	dropped [mac.Frames]rrc.Serial
	// hadNeighbour is false for a master that nobody has joined yet.
	hadNeighbour bool

	resources
	changes
	measuring
	forwarding
	scheduling
}

// New returns a node that is switched off.
func New(c Config) *Node {
	return &Node{Config: c, random: rand.New(rand.NewPCG(c.Seed, uint64(c.Serial)))}
}

// SwitchOn starts the search.
func (n *Node) SwitchOn() {
	if n.State() == Off {
		n.startSearch(0)
	}
}

// SwitchOff tells the neighbours first (6.2.4.2), which takes two multiframes.
func (n *Node) SwitchOff() {
	if n.State() != Connected {
		n.Fail()
	} else if n.offAt == 0 {
		n.offAt = n.now + 2*mac.Multiframe
	}
}

// Fail stops the node with no word to anyone.
func (n *Node) Fail() {
	if n.State() != Off {
		n.search, n.subnet, n.problem = nil, nil, ""
		n.tell(Event{Kind: SwitchedOff})
	}
}

// State returns how far the node has come.
func (n *Node) State() State {
	switch {
	case n.search != nil:
		return Searching
	case n.subnet == nil:
		return Off
	case n.joining != nil:
		return Joining
	}
	return Connected
}

// IsMaster reports whether the node is its subnet's.
func (n *Node) IsMaster() bool { return n.subnet != nil && n.master == n.Serial }

// Tuned returns the frequency that the node hears, and that of its measurement. Each is zero for none.
func (n *Node) Tuned() (frequency, measured int) {
	if n.search != nil {
		return n.Frequencies[n.search.index], 0
	} else if n.subnet == nil {
		return 0, 0
	}
	return n.Frequency, n.measured
}

func (n *Node) between(least, most time.Duration) time.Duration {
	return least + time.Duration(n.random.Int64N(int64((most-least)/mac.Subframe)))*mac.Subframe
}

// clock is the subnet's time.
func (n *Node) clock() time.Duration { return n.now + n.offset }

// Step begins a subframe, and returns what the node sends in it, or nil.
func (n *Node) Step(now time.Duration) *mac.Burst {
	if n.now = now; n.search != nil {
		n.stepSearch()
	}
	if n.subnet == nil {
		return nil
	}
	frame, subframe := mac.Place(n.clock())
	if subframe == 0 {
		n.stepFrame(frame)
	}
	if n.subnet == nil {
		return nil
	} else if n.id < 0 {
		return n.sendPreamble()
	}
	return n.transmit(mac.Place(n.clock()))
}

// stepFrame stops wherever the node has left its subnet.
func (n *Node) stepFrame(frame int) {
	const linksEvery = 8
	steps := [...]struct {
		due bool
		do  func(*Node)
	}{
		{n.joining != nil, (*Node).stepJoining},
		{frame%linksEvery == 0 || n.holds(frame), (*Node).stepLinks},
		{n.joining == nil, (*Node).stepChanges},
		{n.joining == nil && frame == n.id, (*Node).stepRoster},
		{n.joining == nil && frame == n.id, (*Node).stepResources},
		{n.joining == nil && frame == n.id, (*Node).stepRoutes},
		{n.joining == nil, (*Node).stepMeasuring},
	}
	for _, step := range steps {
		if step.due && n.subnet != nil {
			step.do(n)
		}
	}
}

// Hear takes a burst of this subframe, with its channel quality.
func (n *Node) Hear(b *mac.Burst, cqi int) {
	switch {
	case n.search != nil:
		n.hearSearching(b, cqi)
	case n.subnet == nil:
	case b.Cell != n.Cell:
		n.hearOtherSubnet(b)
	case b.Preamble != nil:
		n.hearPreamble(b.Preamble, cqi)
	default:
		n.hearSubnet(b, cqi)
	}
}

func (n *Node) hearSubnet(b *mac.Burst, cqi int) {
	if l := n.links[b.From]; l != nil && n.id >= 0 {
		l.cqi = cqi
		l.harq.Feedback(b.Feedback[n.id])
	}
	for s, i := n.subnet, 0; i < len(b.Blocks) && n.subnet == s; i++ {
		switch block, l := &b.Blocks[i], n.links[b.From]; {
		case block.RNTI == mac.SystemRNTI:
			n.hearSystem(b.From, block.Data, cqi)
		case block.RNTI.IsAccess():
			n.hearResponse(b.From, block, cqi)
		case l == nil:
		case block.RNTI == mac.BroadcastRNTI:
			n.hearBlock(l, block.Data, l.broadcast[:])
		case n.id >= 0 && block.RNTI == mac.NodeRNTI(n.id):
			n.feedback[b.From] |= 1 << block.Process
			n.hearBlock(l, block.Data, l.bearers)
		}
	}
}

// leave deletes the configuration, and searches again (6.2.4.2).
func (n *Node) leave(why Kind, patience time.Duration) {
	n.tell(Event{Kind: why})
	n.startSearch(patience)
}
