// Package storage keeps the log of calls, messages and signalling in an SQLite file.
package storage

import (
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"pdtdesk/internal/fault"
)

const (
	// busyTimeout is how long to wait for another writer of the same file.
	busyTimeout = 10 * time.Second
	busyPause   = 10 * time.Millisecond
)

// DB is an open log. It is safe for concurrent use.
type DB struct {
	pool *sql.DB
	path string
	// pruning is set while PruneRegularly runs.
	pruning atomic.Bool
}

// Open opens the log at path. Where there is none it creates the file and its folder.
func Open(path string) (*DB, error) { return open(path, true) }

// OpenExisting opens the log at path and never creates one. Where there is none the error is an
// fs.ErrNotExist.
func OpenExisting(path string) (*DB, error) { return open(path, false) }

// Close waits for work in progress and releases the file.
func (db *DB) Close() error { return explain(db.path, db.pool.Close()) }

func open(path string, create bool) (*DB, error) {
	if path == "" {
		return nil, fault.New(fs.ErrInvalid, "the name of the log file is empty")
	}
	// SQLite does not wait out its busy timeout where that could deadlock, as when two programs
	// put a new file into WAL mode together. One must let go and start again.
	deadline := time.Now().Add(busyTimeout)
	for {
		db, err := tryOpen(path, create)
		if !isBusy(err) || time.Now().After(deadline) {
			return db, explain(path, err)
		}
		time.Sleep(busyPause)
	}
}

func tryOpen(path string, create bool) (*DB, error) {
	version, err := inspect(path)
	if err != nil {
		return nil, err
	}
	mode := "rw"
	if version == 0 {
		if !create {
			return nil, fault.New(fs.ErrNotExist, "there is no log at %s", path)
		}
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			return nil, err
		}
		mode = "rwc"
	}
	pool, err := connect(path, mode)
	if err != nil {
		return nil, err
	}
	db := &DB{pool: pool, path: path}
	if _, err = pool.Exec("PRAGMA journal_mode = WAL"); err == nil && version < len(migrations) {
		err = db.migrate(migrations)
	}
	if err != nil {
		return nil, errors.Join(err, pool.Close())
	}
	db.catchUp(everyBlock)
	return db, nil
}

// connect names the file by URI, the only form in which a path may hold a question mark.
func connect(path, mode string) (*sql.DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	absolute = filepath.ToSlash(absolute)
	if !strings.HasPrefix(absolute, "/") {
		absolute = "/" + absolute // before a Windows drive letter
	}
	// A transaction that takes the write lock at its start waits for it; one that takes it
	// midway fails at once.
	options := fmt.Sprintf("mode=%s&_txlock=immediate&_foreign_keys=on&_synchronous=NORMAL&_busy_timeout=%d",
		mode, busyTimeout.Milliseconds())
	uri := url.URL{Scheme: "file", Path: absolute, RawQuery: options}
	return sql.Open("sqlite3", uri.String())
}

// write runs change in one transaction.
func (db *DB) write(change func(*sql.Tx) error) error {
	tx, err := db.pool.Begin()
	if err != nil {
		return err
	}
	if err := change(tx); err != nil {
		_ = tx.Rollback() // After a full disk, SQLite has rolled back already.
		return err
	}
	return tx.Commit()
}
