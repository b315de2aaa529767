package class

import (
	"slices"
	"sync"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/beidou/sky"
)

// guestPost is a laptop's part of the emulated BeiDou service.
type guestPost struct {
	mu sync.Mutex
	// sent holds the latest letters that their recipients have not had, and taken the IDs of the latest that have come.
	sent   []*letter
	taken  []int64
	lastID int64
}

// postOwn is called under the terminal's lock.
func (g *Guest) postOwn(l *letter) {
	p := &g.post
	p.mu.Lock()
	defer p.mu.Unlock()
	p.lastID++
	l.ID, p.sent = p.lastID, latest.Append(p.sent, sky.MaxMailbox, l)
	if c := g.conn.Load(); c != nil {
		l.gone = c.Tell(note{Letter: l})
	}
}

// resend sends what the terminal had accepted just before the connection was lost.
func (p *guestPost) resend(c *wire.Conn) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, l := range p.sent {
		l.gone = l.gone || c.Tell(note{Letter: l})
	}
}

// setReachable has the terminal refuse messages while there is no host, so that they stay in the outbox.
func (g *Guest) setReachable(up bool) {
	g.Sky.With(func(s *sky.Sky) { s.Unreachable = !up })
}

func (p *guestPost) answer(r *receipt) {
	p.mu.Lock()
	var l *letter
	if i := slices.IndexFunc(p.sent, func(l *letter) bool { return l.ID == r.ID }); i >= 0 {
		if l = p.sent[i]; r.Had {
			p.sent = slices.Delete(p.sent, i, i+1)
		}
	}
	if p.mu.Unlock(); l != nil {
		l.tell(r.Had)
	}
}

// take passes over a letter that comes again because its collection was not heard.
func (p *guestPost) take(c *wire.Conn, terminal *cable.Sky, l *letter) {
	if !slices.Contains(p.taken, l.ID) {
		p.taken = latest.Append(p.taken, sky.MaxMailbox, l.ID)
		handTo(terminal, l)
	}
	c.Tell(note{Collected: l.ID})
}
