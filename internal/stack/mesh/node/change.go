package node

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

// ErrRefused means that a node cannot do what it is asked.
var ErrRefused = errors.New("refused")

const (
	pciCount = 504
	// epoch is the time after which ssfnCycle repeats.
	epoch = 65536 * mac.Cycle
)

// changes is what will happen to the subnet, or to the node, at a set time.
type changes struct {
	// change has been announced, and wanted is the master's next.
	change, wanted *rrc.Change
	// asked is this node's request, until askedUntil ends TParaChg.
	asked      *rrc.Change
	askedUntil time.Duration
	merge      *rrc.Subnet
	offAt      time.Duration
}

func (c *changes) leaving() bool { return c.merge != nil || c.offAt != 0 }

// timeOf counts a cycle as one of the frame number, so that MIB and SIB2 together give the time.
func timeOf(clock time.Duration) rrc.Time {
	return rrc.Time{Cycle: int(clock % epoch / mac.Cycle), Subframe: int(clock % mac.Cycle / mac.Subframe)}
}

func (n *Node) isDue(t *rrc.Time) bool {
	at := time.Duration(t.Cycle)*mac.Cycle + time.Duration(t.Subframe)*mac.Subframe
	return (n.clock()%epoch-at+2*epoch)%epoch < epoch/2
}

// agreedTime leaves SIB2 time to reach the farthest member, with some of them lost.
func (n *Node) agreedTime() *rrc.Time {
	hops := 0
	for _, m := range n.members {
		if m.serial != 0 && m.metric <= rrc.MaxNodes {
			hops = max(hops, min(m.metric, n.count()-1))
		}
	}
	return new(timeOf((n.clock()/mac.Multiframe + time.Duration(8+2*hops)) * mac.Multiframe))
}

func (n *Node) checkChange(c rrc.Change) error {
	switch {
	case c.Frequency != nil && !slices.Contains(n.Frequencies, *c.Frequency):
		return fault.New(ErrRefused, "that frequency is not among those that the nodes search")
	case c.Bandwidth != nil && (*c.Bandwidth < 0 || *c.Bandwidth >= len(rrc.ResourceBlocks)), c.PCI != nil && (*c.PCI < 0 || *c.PCI >= pciCount):
		return fault.New(ErrRefused, "there is no such bandwidth or cell identity")
	}
	return nil
}

// Change has the whole subnet take new parameters (6.2.7.1).
func (n *Node) Change(c rrc.Change) error {
	if c.At = nil; n.State() != Connected {
		return errNotConnected
	} else if err := n.checkChange(c); err != nil {
		return err
	}
	if n.master == n.Serial {
		n.want(c)
	} else {
		n.asked, n.askedUntil = &c, n.now+tParaChg
		n.signal(n.master, &rrc.Reconfigure{Change: c})
	}
	return nil
}

func (n *Node) want(c rrc.Change) {
	old := cmp.Or(n.wanted, &rrc.Change{})
	n.wanted = &rrc.Change{Frequency: cmp.Or(c.Frequency, old.Frequency), Bandwidth: cmp.Or(c.Bandwidth, old.Bandwidth), PCI: cmp.Or(c.PCI, old.PCI)}
}

// hearChange is 6.2.7.2.
func (n *Node) hearChange(s *rrc.SIB2) {
	c := s.Added.Change
	if c == nil || c.At == nil || n.change != nil || n.master == n.Serial || n.isDue(c.At) {
		return
	}
	grants := func(asked, given *int) bool { return asked == nil || given != nil && *given == *asked }
	if a := n.asked; a != nil && grants(a.Frequency, c.Frequency) && grants(a.Bandwidth, c.Bandwidth) && grants(a.PCI, c.PCI) {
		n.asked = nil
	}
	n.change, n.announce = c, true
}

func (n *Node) stepChanges() {
	if c := n.change; c != nil && n.isDue(c.At) {
		n.Frequency, n.PCI, n.bandwidth = *cmp.Or(c.Frequency, &n.Frequency), *cmp.Or(c.PCI, &n.PCI), *cmp.Or(c.Bandwidth, &n.bandwidth)
		n.change, n.announce = nil, true
		n.tell(Event{Kind: Changed})
	}
	if n.change == nil && n.wanted != nil {
		n.change, n.wanted, n.announce = n.wanted, nil, true
		n.change.At = n.agreedTime()
	}
	switch {
	case n.offAt != 0 && n.now >= n.offAt:
		n.Fail()
	case n.merge != nil && n.isDue(n.merge.LeaveAt):
		n.leave(Merging, longPatience)
	case n.asked != nil && n.now >= n.askedUntil:
		n.asked = nil
		n.tell(Event{Kind: ChangeFailed})
	}
}
