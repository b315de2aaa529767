package mobile

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// dwellTime is spent on a channel with no signalling, and lossTime gives up a control channel.
	dwellTime = 8 * burst.FrameTime
	lossTime  = 2 * time.Second
	// identifyTime is how long signalling may go on with no aloha.
	identifyTime = 3 * time.Second
	restTime     = time.Second
	// shortBar keeps a radio from a channel that failed it, and longBar from a site that refused it.
	shortBar, longBar = 5 * time.Second, 30 * time.Second

	// marginDB is how much stronger a neighbour must be, so that a radio does not flit between two.
	marginDB      = 6
	measureEvery  = 4 * burst.FrameTime
	maxNeighbours = 32
)

type candidate struct {
	channel  numbering.Channel
	lai      uint16
	levelDBm float64
}

// hunter searches the list for the strongest control channel.
type hunter struct {
	// next is the index of the next channel to measure.
	next       int
	candidates []candidate
	restUntil  time.Duration
	barred     map[numbering.Channel]time.Duration
	// cutOff is a site that did not answer with its link down. A radio that has service keeps from it until cutOffUntil.
	cutOff      numbering.Channel
	cutOffUntil time.Duration
	// lost is set from the end of a fruitless search until a registration.
	lost bool
	// locked keeps the radio on its site, and only keeps it to one LAI (B.2.7.15).
	locked bool
	only   uint16
}

// serving is a control channel that the radio is trying, or is on.
type serving struct {
	candidate
	colour               uint8
	networked, confirmed bool
	backoff              int
	tunedAt, heardAt     time.Duration

	neighbours []candidate
	measured   int
	measureAt  time.Duration
}

func (m *Mobile) tune(c candidate) {
	m.site, m.reply = &serving{candidate: c, tunedAt: m.now, heardAt: m.now}, nil
}

// leaveSite starts a new hunt, which passes over the present channel for a time.
func (m *Mobile) leaveSite(bar time.Duration) {
	if m.site != nil && bar > 0 {
		m.hunter.barred[m.site.channel] = m.now + bar
	}
	m.site, m.hunter.next, m.hunter.candidates = nil, 0, nil
	m.unregister()
}

func (m *Mobile) hunt(turn *station.Turn) {
	h := &m.hunter
	switch {
	case m.now < h.restUntil:
	case h.next < len(m.plug.Channels):
		if channel := m.plug.Channels[h.next]; m.now >= h.barred[channel] {
			turn.Measure = append(turn.Measure, station.Down(channel))
		}
		h.next++
	case len(h.candidates) > 0:
		slices.SortStableFunc(h.candidates, func(a, b candidate) int { return cmp.Compare(b.levelDBm, a.levelDBm) })
		m.tune(h.candidates[0])
		h.candidates = h.candidates[1:]
	default:
		if h.next, h.restUntil = 0, m.now+restTime; !h.lost {
			h.lost = true
			m.tell(station.OutOfService, "")
		}
	}
}

// Measured is for the air.
func (m *Mobile) Measured(f station.Frequency, levelDBm float64) {
	if m.site != nil {
		for i, n := range m.site.neighbours {
			if n.channel == f.Channel {
				m.site.neighbours[i].levelDBm = levelDBm
			}
		}
	} else if levelDBm >= station.SensitivityDBm {
		m.hunter.candidates = append(m.hunter.candidates, candidate{channel: f.Channel, levelDBm: levelDBm})
	}
}

// watchSite gives up a channel that has gone quiet, and reports whether there still is one.
func (m *Mobile) watchSite() bool {
	switch s := m.site; {
	case s == nil:
	case s.confirmed && m.now-s.heardAt > lossTime:
		m.leaveSite(0)
	case !s.confirmed && (m.now-s.heardAt > dwellTime || m.now-s.tunedAt > identifyTime):
		// A neighbour that was announced is barred, or the radio would go straight back to it.
		if m.site = nil; s.lai != 0 {
			m.hunter.barred[s.channel] = m.now + shortBar
		}
	}
	return m.site != nil
}

func (m *Mobile) hearAloha(aloha *pdu.Aloha, colour uint8) {
	s := m.site
	if m.hunter.only != 0 && aloha.System.LAI() != m.hunter.only {
		m.leaveSite(shortBar)
		return
	}
	if s.lai != aloha.System.LAI() || s.networked != aloha.Networked {
		m.unregister()
	}
	s.lai, s.networked, s.colour, s.backoff, s.confirmed = aloha.System.LAI(), aloha.Networked, colour, int(aloha.Backoff), true
}

func (s *serving) addNeighbour(site *pdu.AdjacentSite) {
	neighbour := candidate{channel: site.Channel, lai: site.System.LAI(), levelDBm: station.SensitivityDBm - 1}
	i := slices.IndexFunc(s.neighbours, func(n candidate) bool { return n.lai == neighbour.lai })
	if i < 0 && len(s.neighbours) < maxNeighbours {
		s.neighbours = append(s.neighbours, neighbour)
	} else if i >= 0 && s.neighbours[i].channel != neighbour.channel {
		s.neighbours[i] = neighbour
	}
}

// measureNeighbour uses an idle slot, now and then, and reports whether it did.
func (m *Mobile) measureNeighbour(turn *station.Turn) bool {
	s := m.site
	if m.now < s.measureAt || len(s.neighbours) == 0 {
		return false
	}
	s.measureAt, s.measured = m.now+measureEvery, (s.measured+1)%len(s.neighbours)
	turn.Measure = append(turn.Measure, station.Down(s.neighbours[s.measured].channel))
	return true
}

// neighbourAbove returns the strongest usable neighbour, if that beats a level.
func (m *Mobile) neighbourAbove(levelDBm float64) (best candidate, found bool) {
	if m.Stays || m.hunter.locked || m.hunter.only != 0 {
		return best, false
	}
	best.levelDBm = max(levelDBm, station.SensitivityDBm)
	for _, n := range m.site.neighbours {
		if n.levelDBm > best.levelDBm && m.now >= m.hunter.barred[n.channel] && (n.channel != m.hunter.cutOff || m.now >= m.hunter.cutOffUntil) {
			best, found = n, true
		}
	}
	return best, found
}

// roam moves an idle radio to a better site (YJ/T 43.1 6.4.1.5).
func (m *Mobile) roam() {
	if len(m.tasks) > 0 || m.offer != nil || len(m.reply) > 0 {
		return
	}
	if better, found := m.neighbourAbove(m.site.levelDBm + marginDB); found {
		m.leaveSite(0)
		m.tune(better)
	}
}
