package book

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
)

// publicRoute goes before a telephone number that has no route (GA/T 1366 B.2.5.1).
const publicRoute = "01"

var (
	dialPlan = profile.PDT()

	// chineseTelephone is a mobile number, a fixed one with its area code, a 400 or 800 service, or one abroad.
	chineseTelephone = regexp.MustCompile(`^(?:1[3-9]\d{9}|0\d{9,15}|[48]00\d{7})$`)
	// fixedTelephone has an area code that the dialling plan would take for a route. What follows a real
	// route is never 9 digits, and 10 only for a 400 or 800 service.
	fixedTelephone = regexp.MustCompile(`^0(?:10\d{8}|2\d{9}|[3-9]\d{9,10})$`)
	anyTelephone   = regexp.MustCompile(`^\d{3,16}$`)
	homeCountry    = regexp.MustCompile(`^(?:\+|00)?86(1[3-9]\d{9})$`)
)

// Resolve returns who a number names. The dialling plan comes first, but a contact has no home, so a
// short number is a plain DMR address. The kind may be empty; it settles what the digits leave open.
func Resolve(number string, kind dial.Kind) (dial.Party, error) {
	keys := bareNumber(number)
	if keys == "" {
		return dial.Party{}, fault.New(ErrContact, "the number is missing")
	} else if strings.HasPrefix(fold(number), "-") {
		return dial.Party{}, fault.New(ErrContact, "a number cannot be negative")
	}
	if (kind == "" || kind == dial.PSTN) && fixedTelephone.MatchString(keys) {
		return dial.Party{Kind: dial.PSTN, Number: keys}, nil
	}
	party, err := dial.ParseParty(dialPlan, dial.Home{}, keys)
	if party.Digits != "" {
		party.Address = 0 // it was the gateway's
	}
	address, isAddress := plainAddress(keys)
	isAddress = isAddress && (kind == "" || kind == dial.Individual || kind == dial.Group)
	switch {
	case err == nil && agrees(party, kind) && (party.Address != 0 || !isAddress || isTabled(party, kind)):
		return party, nil
	case isAddress && kind == dial.Group:
		return dial.Party{Kind: dial.Group, Number: keys, Address: address, Group: true}, nil
	case isAddress:
		return dial.Party{Kind: dial.Individual, Number: keys, Address: address}, nil
	case kind == dial.PSTN && anyTelephone.MatchString(keys), kind == "" && chineseTelephone.MatchString(keys):
		return dial.Party{Kind: dial.PSTN, Number: keys}, nil
	case err == nil:
		return dial.Party{}, fault.New(ErrContact, "%s is not a number of the kind given; correct one of them, or leave the kind out", keys)
	}
	return dial.Party{}, err
}

// agrees takes "individual" and "group" loosely, as a radio's own phone book does.
func agrees(party dial.Party, kind dial.Kind) bool {
	switch kind {
	case dial.Individual:
		return !party.Group && party.Digits == ""
	case dial.Group:
		return party.Group
	}
	return kind == "" || kind == party.Kind
}

// isTabled is true of a CPSX dispatcher or line, unless a kind says that its digits are an address.
func isTabled(party dial.Party, kind dial.Kind) bool {
	return kind == "" && party.Digits == "" && !party.Group
}

func plainAddress(keys string) (numbering.Address, bool) {
	value, err := strconv.ParseUint(keys, 10, 24)
	return numbering.Address(value), err == nil && keys[0] != '0'
}

func bareNumber(number string) string {
	keys := strings.Map(func(r rune) rune {
		if r == '(' || r == ')' || unicode.In(r, unicode.White_Space, unicode.Dash, unicode.Cf) {
			return -1
		}
		return r
	}, width.Fold.String(number))
	keys = homeCountry.ReplaceAllString(keys, "$1")
	if abroad, ok := strings.CutPrefix(keys, "+"); ok && len(abroad) > 8 {
		return "00" + abroad
	}
	return strings.TrimPrefix(keys, "+")
}

// Keys returns what a radio dials to reach the contact. A plain address takes its engineering form,
// and a telephone number its route.
func (c Contact) Keys() string {
	party, err := dial.ParseParty(dialPlan, dial.Home{}, c.Number)
	switch {
	case c.Kind == CardOnly:
		return ""
	case c.Kind == dial.PSTN && fixedTelephone.MatchString(c.Number):
		return publicRoute + c.Number
	case err == nil && party.Kind == c.Kind && (c.Address == 0 || party.Address == c.Address):
		return c.Number
	case c.Kind == dial.PSTN:
		return publicRoute + c.Number
	}
	return dial.Engineering(c.Address, c.Group)
}

// fold removes case, width, outer spaces and what is invisible.
func fold(text string) string { return strings.ToLower(oneLine(width.Fold.String(text))) }
