// Package beidou reads and writes the sentences of a BeiDou short message terminal: those of
// BD 430077.2, those of the two dialects that modules on sale speak, and the positions of NMEA 0183.
package beidou

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
)

// The errors of 5.4.
var (
	ErrChecksum  = errors.New("wrong checksum")
	ErrCharacter = errors.New("invalid character")
	ErrFormat    = errors.New("wrong format")
	// ErrLength comes with its sentence, whose data is whole by its checksum, but not as long as it says.
	ErrLength = errors.New("wrong length")
	// ErrTorn is a sentence that stops short, takes too long, or never ends.
	ErrTorn = errors.New("torn sentence")
	// ErrNoSentence is a line with no $.
	ErrNoSentence = errors.New("no sentence")
	// ErrUnsendable means that something cannot be put into a sentence.
	ErrUnsendable = errors.New("cannot be sent")
)

// Dialect is a family of layouts.
type Dialect string

// The dialects. Scripts rely on these words.
const (
	Standard Dialect = "standard"
	// Module is that of BeiDou-3 modules, and BD2 protocol 2.1 of BeiDou-2.
	Module Dialect = "module"
	BD2    Dialect = "bd2"
)

// Dialects lists them, the fullest first.
var Dialects = []Dialect{Standard, Module, BD2}

// Rates lists those of 4.2 in baud, the likeliest first.
var Rates = []int{115200, 9600, 19200, 38400, 57600, 4800}

// Address is a card's, or above MaxCard a telephone's (3.1.2, 3.1.3).
type Address uint64

// The highest addresses.
const (
	MaxCard    Address = 1<<24 - 1
	MaxAddress Address = 1<<48 - 1
)

func (a Address) String() string { return strconv.FormatUint(uint64(a), 10) }

// ParseAddress reads a card or a telephone number as people type it.
func ParseAddress(text string) (Address, error) {
	digits := strings.NewReplacer(" ", "", "-", "").Replace(strings.TrimSpace(width.Fold.String(text)))
	if mobile, ok := strings.CutPrefix(digits, "+86"); ok {
		digits = mobile
	}
	number, err := strconv.ParseUint(digits, 10, 48)
	if err != nil || number == 0 || strings.HasPrefix(strings.TrimSpace(text), "-") {
		return 0, fault.New(ErrUnsendable, "%.40q is not a BeiDou card or a mobile telephone's number", text)
	}
	return Address(number), nil
}

// Zone is that of a terminal's times (table 12).
var Zone = time.FixedZone("", 8*60*60)

// Clock is a time of day, where Known is set.
type Clock struct {
	time.Duration
	Known bool
}

// ClockOf returns the time of day of a moment, in a terminal's zone.
func ClockOf(t time.Time) Clock {
	t = t.In(Zone)
	return Clock{t.Sub(time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, Zone)), true}
}

// Near returns the moment at this time of day that is nearest another, or with no time that one.
func (c Clock) Near(t time.Time) time.Time {
	const day = 24 * time.Hour
	if !c.Known {
		return t
	}
	ahead := c.Duration - ClockOf(t).Duration
	return t.Add(ahead - ahead.Round(day))
}
