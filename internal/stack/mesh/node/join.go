package node

import (
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

// The parameters of 9.2.1.1, to which the draft gives no values.
const (
	preambleTransMax = 4
	powerRampingStep = 2
)

// joining is the accessing node's side of 6.2.4.1 and 9.2.1.
type joining struct {
	// host is the ID of the accessed node.
	host int
	// failAt ends TMsg2, and then TRrcRsp.
	failAt time.Duration

	sendings, preamble int
	rnti               mac.RNTI
	// windowEnd is the last subframe for the response, and subframe that of the next preamble.
	windowEnd time.Duration
	subframe  int
}

func (n *Node) startJoining(sib2 *rrc.SIB2) {
	n.joining = &joining{host: sib2.Node, subframe: 2 + n.random.IntN(2)}
	// The draft has no back-off. Without one, a crowd's preambles drown every response.
	n.joining.windowEnd = n.now + n.between(0, mac.Multiframe<<min(n.attempts, 4)) - mac.Multiframe
	n.attempts++
	n.adopt(sib2)
}

func (n *Node) sendPreamble() *mac.Burst {
	j := n.joining
	if frame, subframe := mac.Place(n.clock()); frame != j.host || subframe != j.subframe || n.now <= j.windowEnd || j.sendings == preambleTransMax {
		return nil
	} else if j.sendings++; j.sendings == 1 {
		j.failAt = n.now + tMsg2
	}
	j.preamble = n.random.IntN(mac.Preambles)
	j.rnti, j.windowEnd = mac.AccessRNTI(j.subframe, j.preamble), n.now+mac.Multiframe-time.Duration(j.subframe-2)*mac.Subframe
	j.subframe = 3 // the next after the window (9.2.1.4)
	return &mac.Burst{Cell: n.Cell, Preamble: &mac.Preamble{Index: j.preamble, Ramp: (j.sendings - 1) * powerRampingStep}}
}

func (n *Node) stepJoining() {
	j := n.joining
	unanswered := n.id < 0 && j.sendings == preambleTransMax && n.now > j.windowEnd
	if unanswered || j.failAt != 0 && n.now >= j.failAt || n.id >= 0 && n.links[j.host] == nil {
		n.leave(AccessFailed, 0)
	}
}

func (n *Node) hearResponse(from int, block *mac.Block, cqi int) {
	j := n.joining
	if j == nil || n.id >= 0 || from != j.host || block.RNTI != j.rnti || n.now > j.windowEnd {
		return
	}
	var r mac.Response
	err := bits.Layout(r.Layout).Decode(block.Data)
	id, ok := r.RNTI.Node()
	if err != nil || !ok || id == from {
		n.Malformed++
		return
	} else if r.Preamble != j.preamble {
		return
	}
	n.id, j.failAt = id, n.now+tRrcRsp
	host := n.addLink(from, n.members[from].serial, cqi)
	n.signalOn(host, &rrc.Request{Frame: id, Access: rrc.Access{Accessing: n.Serial, Accessed: host.serial}})
}

// watchHost gives up as soon as the reserved frame is no longer this node's to send in.
func (n *Node) watchHost(sib2 *rrc.SIB2) {
	if n.id < 0 || sib2.Node != n.joining.host {
		return
	}
	n.links[sib2.Node].heardAt = n.now
	if owner, claim := serialAt(sib2, n.id), sib2.Frames[n.id].Dynamic; owner != n.Serial && (owner != 0 || claim == nil || claim.Node != sib2.Node) {
		n.leave(AccessFailed, 0)
	}
}

func (n *Node) hearVerdict(m rrc.Message) {
	switch m := m.(type) {
	case *rrc.Confirm:
		if m.Accessing == n.Serial && m.Frame == n.id {
			n.members[n.id], n.problem, n.hadNeighbour = member{serial: n.Serial, since: n.now}, "", true
			n.connect(Joined)
		}
	case *rrc.Reject:
		if m.Accessing == n.Serial {
			n.leave(Rejected, 0)
		}
	}
}
