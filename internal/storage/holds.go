package storage

import (
	"database/sql"
	"errors"
	"time"
)

// Hold keeps a BeiDou terminal from sending: for a time, and for as long as it is Silent.
type Hold struct {
	From   time.Time
	Wait   time.Duration
	Silent bool
}

// Hold returns that of the real terminal, or of the emulated one.
func (db *DB) Hold(simulated bool) (h Hold, err error) {
	var from, wait int64
	err = db.pool.QueryRow("SELECT from_us, wait_ms, silent FROM beidou_holds WHERE simulated = ?", simulated).Scan(&from, &wait, &h.Silent)
	if errors.Is(err, sql.ErrNoRows) {
		return Hold{}, nil
	}
	h.From, h.Wait = time.UnixMicro(from), time.Duration(wait)*time.Millisecond
	return h, explain(db.path, err)
}

// SetHold stores it.
func (db *DB) SetHold(simulated bool, h Hold) error {
	_, err := db.pool.Exec("INSERT OR REPLACE INTO beidou_holds VALUES (?, ?, ?, ?)", simulated, h.From.UnixMicro(), h.Wait.Milliseconds(), h.Silent)
	return explain(db.path, err)
}
