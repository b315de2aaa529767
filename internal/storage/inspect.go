package storage

import (
	"database/sql"
	"errors"
	"io/fs"
	"os"

	"pdtdesk/internal/fault"
)

const (
	// applicationID marks a database as ours. It spells "PDTD".
	applicationID = 0x50445444

	// smallestDatabase is one page of the smallest size. SQLite takes some shorter files for
	// empty ones and writes over them.
	smallestDatabase = 512

	// checkedWholeBelow keeps opening quick. Damage in a larger file shows when it is reached.
	checkedWholeBelow = 32 << 20
)

// inspect returns the schema version of the log at path, or 0 where there is nothing yet. It
// refuses whatever must not be written to, and leaves that as it was.
func inspect(path string) (int, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return 0, nil
	case err != nil:
		return 0, err
	case info.IsDir():
		return 0, fault.New(fs.ErrInvalid, "%s is a folder; name a file in it", path)
	case !info.Mode().IsRegular(), info.Size() > 0 && info.Size() < smallestDatabase:
		return 0, notALog(path)
	}

	pool, err := connect(path, readingMode(path))
	if err != nil {
		return 0, err
	}
	defer pool.Close()

	version, err := schemaVersion(pool, path, len(migrations))
	if err != nil || version == 0 {
		return 0, err
	}
	return version, checkHealth(pool, path, info.Size())
}

// readingMode is the mode that leaves a file as it was. On closing, a writable connection merges a
// write-ahead log that it found into the file, and a read-only one leaves behind the one that it made.
func readingMode(path string) string {
	if _, err := os.Stat(path + "-wal"); err == nil {
		return "ro"
	}
	return "rw"
}

// rowReader is a database or a transaction.
type rowReader interface {
	QueryRow(query string, args ...any) *sql.Row
}

// schemaVersion returns 0 for a blank database, and refuses another program's or a version
// after newest.
func schemaVersion(db rowReader, path string, newest int) (int, error) {
	// One statement, so that all three come from one side of another program's migration.
	const query = `SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)
		FROM pragma_application_id, pragma_user_version`
	var owner, version, objects int
	err := db.QueryRow(query).Scan(&owner, &version, &objects)
	switch {
	case err != nil:
		return 0, err
	case owner == 0 && version == 0 && objects == 0:
		return 0, nil
	case owner != applicationID:
		return 0, fault.New(ErrForeign, "%s is another program's database; name a different file", path)
	case version > newest:
		return 0, fault.New(ErrNewer, "%s was written by a newer release of PDT Desk; upgrade to open it", path)
	case version < 1:
		return 0, damaged(path)
	}
	return version, nil
}

func checkHealth(db rowReader, path string, size int64) error {
	const query = `SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name IN ('sessions', 'events')`
	var tables int
	if err := db.QueryRow(query).Scan(&tables); err != nil {
		return err
	}
	verdict := "ok"
	if size < checkedWholeBelow {
		if err := db.QueryRow("PRAGMA quick_check(1)").Scan(&verdict); err != nil {
			return err
		}
	}
	if tables != 2 || verdict != "ok" {
		return damaged(path)
	}
	return nil
}
