package storage

import (
	"encoding/json"
	"strings"
	"time"
)

// Peer is the other end of a conversation. A drill's is never the same as a real one.
type Peer struct {
	Bearer, Address  string
	Group, Simulated bool
}

// Message is one of the operator's, sent or received.
type Message struct {
	// ID is 0 for one that is not stored yet.
	ID int64
	At time.Time
	Peer
	// Sender is empty for the operator.
	Sender string
	// Pieces are the parts of a text, with "" for each that has not come. Status stands in their place.
	Pieces []string
	Status *int
	// Tag is what the pieces of a received text had in common.
	Tag           string
	Encrypted     bool
	State, Reason string
	// Gone counts the pieces that have been sent.
	Gone   int
	Unread bool

	// The rest is BeiDou's. Card is set where a radio's message has gone that way, and Kind is empty for a text or a status.
	Card, Kind string
	Lat, Lon   *float64
	// Mailbox says that it came from one, or waits in its recipient's.
	Mailbox bool
	// Awaited holds when each piece that is not yet confirmed was sent, in seconds since 1970.
	Awaited []int64
}

// Conversation is a peer's latest message, and how many are unread.
type Conversation struct {
	Last   Message
	Unread int
}

const (
	messageColumns = "id, at_us, bearer, peer, is_group, simulated, sender, pieces, status, encrypted, state, reason, gone, unread, tag, card, kind, lat, lon, mailbox, awaited"
	ofPeer         = "bearer = ? AND peer = ? AND is_group = ? AND simulated = ?"
)

func (p Peer) values(more ...any) []any {
	return append([]any{p.Bearer, p.Address, p.Group, p.Simulated}, more...)
}

// SaveMessage adds a message and sets its ID, or replaces the one with its ID.
func (db *DB) SaveMessage(m *Message) error {
	pieces, _ := json.Marshal(append([]string{}, m.Pieces...)) // strings cannot fail
	awaited, _ := json.Marshal(append([]int64{}, m.Awaited...))
	values := append([]any{m.ID, m.At.UnixMicro()}, m.values(m.Sender, string(pieces), m.Status, m.Encrypted, m.State, m.Reason, m.Gone, m.Unread, m.Tag,
		m.Card, m.Kind, m.Lat, m.Lon, m.Mailbox, string(awaited))...)
	result, err := db.pool.Exec("INSERT OR REPLACE INTO messages ("+messageColumns+") VALUES (nullif(?, 0)"+strings.Repeat(", ?", len(values)-1)+")", values...)
	if err == nil {
		m.ID, err = result.LastInsertId()
	}
	return explain(db.path, err)
}

func (db *DB) messages(clauses string, values ...any) ([]Message, error) {
	rows, err := db.pool.Query("SELECT "+messageColumns+" FROM messages "+clauses, values...)
	if err != nil {
		return nil, explain(db.path, err)
	}
	defer rows.Close()
	var all []Message
	for rows.Next() {
		var (
			m               Message
			at              int64
			pieces, awaited []byte
		)
		err := rows.Scan(&m.ID, &at, &m.Bearer, &m.Address, &m.Group, &m.Simulated, &m.Sender, &pieces, &m.Status, &m.Encrypted, &m.State, &m.Reason, &m.Gone, &m.Unread, &m.Tag,
			&m.Card, &m.Kind, &m.Lat, &m.Lon, &m.Mailbox, &awaited)
		if err == nil {
			err = json.Unmarshal(pieces, &m.Pieces)
		}
		if err == nil && string(awaited) != "[]" {
			err = json.Unmarshal(awaited, &m.Awaited)
		}
		if err != nil {
			return nil, explain(db.path, err)
		}
		m.At = time.UnixMicro(at)
		all = append(all, m)
	}
	return all, explain(db.path, rows.Err())
}

// Message returns the one with an ID, or nil.
func (db *DB) Message(id int64) (*Message, error) {
	return first(db.messages("WHERE id = ?", id))
}

func first(found []Message, err error) (*Message, error) {
	if len(found) == 0 {
		return nil, err
	}
	return &found[0], nil
}

// Thread returns a conversation's latest messages, the newest first.
func (db *DB) Thread(p Peer, limit int) ([]Message, error) {
	return db.messages("WHERE "+ofPeer+" ORDER BY id DESC LIMIT ?", p.values(limit)...)
}

// Outbox returns the messages whose state is queued, the oldest first.
func (db *DB) Outbox() ([]Message, error) { return db.messages("WHERE state = 'queued' ORDER BY id") }

// Unconfirmed returns the latest messages that await a confirmation.
func (db *DB) Unconfirmed() ([]Message, error) {
	return db.messages("WHERE awaited != '[]' ORDER BY id DESC LIMIT 5000")
}

// LastSOS returns the operator's latest SOS or its cancellation, real or a drill's, or nil.
func (db *DB) LastSOS(simulated bool) (*Message, error) {
	return first(db.messages("WHERE kind IN ('sos', 'sos-cancel') AND sender = '' AND simulated = ? AND reason != 'cancelled' ORDER BY id DESC LIMIT 1", simulated))
}

// Conversations returns them all, the latest first.
func (db *DB) Conversations() ([]Conversation, error) {
	latest, err := db.messages("WHERE id IN (SELECT max(id) FROM messages GROUP BY bearer, peer, is_group, simulated) ORDER BY id DESC")
	all := make([]Conversation, len(latest))
	for i := 0; i < len(all) && err == nil; i++ {
		all[i].Last = latest[i]
		err = explain(db.path, db.pool.QueryRow("SELECT count(*) FROM messages WHERE unread AND "+ofPeer, latest[i].values()...).Scan(&all[i].Unread))
	}
	return all, err
}

// MarkRead marks a conversation's messages as read, up to an ID.
func (db *DB) MarkRead(p Peer, upTo int64) error {
	_, err := db.pool.Exec("UPDATE messages SET unread = 0 WHERE unread AND "+ofPeer+" AND id <= ?", p.values(upTo)...)
	return explain(db.path, err)
}

// DeleteConversation removes a peer's messages, but for those that are queued.
func (db *DB) DeleteConversation(p Peer) error {
	_, err := db.pool.Exec("DELETE FROM messages WHERE state != 'queued' AND "+ofPeer, p.values()...)
	return explain(db.path, err)
}
