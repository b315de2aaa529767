package book

import (
	"cmp"
	"io"
	"slices"

	"pdtdesk/internal/delimited"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/textfile"
)

// Outcome is what importing a row does.
type Outcome string

// The outcomes.
const (
	New       Outcome = "new"
	Changed   Outcome = "changed"
	Unchanged Outcome = "unchanged"
	Bad       Outcome = "bad"
)

// Entry is a row of a file.
type Entry struct {
	// Sheet is empty unless the file has several.
	Sheet   string
	Line    int
	Outcome Outcome
	// Contact holds only the name and the number, as they were written, where the row is bad.
	Contact Contact
	// Was is the stored contact that the row changes.
	Was     Contact
	Problem error
}

// Preview is what importing a file would do.
type Preview []Entry

// Count returns how many rows have an outcome.
func (p Preview) Count(outcome Outcome) (count int) {
	for _, e := range p {
		if e.Outcome == outcome {
			count++
		}
	}
	return count
}

// PreviewFile reads a CSV or xlsx file, and stores nothing.
func (b *Book) PreviewFile(path string) (Preview, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return b.Preview(path, file)
}

// Preview is PreviewFile for a file that is already open.
func (b *Book) Preview(name string, file io.Reader) (Preview, error) {
	tables, err := readTables(name, file)
	if err != nil {
		return nil, err
	}
	if err := b.Reload(); err != nil {
		return nil, err
	}
	c := comparison{stored: b.edition.Load(), kinds: map[string]dial.Kind{}, listed: map[string]Entry{}}
	for _, contact := range c.stored.all {
		if contact.Kind == CardOnly {
			continue
		}
		// A number that a radio and a talkgroup share tells no kind.
		if _, shared := c.kinds[contact.Number]; shared {
			contact.Kind = ""
		}
		c.kinds[contact.Number] = contact.Kind
	}
	var preview Preview
	for _, t := range tables {
		for _, row := range t.rows {
			if e := c.entry(t, row); e.Outcome != Bad || !delimited.IsComment(row.Cells[0]) || len(row.Cells) > 1 {
				preview = append(preview, e)
			}
		}
	}
	return preview, nil
}

// Import stores the new and changed rows of a preview, all or none.
func (b *Book) Import(p Preview) error {
	return b.edit(func(now *edition) error {
		var contacts []Contact
		for _, e := range p {
			if e.Outcome == New || e.Outcome == Changed {
				e.Contact.ID = now.byIdentity[e.Contact.identity()].ID
				contacts = append(contacts, e.Contact)
			}
		}
		return b.store(now, contacts)
	})
}

// comparison sets the rows of a file against the book, and against each other.
type comparison struct {
	stored *edition
	// kinds are the stored ones by number, for rows that state none.
	kinds  map[string]dial.Kind
	listed map[string]Entry
}

func (c *comparison) entry(t table, row delimited.Row) Entry {
	e := Entry{Sheet: t.sheet, Line: row.Line, Outcome: Bad}
	e.Contact = Contact{Name: oneLine(row.Cell(t.columns.name)), Number: oneLine(row.Cell(t.columns.number))}
	contact, err := c.contact(t, row)
	if err != nil {
		e.Problem = err
		return e
	}
	was, stored := c.stored.byIdentity[contact.identity()]
	earlier, repeated := c.listed[contact.identity()]
	switch {
	case repeated && earlier.Contact != contact:
		e.Problem = fault.New(ErrContact, "line %d already gives %s to %s", earlier.Line, contact.Number, earlier.Contact.Name)
		return e
	case repeated, was == contact:
		e.Outcome = Unchanged
	case stored:
		e.Outcome, e.Was = Changed, was
	default:
		e.Outcome = New
	}
	if e.Contact = contact; !repeated {
		c.listed[contact.identity()] = e
	}
	return e
}

// contact reads a row. What the file has no column for stays as it is stored.
func (c *comparison) contact(t table, row delimited.Row) (Contact, error) {
	text := func(column int) string {
		if t.text {
			return unguarded(row.Cell(column))
		}
		return row.Cell(column)
	}
	// 32,820,201 without quotation marks would otherwise leave the address 32.
	if t.text && len(row.Cells) > cmp.Or(t.columns.width, 2) {
		return Contact{}, fault.New(ErrContact, "the row has more cells than the header; put quotation marks round a cell that holds the separator")
	}
	number, err := restoreNumber(row.Cell(t.columns.number))
	if err != nil {
		return Contact{}, err
	}
	cardText, err := restoreNumber(row.Cell(t.columns.card))
	card, cardErr := ParseCard(cardText)
	if err = cmp.Or(err, cardErr); err != nil {
		return Contact{}, err
	}
	// A word that is not known, such as a job under "role", belongs to some other scheme.
	kind := meaning(kindWords, text(t.columns.kind))
	role := cmp.Or(meaning(roleWords, text(t.columns.role)), meaning(roleWords, text(t.columns.kind)))
	if kind == "" && role != "" {
		kind = dial.Group
	}
	if kind == "" && slices.Contains([]string{"total", "sum", "合计", "总计", "小计"}, letters(text(t.columns.name))) {
		return Contact{}, fault.New(ErrContact, "this looks like a spreadsheet's total; if it is a contact, give its kind")
	}
	contact, err := Contact{Name: text(t.columns.name), Number: number, Kind: cmp.Or(kind, c.kinds[bareNumber(number)]), Role: role, Note: text(t.columns.note), Card: card}.completed()
	if err != nil {
		return contact, err
	}
	if contact.Kind == dial.Group && role == "" && text(t.columns.role) != "" {
		return contact, fault.New(ErrContact, "%.40q is not a talkgroup's role; write participant, response or background", text(t.columns.role))
	}
	if was, stored := c.stored.byIdentity[contact.identity()]; stored {
		if contact.ID = was.ID; role == "" {
			contact.Role = was.Role
		}
		if t.columns.note < 0 {
			contact.Note = was.Note
		}
		if t.columns.card < 0 {
			contact.Card = was.Card
		}
	}
	return contact, nil
}
