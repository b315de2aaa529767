// Package meshsim runs nodes of the broadband mesh over a simulated link, with range, loss and collisions.
package meshsim

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/rrc"
	"pdtdesk/internal/stack/mesh/transfer"
)

// ErrLimit means that a mesh cannot hold what is asked.
var ErrLimit = errors.New("over the limit")

const (
	// MaxStations is over what one subnet takes, so that those left out can be seen.
	MaxStations = 40
	// UsualRange is in kilometres.
	UsualRange = 3.0
	// UsualBandwidth is 50 resource blocks.
	UsualBandwidth = 3
	usualKey       = "mesh drill"
)

// Frequencies are those that every node searches, in units of 100 kHz. They are made up.
var Frequencies = []int{14300, 14400}

// Config describes the link and the nodes.
type Config struct {
	Seed uint64
	// Loss is the share of bursts that is lost, and Range is in kilometres.
	Loss, Range float64
	// These are each node's.
	Clear, CountOn bool
	Retransmits    int

	// Each may be nil. Sniff is given each burst as it is sent.
	Tell   func(node.Event)
	Sniff  func(now time.Duration, from *Station, b *mac.Burst)
	Arrive func(at *Station, a transfer.Arrival)
}

// Station is a node at a place. Its serial is its number, from 1.
type Station struct {
	*node.Node
	At        medium.Point
	Transfers transfer.End
	// Waits is set while it is to be switched on once a node within its range is connected.
	Waits bool

	index  int
	paths  []path
	sentAt time.Duration
}

// Mesh belongs to one goroutine, which steps it.
type Mesh struct {
	Config
	Stations []*Station
	// Collisions counts the subframes that a station lost to one.
	Collisions int
	traffic

	now, wokeAt time.Duration
	random      *rand.Rand
	wall        *float64
	sendings    []sending
}

// New returns a mesh with no stations.
func New(c Config) *Mesh {
	c.Range = cmp.Or(c.Range, UsualRange)
	return &Mesh{Config: c, random: rand.New(rand.NewPCG(c.Seed, 0))}
}

// Now is the time since the start.
func (m *Mesh) Now() time.Duration { return m.now }

// Add places a station that is switched off. With no key it has the others'.
func (m *Mesh) Add(at medium.Point, key string) (*Station, error) {
	if len(m.Stations) == MaxStations {
		return nil, fault.New(ErrLimit, "at most %d nodes can be placed, and a subnet takes %d", MaxStations, rrc.MaxNodes)
	}
	s := &Station{At: at, index: len(m.Stations), sentAt: -1}
	s.Node = node.New(node.Config{
		Serial: rrc.Serial(s.index + 1), Key: cmp.Or(key, usualKey), Frequencies: Frequencies, Bandwidth: UsualBandwidth,
		Clear: m.Clear, CountOn: m.CountOn, Retransmits: m.Retransmits, Seed: m.Seed, Tell: m.Tell, Deliver: func(p node.Packet) { m.deliver(s, p) },
	})
	s.Transfers.Send = func(to rrc.Serial, packet []byte) bool {
		return s.Reaches(to) && s.Send(to, node.Reliable, packet) == nil
	}
	s.Transfers.Arrive = func(a transfer.Arrival) { m.arrive(s, a) }
	s.Step(m.now)
	s.Transfers.Step(m.now)
	m.Stations = append(m.Stations, s)
	m.survey()
	return s, nil
}

// Layout is a way to place stations. Scripts rely on these words.
type Layout string

// The layouts. In a grid each station reaches the eight around it, in a chain the two beside it, and in a cluster all.
const (
	Grid    Layout = "grid"
	Chain   Layout = "chain"
	Cluster Layout = "cluster"
)

// Layouts lists them all.
var Layouts = []Layout{Grid, Chain, Cluster}

// Lay places some stations, and switches on the first. The others follow as the subnet reaches them, as a team would lay them out.
func (m *Mesh) Lay(count int, layout Layout) error {
	across, apart := int(math.Ceil(math.Sqrt(2*float64(count)))), 0.52*m.Range
	switch layout {
	case Chain:
		across, apart = count, 0.6*m.Range
	case Cluster:
		apart = 0.6 * m.Range / float64(across)
	}
	for i := range count {
		s, err := m.Add(medium.Point{X: float64(i%across) * apart, Y: -float64(i/across) * apart}, "")
		if err != nil {
			return err
		} else if s.Waits = i > 0; i == 0 {
			s.SwitchOn()
		}
	}
	return nil
}

// Move carries a station elsewhere.
func (m *Mesh) Move(s *Station, to medium.Point) {
	s.At = to
	m.survey()
}

// SetLink changes the loss and the range.
func (m *Mesh) SetLink(loss, km float64) {
	m.Loss, m.Range = loss, km
	m.survey()
}

// Cut lets nothing cross a line from north to south, a little east of the middle. Without on, it mends that.
func (m *Mesh) Cut(on bool) {
	if m.wall = nil; on && len(m.Stations) > 0 {
		var east []float64
		for _, s := range m.Stations {
			east = append(east, s.At.X)
		}
		east = slices.Compact(slices.Sorted(slices.Values(east)))
		m.wall = new((east[len(east)/2] + east[max(len(east)/2-1, 0)]) / 2)
	}
	m.survey()
}

// Wall returns how far east the cut is, or nil.
func (m *Mesh) Wall() *float64 { return m.wall }

// Step runs one subframe.
func (m *Mesh) Step() {
	if m.now += mac.Subframe; m.now%mac.Frame == 0 {
		m.stepTraffic()
	}
	if m.now%mac.Multiframe == 0 {
		m.wake()
	}
	m.sendings = m.sendings[:0]
	for _, s := range m.Stations {
		if b := s.Step(m.now); b != nil {
			if s.sentAt, m.sendings = m.now, append(m.sendings, sending{s, b}); m.Sniff != nil {
				m.Sniff(m.now, s, b)
			}
		}
	}
	if len(m.sendings) > 0 {
		m.carry()
	}
}

// wake switches on all the rest once the subnet has stopped growing.
func (m *Mesh) wake() {
	stalled := m.now-m.wokeAt > time.Minute
	for _, s := range m.Stations {
		near := func(other *Station) bool { return s.paths[other.index].cqi > 0 && other.State() == node.Connected }
		if s.Waits && (stalled || slices.ContainsFunc(m.Stations, near)) {
			s.Waits, m.wokeAt = false, m.now
			s.SwitchOn()
		}
	}
}

// RunUntil steps until done says so, which is asked each frame, or for a time at most.
func (m *Mesh) RunUntil(limit time.Duration, done func() bool) bool {
	for end := m.now + limit; m.now < end; m.Step() {
		if m.now%mac.Frame == 0 && done() {
			return true
		}
	}
	return done()
}

// Census is how the stations stand.
type Census struct {
	// Joined counts the masters too.
	Joined, Masters int
	// Whole says that all who are joined agree on one master, one cell and their number, and have a route to each other.
	Whole bool
	// Busy says that a station has something that is not yet confirmed.
	Busy bool
}

// Census asks every station.
func (m *Mesh) Census() (c Census) {
	var joined []*Station
	var views []node.Status
	for _, s := range m.Stations {
		if view := s.Status(); view.State == node.Connected {
			if joined, views, c.Busy = append(joined, s), append(views, view), c.Busy || view.Busy; view.Master == s.Serial {
				c.Masters++
			}
		}
	}
	c.Joined, c.Whole = len(joined), c.Masters == 1
	for i := 0; i < c.Joined && c.Whole; i++ {
		c.Whole = views[i].Master == views[0].Master && views[i].Cell == views[0].Cell && views[i].Members == c.Joined &&
			!slices.ContainsFunc(joined, func(to *Station) bool { return to != joined[i] && !joined[i].Reaches(to.Serial) })
	}
	return c
}
