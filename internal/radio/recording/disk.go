package recording

import (
	"errors"
	"io/fs"
	"slices"
	"syscall"

	"pdtdesk/internal/fault"
)

// writeFault words a failure to write for the user. It passes nil through.
func writeFault(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrExist):
		return fault.New(fs.ErrExist, "%s exists already; choose another name", path)
	case isFull(err):
		return fault.New(ErrFull, "the disk that holds %s is full; free some space", path)
	case errors.Is(err, syscall.EFBIG):
		return fault.New(ErrFull, "%s has reached the largest size that its disk allows; what was written is kept", path)
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return fault.New(fs.ErrPermission, "%s cannot be written; check the permissions of the file and its folder", path)
	}
	return fault.New(err, "%s could not be written: %v", path, err)
}

func isFull(err error) bool {
	code, ok := errors.AsType[syscall.Errno](err)
	return ok && slices.Contains(diskFullCodes, code)
}
