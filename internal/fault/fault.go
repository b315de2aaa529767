// Package fault holds errors that are written for users. Each keeps its wording apart from its
// values, so that the window can show it in Chinese.
package fault

import "fmt"

// Error names a cause, and where it can, the way to mend it.
type Error struct {
	// Kind is the sentinel that errors.Is finds.
	Kind   error
	Format string
	Args   []any
}

// New returns an Error. The format must be a literal: it is the key of its translation.
func New(kind error, format string, args ...any) error { return &Error{kind, format, args} }

func (e *Error) Error() string { return fmt.Sprintf(e.Format, e.Args...) }

func (e *Error) Unwrap() error { return e.Kind }
