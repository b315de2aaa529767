package node

import (
	"cmp"
	"time"

	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

// retimeEvery moves a lone master's frames, since two whose MIBs fell together would never hear each other.
const retimeEvery = 10 * time.Second

// measuring looks for other subnets (6.2.8.2).
type measuring struct {
	// stableAt ends TSubnetStable.
	stableAt time.Duration
	// measured is the frequency that is listened to in the background until moveAt, or zero.
	measured, turns int
	moveAt          time.Duration
	// reading is a subnet whose MIB is awaited until moveAt ends TBgRead.
	reading  *rrc.Cell
	retimeAt time.Duration
	// gap is the subframe of the fixed frame in which the node only listens this time, or -1.
	gap int
}

// isLone is true for a master that nobody has joined. It has nothing to disturb, so it measures at once.
func (n *Node) isLone() bool { return !n.hadNeighbour && n.links == [mac.Frames]*link{} }

func (n *Node) stepMeasuring() {
	lone := n.isLone()
	if n.leaving() || !lone && n.now < n.stableAt {
		n.measured, n.reading = 0, nil
		return
	}
	if n.measured == 0 || n.now >= n.moveAt {
		n.turns++
		n.measured, n.reading, n.moveAt = n.Frequencies[n.turns%len(n.Frequencies)], nil, n.now+dwellTime
	}
	if lone && n.now >= n.retimeAt {
		if n.retimeAt != 0 {
			n.offset += n.between(0, mac.Multiframe)
		}
		n.retimeAt = n.now + retimeEvery
	}
}

// chooseGap now and then leaves a subframe empty, since another subnet's MIB might always fall on it.
func (n *Node) chooseGap() {
	const oneIn = 4
	if n.gap = -1; n.measured != 0 && n.random.IntN(oneIn) == 0 {
		n.gap = [...]int{0, 1, 4}[n.random.IntN(3)]
	}
}

// hearOtherSubnet is 6.2.8.3. Two subnets that would not fit into one stay apart.
func (n *Node) hearOtherSubnet(b *mac.Burst) {
	switch {
	case n.measured == 0 || b.Preamble != nil:
		return
	case n.reading == nil:
		n.reading, n.measured, n.moveAt = &b.Cell, b.Frequency, n.now+tBgRead
		return
	case b.Cell != *n.reading || b.MIB == nil:
		return
	}
	// The next frequency has its turn, whatever comes of this one.
	n.reading, n.measured = nil, 0
	mib, _ := n.readMIB(b.MIB, n.mib.MACI)
	if mib == nil || mib.Identity != n.Identity || cmp.Or(cmp.Compare(n.count(), mib.Nodes), cmp.Compare(n.PCI, b.PCI), cmp.Compare(n.Frequency, b.Frequency)) > 0 {
		return
	}
	if n.isLone() || n.count()+mib.Nodes <= rrc.MaxNodes {
		n.merge, n.announce = &rrc.Subnet{Cell: b.Cell, LeaveAt: n.agreedTime()}, true
		n.tell(Event{Kind: SubnetFound})
	}
	if n.isLone() {
		n.leave(Merging, 0)
	}
}

func (n *Node) hearMerge(s *rrc.SIB2) {
	if s.Subnet.LeaveAt != nil && n.merge == nil {
		n.merge, n.announce = &s.Subnet, true
	}
}
