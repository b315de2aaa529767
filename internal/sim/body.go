package sim

import (
	"math"
	"slices"
	"time"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
)

const (
	kmPerDegree = 111.195
	moveEvery   = 8 * burst.SlotTime
)

// body is a station's place in the world.
type body struct {
	antenna medium.Antenna
	at      medium.Point
	// otherMasts are a simulcast site's, and lostMast counts from 1 at its own place.
	otherMasts []scenario.Place
	lostMast   int
	// fixed means that the station knows where it is. SetFix is nil for one that never does.
	fixed  bool
	setFix func(*content.Position)

	from, to        medium.Point
	leaves, arrives time.Duration
}

func point(p scenario.Place) medium.Point { return medium.Point{X: p[0], Y: p[1]} }

// positionOf treats the earth as flat, which a network's size allows.
func (s *Sim) positionOf(p medium.Point) content.Position {
	origin := s.Scenario.Network.Origin
	return content.Position{Lat: origin[0] + p.Y/kmPerDegree, Lon: origin[1] + p.X/kmPerDegree/math.Cos(origin[0]*math.Pi/180)}
}

func (s *Sim) pointOf(p content.Position) medium.Point {
	origin := s.Scenario.Network.Origin
	return medium.Point{X: (p.Lon - origin[1]) * kmPerDegree * math.Cos(origin[0]*math.Pi/180), Y: (p.Lat - origin[0]) * kmPerDegree}
}

func (s *Sim) place(b *body, at medium.Point) {
	b.at, b.antenna.Masts = at, append(b.antenna.Masts[:0], at)
	for _, mast := range b.otherMasts {
		b.antenna.Masts = append(b.antenna.Masts, point(mast))
	}
	if b.lostMast > 0 {
		b.antenna.Masts = slices.Delete(b.antenna.Masts, b.lostMast-1, b.lostMast)
	}
	switch {
	case b.setFix == nil:
	case b.fixed:
		b.setFix(new(s.positionOf(at)))
	default:
		b.setFix(nil)
	}
}

// travel moves a body in a straight line, or with no time at once.
func (s *Sim) travel(b *body, to medium.Point, takes time.Duration) {
	b.from, b.to, b.leaves, b.arrives = b.at, to, s.now, s.now+takes
	if s.moving = slices.DeleteFunc(s.moving, func(other *body) bool { return other == b }); takes == 0 {
		s.place(b, to)
	} else {
		s.moving = append(s.moving, b)
	}
}

func (s *Sim) move() {
	if s.now%moveEvery != 0 {
		return
	}
	s.moving = slices.DeleteFunc(s.moving, func(b *body) bool {
		share := min(float64(s.now-b.leaves)/float64(b.arrives-b.leaves), 1)
		s.place(b, medium.Point{X: b.from.X + share*(b.to.X-b.from.X), Y: b.from.Y + share*(b.to.Y-b.from.Y)})
		return share == 1
	})
}
