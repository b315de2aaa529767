package storage

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"pdtdesk/internal/fault"
)

// Restore replaces the whole database with a backup, which it checks first, and returns the file
// in which the replaced one is kept. It takes effect at once, for everyone who has the log open,
// and running sessions go on. After an error the log is as it was.
func (db *DB) Restore(ctx context.Context, backup string, progress Progress) (kept string, err error) {
	staged, err := stage(ctx, db.path, backup, progress.part(0, 0.5))
	if err != nil {
		return "", err
	}
	defer removeDatabase(staged)
	return db.replaceWith(ctx, staged, progress.part(0.5, 1))
}

// Restore is DB.Restore for a log that need not exist, or open. Where there was none, kept is "".
func Restore(ctx context.Context, path, backup string, progress Progress) (kept string, err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return "", explain(path, err)
	}
	staged, err := stage(ctx, path, backup, progress.part(0, 0.5))
	if err != nil {
		return "", err
	}
	defer removeDatabase(staged)
	db, err := OpenExisting(path)
	if err == nil {
		kept, err = db.replaceWith(ctx, staged, progress.part(0.5, 1))
		_ = db.Close() // The restore has been committed, or has failed, by now.
	}
	// A log that has lost its first bytes looks foreign. Another program's sound database has them.
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, ErrDamaged) || errors.Is(err, ErrNewer) || errors.Is(err, ErrForeign) && !hasSQLiteHeader(path) {
		kept, err = swapFiles(path, staged)
		return kept, explain(path, err)
	}
	return kept, err
}

// stage returns a temporary copy of a backup, beside the log, that is checked and up to date.
func stage(ctx context.Context, path, backup string, progress Progress) (string, error) {
	own, _ := os.Stat(path)
	if info, err := os.Stat(backup); err == nil && os.SameFile(own, info) {
		return "", fault.New(fs.ErrInvalid, "%s is the log itself; name another file", backup)
	}
	if version, err := inspect(backup); err != nil {
		return "", explainBackup(ctx, backup, backup, err)
	} else if version == 0 {
		return "", fault.New(fs.ErrNotExist, "there is no backup at %s", backup)
	}
	source, err := connect(backup, readingMode(backup))
	if err != nil {
		return "", explain(backup, err)
	}
	defer source.Close()
	staged, err := copyBeside(ctx, path, source, progress.part(0, 0.5), func(pool *sql.DB) error {
		if err := checkWhole(ctx, pool, backup); err != nil {
			return err
		}
		copied := &DB{pool: pool, path: backup}
		if err := copied.migrate(migrations); err != nil {
			return err
		}
		copied.catchUp(everyBlock)
		_, err := pool.Exec("UPDATE log_state SET epoch = random()")
		return err
	})
	return staged, explainBackup(ctx, path, backup, err)
}

// explainBackup blames the backup for damage, and path for all else.
func explainBackup(ctx context.Context, path, backup string, err error) error {
	if err = explainUnlessEnded(ctx, path, err); errors.Is(err, ErrDamaged) {
		return fault.New(ErrDamaged, "the backup %s is damaged, so nothing was restored; choose another", backup)
	}
	return err
}

// replaceWith copies the log aside while it holds the write lock, so that no write falls between
// the kept file and the restored log.
func (db *DB) replaceWith(ctx context.Context, staged string, progress Progress) (kept string, err error) {
	source, err := connect(staged, "rw")
	if err != nil {
		return "", explain(db.path, err)
	}
	defer source.Close()
	err = copyPages(ctx, db.pool, source, progress.part(0.5, 1), func() error {
		copied, err := copyBeside(ctx, db.path, db.pool, progress.part(0, 0.5), nil)
		if err != nil {
			return err
		}
		defer removeDatabase(copied)
		kept = keptName(db.path)
		return os.Rename(copied, kept)
	})
	if err != nil {
		if kept != "" {
			removeDatabase(kept) // The log itself is unchanged.
		}
		return "", explainUnlessEnded(ctx, db.path, err)
	}
	// The write-ahead log is now as large as the database. A reader may put off its emptying.
	_, _ = db.pool.Exec("PRAGMA wal_checkpoint(TRUNCATE)")
	return kept, nil
}

// swapFiles moves aside a log that SQLite cannot use, with its write-ahead log.
func swapFiles(path, staged string) (kept string, err error) {
	aside := keptName(path)
	for _, ending := range companions {
		if err := os.Rename(path+ending, aside+ending); err == nil {
			kept = aside
		} else if !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	return kept, os.Rename(staged, path)
}

// keptName returns a name beside the log that no file has.
func keptName(path string) string {
	ending := filepath.Ext(path)
	stem := strings.TrimSuffix(path, ending) + time.Now().Format("-replaced-20060102-150405")
	name := stem + ending
	for count := 2; ; count++ {
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprintf("%s-%d%s", stem, count, ending)
	}
}

func hasSQLiteHeader(path string) bool {
	const magic = "SQLite format 3\x00"
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, len(magic))
	_, err = io.ReadFull(file, start)
	return err == nil && string(start) == magic
}
