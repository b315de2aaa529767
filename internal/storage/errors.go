package storage

import (
	"context"
	"errors"
	"io/fs"
	"syscall"

	"github.com/mattn/go-sqlite3"

	"pdtdesk/internal/fault"
)

var (
	// ErrDamaged means that the file is a database, but cannot be read whole.
	ErrDamaged = errors.New("damaged log")
	// ErrNewer means that a later release wrote the file.
	ErrNewer = errors.New("log from a newer release")
	// ErrForeign means that the file is not a database, or is another program's.
	ErrForeign = errors.New("not a log")
	// ErrFull means that the disk has no room. The same call can succeed once it has.
	ErrFull = errors.New("disk full")
)

// explain words an error from SQLite or the file system for the user. It passes nil through.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if worded, ok := errors.AsType[*fault.Error](err); ok {
		return worded
	}
	cause, _ := errors.AsType[sqlite3.Error](err)
	is := func(target error) bool { return errors.Is(err, target) || errors.Is(cause.SystemErrno, target) }
	switch {
	case cause.Code == sqlite3.ErrNotADB:
		return notALog(path)
	case cause.Code == sqlite3.ErrCorrupt:
		return damaged(path)
	case cause.Code == sqlite3.ErrFull, is(syscall.ENOSPC), is(syscall.EDQUOT), is(syscall.EFBIG):
		return fault.New(ErrFull, "the disk that holds %s is full; free some space", path)
	case is(syscall.ENOTDIR):
		return fault.New(fs.ErrInvalid, "%s cannot be opened: part of its path is a file, not a folder", path)
	case cause.Code == sqlite3.ErrReadonly, cause.Code == sqlite3.ErrPerm, cause.Code == sqlite3.ErrCantOpen,
		is(fs.ErrPermission), is(syscall.EROFS):
		return fault.New(fs.ErrPermission, "%s cannot be written; check the permissions of the file and its folder", path)
	case cause.Code == sqlite3.ErrIoErr: // A copy's error does not carry the system's reason.
		return fault.New(err, "%s cannot be read or written; check that its disk is connected and has room", path)
	case isBusy(err):
		return fault.New(err, "another program is keeping %s locked; try again when it has finished", path)
	case cause.ExtendedCode == sqlite3.ErrConstraintForeignKey:
		return superseded(path)
	}
	return fault.New(err, "the log %s cannot be used: %v", path, err)
}

// explainUnlessEnded is explain for work that can be cancelled, whose error is then ctx's own.
func explainUnlessEnded(ctx context.Context, path string, err error) error {
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return explain(path, err)
}

func isBusy(err error) bool {
	cause, ok := errors.AsType[sqlite3.Error](err)
	return ok && cause.Code == sqlite3.ErrBusy
}

func notALog(path string) error {
	return fault.New(ErrForeign, "%s is not a PDT Desk log; name a different file", path)
}

func damaged(path string) error {
	return fault.New(ErrDamaged, "the log %s is damaged; restore a copy, or move it away to start a new one", path)
}

func superseded(path string) error {
	return fault.New(fs.ErrNotExist, "another run has started to log the same recording in %s", path)
}
