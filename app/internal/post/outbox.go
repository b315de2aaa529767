package post

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/service"
)

const (
	// MaxQueued bounds the outbox.
	MaxQueued = 1000
	// A piece that meets passing trouble is tried maxTries times, with a pause that doubles.
	maxTries   = 6
	firstPause = 2 * time.Second
)

// Piece is one short message on the air.
type Piece struct {
	Peer Peer
	// Sender is empty for the operator.
	Sender string
	Text   string
	// Status stands in place of the text.
	Status    *int
	Encrypted bool
	// Unreadable is why an arrival has neither.
	Unreadable string
	// These are BeiDou's, as in a Message.
	Kind     string
	Position *content.Position
	Mailbox  bool
}

// Outcome is what came of a piece. Its State is Queued where another try may do better.
type Outcome struct {
	State, Reason string
	// Awaited is when BeiDou sent it, in seconds since 1970, and Position the one that went with it.
	Awaited  int64
	Position *content.Position
}

// Bearer carries pieces, one at a time.
type Bearer interface {
	// Carry returns nil where it can take nothing now. Otherwise the channel will hold one outcome.
	Carry(Piece) <-chan Outcome
	// Own is the operator, as others address them.
	Own() Peer
}

type outbox struct {
	queue      []Message
	radio, sky lane
	retries    map[int64]retry
}

// lane holds the message whose piece a bearer has. Its outcome is kept until it has been stored.
type lane struct {
	flight  *Message
	awaited <-chan Outcome
	outcome *Outcome
}

type retry struct {
	tries int
	at    time.Time
}

// SendText queues a text, which is split where it is long.
func (o *Office) SendText(to Peer, text string, encrypted bool) error {
	if text = Clean(text); text == "" {
		return fault.New(ErrMessage, "there is no text to send")
	}
	encrypted = encrypted && to.Bearer != BeiDou
	pieces, err := o.MeasureFor(to, encrypted).Split(text)
	if err != nil {
		return err
	}
	return o.enqueue(Message{Peer: to, Pieces: pieces, Encrypted: encrypted})
}

// SendStatus queues a status. That is never encrypted.
func (o *Office) SendStatus(to Peer, status int) error {
	if status < 0 || status > service.MaxStatus {
		return fault.New(ErrMessage, "a status runs from 0 to 127, and cannot be %d", status)
	}
	return o.enqueue(Message{Peer: to, Status: &status})
}

func (o *Office) enqueue(m Message) error {
	return o.change(func() error {
		if len(o.queue) >= MaxQueued && !IsRescue(m.Kind) {
			return fault.New(ErrMessage, "the outbox is full: %d messages are waiting", MaxQueued)
		}
		m.At, m.State = time.Now(), Queued
		return o.db.SaveMessage(&m)
	})
}

// Waits reports whether a message of a kind is queued for a peer.
func (o *Office) Waits(to Peer, kind string) bool {
	o.work.Lock()
	defer o.work.Unlock()
	return slices.ContainsFunc(o.queue, func(m Message) bool { return m.Peer == to && m.Kind == kind })
}

// Retry queues a message again, from the piece that failed or whose fate is unknown.
func (o *Office) Retry(id int64) error { return o.move(id, Queued, "", Failed, Unknown) }

// Cancel takes a message out of the queue. A piece that is on the air goes on.
func (o *Office) Cancel(id int64) error { return o.move(id, Failed, Cancelled, Queued) }

func (o *Office) move(id int64, to, reason string, from ...string) error {
	return o.change(func() error {
		m, err := o.db.Message(id)
		if m == nil || !slices.Contains(from, m.State) {
			return err
		}
		m.State, m.Reason = to, reason
		delete(o.retries, id)
		return o.db.SaveMessage(m)
	})
}

// send does one thing a step, since the queue is read afresh only after a change.
func (o *Office) send(now time.Time) (moved bool, err error) {
	for _, l := range []*lane{&o.radio, &o.sky} {
		landed, landErr := o.watch(l, now)
		moved, err = moved || landed, cmp.Or(err, landErr)
	}
	if !moved && err == nil {
		moved, err = o.divertOverdue(now)
	}
	if moved || err != nil {
		return moved, err
	}
	if o.radio.flight == nil {
		o.launch(now)
	}
	if o.sky.flight == nil && o.satellite != nil {
		return o.launchSatellite()
	}
	return false, nil
}

func (o *Office) watch(l *lane, now time.Time) (landed bool, err error) {
	select {
	case outcome := <-l.awaited:
		l.outcome, l.awaited = &outcome, nil
	default:
	}
	if l.outcome == nil {
		return false, nil
	}
	if err = o.land(l, now); err == nil {
		*l = lane{}
	}
	return err == nil, err
}

// launch keeps each conversation in order, and lets the others pass one that is pausing. A real
// message never goes by an emulated radio, nor a drill's by a real one.
func (o *Office) launch(now time.Time) {
	var pausing []Peer
	simulated := o.bearer.Own().Simulated
	for _, m := range o.queue {
		if m.Simulated != simulated || BySatellite(&m) || slices.Contains(pausing, m.Peer) {
			continue
		} else if now.Before(o.retries[m.ID].at) {
			pausing = append(pausing, m.Peer)
			continue
		}
		piece := Piece{Peer: m.Peer, Status: m.Status, Encrypted: m.Encrypted}
		if m.Gone < len(m.Pieces) {
			piece.Text = partOf(&m).onAir()
		}
		if o.radio.awaited = o.bearer.Carry(piece); o.radio.awaited != nil {
			o.radio.flight = &m
		}
		return
	}
}

func (o *Office) land(l *lane, now time.Time) error {
	m, err := o.db.Message(l.flight.ID)
	if m == nil || !m.At.Equal(l.flight.At) || m.Gone != l.flight.Gone {
		return err // it was deleted, or a backup was restored
	}
	next := retry{}
	switch outcome := *l.outcome; {
	case l == &o.sky:
		landSatellite(m, outcome)
	case outcome.State == Sent || outcome.State == Delivered:
		if m.Gone++; m.Gone >= len(m.Pieces) {
			m.State, m.Reason = outcome.State, ""
		} else if m.State == Queued {
			m.Reason = ""
		}
	case m.State != Queued:
	case outcome.State == Queued && o.retries[m.ID].tries+1 < maxTries:
		tries := o.retries[m.ID].tries
		m.Reason, next = outcome.Reason, retry{tries + 1, now.Add(firstPause << tries)}
	default:
		m.State, m.Reason = Failed, outcome.Reason
		o.divert(m)
	}
	if err := o.db.SaveMessage(m); err != nil {
		return err
	}
	if delete(o.retries, m.ID); next.tries > 0 {
		o.retries[m.ID] = next
	}
	if m.State == Sent || m.State == Delivered {
		o.journal.note(m)
	}
	return nil
}
