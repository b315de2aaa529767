package node

import (
	"bytes"
	"time"

	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

const (
	unreachable = 255
	// graceTime lets a new member's metric cross the longest chain before it is judged.
	graceTime = 12 * time.Second
	// goneTime keeps others' old metrics from reviving a node that has said that it leaves.
	goneTime = 8 * time.Second
)

// member holds a fixed frame. Its serial is zero for none.
type member struct {
	serial rrc.Serial
	metric int
	// since is when it was listed, and reached says that a route to it has been known.
	since, goneUntil time.Duration
	reached          bool
}

// roster is the master's list, as far as it has come to this node.
type roster struct {
	master   rrc.Serial
	sequence int
	members  [mac.Frames]member
	// listed is set once the master's list has been seen to hold this node.
	listed bool
	// described is when SIB2 was last sent.
	described time.Duration
}

func (r *roster) count() (count int) {
	for _, m := range r.members {
		if m.serial != 0 {
			count++
		}
	}
	return count
}

func (r *roster) idOf(serial rrc.Serial) (int, bool) {
	for id := range r.members {
		if serial != 0 && r.members[id].serial == serial {
			return id, true
		}
	}
	return 0, false
}

func (n *Node) setMember(id int, serial rrc.Serial) {
	if n.members[id].serial == serial {
		return
	}
	if l := n.links[id]; l != nil && l.serial != serial && (serial != 0 || l.guest == nil) {
		n.dropLink(l)
	}
	n.members[id], n.usableAt[id], n.dropped[id] = member{serial: serial, metric: unreachable, since: n.now}, 0, 0
	n.routes[id] = route{}
}

// revise is for the master, once its list has changed.
func (n *Node) revise() {
	n.sequence, n.announce, n.stableAt = (n.sequence+1)%256, true, n.now+tSubnetStable
}

// supersedes settles two masters of one cell too, as after a split that soon heals.
func (n *Node) supersedes(s *rrc.SIB2) bool {
	ahead := int8(s.Sequence - n.sequence)
	return s.Master != n.Serial && (ahead > 0 || ahead == 0 && s.Master < n.master)
}

// adopt takes a newer list. A node that has just been confirmed may be ahead of it.
func (n *Node) adopt(s *rrc.SIB2) {
	if n.joining == nil {
		own := serialAt(s, n.id)
		if own != n.Serial && (n.listed || own != 0) {
			n.leave(Released, longPatience/4)
			return
		}
		n.listed = own == n.Serial
	}
	if s.Master != n.master {
		n.change, n.wanted = nil, nil
	}
	n.master, n.sequence, n.announce, n.stableAt = s.Master, s.Sequence, true, n.now+tSubnetStable
	for id := range mac.Frames {
		if id != n.id {
			n.setMember(id, serialAt(s, id))
		}
	}
}

func (n *Node) hearSystem(from int, data []byte, cqi int) {
	l := n.links[from]
	if l != nil && bytes.Equal(data, l.sib2Bytes) {
		n.hearSIB2(l.sib2, data, cqi)
		return
	}
	m, _ := rrc.Decode(rrc.BCCH, data) // one that is malformed is neither of these
	if sib1, ok := m.(*rrc.SIB1); ok {
		n.hearAdvert(l, sib1)
	} else if sib2, ok := m.(*rrc.SIB2); ok && isWhole(sib2, from) {
		n.hearSIB2(sib2, data, cqi)
	} else {
		n.Malformed++
	}
}

// hearSIB2 is 6.2.4.2 and 6.2.6.
func (n *Node) hearSIB2(s *rrc.SIB2, data []byte, cqi int) {
	if s.Added.Identity != n.Identity || s.Node == n.id && n.joining != nil {
		return
	} else if n.supersedes(s) {
		n.adopt(s)
	}
	if n.subnet == nil || s.Master != n.master || n.members[s.Node].serial != s.Own || s.Node == n.id {
		return
	} else if n.hearChange(s); n.joining != nil {
		if n.id < 0 || n.links[s.Node] != nil {
			n.watchHost(s)
		}
		return
	}
	n.listed = n.listed || serialAt(s, n.id) == n.Serial
	l := n.neighbour(s.Node)
	if s.Leaving && s.Subnet.LeaveAt == nil {
		if n.members[s.Node].goneUntil = n.now + goneTime; l != nil {
			n.dropLink(l)
		}
		return
	}
	if l == nil {
		l = n.addLink(s.Node, s.Own, cqi)
		if n.tell(Event{Kind: NeighbourFound, Peer: s.Own}); n.dropped[s.Node] == s.Own {
			n.reset(l, signalling)
		}
	}
	l.sib2, l.sib2Bytes, l.heardAt, n.hadNeighbour = s, data, n.now, true
	n.hearMerge(s)
}

func (n *Node) isLost(id int) bool {
	m := &n.members[id]
	return m.metric > rrc.MaxNodes && (m.reached || n.now-m.since > graceTime)
}

func (n *Node) metricTo(id int) int {
	m, best := &n.members[id], unreachable
	switch {
	case id == n.id:
		return 0
	case n.now < m.goneUntil:
		return unreachable
	case n.neighbour(id) != nil:
		return 1
	}
	for _, l := range n.links {
		if l != nil && l.sib2 != nil && serialAt(l.sib2, id) == m.serial && l.sib2.Frames[id].Fixed.Metric < rrc.MaxNodes {
			best = min(best, l.sib2.Frames[id].Fixed.Metric+1)
		}
	}
	return best
}

// stepRoster finds who has left: a metric to such a node counts up past the most nodes there can be (6.2.4.2).
func (n *Node) stepRoster() {
	for id := range n.members {
		if m := &n.members[id]; m.serial != 0 {
			m.metric = n.metricTo(id)
			m.reached = m.reached || m.metric <= rrc.MaxNodes
		}
	}
	switch masterID, _ := n.idOf(n.master); {
	case n.hadNeighbour && n.links == [mac.Frames]*link{}:
		n.leave(Alone, 0)
	case !n.listed && n.now-n.members[n.id].since > graceTime:
		n.leave(Released, 0)
	case n.master == n.Serial:
		n.removeLost()
	case n.isLost(masterID) && n.successor(masterID) == n.id:
		n.master, n.listed, n.change = n.Serial, true, nil
		n.tell(Event{Kind: Elected})
		n.removeLost()
		n.want(rrc.Change{PCI: new((n.PCI + 1 + n.random.IntN(pciCount-1)) % pciCount)})
	}
}

// successor is the next member after the master that can still be reached.
func (n *Node) successor(masterID int) int {
	id := (masterID + 1) % mac.Frames
	for n.members[id].serial == 0 || n.isLost(id) {
		id = (id + 1) % mac.Frames
	}
	return id
}

func (n *Node) removeLost() {
	before := n.count()
	for id, m := range n.members {
		if m.serial != 0 && n.isLost(id) {
			n.setMember(id, 0)
			n.tell(Event{Kind: Removed, Peer: m.serial})
		}
	}
	if n.count() < before {
		n.revise()
	}
}

// describe returns the node's SIB2.
func (n *Node) describe() *rrc.SIB2 {
	s := &rrc.SIB2{
		Cycle: timeOf(n.clock()).Cycle, Node: n.id, Sequence: n.sequence, Leaving: n.leaving(), Subnet: rrc.Subnet{Cell: n.Cell},
		Own: n.Serial, Master: n.master, Frames: new([mac.Frames]rrc.Frame), Added: &rrc.Added{Identity: n.Identity, Change: n.change},
	}
	if n.merge != nil && n.offAt == 0 {
		s.Subnet = *n.merge
	}
	for id, m := range n.members {
		if m.serial == 0 {
			s.Frames[id].Dynamic = n.claimOn(id)
			continue
		}
		s.Frames[id].Fixed = &rrc.Fixed{Metric: m.metric, Serial: m.serial}
		if l := n.neighbour(id); id == n.id {
			s.Frames[id].Fixed.Rate = new(n.rate)
		} else if l != nil && l.sib2 != nil {
			s.Frames[id].Fixed.Rate = l.sib2.Frames[id].Fixed.Rate
		}
	}
	n.announce, n.described = false, n.now
	return s
}
