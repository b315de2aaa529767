package class

import (
	"context"
	"encoding/hex"
	"encoding/json"
	"maps"
	"slices"
	"time"

	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/numbering"
)

const (
	maxLinkNote = 256 << 10
	// earlySlots is how long speech waits for the signal that announces it.
	earlySlots = 8
	maxEarly   = 1024
)

type linkHello struct {
	Prefix, Port, RTPPort int
}

// peering is the host's side of YJ/T 43.1 9.1.
type peering struct {
	// link is nil while there is none, for the reason in trouble.
	link    *peerLink
	trouble error
	// hangUp stops the calling of the other host.
	hangUp  context.CancelFunc
	capture *capture
}

type peerLink struct {
	conn *wire.Conn
	linkHello
	area     int
	speech   *rtpSession
	trunk    *exchange.Trunk
	visitors map[numbering.Address]*seat

	// These wait for the next slot.
	signals []*exchange.Signal
	bursts  []heardBurst
	fault   error
}

// PeerStatus is how the link to another host stands.
type PeerStatus struct {
	// Prefix is zero while there is none. Wanted is the address that this host keeps calling, if any.
	Prefix          int
	Address, Wanted string
	Trouble         error
	// Sent and Received count RTP packets.
	Sent, Received int64
}

func (h *Host) peerStatus() PeerStatus {
	status := PeerStatus{Wanted: h.door.Peer, Trouble: h.peering.trouble}
	if l := h.peering.link; l != nil {
		status.Prefix, status.Address = l.Prefix, joinAddress(l.conn.Remote().String(), l.Port)
		status.Sent, status.Received = l.speech.sent, l.speech.received.Load()
	}
	return status
}

// Link joins this host's exchange to another's, and keeps it so. It waits for the first try.
func (h *Host) Link(address, code string) error {
	host, port, err := ParseAddress(address)
	if err != nil {
		return err
	}
	first := make(chan error, 1)
	h.act(func() {
		h.unlink()
		h.door.Peer, h.door.PeerCode = joinAddress(host, port), plain(code)
		h.keepLinked(first)
	})
	select {
	case err = <-first:
	case <-h.ctx.Done():
		return ClassEnded.err()
	}
	if err != nil {
		h.Unlink()
		return err
	}
	h.act(h.keepDoor)
	return nil
}

// Unlink ends the link. A host that called this one stops doing so.
func (h *Host) Unlink() {
	h.act(func() {
		h.unlink()
		h.keepDoor()
	})
}

func (h *Host) unlink() {
	if h.dropLink(h.peering.link, unlinked); h.peering.hangUp != nil {
		h.peering.hangUp()
	}
	h.door.Peer, h.door.PeerCode, h.peering.trouble, h.peering.hangUp = "", "", nil, nil
}

// keepLinked calls the other host until that cannot help. First may be nil.
func (h *Host) keepLinked(first chan<- error) {
	ctx, cancel := context.WithCancel(h.ctx)
	address, code := h.door.Peer, h.door.PeerCode
	h.peering.hangUp = cancel
	report := func(err error) {
		if first != nil {
			first <- err
			first = nil
		}
	}
	h.work.Go(func() {
		defer cancel()
		for ctx.Err() == nil {
			c, err := wire.Call(ctx, address, wire.Greeting{Role: wire.Exchange}, code)
			if err == nil {
				stop, finish := context.AfterFunc(ctx, c.Close), h.outlive(c)
				err = h.serveLink(c, true, report)
				stop()
				finish()
			}
			h.act(func() {
				if ctx.Err() == nil {
					h.peering.trouble = err
				}
			})
			if report(err); isFinal(err) {
				return
			}
			select {
			case <-ctx.Done():
			case <-time.After(redialEvery):
			}
		}
	})
}

// serveLink reads the other host's connection until it ends. Linked is given nil once both have agreed.
func (h *Host) serveLink(c *wire.Conn, caller bool, linked func(error)) error {
	speech, err := newRTPSession(c, caller)
	if err != nil {
		return err
	}
	defer speech.close()
	l := &peerLink{conn: c, speech: speech, visitors: map[numbering.Address]*seat{}}
	own, first := &linkHello{Prefix: h.class.Roster.Prefix, Port: h.class.Port, RTPPort: speech.port()}, note{}
	if c.Limit, c.Patience = maxLinkNote, silenceTime; caller {
		c.Tell(note{Link: own})
	}
	if err := c.ReadNote(&first); err != nil || first.Link == nil {
		return first.Goodbye.err()
	}
	l.linkHello = *first.Link
	if err := h.call(func() error { return h.takeLink(l, own, caller) }); err != nil {
		return err
	}
	speech.listen(func(b heardBurst) {
		h.later(func() { l.bursts = latest.Append(l.bursts, maxEarly, b) })
	})
	linked(nil)
	for {
		var n note
		if err := c.ReadNote(&n); err != nil || n.Goodbye != "" {
			h.act(func() { h.dropLink(l, Dropped) })
			return n.Goodbye.err()
		}
		h.later(func() { h.hearPeer(l, &n) })
	}
}

func (h *Host) takeLink(l *peerLink, own *linkHello, caller bool) error {
	var refusal Parting
	switch {
	case numbering.CheckPrefix(l.Prefix) != nil:
		refusal = Garbled
	case l.Prefix == own.Prefix:
		refusal = sameArea
	case h.peering.link != nil:
		refusal = hasLink
	case h.pace.stopped:
		refusal = Restarting
	}
	if refusal != "" {
		dismiss(l.conn, refusal)
		return refusal.err()
	}
	if !caller {
		l.conn.Tell(note{Link: own})
	}
	if h.peering.capture == nil && h.config.Capture != nil {
		h.peering.capture = newCapture(h.config.Capture)
	}
	l.area = numbering.InPrefix(l.Prefix, 0).Area()
	l.speech.aim(l.RTPPort, h.peering.capture)
	h.peering.link, h.peering.trouble = l, nil
	h.visitKey.Store(new(l.conn.Key("visit")))
	h.with(func(run *sim.Sim) {
		l.trunk = run.Connect(exchange.TrunkConfig{
			Own: numbering.InPrefix(own.Prefix, 0).Area(), Peer: l.area, Speak: l.speech.send,
			Send: func(s *exchange.Signal) {
				if !l.conn.Tell(note{Signal: s}) {
					l.conn.Close()
				}
			},
		})
	})
	return nil
}

func (h *Host) dropLink(l *peerLink, why Parting) {
	if l == nil || l != h.peering.link {
		return
	}
	for _, s := range l.guests() {
		h.part(s.member, Restarting)
	}
	dismiss(l.conn, why)
	h.with(func(*sim.Sim) { l.trunk.Close() })
	h.peering.link = nil
	h.visitKey.Store(nil)
	for _, answer := range h.mail.awaited {
		answer(false)
	}
	clear(h.mail.awaited)
}

// guests returns the visitors who are connected.
func (l *peerLink) guests() (here []*seat) {
	if l == nil {
		return nil
	}
	for _, address := range slices.Sorted(maps.Keys(l.visitors)) {
		if s := l.visitors[address]; s.member != nil {
			here = append(here, s)
		}
	}
	return here
}

func (h *Host) hearPeer(l *peerLink, n *note) {
	switch {
	case l != h.peering.link:
	case n.Signal != nil:
		l.signals = append(l.signals, n.Signal)
	case n.Letter != nil:
		id := n.Letter.ID
		n.Letter.answer = func(had bool) { l.conn.Tell(note{Receipt: &receipt{id, had}}) }
		h.post(n.Letter, true)
	case n.Receipt != nil && h.mail.awaited[n.Receipt.ID] != nil:
		if h.mail.awaited[n.Receipt.ID](n.Receipt.Had); n.Receipt.Had {
			delete(h.mail.awaited, n.Receipt.ID)
		}
	case l.visitors[n.Recall] != nil && l.visitors[n.Recall].member != nil:
		h.part(l.visitors[n.Recall].member, Removed)
	}
}

// deliver gives the exchange what has come. Speech goes before a signal that ends it, and after one that starts it.
func (l *peerLink) deliver() {
	if l == nil {
		return
	}
	speak := func() {
		l.bursts = slices.DeleteFunc(l.bursts, func(b heardBurst) bool { return l.trunk.Speech(b.stream, b.frames) || b.isStale() })
	}
	speak()
	for _, s := range l.signals {
		if err := l.trunk.Receive(s); err != nil {
			l.fault = err
			break
		}
	}
	l.signals = nil
	speak()
}

// tendLink keeps an idle link from being taken for lost.
func (h *Host) tendLink() {
	if l := h.peering.link; l != nil && l.fault != nil {
		h.dropLink(l, Garbled)
		h.peering.trouble = fault.New(l.fault, "the link has been ended: %v", l.fault)
	} else if l != nil {
		l.conn.Tell(note{})
	}
}

func visitCode(key []byte, claim string) string { return hex.EncodeToString(wire.Sign(key, claim)) }

func (h *Host) givePass(m *member) {
	l, v := h.peering.link, m.seat.visit
	if l == nil || m.seat.Radio == "" {
		return
	}
	v.Alias = m.seat.alias()
	claim, _ := json.Marshal(v) // it is plain data
	p := &pass{Port: l.Port, Claim: string(claim), Code: visitCode(*h.visitKey.Load(), string(claim))}
	if other := l.conn.Remote(); !other.IsLoopback() {
		p.Host = other.String()
	}
	m.conn.Tell(note{Pass: p})
}
