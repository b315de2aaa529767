package at

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"

	"pdtdesk/internal/fault"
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
	for _, r := range text {
		if unicode.IsControl(r) {
			return fault.New(ErrText, "a radio on a cable cannot send a line break or another control character")
		} else if GBK(string(r)) == "?" && r != '?' {
			return fault.New(ErrText, "a radio on a cable cannot send “%c”, which GBK lacks", r)
		}
	}
	return nil
}

// GBK encodes a text, with a question mark for each character that it lacks.
func GBK(text string) string {
	var encoded strings.Builder
	for _, r := range text {
		one, err := simplifiedchinese.GBK.NewEncoder().String(string(r))
		if err != nil {
			one = "?"
		}
		encoded.WriteString(one)
	}
	return encoded.String()
}

// ReadText decodes GBK, and reports whether all of it was valid. Most terminals now send UTF-8, so it
// takes that too, where it gives everyday Chinese and GBK does not.
func ReadText(data string) (text string, valid bool) {
	if utf8.ValidString(data) && !isGB2312(data) && CheckText(strings.Map(blankControl, data)) == nil && isGB2312(GBK(data)) &&
		!strings.ContainsFunc(data, func(r rune) bool { return utf8.RuneLen(r) == 2 }) {
		return data, true
	}
	text, _ = simplifiedchinese.GBK.NewDecoder().String(data) // it replaces what is wrong
	return text, !strings.ContainsRune(text, utf8.RuneError)
}

func blankControl(r rune) rune {
	if r < ' ' {
		return ' '
	}
	return r
}

func isGB2312(data string) bool {
	for i := 0; i < len(data); i++ {
		if data[i] < utf8.RuneSelf {
			continue
		} else if i++; i == len(data) || data[i-1] < 0xA1 || data[i-1] > 0xF7 || data[i] < 0xA1 {
			return false
		}
	}
	return true
}
