package class

import (
	"cmp"
	"slices"

	"pdtdesk/app/internal/book"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/dial"
)

// leftOut are the contacts that an ordinary contact file has beside its radios.
var leftOut = []dial.Kind{dial.Dispatcher, dial.Service, dial.Line, dial.PSTN, dial.PABX, dial.IP, dial.AllCall, book.CardOnly}

// ReadRoster makes a seat of each radio of a contact file, and a group of each talkgroup.
func ReadRoster(path string) (r scenario.Roster, err error) {
	contacts, _ := book.Open(nil) // one with no database cannot fail
	rows, err := contacts.PreviewFile(path)
	if err != nil {
		return r, err
	}
	seen := map[string]bool{}
	for _, row := range rows {
		c := row.Contact
		prefix, numbered := c.Address.Prefix()
		number, _ := c.Address.Number(c.Group)
		switch listed := (scenario.Listed{Name: c.Name, Number: number, Card: int(c.Card)}); {
		case row.Outcome == book.Bad:
			return r, fault.New(row.Problem, "%s, line %d: %v", path, row.Line, row.Problem)
		case slices.Contains(leftOut, c.Kind) || seen[c.Number]:
		case c.Kind != dial.Individual && c.Kind != dial.Group || !numbered || number != c.Number:
			return r, fault.New(ErrClass, "%s, line %d: %s is not the whole number of a radio or a talkgroup", path, row.Line, c.Number)
		case len([]rune(c.Name)) > MaxName:
			return r, fault.New(ErrClass, "%s, line %d: %v", path, row.Line, badName.err())
		case c.Group:
			r.Groups = append(r.Groups, listed)
		case prefix != cmp.Or(r.Prefix, prefix):
			return r, fault.New(ErrClass, "%s, line %d: a class has one prefix, but %s does not start with %d", path, row.Line, number, r.Prefix)
		default:
			r.People, r.Prefix = append(r.People, listed), prefix
		}
		seen[c.Number] = true
	}
	if len(r.People) == 0 {
		return r, fault.New(ErrClass, "%s lists nobody with a radio's number, such as 32820301", path)
	}
	return r, nil
}
