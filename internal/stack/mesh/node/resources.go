package node

import (
	"math"
	"time"

	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

const (
	// claimTime lets a conflict be found and told before a new dynamic frame is used.
	claimTime = 2 * mac.Multiframe
	// fixedRoom is the subframes of a fixed frame that access and system information leave.
	fixedRoom = 2
)

type resources struct {
	// usableAt is zero for a frame that the node does not hold dynamically.
	usableAt [mac.Frames]time.Duration
	// rate is the dataArrivalRate. The draft gives it no unit, and here it is kb/s.
	rate int
}

// claimOn returns who holds a frame within one hop, or nil. A frame that is reserved for a guest counts as its host's.
func (n *Node) claimOn(frame int) (claim *rrc.Dynamic) {
	if l := n.links[frame]; n.usableAt[frame] != 0 || l != nil && l.guest != nil {
		claim = &rrc.Dynamic{Node: n.id}
	}
	for _, l := range n.links {
		if l == nil || l.sib2 == nil || l.sib2.Frames[frame].Dynamic == nil || l.sib2.Frames[frame].Dynamic.Node != l.id {
			continue
		}
		if claim != nil {
			claim.Conflict = true
		} else {
			claim = &rrc.Dynamic{Node: l.id}
		}
	}
	return claim
}

// isTaken reports whether another node holds a frame within two hops.
func (n *Node) isTaken(frame int) bool {
	for _, l := range n.links {
		if l != nil && l.sib2 != nil {
			if d := l.sib2.Frames[frame].Dynamic; d != nil && (d.Node != n.id || d.Conflict) {
				return true
			}
		}
	}
	return false
}

// spare returns the frames that are neither fixed nor reserved here, in a random order.
func (n *Node) spare() (frames []int) {
	for frame, m := range n.members {
		if m.serial == 0 && n.links[frame] == nil {
			frames = append(frames, frame)
		}
	}
	n.random.Shuffle(len(frames), func(i, j int) { frames[i], frames[j] = frames[j], frames[i] })
	return frames
}

// reserve takes a free frame, or else one that is only held dynamically, whose holder will then give it up.
func (n *Node) reserve() (frame int, ok bool) {
	frames := n.spare()
	if len(frames) == 0 {
		return 0, false
	}
	frame = frames[0]
	for _, f := range frames {
		if !n.isTaken(f) {
			if frame = f; n.usableAt[f] == 0 {
				break
			}
		}
	}
	n.usableAt[frame] = 0
	return frame, true
}

// demand measures the traffic, and returns how many dynamic frames it could fill.
func (n *Node) demand() int {
	const step = 32
	var subframes float64
	bytes := 0
	for _, l := range n.links {
		if l == nil {
			continue
		}
		l.arriving, l.arrived = (3*l.arriving+l.arrived)/4, 0
		wanted := max(l.arriving+l.arriving/4, l.waiting())
		filled := float64(wanted) / float64(mac.Capacity(n.bandwidth, l.cqi))
		if bytes += wanted; n.Retransmits > 0 {
			filled = min(filled, mac.Processes)
		}
		subframes += filled
	}
	need := max(int(math.Ceil((subframes-fixedRoom)/mac.SubframesPerFrame)), 0)
	// A small change is not told, since each makes every neighbour's SIB2 change too.
	rate := min(max(bytes*8/int(mac.Multiframe.Milliseconds()), min(need, 1)), math.MaxUint16)
	if (rate == 0) != (n.rate == 0) || max(rate-n.rate, n.rate-rate) > step+n.rate/4 {
		n.rate = rate
	}
	return need
}

// nearbyRate sums the rates within two hops.
func (n *Node) nearbyRate() int {
	var rates [mac.Frames]int
	for _, l := range n.links {
		for id := 0; l != nil && l.sib2 != nil && id < mac.Frames; id++ {
			if m := l.sib2.Frames[id].Fixed; m != nil && m.Rate != nil && id != n.id {
				rates[id] = max(rates[id], *m.Rate)
			}
		}
	}
	total := n.rate
	for _, rate := range rates {
		total += rate
	}
	return total
}

// stepResources takes the node's share of the spare frames, but no more than it can fill (6.2.5.2, 6.2.5.3).
func (n *Node) stepResources() {
	wanted, before, held := n.demand(), n.usableAt, 0
	if wanted == 0 && before == [mac.Frames]time.Duration{} {
		return
	}
	spare := n.spare()
	wanted = min(wanted, max(len(spare)*n.rate/max(n.nearbyRate(), 1), 1))
	for _, frame := range spare {
		if n.usableAt[frame] != 0 && held < wanted && !n.isTaken(frame) {
			held++
		} else {
			n.usableAt[frame] = 0
		}
	}
	for _, frame := range spare {
		if held < wanted && before[frame] == 0 && !n.isTaken(frame) {
			n.usableAt[frame], held = n.now+claimTime, held+1
		}
	}
	if n.usableAt != before {
		n.tell(Event{Kind: FramesChanged})
	}
}
