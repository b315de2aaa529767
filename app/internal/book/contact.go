// Package book holds the contacts and talkgroups, and reads and writes their files.
package book

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
)

// The limits of the book. Lengths are in characters.
const (
	MaxContacts = 50_000
	MaxName     = 64
	MaxNote     = 500
)

// ErrContact means that a contact, or a file of them, cannot be accepted.
var ErrContact = errors.New("bad contact")

// Role is how a radio treats a talkgroup (GA/T 1366 7.2.2). Other contacts have the empty one.
type Role string

// The roles.
const (
	// Participant groups can be selected, and are heard while they are.
	Participant Role = "participant"
	// Response groups are heard whichever group is selected.
	Response Role = "response"
	// Background groups are heard too, but cannot be selected or called.
	Background Role = "background"
)

// CardOnly is the kind of a contact that has a BeiDou card, and no other number.
const CardOnly dial.Kind = "beidou"

// Contact is a person, a talkgroup or a telephone.
type Contact struct {
	ID           int64
	Name, Number string
	Kind         dial.Kind
	// Address is zero for a party that has none of its own, such as a telephone.
	Address numbering.Address
	Group   bool
	Role    Role
	Note    string
	// Card is zero for a contact that BeiDou does not reach. One of the kind CardOnly has it for its number too.
	Card beidou.Address
}

// Matches reports whether every word of a search is in the name, the numbers or the note.
func (c Contact) Matches(search string) bool {
	text := fold(c.Name + " " + c.Number + " " + c.Note + " " + c.CardText())
	for word := range strings.FieldsSeq(fold(search)) {
		if !strings.Contains(text, word) {
			return false
		}
	}
	return true
}

// CardText is empty for no card.
func (c Contact) CardText() string {
	if c.Card == 0 {
		return ""
	}
	return c.Card.String()
}

var mobileTelephone = regexp.MustCompile(`^(?:01)?(1[3-9]\d{9})$`)

// BeiDou returns where that reaches the contact: its card, or else its mobile telephone, or zero.
func (c Contact) BeiDou() beidou.Address {
	if mobile := mobileTelephone.FindStringSubmatch(c.Number); c.Card == 0 && c.Kind == dial.PSTN && mobile != nil {
		address, _ := beidou.ParseAddress(mobile[1]) // the pattern takes only digits
		return address
	}
	return c.Card
}

// ParseCard takes an empty text for no card.
func ParseCard(text string) (beidou.Address, error) {
	if strings.TrimSpace(text) == "" {
		return 0, nil
	}
	return beidou.ParseAddress(text)
}

// identity is the same for an ePDT number, its engineering form and its plain address.
func (c Contact) identity() string {
	switch {
	case c.Kind == CardOnly:
		return "card " + c.Number
	case c.Address == 0:
		return "number " + c.Number
	case c.Group:
		return fmt.Sprint("group ", uint32(c.Address))
	}
	return fmt.Sprint("unit ", uint32(c.Address))
}

// completed checks a contact, and works out its address from its number and any kind that it states.
func (c Contact) completed() (Contact, error) {
	c.Name, c.Note = oneLine(c.Name), oneLine(c.Note)
	switch {
	case c.Name == "":
		return c, fault.New(ErrContact, "the name is missing")
	case utf8.RuneCountInString(c.Name) > MaxName:
		return c, fault.New(ErrContact, "the name is over the limit of %d characters", MaxName)
	case utf8.RuneCountInString(c.Note) > MaxNote:
		return c, fault.New(ErrContact, "the note is over the limit of %d characters", MaxNote)
	case strings.ContainsRune(c.Name, utf8.RuneError):
		return c, fault.New(ErrContact, "the name has a damaged character; save the file as UTF-8")
	}
	if c.Kind == CardOnly || c.Card != 0 && strings.TrimSpace(c.Number) == "" {
		card, err := beidou.ParseAddress(cmp.Or(c.CardText(), c.Number))
		return Contact{ID: c.ID, Name: c.Name, Number: card.String(), Kind: CardOnly, Note: c.Note, Card: card}, err
	}
	party, err := Resolve(c.Number, c.Kind)
	if err != nil {
		return c, err
	}
	c.Number, c.Kind, c.Address, c.Group = party.Number, party.Kind, party.Address, party.Group
	if c.Role = cmp.Or(c.Role, Participant); c.Kind != dial.Group {
		c.Role = ""
	}
	return c, nil
}

var colourCode = regexp.MustCompile(`\x1b\[[0-9;]*m`)

// oneLine drops what could steer a terminal or hide in a name.
func oneLine(text string) string {
	return strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r):
			return ' '
		case unicode.Is(unicode.Cf, r) && !unicode.Is(unicode.Join_Control, r):
			return -1
		}
		return r
	}, colourCode.ReplaceAllString(text, ""))), " ")
}
