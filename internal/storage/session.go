package storage

import (
	"database/sql"
	"errors"
	"sync"
	"time"
)

// Source says where a session's events come from.
type Source struct {
	Name      string
	Simulated bool
	// Start is the wall time of t=0. It is kept to the microsecond.
	Start time.Time
	// Identity is a fingerprint of a recording, or "" for a source that cannot be read twice.
	Identity string
}

// Entry is an event to store.
type Entry struct {
	// Kind is call, message, position, pdu, site or carrier.
	Kind     string
	T        time.Duration
	Freq     int64
	Src, Dst uint32
	// Search holds the words that a search matches.
	Search string
	// JSON is the event as `decode --json` prints it.
	JSON []byte
	// Speech is a call's recording, which the log does not look into. One longer than MaxSpeech is not kept.
	Speech []byte
	// An entry whose RepeatKey is not empty, and was last heard in this session within RepeatGap,
	// is counted on the earlier row instead of stored.
	RepeatKey string
	RepeatGap time.Duration
}

// Session is one run over one source. It is safe for concurrent use.
type Session struct {
	db     *DB
	source Source

	mu      sync.Mutex
	row     sessionRow
	beacons beacons
}

// sessionRow is a session's id, which holds only until a restore changes the epoch.
type sessionRow struct{ id, epoch int64 }

// Logged reports whether a session with this identity was finished whole. The empty identity
// never was.
func (db *DB) Logged(identity string) (bool, error) {
	if identity == "" {
		return false, nil
	}
	var logged bool
	err := db.pool.QueryRow("SELECT EXISTS (SELECT 1 FROM sessions WHERE identity = ? AND finished)", identity).Scan(&logged)
	return logged, explain(db.path, err)
}

// Begin starts a session. Given an identity, it first removes the unfinished sessions of the same
// identity, so that an interrupted recording is not logged twice.
func (db *DB) Begin(s Source) (*Session, error) {
	session := &Session{db: db, source: s}
	err := db.write(func(tx *sql.Tx) (err error) {
		if s.Identity != "" {
			if err := removeInterrupted(tx, s.Identity); err != nil {
				return err
			}
		}
		session.row, err = insertSession(tx, s)
		return err
	})
	if err != nil {
		return nil, explain(db.path, err)
	}
	return session, nil
}

func insertSession(tx *sql.Tx, s Source) (row sessionRow, err error) {
	err = tx.QueryRow(`INSERT INTO sessions (source, simulated, start_us, identity) VALUES (?, ?, ?, ?)
		RETURNING id, (SELECT epoch FROM log_state)`, s.Name, s.Simulated, s.Start.UnixMicro(), s.Identity).Scan(&row.id, &row.epoch)
	return row, err
}

// removeInterrupted spares the rows that have notes, in a session that no longer stands for the recording.
func removeInterrupted(tx *sql.Tx, identity string) error {
	const interrupted = "identity = ?1 AND NOT finished"
	for _, statement := range []string{
		"DELETE FROM events WHERE session IN (SELECT id FROM sessions WHERE " + interrupted + ") AND id NOT IN (SELECT event FROM notes)",
		"DELETE FROM sessions WHERE " + interrupted + " AND NOT EXISTS (SELECT 1 FROM events WHERE session = sessions.id)",
		"UPDATE sessions SET identity = '' WHERE " + interrupted,
	} {
		if _, err := tx.Exec(statement, identity); err != nil {
			return err
		}
	}
	_, err := tx.Exec("DELETE FROM word_shelves WHERE block NOT IN (SELECT block FROM word_spans)")
	return err
}

// rejoin returns the session's row, which is a new one if the log has been restored since. That
// holds only the rest of the source, so it has no identity.
func (s *Session) rejoin(tx *sql.Tx) (sessionRow, error) {
	var epoch int64
	if err := tx.QueryRow("SELECT epoch FROM log_state").Scan(&epoch); err != nil || epoch == s.row.epoch {
		return s.row, err
	}
	s.beacons, s.source.Identity = beacons{}, ""
	return insertSession(tx, s.source)
}

// Add stores entries in one transaction. After an error none of them is stored or counted, so the
// same batch can be added again.
func (s *Session) Add(entries []Entry) error {
	if len(entries) == 0 {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()

	// Held apart until the commit: a row that was rolled back must not be remembered.
	heard := map[string]beacon{}
	var row sessionRow
	err := s.db.write(func(tx *sql.Tx) (err error) {
		if row, err = s.rejoin(tx); err != nil {
			return err
		}
		return s.store(tx, row.id, entries, heard)
	})
	if err != nil {
		return explain(s.db.path, err)
	}
	s.row = row
	for key, b := range heard {
		s.beacons.remember(key, b)
	}
	s.db.catchUp(len(entries)/blockRows + 2)
	return nil
}

// store writes entries, and notes the beacons among them in heard.
func (s *Session) store(tx *sql.Tx, id int64, entries []Entry, heard map[string]beacon) error {
	insert, err := tx.Prepare(`INSERT INTO events (session, kind, t_ns, last_t_ns, repeats, freq_hz, src, dst, search, json)
		VALUES (?, ?, ?, ?, 1, ?, ?, ?, ?, ?)`)
	if err != nil {
		return err
	}
	defer insert.Close()
	count, err := tx.Prepare("UPDATE events SET repeats = repeats + 1, last_t_ns = ? WHERE id = ?")
	if err != nil {
		return err
	}
	defer count.Close()

	for _, e := range entries {
		b, known := heard[e.RepeatKey]
		if !known {
			b, known = s.beacons.recall(e.RepeatKey)
		}
		if known && (e.T-b.last).Abs() <= e.RepeatGap {
			b.last = max(b.last, e.T)
			_, err = count.Exec(b.last, b.row)
		} else {
			b.last = e.T
			b.row, err = insertedID(insert.Exec(id, e.Kind, e.T, e.T, e.Freq, e.Src, e.Dst, fold(e.Search), string(e.JSON)))
			if err == nil {
				err = storeSpeech(tx, b.row, e.Speech)
			}
		}
		if err != nil {
			return err
		}
		if e.RepeatKey != "" {
			heard[e.RepeatKey] = b
		}
	}
	return nil
}

// Finish marks the session whole.
func (s *Session) Finish() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return explain(s.db.path, s.db.write(func(tx *sql.Tx) error {
		row, err := s.rejoin(tx)
		if err != nil {
			return err
		}
		err = tx.QueryRow("UPDATE sessions SET finished = 1 WHERE id = ? RETURNING id", row.id).Scan(&row.id)
		if errors.Is(err, sql.ErrNoRows) {
			return superseded(s.db.path)
		}
		return err
	}))
}

func insertedID(result sql.Result, err error) (int64, error) {
	if err != nil {
		return 0, err
	}
	return result.LastInsertId()
}
