package storage

import (
	"context"
	"database/sql"
	"io/fs"
	"time"

	"pdtdesk/internal/fault"
)

const (
	// MaxRetention is a hundred years, in days.
	MaxRetention = 36500

	pruneEvery = time.Hour
	// writersTurn follows each block of a prune. SQLite's waiting writers only poll for the lock.
	writersTurn = 10 * time.Millisecond
)

// expired holds for the events that were last heard before ?1 and have no note.
const expired = `last_t_ns < (?1 - (SELECT start_us FROM sessions WHERE id = session)) * 1000
	AND NOT EXISTS (SELECT 1 FROM notes WHERE event = events.id)`

// expiredIDs passes over the young rows of each session through the index.
const expiredIDs = `SELECT events.id FROM sessions s CROSS JOIN events ON session = s.id
	WHERE t_ns < (?1 - s.start_us) * 1000 AND ` + expired

// Retention returns for how many days events are kept, or 0 for ever.
func (db *DB) Retention() (days int, err error) {
	err = db.pool.QueryRow("SELECT retain_days FROM log_state").Scan(&days)
	return days, explain(db.path, err)
}

// CheckRetention refuses a number of days that cannot be set.
func CheckRetention(days int) error {
	if days < 0 || days > MaxRetention {
		return fault.New(fs.ErrInvalid, "the days to keep must be from 1 to %d", MaxRetention)
	}
	return nil
}

// SetRetention says for how many days events are kept, or 0 for ever. Prune applies it.
func (db *DB) SetRetention(days int) error {
	if err := CheckRetention(days); err != nil {
		return err
	}
	_, err := db.pool.Exec("UPDATE log_state SET retain_days = ?", days)
	return explain(db.path, err)
}

func cutoff(now time.Time, days int) int64 { return now.AddDate(0, 0, -days).UnixMicro() }

// Expired counts the events that Prune would remove with a retention of so many days.
func (db *DB) Expired(ctx context.Context, now time.Time, days int) (count int, err error) {
	if days > 0 {
		err = db.pool.QueryRowContext(ctx, "SELECT count(*) FROM ("+expiredIDs+")", cutoff(now, days)).Scan(&count)
	}
	return count, explainUnlessEnded(ctx, db.path, err)
}

// Prune removes the events that have outlived the retention, with their recordings, unless they
// have notes. It touches no other table's data. What it removed before an error stays removed.
func (db *DB) Prune(ctx context.Context, now time.Time, progress Progress) (removed int, err error) {
	days, err := db.Retention()
	if err != nil || days == 0 {
		return 0, err
	}
	var first, last int64
	err = db.pool.QueryRowContext(ctx, "SELECT ifnull(min(id) / ?2, 0), ifnull(max(id) / ?2, -1) FROM ("+expiredIDs+")",
		cutoff(now, days), blockRows).Scan(&first, &last)
	for block := first; block <= last && err == nil; block++ {
		var count int
		if count, err = db.pruneBlock(block, now); count > 0 {
			removed += count
			time.Sleep(writersTurn)
		}
		if progress.tell(int(block-first+1), int(last-first+1)); err == nil {
			err = ctx.Err()
		}
	}
	if err == nil && removed > 0 {
		// An unfinished session may still be running.
		_, err = db.pool.Exec("DELETE FROM sessions WHERE finished AND NOT EXISTS (SELECT 1 FROM events WHERE session = sessions.id)")
	}
	return removed, explainUnlessEnded(ctx, db.path, err)
}

func (db *DB) pruneBlock(block int64, now time.Time) (int, error) {
	var removed int64
	err := db.write(func(tx *sql.Tx) error {
		// Read again under the write lock, in case the user has just changed their mind.
		var days int
		var indexed int64
		if err := tx.QueryRow("SELECT retain_days, indexed_blocks FROM log_state").Scan(&days, &indexed); err != nil || days == 0 {
			return err
		}
		result, err := tx.Exec("DELETE FROM events WHERE "+expired+" AND id BETWEEN ?2 AND ?3", cutoff(now, days), block*blockRows, (block+1)*blockRows-1)
		if err != nil {
			return err
		}
		if removed, err = result.RowsAffected(); err != nil || removed == 0 || block >= indexed {
			return err
		}
		return indexBlock(tx, block)
	})
	if err != nil {
		return 0, err
	}
	return int(removed), nil
}

// PruneRegularly prunes now and every hour, until ctx ends. It returns at once if it is running already.
func (db *DB) PruneRegularly(ctx context.Context, failed func(error)) {
	if !db.pruning.CompareAndSwap(false, true) {
		return
	}
	defer db.pruning.Store(false)
	for {
		if _, err := db.Prune(ctx, time.Now(), nil); err != nil && ctx.Err() == nil {
			failed(err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(pruneEvery):
		}
	}
}
