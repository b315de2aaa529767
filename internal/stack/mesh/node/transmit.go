package node

import (
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rlc"
	"pdtdesk/internal/stack/mesh/rrc"
)

// sendPower is in dBm. The simulated link goes by its range alone.
const sendPower = 33

type scheduling struct {
	// announce says that SIB2 has changed.
	announce bool
	// feedback is for the next frame. It is given in each burst of that, as telling.
	feedback, telling [mac.Frames]uint16
	// turn is the link that is served first.
	turn int
	mib  rrc.MIB
}

// filling is a burst, with the share of its subframe that is left.
type filling struct {
	mac.Burst
	bandwidth int
	share     float64
}

func (f *filling) room(cqi int) int { return int(f.share * float64(mac.Capacity(f.bandwidth, cqi))) }

func (f *filling) add(b mac.Block, cqi int) {
	f.Blocks, f.share = append(f.Blocks, b), f.share-float64(len(b.Data))/float64(mac.Capacity(f.bandwidth, cqi))
}

// addSystem leaves at least half, so that the narrowest band still carries data.
func (f *filling) addSystem(m rrc.Message) {
	data, _ := rrc.Encode(m) // a node's own values are in range
	f.add(mac.Block{RNTI: mac.SystemRNTI, Data: data}, mac.WorstCQI)
	f.share = max(f.share, 0.5)
}

// holds reports whether the node may send in a frame (6.2.5.1).
func (n *Node) holds(frame int) bool {
	return frame == n.id || n.usableAt[frame] != 0 && n.now >= n.usableAt[frame]
}

func (n *Node) transmit(frame, subframe int) *mac.Burst {
	if !n.holds(frame) {
		return nil
	} else if subframe == 0 {
		n.telling, n.feedback = n.feedback, [mac.Frames]uint16{}
	}
	f := &filling{mac.Burst{Cell: n.Cell, From: n.id, Feedback: n.telling}, n.bandwidth, 1}
	fixed := frame == n.id && n.joining == nil
	if fixed && subframe == 0 {
		n.chooseGap()
	}
	switch {
	case n.joining != nil:
	case fixed && subframe == n.gap:
		return nil
	case subframe == 0 && fixed:
		n.mib.Bandwidth, n.mib.Frame, n.mib.Node, n.mib.Nodes = n.bandwidth, int(n.clock()%mac.Cycle/mac.Frame), n.id, n.count()
		f.MIB, _ = rrc.Encode(&n.mib) // as above
		f.share = max(1-6/float64(rrc.ResourceBlocks[n.bandwidth]), 0.5)
	case subframe == 1 && (fixed || n.announce), subframe == 4 && fixed && n.gap == 1:
		f.addSystem(n.describe())
	case subframe == 2:
		n.addResponses(f)
	case subframe == 4 && fixed:
		f.addSystem(n.advert())
	}
	listening := fixed && mac.IsAccessSubframe(subframe)
	if !listening {
		n.addData(f)
	}
	if f.MIB == nil && f.Blocks == nil && (listening || f.Feedback == [mac.Frames]uint16{}) {
		return nil
	}
	return &f.Burst
}

// addData serves the links that have signalling first, then the broadcast, and then the rest in turn.
func (n *Node) addData(f *filling) {
	var served [mac.Frames]bool
	first := n.turn
	for pass := range 2 {
		for i := range mac.Frames {
			l := n.links[(first+i)%mac.Frames]
			if l == nil || served[l.id] || pass == 0 && !l.bearers[0].Ready() {
				continue
			}
			if block, ok := n.nextBlock(l, f); ok {
				f.add(block, l.cqi)
				served[l.id] = true
				if pass == 1 && n.turn == first {
					n.turn = (l.id + 1) % mac.Frames
				}
			}
		}
		if pass == 0 && n.flood != nil && n.flood.Ready() {
			if pdu := mac.Multiplex(f.room(mac.WorstCQI), []*bearer{n.flood}); pdu != nil {
				f.add(mac.Block{RNTI: mac.BroadcastRNTI, Data: pdu}, mac.WorstCQI)
			}
		}
	}
}

func (n *Node) nextBlock(l *link, f *filling) (mac.Block, bool) {
	room, limit := f.room(l.cqi), f.room(l.cqi)
	// A block goes again as it was coded, even where the channel has since grown worse.
	if f.Blocks == nil && f.MIB == nil {
		limit = rlc.MaxData
	}
	if block, ok := l.harq.Repeat(n.now, limit); ok {
		n.Repeated++
		return block, true
	}
	var pdu []byte
	switch {
	case l.harq.Busy() == mac.Processes || room < 8:
	case l.resetOn != 0:
		pdu = mac.Encode([]mac.Part{{LCID: l.resetOn, Data: rlc.Encode(&rlc.Reset{})}}, 8)
		l.resetOn, l.quietUntil = 0, n.now+settleTime
	case n.now >= l.quietUntil:
		pdu = mac.Multiplex(room, l.bearers)
	}
	if pdu == nil {
		return mac.Block{}, false
	}
	return l.harq.Start(n.now, mac.NodeRNTI(l.id), pdu), true
}
