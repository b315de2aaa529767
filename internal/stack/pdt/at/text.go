package at

import (
	"errors"
	"strings"
	"unicode"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/coding/gbk"
)

// MaxText is the most bytes in a message: 23 Chinese characters (table 76).
const MaxText = 46

// ErrText means that a text cannot go down the cable.
var ErrText = errors.New("bad text")

// The services of a message (table 74).
const (
	ShortData = 5
	Status    = 6
)

// The outcomes of a message (table 76).
const (
	MessageSent   = 4
	MessageFailed = 5
)

// CheckText refuses what GBK lacks, and every control character: a radio might take one for the end of the text.
func CheckText(text string) error {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return fault.New(ErrText, "a radio on a cable cannot send a line break or another control character")
	} else if r, lacks := gbk.Lacks(text); lacks {
		return fault.New(ErrText, "a radio on a cable cannot send “%c”, which GBK lacks", r)
	}
	return nil
}
