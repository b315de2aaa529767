package textfile

import (
	"errors"
	"os"
	"path/filepath"

	"pdtdesk/internal/fault"
)

// Replace writes a file. One that exists is replaced only by a whole new one.
func Replace(path string, write func(*os.File) error) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".writing-*")
	if err != nil {
		return unwritable(path, err)
	}
	defer os.Remove(file.Name()) //nolint:errcheck // it is gone once renamed
	if err := errors.Join(write(file), file.Chmod(0o644), file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), path); err != nil {
		return unwritable(path, err)
	}
	return nil
}

func unwritable(path string, err error) error {
	return fault.New(err, "%s cannot be written: %v", path, errors.Unwrap(err))
}
