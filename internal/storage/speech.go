package storage

import (
	"database/sql"
	"errors"
)

// MaxSpeech is the most bytes of a recording that an entry can keep.
const MaxSpeech = 1 << 20

// Speech returns the recording that was stored with a row, or nil where there is none.
func (db *DB) Speech(rowID int64) ([]byte, error) {
	var speech []byte
	err := db.pool.QueryRow("SELECT frames FROM speech WHERE event = ?", rowID).Scan(&speech)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	return speech, explain(db.path, err)
}

// storeSpeech leaves out a recording that is too long. Refusing it would hold up every later entry,
// and an opaque blob cannot be cut.
func storeSpeech(tx *sql.Tx, rowID int64, speech []byte) error {
	if len(speech) == 0 || len(speech) > MaxSpeech {
		return nil
	}
	_, err := tx.Exec("INSERT INTO speech (event, frames) VALUES (?, ?)", rowID, speech)
	return err
}
