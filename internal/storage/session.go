package storage

import (
	"database/sql"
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
	db *DB
	id int64

	mu      sync.Mutex
	beacons beacons
}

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
	session := &Session{db: db}
	err := db.write(func(tx *sql.Tx) error {
		if s.Identity != "" {
			if _, err := tx.Exec("DELETE FROM sessions WHERE identity = ? AND NOT finished", s.Identity); err != nil {
				return err
			}
		}
		var err error
		session.id, err = insertedID(tx.Exec("INSERT INTO sessions (source, simulated, start_us, identity) VALUES (?, ?, ?, ?)",
			s.Name, s.Simulated, s.Start.UnixMicro(), s.Identity))
		return err
	})
	if err != nil {
		return nil, explain(db.path, err)
	}
	return session, nil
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
	if err := s.db.write(func(tx *sql.Tx) error { return s.store(tx, entries, heard) }); err != nil {
		return explain(s.db.path, err)
	}
	for key, b := range heard {
		s.beacons.remember(key, b)
	}
	return nil
}

// store writes entries, and notes the beacons among them in heard.
func (s *Session) store(tx *sql.Tx, entries []Entry, heard map[string]beacon) error {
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
			b.row, err = insertedID(insert.Exec(s.id, e.Kind, e.T, e.T, e.Freq, e.Src, e.Dst, fold(e.Search), string(e.JSON)))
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
	result, err := s.db.pool.Exec("UPDATE sessions SET finished = 1 WHERE id = ?", s.id)
	if err != nil {
		return explain(s.db.path, err)
	}
	marked, err := result.RowsAffected()
	if err == nil && marked == 0 {
		return superseded(s.db.path)
	}
	return explain(s.db.path, err)
}

func insertedID(result sql.Result, err error) (int64, error) {
	if err != nil {
		return 0, err
	}
	return result.LastInsertId()
}
