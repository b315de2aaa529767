//go:build unix

package port

import (
	"errors"
	"os"
	"syscall"

	"github.com/creack/pty"
	"golang.org/x/term"

	"pdtdesk/internal/fault"
)

// virtual keeps the other program's end open too, so that it can come and go.
type virtual struct {
	*os.File
	far *os.File
}

func (v virtual) Close() error { return errors.Join(v.File.Close(), v.far.Close()) }

// OpenVirtual makes a pseudo-terminal. Another program opens the port's Name.
func OpenVirtual() (*Port, error) {
	near, far, err := pty.Open()
	if err != nil {
		return nil, fault.New(ErrPort, "no virtual port can be made: %v", err)
	}
	defer near.Close()
	// Only a descriptor that does not block lets Close end a Read.
	copied, err := syscall.Dup(int(near.Fd()))
	if err == nil {
		syscall.CloseOnExec(copied)
		_, err = term.MakeRaw(int(far.Fd()))
		err = errors.Join(err, syscall.SetNonblock(copied, true))
	}
	if err != nil {
		return nil, fault.New(ErrPort, "no virtual port can be made: %v", errors.Join(err, far.Close()))
	}
	return start(far.Name(), virtual{os.NewFile(uintptr(copied), near.Name()), far}, 0, func(int) error { return nil }), nil
}
