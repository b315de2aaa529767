package storage

import (
	"database/sql"
	"errors"
	"time"
)

// JoinDrill returns the latest session if that is a simulated one that still runs, and else begins
// the given one. Events are ordered by session, so only thus can another writer's stand among a
// drill's. The time is the session's present: a drill can run ahead of the clock.
func (db *DB) JoinDrill(otherwise Source) (*Session, time.Duration, error) {
	const query = `SELECT id, (SELECT epoch FROM log_state), source, start_us, (SELECT coalesce(max(t_ns), 0) FROM events WHERE session = sessions.id)
		FROM sessions WHERE id = (SELECT max(id) FROM sessions) AND simulated AND NOT finished AND identity = ''`
	var (
		s      = &Session{db: db, source: Source{Simulated: true}}
		start  int64
		latest time.Duration
	)
	err := db.pool.QueryRow(query).Scan(&s.row.id, &s.row.epoch, &s.source.Name, &start, &latest)
	if errors.Is(err, sql.ErrNoRows) {
		s, err = db.Begin(otherwise)
		return s, 0, err
	}
	s.source.Start = time.UnixMicro(start)
	return s, max(otherwise.Start.Sub(s.source.Start), latest), explain(db.path, err)
}
