package sheet

import (
	"errors"
	"syscall"

	"pdtdesk/internal/fault"
)

// ErrTooLong means that a table has more rows than Excel opens.
var ErrTooLong = errors.New("too many rows")

// Explain words an error in writing an export for the user. It passes nil through.
func Explain(path string, err error) error {
	for _, full := range []error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG} {
		if errors.Is(err, full) {
			return fault.New(full, "there is no room on the disk to write %s; free some space", path)
		}
	}
	if worded, ok := errors.AsType[*fault.Error](err); ok {
		return worded
	}
	return err
}
