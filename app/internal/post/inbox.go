package post

import (
	"slices"
	"time"
)

const (
	// joinWithin is how long a text waits for its missing pieces, among a conversation's last joinAmong.
	joinWithin, joinAmong = 30 * time.Minute, 50
	// maxUnsaved bounds what is held for a database that refuses it. The oldest are kept.
	maxUnsaved = 10_000
)

// Arrive takes a piece that has come. It never waits for the database.
func (o *Office) Arrive(p Piece) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.arrivals) < maxUnsaved {
		o.arrivals = append(o.arrivals, p)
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
	m := &Message{At: now, Peer: p.Peer, Sender: p.Sender, Status: p.Status, Encrypted: p.Encrypted, State: Received, Reason: p.Unreadable}
	if p.Text != "" {
		piece, i, count := fromAir(p.Text)
		m.Pieces = make([]string, count)
		if open, err := o.incomplete(m); err != nil {
			return err
		} else if open != nil && open.Pieces[i] == piece {
			return nil // its sender missed the confirmation
		} else if open != nil && open.Pieces[i] == "" {
			m = open
		}
		m.Pieces[i] = piece
	}
	m.Unread = true
	if err := o.db.SaveMessage(m); err != nil {
		return err
	}
	if m.Reason == "" && !slices.Contains(m.Pieces, "") {
		o.journal.note(now, m)
	}
	return nil
}

// incomplete returns the sender's latest text of as many pieces, if that still lacks any.
func (o *Office) incomplete(like *Message) (*Message, error) {
	if len(like.Pieces) < 2 {
		return nil, nil
	}
	thread, err := o.db.Thread(like.Peer, joinAmong)
	i := slices.IndexFunc(thread, func(m Message) bool {
		return m.Sender == like.Sender && m.Encrypted == like.Encrypted && len(m.Pieces) == len(like.Pieces)
	})
	if i < 0 || like.At.Sub(thread[i].At) > joinWithin || !slices.Contains(thread[i].Pieces, "") {
		return nil, err
	}
	return &thread[i], nil
}
