// Package post keeps the operator's conversations. A message is stored before it is sent, and
// before it is shown as received.
package post

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"sync"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/storage"
)

// ErrMessage means that a message cannot be queued.
var ErrMessage = errors.New("bad message")

// The states of a message. They are stored.
const (
	Queued = "queued"
	// Sent is as far as a message goes that nobody confirms, such as a group's.
	Sent      = "sent"
	Delivered = "delivered"
	Failed    = "failed"
	Received  = "received"
	// Unknown is a message that BeiDou may or may not have sent.
	Unknown = "unknown"
)

// Cancelled is the reason of a message that the user took out of the queue.
const Cancelled = "cancelled"

// pdt is the bearer of a radio's messages.
const pdt = "pdt"

// Message is one of the operator's, as it is stored.
type Message = storage.Message

// Peer is the other end of a conversation.
type Peer = storage.Peer

// RadioPeer returns a party of a trunked network, real or emulated.
func RadioPeer(address numbering.Address, group, simulated bool) Peer {
	return Peer{Bearer: pdt, Address: strconv.Itoa(int(address)), Group: group, Simulated: simulated}
}

// AddressOf reads a radio's address, as a peer or a sender has it.
func AddressOf(stored string) numbering.Address {
	address, _ := strconv.ParseUint(stored, 10, 24) // another bearer's gives none
	return numbering.Address(address)
}

// Summary is the office at one moment. It never changes.
type Summary struct {
	// Version changes whenever a message does.
	Version         int
	Conversations   []storage.Conversation
	Unread, Waiting int
	// SOS holds the user's latest, or its cancellation: the real one, and a drill's.
	SOS map[bool]*Message
	// Unsaved holds what has come, and cannot be stored for the reason in Fault. Dropped
	// counts what came when that was full.
	Unsaved []Piece
	Dropped int
	Fault   error
}

// Office sends the outbox through its bearers, and stores what comes. Any goroutine may call it.
type Office struct {
	db     *storage.DB
	bearer Bearer
	// satellite may be nil.
	satellite Satellite

	// work is held while the database is used.
	work sync.Mutex
	outbox
	journal  journal
	surveyed time.Time
	// trouble is why the last step could not store something.
	trouble error

	// mu is never held for long, so that a bearer can call in.
	mu            sync.Mutex
	arrivals      []Piece
	confirmations []Confirmation
	fallback      Fallback
	summary       Summary
}

// Open returns the office of a database. With none, nothing can be sent, and what comes stays unsaved.
func Open(db *storage.DB, bearer Bearer) *Office {
	o := &Office{db: db, bearer: bearer, journal: journal{db: db, own: bearer.Own, waiting: map[bool][]report.Record{}}, outbox: outbox{retries: map[int64]retry{}}}
	_ = o.change(o.recover) // the summary tells
	return o
}

// Summary returns the office's state, and never waits for the database.
func (o *Office) Summary() Summary {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.summary
}

func (o *Office) usable() error {
	if o.db == nil {
		return fault.New(errors.ErrUnsupported, "messages cannot be kept while the database is not open")
	}
	return nil
}

// change does something of the user's, and brings the summary up to date.
func (o *Office) change(do func() error) error {
	o.work.Lock()
	defer o.work.Unlock()
	err := o.usable()
	if err == nil {
		err = do()
	}
	o.survey(true)
	return err
}

func (o *Office) survey(changed bool) {
	last := o.Summary()
	next := Summary{Conversations: last.Conversations, Waiting: last.Waiting, SOS: last.SOS, Fault: o.usable()}
	// Nothing is sent from a queue that could not be read afresh: it might have gone already.
	if o.queue = nil; next.Fault == nil {
		conversations, err := o.db.Conversations()
		queue, queueErr := o.db.Outbox()
		actual, realErr := o.db.LastSOS(false)
		drill, drillErr := o.db.LastSOS(true)
		if next.Fault = cmp.Or(err, queueErr, realErr, drillErr); next.Fault == nil {
			o.queue, next.Conversations, next.Waiting, next.SOS = queue, conversations, len(queue), map[bool]*Message{false: actual, true: drill}
		}
	}
	next.Fault = cmp.Or(o.trouble, next.Fault)
	for _, c := range next.Conversations {
		next.Unread += c.Unread
	}
	if next.Version = last.Version; changed || !reflect.DeepEqual(next.Conversations, last.Conversations) {
		next.Version++
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	next.Dropped = o.summary.Dropped
	if o.summary = next; next.Fault != nil {
		o.summary.Unsaved = slices.Clone(o.arrivals)
	}
}

// Step stores what has come, and sends what can go. It suits a few calls a second.
func (o *Office) Step(now time.Time) {
	// A survey also finds what a restored backup has changed.
	const surveyEvery = 3 * time.Second
	o.work.Lock()
	defer o.work.Unlock()
	changed, troubled := false, o.trouble != nil
	if o.trouble = o.usable(); o.trouble == nil {
		stored, storeErr := o.storeArrivals(now)
		o.mu.Lock()
		count := len(o.confirmations)
		o.mu.Unlock()
		moved, sendErr := o.send(now)
		confirmed, confirmErr := o.storeConfirmations(count)
		changed, o.trouble = stored || moved || confirmed, cmp.Or(storeErr, sendErr, confirmErr, o.journal.flush(now))
	}
	if changed || troubled || o.trouble != nil || now.Sub(o.surveyed).Abs() > surveyEvery {
		o.surveyed = now
		o.survey(changed)
	}
}

// Thread returns a conversation's latest messages, the oldest first.
func (o *Office) Thread(peer Peer, limit int) ([]Message, error) {
	if o.db == nil {
		return nil, nil
	}
	thread, err := o.db.Thread(peer, limit)
	slices.Reverse(thread)
	return thread, err
}

// MarkRead marks a conversation as read, up to a message.
func (o *Office) MarkRead(peer Peer, upTo int64) error {
	return o.change(func() error { return o.db.MarkRead(peer, upTo) })
}

// Delete removes a conversation, but for what is queued in it.
func (o *Office) Delete(peer Peer) error {
	return o.change(func() error { return o.db.DeleteConversation(peer) })
}
