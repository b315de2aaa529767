package storage

import (
	"database/sql"
	"io/fs"
	"strings"
	"unicode/utf8"

	"pdtdesk/internal/fault"
)

// MaxNote is the most characters in a note.
const MaxNote = 2000

// CheckNote refuses a note that is too long.
func CheckNote(note string) error {
	if utf8.RuneCountInString(note) > MaxNote {
		return fault.New(fs.ErrInvalid, "a note can have at most %d characters", MaxNote)
	}
	return nil
}

// SetNote replaces the note on a row. A blank one removes it.
func (db *DB) SetNote(rowID int64, note string) error {
	note = strings.TrimSpace(strings.ToValidUTF8(note, "\uFFFD"))
	if err := CheckNote(note); err != nil {
		return err
	}
	return explain(db.path, db.write(func(tx *sql.Tx) error {
		var exists bool
		err := tx.QueryRow("SELECT EXISTS (SELECT 1 FROM events WHERE id = ?)", rowID).Scan(&exists)
		switch {
		case err != nil:
		case !exists:
			err = fault.New(fs.ErrNotExist, "the log has no event %d", rowID)
		case note == "":
			_, err = tx.Exec("DELETE FROM notes WHERE event = ?", rowID)
		default:
			_, err = tx.Exec("REPLACE INTO notes (event, note, search) VALUES (?, ?, ?)", rowID, note, fold(note))
		}
		return err
	}))
}
