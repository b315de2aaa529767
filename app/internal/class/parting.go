package class

import (
	"errors"
	"os"

	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim"
)

// Parting is why a connection has ended, or was refused. These words are stored.
type Parting string

// The partings.
const (
	Left       Parting = "left"
	Dropped    Parting = "dropped out"
	Roamed     Parting = "roamed"
	Restarting Parting = "restarting"
	ClassEnded Parting = "class ended"
	Removed    Parting = "removed"
	Replaced   Parting = "replaced"

	Slow     Parting = "cut off: too slow"
	Flooding Parting = "cut off: flooding"
	Garbled  Parting = "cut off: garbled"
	Borrowed Parting = "cut off: borrowed identity"

	full      Parting = "full"
	locked    Parting = "locked"
	unlisted  Parting = "unlisted"
	noSeat    Parting = "no such seat"
	taken     Parting = "taken"
	badName   Parting = "bad name"
	sameArea  Parting = "same area"
	hasLink   Parting = "linked already"
	unlinked  Parting = "unlinked"
	ambiguous Parting = "ambiguous"
)

// ErrEnded means that the instructor has ended the class.
var ErrEnded = errors.New("class ended")

// partings says each to whoever is at the other end.
var partings = map[Parting]error{
	Restarting: fault.New(ErrClass, "the instructor's network is starting again"),
	ClassEnded: fault.New(ErrEnded, "the instructor has ended the class"),
	Removed:    fault.New(ErrClass, "the instructor has removed you from the class"),
	Replaced:   fault.New(ErrClass, "you have joined again from another window"),
	Slow:       fault.New(ErrClass, "this computer or its network is too slow for the class; move closer to the access point, or use a cable"),
	Flooding:   fault.New(ErrClass, "the host has cut this computer off for sending too much"),
	Garbled:    fault.New(ErrClass, "the host has cut this computer off for sending what it cannot read"),
	Borrowed:   fault.New(ErrClass, "the host has cut this computer off for sending as somebody else"),
	full:       fault.New(ErrClass, "the class is full"),
	locked:     fault.New(ErrClass, "the instructor has closed the class to newcomers"),
	unlisted:   fault.New(ErrClass, "this class has a roster; give your name or your number as it is there"),
	noSeat:     fault.New(ErrClass, "that number is not a trainee's in this class"),
	taken:      fault.New(ErrClass, "that name or number belongs to somebody else; if it is yours, ask the instructor to free it"),
	badName:    fault.New(ErrClass, "a name has at most %d characters, on one line", MaxName),
	ambiguous:  fault.New(ErrClass, "several people of the roster have that name; give your number"),
	sameArea:   fault.New(ErrClass, "both networks have the same prefix; host one of them with another"),
	unlinked:   fault.New(ErrClass, "the other host has ended the link"),
	hasLink:    fault.New(ErrClass, "the other host is linked already"),
}

// partingError is a parting as the other end was told it.
type partingError struct {
	error
	parting Parting
}

func (e partingError) Unwrap() error { return e.error }

func (p Parting) err() error {
	if known := partings[p]; known != nil {
		return partingError{known, p}
	}
	return errLost
}

var errLost = fault.New(os.ErrClosed, "the connection has been lost")

// isFinal reports whether trying again cannot help.
func isFinal(err error) bool {
	if told, ok := errors.AsType[partingError](err); ok {
		return told.parting != Restarting && told.parting != Slow && told.parting != hasLink
	}
	return errors.Is(err, wire.ErrCode) || errors.Is(err, wire.ErrVersion) || errors.Is(err, wire.ErrGarbled)
}

// partingFor says what an error of a connection counts as.
func partingFor(err error) Parting {
	switch {
	case errors.Is(err, sim.ErrBorrowed):
		return Borrowed
	case errors.Is(err, sim.ErrFlooding):
		return Flooding
	case errors.Is(err, sim.ErrGarbled), errors.Is(err, wire.ErrGarbled):
		return Garbled
	default:
		return Dropped
	}
}

func dismiss(c *wire.Conn, why Parting) {
	c.Tell(note{Goodbye: why})
	c.Close()
}
