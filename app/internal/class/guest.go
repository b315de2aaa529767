package class

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"net"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
)

// Invitation says which class to join, and as whom.
type Invitation struct {
	Address, Code string
	// Name and Number pick a seat. With neither, any open one does.
	Name, Number string
	// Secret keeps the seat for this laptop. With none, that lasts until the guest is closed.
	Secret string
	// Tell is given the radio's events, and Overhear the speech that it receives. Both may be nil, and must not wait.
	Tell     func(*sim.Event)
	Overhear func(pdu.Voice, link.VoiceFrames)
}

// Secret returns the one in a file, which it makes if need be.
func Secret(path string) (string, error) {
	text, err := os.ReadFile(path)
	if secret := strings.TrimSpace(string(text)); secret != "" {
		return secret, nil
	} else if err == nil || errors.Is(err, fs.ErrNotExist) {
		text = []byte(rand.Text())
		err = os.WriteFile(path, text, 0o600)
	}
	if err != nil {
		return "", fault.New(err, "the class ticket cannot be kept: %v", err)
	}
	return string(text), nil
}

// Attendance is a class at one moment, as a trainee sees it. It never changes.
type Attendance struct {
	Lesson                *Lesson
	Address, Number, Name string
	// Trouble is nil while connected. Over says that there will be no more tries.
	Trouble error
	Over    bool
	Tasks   *Tasks
	Names   map[string]string
	// Peer is the prefix of the linked network, or zero. Visiting says that the radio has roamed there.
	Peer     int
	Visiting bool
}

// Guest is a trainee's end of a class. It rejoins by itself. Any goroutine may call it.
type Guest struct {
	invitation Invitation
	ticket     []byte

	ctx  context.Context
	stop context.CancelFunc
	done chan struct{}

	attendance atomic.Pointer[Attendance]
	conn       atomic.Pointer[wire.Conn]
	post       guestPost

	// All below belongs to the goroutine that reads.
	*seating
	home *sim.Provision
	// pass is set while the radio is to be at the linked host.
	pass *pass
}

// Join returns once the host has given a seat. The radio has then still to register.
func Join(ctx context.Context, invitation Invitation) (*Guest, error) {
	host, port, err := ParseAddress(invitation.Address)
	if err != nil {
		return nil, err
	} else if invitation.Code = plain(invitation.Code); invitation.Code == "" {
		return nil, fault.New(wire.ErrCode, "give the code on the instructor's screen")
	}
	invitation.Address = joinAddress(cmp.Or(host, Loopback), port)
	// Another class's host learns nothing that would be of use in this one.
	g := &Guest{invitation: invitation, ticket: wire.Sign([]byte(cmp.Or(invitation.Secret, rand.Text())), invitation.Code), done: make(chan struct{})}
	g.attendance.Store(&Attendance{Address: invitation.Address, Tasks: &Tasks{}})
	c, w, err := g.dial(ctx, nil, false)
	if err == nil {
		err = g.sit(c, w)
	}
	if err != nil {
		return nil, err
	}
	g.ctx, g.stop = context.WithCancel(context.Background())
	go g.run(c)
	return g, nil
}

// Attendance never waits.
func (g *Guest) Attendance() *Attendance { return g.attendance.Load() }

// Lesson returns the present one.
func (g *Guest) Lesson() *Lesson { return g.Attendance().Lesson }

func (g *Guest) change(apply func(*Attendance)) {
	next := *g.Attendance()
	apply(&next)
	g.attendance.Store(&next)
}

func (g *Guest) dial(ctx context.Context, p *pass, rejoining bool) (*wire.Conn, *welcome, error) {
	i := g.invitation
	greeting, hi := wire.Greeting{Role: wire.Trainee}, &hello{Ticket: g.ticket, Name: i.Name, Number: i.Number, Rejoining: rejoining}
	if p != nil {
		home, _, _ := net.SplitHostPort(i.Address)
		i.Address, i.Code = joinAddress(cmp.Or(p.Host, home), p.Port), p.Code
		greeting, hi = wire.Greeting{Role: wire.Visitor, Claim: p.Claim}, &hello{}
	}
	c, err := wire.Call(ctx, i.Address, greeting, i.Code)
	if err != nil {
		return nil, nil, err
	}
	defer context.AfterFunc(ctx, c.Close)()
	c.Limit = maxHostNote
	c.Tell(note{Hello: hi})
	var n note
	if err := c.ReadNote(&n); err != nil || n.Welcome == nil || n.Welcome.Briefing == nil || p == nil && n.Welcome.Provision == nil {
		c.Close()
		return nil, nil, n.Goodbye.err()
	}
	c.Patience = silenceTime
	return c, n.Welcome, nil
}

func (g *Guest) run(c *wire.Conn) {
	defer close(g.done)
	for c != nil {
		stop := context.AfterFunc(g.ctx, func() { dismiss(c, Left) })
		err := g.attend(c)
		stop()
		g.conn.Store(nil)
		c.Close()
		<-c.Done()
		g.setReachable(false)
		c = g.rejoin(err)
	}
	g.coast(g.ctx.Done())
	g.Emulation.End()
}

// rejoin returns nil once trying cannot help. A visitor who cannot stay goes home.
func (g *Guest) rejoin(err error) *wire.Conn {
	for pause := time.Duration(0); g.ctx.Err() == nil; pause = redialEvery {
		visiting := g.Attendance().Visiting
		over := isFinal(err) && g.pass == nil && !visiting
		if !errors.Is(err, errRoaming) {
			g.pass = nil
		}
		if g.change(func(a *Attendance) { a.Trouble, a.Over, a.Visiting = err, over, false }); over {
			return nil
		}
		var c *wire.Conn
		var w *welcome
		dialled, p := make(chan struct{}), g.pass
		go func() {
			defer close(dialled)
			select {
			case <-time.After(pause):
			case <-g.ctx.Done():
			}
			c, w, err = g.dial(g.ctx, p, true)
		}()
		if g.coast(dialled); err == nil {
			if err = g.sit(c, w); err == nil {
				return c
			}
		}
	}
	return nil
}

// coast steps the radio through an empty air, a little slowly so that it never gets ahead of the host.
func (g *Guest) coast(until <-chan struct{}) {
	tick := time.NewTicker(burst.SlotTime * 11 / 10)
	defer tick.Stop()
	for {
		select {
		case <-until:
			return
		case <-tick.C:
			g.hearAir(g.radio.Expected(), nil)
		}
	}
}

// Roam takes the radio to the linked network, or home again.
func (g *Guest) Roam(away bool) {
	switch c, visiting := g.conn.Load(), g.Attendance().Visiting; {
	case c == nil || away == visiting:
	case away:
		c.Tell(note{AskPass: true})
	default:
		dismiss(c, Left)
	}
}

// Close leaves the class. The seat is kept for the same secret.
func (g *Guest) Close() error {
	g.stop()
	<-g.done
	return nil
}
