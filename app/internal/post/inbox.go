package post

import (
	"slices"
	"time"
)

const (
	// joinWithin is how long a text waits for its missing pieces, among a conversation's last joinAmong.
	joinWithin, joinAmong = 30 * time.Minute, 50
	// joinByBeiDou allows for a minute a piece, and for a mailbox.
	joinByBeiDou = 24 * time.Hour
	// maxUnsaved bounds what is held for a database that refuses it. The oldest are kept.
	maxUnsaved = 10_000
)

// Arrive takes a piece that has come. It never waits for the database.
func (o *Office) Arrive(p Piece) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.arrivals) < maxUnsaved {
		o.arrivals = append(o.arrivals, p)
	} else {
		o.summary.Dropped++
	}
}

func (o *Office) storeArrivals(now time.Time) (stored bool, err error) {
	o.mu.Lock()
	arrivals := o.arrivals
	o.mu.Unlock()
	for _, p := range arrivals {
		if err := o.store(now, p); err != nil {
			return stored, err
		}
		o.mu.Lock()
		o.arrivals, stored = o.arrivals[1:], true
		o.mu.Unlock()
	}
	return stored, nil
}

func (o *Office) store(now time.Time, p Piece) error {
	m := &Message{At: now, Peer: p.Peer, Sender: p.Sender, Status: p.Status, Encrypted: p.Encrypted, State: Received, Reason: p.Unreadable, Kind: p.Kind}
	if setPosition(m, p.Position); p.Kind != "" && p.Text != "" {
		m.Pieces = []string{p.Text}
	} else if p.Text != "" {
		piece := fromAir(p.Text)
		m.Pieces, m.Tag = make([]string, piece.count), piece.tag
		switch begun, err := o.begun(m); {
		case err != nil:
			return err
		case begun == nil:
		case piece.repeats(begun):
			return nil // its sender missed the confirmation
		case begun.Pieces[piece.index] == "":
			m = begun
		}
		m.Pieces[piece.index] = piece.text
	}
	m.Unread, m.Mailbox = true, m.Mailbox || p.Mailbox
	if err := o.db.SaveMessage(m); err != nil {
		return err
	}
	if m.Reason == "" && whole(m) {
		o.journal.note(m)
	}
	return nil
}

func whole(m *Message) bool { return !slices.Contains(m.Pieces, "") }

// repeats takes a first piece with no tag, after a whole text, for the start of another.
func (p part) repeats(m *Message) bool {
	return m.Pieces[p.index] == p.text && (p.tag != "" || p.index > 0 || !whole(m))
}

// begun returns the sender's latest text of the same tag and as many pieces, if that is recent.
func (o *Office) begun(like *Message) (*Message, error) {
	if len(like.Pieces) < 2 {
		return nil, nil
	}
	thread, err := o.db.Thread(like.Peer, joinAmong)
	i := slices.IndexFunc(thread, func(m Message) bool {
		return m.Sender == like.Sender && m.Tag == like.Tag && m.Encrypted == like.Encrypted && len(m.Pieces) == len(like.Pieces)
	})
	within := joinWithin
	if like.Bearer == BeiDou {
		within = joinByBeiDou
	}
	if i < 0 || like.At.Sub(thread[i].At) > within {
		return nil, err
	}
	return &thread[i], nil
}
