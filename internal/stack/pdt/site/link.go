package site

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

const (
	// BeatEvery is the pace of the heartbeat between an exchange and a site (YJ/T 43.1 6.4.1.3).
	BeatEvery = time.Second
	// beatPatience is under the exchange's own, so that the site always notices what the exchange does.
	beatPatience = 5 * BeatEvery / 2
)

// Controller is the exchange's end of a link.
type Controller interface {
	Control(r *link.Received)
	Traffic(c *Circuit, r *link.Received)
	Speech(c *Circuit, frames link.VoiceFrames)
}

// Link is the wire between a site and an exchange (the BC, SC or PG interface). While it is cut,
// what either end says is lost, and only the heartbeat shows it.
type Link struct {
	site       *Site
	controller Controller
	cut        bool
	beatAt     time.Duration
}

// Connect joins the site to its exchange.
func (s *Site) Connect(controller Controller) *Link {
	s.central = &Link{site: s, controller: controller}
	s.active = s.central
	return s.central
}

// ConnectLocal gives the site an exchange of its own, for when the link is cut (YJ/T 43.1 5.1.2).
func (s *Site) ConnectLocal(controller Controller) *Link {
	s.local = &Link{site: s, controller: controller}
	return s.local
}

// Cut cuts the link to the exchange, or mends it.
func (s *Site) Cut(cut bool) { s.central.cut = cut }

func (s *Site) chooseLink() {
	wanted := s.central
	if s.now-s.central.beatAt > beatPatience {
		wanted = s.local
	}
	if wanted != s.active {
		s.restart(wanted)
	}
}

func (l *Link) up() bool { return l != nil && !l.cut && l.site.on && l.site.active == l }

// LAI identifies the site.
func (l *Link) LAI() uint16 { return l.site.LAI }

// Beat is a site's answer to a heartbeat.
type Beat struct {
	// Epoch changes whenever the site has dropped its calls.
	Epoch    int
	Jammed   []numbering.Channel
	Position *content.Position
}

// Heartbeat returns the site's answer, if one comes and the site takes this link's orders.
func (l *Link) Heartbeat() (Beat, bool) {
	s := l.site
	if l.cut || !s.on {
		return Beat{}, false
	}
	l.beatAt = s.now
	s.chooseLink()
	beat := Beat{Epoch: s.epoch, Position: s.position}
	for _, c := range s.carriers {
		if c.jammed {
			beat.Jammed = append(beat.Jammed, c.channel)
		}
	}
	return beat, l.up()
}

// Send queues a signal on the control channel, and returns it.
func (l *Link) Send(signal *Signal) *Signal {
	if l.up() {
		l.site.control.add(signal)
	} else {
		signal.finish(l.site.now)
	}
	return signal
}

// Block takes a channel out of service for new calls, or puts it back. It fails for one that the site lacks.
func (l *Link) Block(channel numbering.Channel, blocked bool) bool {
	for _, c := range l.site.carriers {
		if c.channel == channel && l.up() {
			c.blocked = blocked
			return true
		}
	}
	return false
}

// Count returns how many slots are in a use.
func (l *Link) Count(use Use) (count int) {
	for _, c := range l.site.carriers {
		for i := range c.slots {
			if l.up() && c.use(i) == use {
				count++
			}
		}
	}
	return count
}

// Room returns how many calls the site can take, each on one slot or with pair on both of a carrier.
func (l *Link) Room(pair bool) (count int) {
	if !pair {
		return l.Count(Free)
	}
	for _, c := range l.site.carriers {
		if l.up() && c.use(0) == Free && c.use(1) == Free {
			count++
		}
	}
	return count
}

// Seize gives a call the slot that has been free longest, or with pair both slots of a carrier.
// It returns nothing where it cannot.
func (l *Link) Seize(voice pdu.Voice, pair bool) (circuits []*Circuit) {
	var best *carrier
	var slot int
	for _, c := range l.site.carriers {
		for i := range c.slots {
			if c.use(i) == Free && (!pair || c.use(1-i) == Free) && (best == nil || c.restedSince(i) < best.restedSince(slot)) {
				best, slot = c, i
			}
		}
	}
	for i := range 2 {
		if best != nil && l.up() && (pair || i == slot) {
			best.slots[i] = newCircuit(l, best.channel, burst.Slot(i+1), voice)
			circuits = append(circuits, best.slots[i])
		}
	}
	return circuits
}
