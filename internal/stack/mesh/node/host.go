package node

import (
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

// guest is the accessed node's side of 6.2.4.1.
type guest struct {
	// response is nil once it has gone. It is not for the frame that follows the preamble's (9.2.1.1).
	response  *mac.Block
	respondAt time.Duration
	// failAt ends TRrcReq, then TRrcRsp, and then the time for the verdict to be passed on.
	failAt  time.Duration
	verdict rrc.Message
}

func (n *Node) hearPreamble(p *mac.Preamble, cqi int) {
	frame, subframe := mac.Place(n.clock())
	if n.joining != nil || frame != n.id || !mac.IsAccessSubframe(subframe) || n.leaving() {
		return
	}
	reserved, ok := n.reserve()
	if !ok {
		return
	}
	r := mac.Response{Preamble: p.Index, Power: sendPower, RNTI: mac.NodeRNTI(reserved)}
	data, _ := bits.Layout(r.Layout).Marshal(mac.ResponseSize) // its values are in range
	n.addLink(reserved, 0, cqi).guest = &guest{
		response: &mac.Block{RNTI: mac.AccessRNTI(subframe, p.Index), Data: data}, respondAt: n.now + mac.Frame + mac.Subframe, failAt: n.now + tMsg2,
	}
}

// addResponses waits for a SIB2 that shows the reservation, so that no other node is still sending there.
func (n *Node) addResponses(f *filling) {
	for _, l := range n.links {
		if l != nil && l.guest != nil && l.guest.response != nil && n.now >= l.guest.respondAt && n.described > l.guest.respondAt {
			f.add(*l.guest.response, mac.WorstCQI)
			l.guest.response, l.guest.failAt = nil, n.now+tRrcReq
		}
	}
}

func (n *Node) stepGuest(l *link) {
	_, confirmed := l.guest.verdict.(*rrc.Confirm)
	switch listed := n.neighbour(l.id) == l; {
	case confirmed && listed:
		l.guest, l.heardAt = nil, n.now
		n.tell(Event{Kind: NeighbourFound, Peer: l.serial})
	case n.now >= l.guest.failAt:
		n.dropLink(l)
	}
}

// hearRequest takes one from a guest, or as the master one that has been passed on.
func (n *Node) hearRequest(l *link, m *rrc.Request) {
	if m.Accessed == n.Serial {
		if l.guest == nil || l.serial != 0 || m.Frame != l.id || m.Accessing == 0 {
			return
		}
		l.serial, l.guest.failAt = m.Accessing, n.now+tRrcRsp
	}
	switch {
	case n.master == n.Serial && m.Accessed == n.Serial:
		n.passVerdict(n.judge(m), m.Access)
	case n.master == n.Serial:
		n.signal(m.Accessed, n.judge(m))
	case m.Accessed == n.Serial:
		n.signal(n.master, m)
	}
}

// judge admits a node whose frame is free. A full subnet has none.
func (n *Node) judge(m *rrc.Request) rrc.Message {
	id, listed := n.idOf(m.Accessing)
	if listed && id != m.Frame || !listed && n.members[m.Frame].serial != 0 || m.Accessing == 0 {
		return &rrc.Reject{Access: m.Access}
	} else if !listed {
		n.setMember(m.Frame, m.Accessing)
		n.revise()
		n.tell(Event{Kind: Admitted, Peer: m.Accessing})
	}
	return (*rrc.Confirm)(m)
}

func (n *Node) passVerdict(verdict rrc.Message, access rrc.Access) {
	for _, l := range n.links {
		if l == nil || l.guest == nil || l.guest.verdict != nil || l.serial != access.Accessing {
			continue
		}
		if _, rejected := verdict.(*rrc.Reject); rejected {
			l.guest.failAt = n.now + tRrcReq
		}
		l.guest.verdict = verdict
		n.signalOn(l, verdict)
	}
}
