package storage

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"pdtdesk/internal/fault"
)

// companions are the endings of the files that make up an open database.
var companions = []string{"", "-wal", "-shm", "-journal"}

// CheckTarget refuses a path at which writing would destroy this log or another that is open.
func (db *DB) CheckTarget(path string) error {
	target, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // what is not there cannot be destroyed
	}
	for _, ending := range companions {
		if own, err := os.Stat(db.path + ending); err == nil && os.SameFile(own, target) {
			return fault.New(fs.ErrInvalid, "%s is the log itself; name another file", path)
		}
	}
	if target.IsDir() {
		return fault.New(fs.ErrInvalid, "%s is a folder; name a file in it", path)
	}
	if wal, err := os.Stat(path + "-wal"); err == nil && wal.Size() > 0 {
		return fault.New(fs.ErrInvalid, "%s is a database that is in use; name another file", path)
	}
	return nil
}

// Backup writes the whole database, as it stands now, to one file. Others can write meanwhile. An
// existing file is replaced only by a copy that has passed its check.
func (db *DB) Backup(ctx context.Context, path string, progress Progress) error {
	if err := db.CheckTarget(path); err != nil {
		return err
	}
	copied, err := copyBeside(ctx, path, db.pool, progress.part(0, 0.6), func(copied *sql.DB) error {
		return checkWhole(ctx, copied, db.path)
	})
	if err == nil {
		defer removeDatabase(copied)
		err = os.Rename(copied, path)
	}
	if errors.Is(explain(db.path, err), ErrDamaged) {
		return damaged(db.path)
	}
	return explainUnlessEnded(ctx, path, err)
}

// copyBeside copies a database to a new temporary file in the folder of path, lets finish work on
// it, and returns its name.
func copyBeside(ctx context.Context, path string, from *sql.DB, progress Progress, finish func(*sql.DB) error) (name string, err error) {
	file, err := os.CreateTemp(filepath.Dir(path), ".writing-*")
	if err != nil {
		return "", fault.New(err, "%s cannot be written: %v", path, errors.Unwrap(err))
	}
	defer func() {
		if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
			removeDatabase(file.Name())
		}
	}()
	copied, err := connect(file.Name(), "rw")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, copied.Close()) }()
	copied.SetMaxOpenConns(1) // Only a lone connection can leave WAL mode.
	if err := copyPages(ctx, copied, from, progress, nil); err != nil {
		return "", err
	}
	if finish != nil {
		err = finish(copied)
	}
	if err == nil && finish != nil {
		// Out of WAL mode the copy is one file, and opens on a read-only disk.
		_, err = copied.Exec("PRAGMA journal_mode = DELETE")
	}
	return file.Name(), err
}

// checkWhole reads every page. Path is the file to blame.
func checkWhole(ctx context.Context, pool *sql.DB, path string) error {
	var verdict string
	err := pool.QueryRowContext(ctx, "PRAGMA integrity_check(1)").Scan(&verdict)
	if err == nil && verdict != "ok" {
		return damaged(path)
	}
	return err
}

func removeDatabase(path string) {
	for _, ending := range companions {
		_ = os.Remove(path + ending) // Most of them are not there.
	}
}
