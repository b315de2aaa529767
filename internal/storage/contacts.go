package storage

import (
	"context"
	"database/sql"
	"encoding/json"
	"time"
)

// Contact is a stored person or talkgroup.
type Contact struct {
	// ID is 0 for one that is not stored yet.
	ID int64
	// Identity is the same for every way of writing one party's number.
	Identity           string
	Name, Number, Kind string
	Address            uint32
	Group              bool
	Role, Note, Card   string
}

// Contacts returns them all, in the order in which they were added.
func (db *DB) Contacts() ([]Contact, error) {
	rows, err := db.pool.Query("SELECT id, identity, name, number, kind, address, is_group, role, note, card FROM contacts ORDER BY id")
	if err != nil {
		return nil, explain(db.path, err)
	}
	defer rows.Close()
	var all []Contact
	for rows.Next() {
		var c Contact
		if err := rows.Scan(&c.ID, &c.Identity, &c.Name, &c.Number, &c.Kind, &c.Address, &c.Group, &c.Role, &c.Note, &c.Card); err != nil {
			return nil, explain(db.path, err)
		}
		all = append(all, c)
	}
	return all, explain(db.path, rows.Err())
}

// SaveContacts stores all of them or none. Each replaces the one that has its ID or its identity.
func (db *DB) SaveContacts(contacts []Contact) error {
	return explain(db.path, db.write(func(tx *sql.Tx) error {
		save, err := tx.Prepare(`INSERT OR REPLACE INTO contacts (id, identity, name, number, kind, address, is_group, role, note, card)
			VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?)`)
		if err != nil {
			return err
		}
		defer save.Close()
		for _, c := range contacts {
			if _, err := save.Exec(c.ID, c.Identity, c.Name, c.Number, c.Kind, c.Address, c.Group, c.Role, c.Note, c.Card); err != nil {
				return err
			}
		}
		return nil
	}))
}

// DeleteContact removes a contact, if it is there.
func (db *DB) DeleteContact(id int64) error {
	_, err := db.pool.Exec("DELETE FROM contacts WHERE id = ?", id)
	return explain(db.path, err)
}

// Bookmark is how far a follower has read the log. The zero Bookmark is its start.
type Bookmark struct{ epoch, first, last, lastSession, sessions int64 }

// Follow calls each for the rows of some kinds that were stored since a bookmark, in no set order.
// Where rows have been removed or restored meanwhile, it calls restart and reads from the start.
func (db *DB) Follow(ctx context.Context, since Bookmark, kinds []string, restart func(), each func(Row)) (Bookmark, error) {
	var now Bookmark
	var kept int64
	err := db.pool.QueryRowContext(ctx, `SELECT epoch, (SELECT ifnull(min(id), 0) FROM events), (SELECT ifnull(max(id), 0) FROM events),
		(SELECT ifnull(max(id), 0) FROM sessions), (SELECT count(*) FROM sessions), (SELECT count(*) FROM sessions WHERE id <= ?)
		FROM log_state`, since.lastSession).Scan(&now.epoch, &now.first, &now.last, &now.lastSession, &now.sessions, &kept)
	if err != nil {
		return since, explain(db.path, err)
	}
	// A few new rows are found by their ids, and all the old ones by the index of kinds.
	tables := "events e NOT INDEXED CROSS JOIN sessions s"
	if since.last == 0 || now.epoch != since.epoch || now.first != since.first || now.last < since.last || kept != since.sessions {
		restart()
		since, tables = Bookmark{}, "sessions s CROSS JOIN events e"
	}
	wanted, _ := json.Marshal(kinds) // strings cannot fail
	rows, err := db.pool.QueryContext(ctx, "SELECT e.id, e.kind, e.t_ns, e.json, s.start_us, s.source, s.simulated FROM "+tables+
		" WHERE e.session = s.id AND e.id > ? AND +e.id <= ? AND e.kind IN (SELECT value FROM json_each(?))", since.last, now.last, string(wanted))
	if err != nil {
		return Bookmark{}, explain(db.path, err)
	}
	defer rows.Close()
	for rows.Next() {
		var (
			row   = Row{Repeats: 1}
			t     time.Duration
			start int64
		)
		if err := rows.Scan(&row.ID, &row.Kind, &t, &row.JSON, &start, &row.Source, &row.Simulated); err != nil {
			return Bookmark{}, explain(db.path, err)
		}
		row.At = time.UnixMicro(start).Add(t)
		each(row)
	}
	if err := rows.Err(); err != nil {
		return Bookmark{}, explain(db.path, err)
	}
	return now, nil
}
