package storage

import (
	"context"
	"os"
)

// Check reads the whole log at path for damage, and that it may be written. It changes no row,
// nor an old schema. The size is 0 where there is no log yet.
func Check(ctx context.Context, path string) (size int64, err error) {
	defer func() { err = explainUnlessEnded(ctx, path, err) }()
	if version, err := inspect(path); err != nil || version == 0 {
		return 0, err
	}
	pool, err := connect(path, readingMode(path))
	if err != nil {
		return 0, err
	}
	defer pool.Close()
	var verdict string
	if err := pool.QueryRowContext(ctx, "PRAGMA quick_check(1)").Scan(&verdict); err != nil {
		return 0, err
	} else if verdict != "ok" {
		return 0, damaged(path)
	}
	for _, file := range []string{path, path + "-wal"} {
		if info, err := os.Stat(file); err == nil {
			size += info.Size()
		}
	}
	// Closing a second descriptor would drop this process's locks on the file, so SQLite is asked.
	writer, err := connect(path, "rw")
	if err != nil {
		return 0, err
	}
	defer writer.Close()
	tx, err := writer.BeginTx(ctx, nil)
	if err != nil {
		return 0, err
	}
	defer tx.Rollback() //nolint:errcheck // nothing is to be kept
	_, err = tx.Exec("DELETE FROM sessions WHERE 0")
	return size, err
}
