package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"pdtdesk/internal/stack/pdt/numbering"
)

// airAddress is a flag. One out of range is bad input and not wrong usage, so Set lets it by.
type airAddress struct {
	value int64
	given bool
}

func (*airAddress) String() string { return "" }

func (*airAddress) Type() string { return "N" }

func (a *airAddress) Set(text string) (err error) {
	// A leading zero does not mean octal.
	base := 10
	digits, hex := strings.CutPrefix(strings.ToLower(strings.TrimSpace(width.Fold.String(text))), "0x")
	if hex {
		base = 16
	}
	if a.value, err = strconv.ParseInt(digits, base, 64); errors.Is(err, strconv.ErrSyntax) {
		return errors.New("write it like 1048577 or 0x100001")
	}
	a.given = true
	return nil
}

// areaPrefix is a flag that holds an NP.
type areaPrefix struct{ value *int }

func (areaPrefix) String() string { return "" }

func (areaPrefix) Type() string { return "PREFIX" }

func (p areaPrefix) Set(text string) (err error) {
	if *p.value, err = strconv.Atoi(strings.TrimSpace(width.Fold.String(text))); err != nil {
		return fmt.Errorf("a prefix is three digits, from %d to %d", numbering.FirstPrefix, numbering.LastPrefix)
	}
	return numbering.CheckPrefix(*p.value)
}

// shortcutKeys is a flag that sets one key each time that it is given.
type shortcutKeys struct{ numbers *[10]string }

func (shortcutKeys) String() string { return "" }

func (shortcutKeys) Type() string { return "KEY=NUMBER" }

func (s shortcutKeys) Set(text string) error {
	digit, number, _ := strings.Cut(width.Fold.String(text), "=")
	key, err := strconv.Atoi(digit)
	if err != nil || key < 1 || key > 9 || number == "" {
		return errors.New("write it like 1=32820900, with a key from 1 to 9")
	}
	s.numbers[key] = number
	return nil
}
