package storage

import (
	"database/sql"
	"embed"
	"fmt"
	"io/fs"
)

//go:embed migrations/*.sql
var migrationFiles embed.FS

// migrations[n] takes a log from version n to n+1. Users hold files made by every released one,
// so add a numbered file and never edit those that are there.
var migrations = readMigrations()

// readMigrations ignores errors, which embedded files cannot give.
func readMigrations() (steps []string) {
	names, _ := fs.Glob(migrationFiles, "migrations/*.sql")
	for _, name := range names {
		step, _ := migrationFiles.ReadFile(name)
		steps = append(steps, string(step))
	}
	return steps
}

// migrate runs the steps that the file lacks, each in its own transaction.
func (db *DB) migrate(steps []string) error {
	for from, step := range steps {
		err := db.write(func(tx *sql.Tx) error {
			// Read under the write lock, since another program may have just taken this step.
			version, err := schemaVersion(tx, db.path, len(steps))
			if err != nil || version > from {
				return err
			}
			if _, err := tx.Exec(step); err != nil {
				return err
			}
			_, err = tx.Exec(fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, from+1))
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
