package node

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

// The draft gives the search no times.
const (
	dwellTime = 400 * time.Millisecond
	// readTime is left for SIB2 once a MIB has passed its check.
	readTime = time.Second
	// longPatience is for a node that knows of a subnet, which may take a while to reach it.
	longPatience = 20 * time.Second
	goodCQI      = 9
)

type search struct {
	index            int
	moveAt, deployAt time.Duration
	// busy counts the bursts heard on each frequency.
	busy []int
	// mib is the latest that passed on this frequency. It came from cell at mibAt, and the first came at foundAt.
	mib            *rrc.MIB
	cell           rrc.Cell
	mibAt, foundAt time.Duration
	macI           int
}

// startSearch begins on the frequency that is likeliest. The node deploys a subnet if it finds none in time (6.2.3).
func (n *Node) startSearch(patience time.Duration) {
	s := &search{moveAt: n.now + dwellTime, busy: make([]int, len(n.Frequencies)), macI: n.macI()}
	round := time.Duration(len(n.Frequencies)) * dwellTime
	if s.deployAt = n.now + patience + n.between(2*round, 4*round); n.subnet != nil {
		likely := n.Frequency
		if n.merge != nil {
			likely = n.merge.Frequency
		}
		s.index = max(slices.Index(n.Frequencies, likely), 0)
	}
	n.search, n.subnet = s, nil
}

func (n *Node) stepSearch() {
	switch s := n.search; {
	case n.now >= s.deployAt:
		n.deploy(n.Frequencies[slices.Index(s.busy, slices.Min(s.busy))])
	case n.now >= s.moveAt:
		s.index, s.moveAt, s.mib = (s.index+1)%len(n.Frequencies), n.now+dwellTime, nil
	}
}

// enter starts a subnet's state, at the subnet's time.
func (n *Node) enter(cell rrc.Cell, bandwidth int, clock time.Duration) {
	n.subnet = &subnet{Cell: cell, bandwidth: bandwidth, offset: clock - n.now, id: -1}
	n.search, n.mib = nil, rrc.MIB{Power: sendPower, MACI: n.search.macI, Identity: n.Identity}
}

// deploy is 6.2.3.2.
func (n *Node) deploy(frequency int) {
	n.enter(rrc.Cell{PCI: n.random.IntN(pciCount), Frequency: frequency}, n.Bandwidth, n.between(0, mac.Cycle))
	n.id, n.master = n.random.IntN(mac.Frames), n.Serial
	n.members[n.id] = member{serial: n.Serial}
	n.listed = true
	n.connect(Deployed)
}

func (n *Node) connect(how Kind) {
	n.joining, n.attempts, n.announce, n.stableAt = nil, 0, true, n.now+tSubnetStable
	n.flood = n.newBearer(Radios[len(Radios)-1], n.id, n.id, nil)
	n.tell(Event{Kind: how})
}

func (n *Node) refuse(why Kind) {
	if n.problem != why {
		n.problem = why
		n.tell(Event{Kind: why})
	}
}

// readMIB returns nil for one that is malformed or fails its check (6.2.2.4).
func (n *Node) readMIB(data []byte, macI int) (mib *rrc.MIB, wrongKey bool) {
	m, err := rrc.Decode(rrc.BCH, data)
	if err != nil {
		n.Malformed++
		return nil, false
	} else if mib = m.(*rrc.MIB); mib.MACI != macI {
		n.WrongKeys++
		return nil, true
	}
	return mib, false
}

func (n *Node) hearSearching(b *mac.Burst, cqi int) {
	s := n.search
	if s.busy[s.index]++; b.MIB != nil {
		mib, wrongKey := n.readMIB(b.MIB, s.macI)
		if wrongKey && n.problem == "" {
			n.refuse(WrongKey)
		}
		if mib != nil && s.mib == nil {
			s.foundAt, s.moveAt = n.now, n.now+readTime
		}
		if mib != nil {
			s.mib, s.cell, s.mibAt = mib, b.Cell, n.now
		}
	}
	for i := 0; i < len(b.Blocks) && n.search != nil; i++ {
		if b.Blocks[i].RNTI != mac.SystemRNTI || s.mib == nil || b.Cell != s.cell {
			continue
		} else if m, err := rrc.Decode(rrc.BCCH, b.Blocks[i].Data); err != nil {
			n.Malformed++
		} else if sib2, ok := m.(*rrc.SIB2); ok && isWhole(sib2, b.From) {
			n.consider(sib2, cqi)
		}
	}
}

// isWhole reports whether a SIB2 has what this version must carry (table 8), and lists its own sender.
func isWhole(s *rrc.SIB2, from int) bool {
	return s.Frames != nil && s.Added != nil && s.Node == from && s.Own != 0 && serialAt(s, from) == s.Own
}

func serialAt(s *rrc.SIB2, id int) rrc.Serial {
	if member := s.Frames[id].Fixed; member != nil {
		return member.Serial
	}
	return 0
}

// consider is 6.2.3.1. A node that hears a full subnet stays silent, and waits for room.
func (n *Node) consider(sib2 *rrc.SIB2, cqi int) {
	s := n.search
	if sib2.Added.Identity != n.Identity {
		if n.problem == "" {
			n.refuse(OtherIdentity)
		}
		return
	} else if sib2.Leaving {
		return
	}
	s.deployAt = max(s.deployAt, n.now+longPatience/4)
	free, listed := 0, false
	for id := range mac.Frames {
		if listed = listed || serialAt(sib2, id) == n.Serial; serialAt(sib2, id) == 0 {
			free++
		}
	}
	switch {
	case listed: // the master has yet to notice that this node left
	case free == 0:
		n.refuse(Full)
	case cqi >= goodCQI || n.now-s.foundAt > 2*mac.Multiframe:
		phase := (time.Duration(s.mib.Frame)*mac.Frame + n.now - s.mibAt) % mac.Cycle
		n.enter(s.cell, s.mib.Bandwidth, time.Duration(sib2.Cycle)*mac.Cycle+phase)
		n.startJoining(sib2)
	}
}
