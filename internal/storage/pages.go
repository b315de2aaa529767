package storage

import (
	"cmp"
	"context"
	"database/sql"
	"errors"

	"github.com/mattn/go-sqlite3"
)

// pagesPerStep is 4 MB, between which a copy can be cancelled.
const pagesPerStep = 1024

// snapshot runs read on a connection that sees the database as it stands now. A sql.Tx would take
// the write lock.
func snapshot(ctx context.Context, pool *sql.DB, read func(*sql.Conn) error) error {
	conn, err := pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	ctx = context.WithoutCancel(ctx)
	defer conn.ExecContext(ctx, "ROLLBACK") //nolint:errcheck // nothing was written
	if _, err := conn.ExecContext(ctx, "BEGIN DEFERRED; PRAGMA schema_version"); err != nil {
		return err
	}
	return read(conn)
}

// copyPages replaces all of one database with another, in one transaction. It does not read what
// the pages hold, so it copies a damaged log too. If locked is not nil, it is called once nobody
// else can write to the target, and while the target still reads as it was.
func copyPages(ctx context.Context, to, from *sql.DB, progress Progress, locked func() error) error {
	target, err := to.Conn(ctx)
	if err != nil {
		return err
	}
	defer target.Close()
	// Without a snapshot, SQLite would start again whenever the source was written.
	return snapshot(ctx, from, func(source *sql.Conn) error {
		return withDriver(target, func(target *sqlite3.SQLiteConn) error {
			return withDriver(source, func(source *sqlite3.SQLiteConn) error {
				copying, err := target.Backup("main", source, "main")
				if err != nil {
					return err
				}
				return cmp.Or(stepThrough(ctx, copying, progress, locked), copying.Finish())
			})
		})
	})
}

func stepThrough(ctx context.Context, copying *sqlite3.SQLiteBackup, progress Progress, locked func() error) error {
	// The driver hides a lock that it could not get, which shows only as a step that did nothing.
	busy := sqlite3.Error{Code: sqlite3.ErrBusy}
	if _, err := copying.Step(0); err != nil {
		return err
	} else if copying.PageCount() == 0 {
		return busy
	}
	if locked != nil {
		if err := locked(); err != nil {
			return err
		}
	}
	for ctx.Err() == nil {
		before := copying.Remaining()
		done, err := copying.Step(pagesPerStep)
		progress.tell(copying.PageCount()-copying.Remaining(), copying.PageCount())
		if done || err != nil {
			return err
		} else if copying.Remaining() == before {
			return busy
		}
	}
	return ctx.Err()
}

func withDriver(conn *sql.Conn, use func(*sqlite3.SQLiteConn) error) error {
	return conn.Raw(func(driver any) error {
		if driver, ok := driver.(*sqlite3.SQLiteConn); ok {
			return use(driver)
		}
		return errors.ErrUnsupported
	})
}
