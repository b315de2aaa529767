package cli

import (
	"os"
	"path/filepath"

	"pdtdesk/internal/storage"
)

// withOutbox lends the database at a path, or with none a temporary one that leaves nothing behind.
func withOutbox(path string, use func(*storage.DB) error) error {
	if path == "" {
		folder, err := os.MkdirTemp("", "pdtctl-")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(folder) }()
		path = filepath.Join(folder, "outbox.db")
	}
	db, err := storage.Open(path)
	if err != nil {
		return err
	}
	defer db.Close()
	return use(db)
}
