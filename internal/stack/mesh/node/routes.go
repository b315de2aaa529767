package node

import (
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/rrc"
)

// The network layer is another part of the standard, so these routes are this project's. Each node
// tells its cost to every member in SIB1, and a poor link costs more than a good one.
const maxCost = 5 * rrc.MaxNodes

// route is to one member. Its link is nil for none.
type route struct {
	link *link
	cost int
}

func linkCost(cqi int) int { return 2 + max(goodCQI-cqi+1, 0)/2 }

// isMutual reports whether a neighbour has this node for one too.
func (n *Node) isMutual(l *link) bool {
	return l != nil && l.guest == nil && l.sib2 != nil && serialAt(l.sib2, n.id) == n.Serial && l.sib2.Frames[n.id].Fixed.Metric == 1
}

func (n *Node) stepRoutes() {
	var usable []*link
	for id := range mac.Frames {
		if l := n.neighbour(id); n.isMutual(l) {
			usable = append(usable, l)
		}
	}
	for id, m := range n.members {
		best := route{cost: maxCost}
		for _, l := range usable {
			cost := linkCost(l.cqi)
			if l.id != id && (l.costs == nil || serialAt(l.sib2, id) != m.serial) {
				continue
			} else if l.id != id {
				cost += int(l.costs[id])
			}
			// An equal route is no reason to change, which could put packets out of order.
			if cost < best.cost || cost == best.cost && best.link != nil && l == n.routes[id].link {
				best = route{l, cost}
			}
		}
		if n.routes[id] = best; m.serial == 0 || id == n.id || n.isLost(id) {
			n.routes[id] = route{}
		}
	}
	n.releaseHeld()
}

// advert fits one segment. It ends in the node's ID (table 12).
func (n *Node) advert() *rrc.SIB1 {
	costs := make([]byte, mac.Frames, mac.Frames+1)
	for id, r := range n.routes {
		if costs[id] = byte(r.cost); r.link == nil && id != n.id {
			costs[id] = unreachable
		}
	}
	if string(costs) != n.advertised {
		n.advertised, n.adverts = string(costs), (n.adverts+1)%256
	}
	return &rrc.SIB1{Sequence: n.adverts, Last: true, Advert: append(costs, byte(n.id))}
}

func (n *Node) hearAdvert(l *link, s *rrc.SIB1) {
	switch {
	case l == nil:
	case !s.Last || s.Segment != 0 || len(s.Advert) != mac.Frames+1 || int(s.Advert[mac.Frames]) != l.id:
		n.Malformed++
	default:
		l.costs = s.Advert
	}
}

// nextHop returns nil where there is no route.
func (n *Node) nextHop(to rrc.Serial) *link {
	if id, ok := n.idOf(to); ok && n.routes[id].link != nil && n.has(n.routes[id].link) {
		return n.routes[id].link
	}
	return nil
}

// Reaches reports whether the node has a route to another.
func (n *Node) Reaches(to rrc.Serial) bool { return n.State() == Connected && n.nextHop(to) != nil }
