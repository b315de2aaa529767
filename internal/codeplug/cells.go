package codeplug

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/service"
)

// cells reads one row, and keeps its first fault.
type cells struct {
	section *Section
	row     Row
	index   int
	name    string
	err     error
}

// rowKey is the row's name in a file.
func (s *Section) rowKey(number int) string {
	if s.List {
		return fmt.Sprint(s.Key, "_", number)
	}
	return s.Key
}

func (c *cells) fail(field int, err error) {
	place := c.name + " " + c.section.Fields[field].Key
	if c.section.Flat {
		place = c.section.Fields[field].Key
	}
	if c.err == nil {
		c.err = fault.New(ErrSettings, "%s: %v", strings.TrimSpace(place), err)
	}
}

// plain is a cell without the wide forms that a Chinese keyboard gives.
func (c *cells) plain(field int) string { return strings.TrimSpace(width.Fold.String(c.row[field])) }

func (c *cells) given(field int) bool { return c.plain(field) != "" }

func (c *cells) text(field, limit int, needed bool) string {
	text := strings.TrimSpace(c.row[field])
	if needed && text == "" {
		c.fail(field, fault.New(ErrSettings, "it needs some text"))
	} else if !otap.FitsText(text, limit) {
		c.fail(field, fault.New(ErrSettings, "a radio keeps up to %d characters, on one line", limit))
	}
	return text
}

func (c *cells) within(field int, text string, least, most int) int {
	base := 10
	digits, hex := strings.CutPrefix(strings.ToLower(text), "0x")
	if hex {
		base = 16
	}
	value, err := strconv.ParseUint(digits, base, 16)
	if err != nil && text != "" || int(value) < least || int(value) > most {
		c.fail(field, fault.New(ErrSettings, "%.40q is not a number from %d to %d", text, least, most))
		return least
	}
	return int(value)
}

func (c *cells) number(field, least, most int) int {
	return c.within(field, c.plain(field), least, most)
}

// choice returns the index of a value. Either language's name will do, in any case.
func (c *cells) choice(field int) int {
	text, choices := c.plain(field), c.section.Fields[field].Choices
	i := slices.IndexFunc(choices, func(one Choice) bool {
		return text == "" || strings.EqualFold(text, one.Value) || strings.EqualFold(text, one.English) || text == one.Chinese
	})
	if i < 0 {
		var values []string
		for _, one := range choices {
			values = append(values, one.Value)
		}
		c.fail(field, fault.New(ErrSettings, "%.40q is none of %s", text, strings.Join(values, ", ")))
	}
	return max(i, 0)
}

func (c *cells) flag(field int) bool { return c.choice(field) == 1 }

// set changes a setting of the cable's, unless its cell is empty.
func set[T any](c *cells, field int, setting *T, value func(field int) T) {
	if c.given(field) {
		*setting = value(field)
	}
}

// party reads a whole number: a file does not know which radio will dial it.
func (c *cells) party(field int) dial.Party {
	party, err := dial.ParseParty(service.Profile, dial.Home{}, c.plain(field))
	if err == nil {
		err = party.CheckAddress()
	}
	if err == nil && service.IsGateway(party.Address) {
		err = fault.New(ErrSettings, "%s is not a radio, a dispatcher or a talkgroup", c.plain(field))
	}
	if err != nil {
		c.fail(field, err)
	}
	return party
}

func (c *cells) digits(field int) string {
	digits := strings.NewReplacer(" ", "", "-", "").Replace(c.plain(field))
	if digits == "" || len(digits) > otap.MaxDigits || strings.Trim(digits, "0123456789") != "" {
		c.fail(field, fault.New(ErrSettings, "a telephone number has 1 to %d digits", otap.MaxDigits))
	}
	return digits
}

// add appends a list's row, unless the list is full or has its like.
func add[T any](c *cells, list *[]T, item T, limit int, same func(T) bool) {
	if len(*list) >= limit {
		c.fail(0, fault.New(ErrSettings, "a radio holds %d of these at most", limit))
	} else if slices.ContainsFunc(*list, same) {
		c.fail(0, fault.New(ErrSettings, "%s is in the list already", c.plain(0)))
	}
	*list = append(*list, item)
}
