package contacts

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/dial"
)

// statedKinds are those that digits can leave open. The first leaves it to the number.
var statedKinds = []dial.Kind{"", dial.Individual, dial.Group, dial.PSTN, dial.PABX}

// form is the fields of a contact. It tells how the number is read as it is typed.
type form struct {
	name, number, card, note *kit.Entry
	kind, role               *widget.Select
	reading, meaning         *kit.Line
}

func newForm(c book.Contact) *form {
	f := &form{
		name: kit.NewEntry(c.Name, words.T("As it should show on every screen")), number: kit.NewEntry(c.Number, "32820201"),
		card:    kit.NewEntry(c.CardText(), words.T("Optional: messages go there when the radio fails")),
		note:    kit.NewEntry(c.Note, words.T("Unit, post or anything else")),
		kind:    &widget.Select{Options: namesOf(statedKinds, kindName), Selected: kindName("")},
		role:    &widget.Select{Options: namesOf(roles, roleName), Selected: roleName(c.Role)},
		reading: kit.NewLine("", look.Colours.Muted), meaning: kit.NewLine("", look.Colours.Muted),
	}
	if c.Kind == book.CardOnly {
		f.number.Text = ""
	}
	// A kind is stated only where it is needed, so that it does not stand in the way of a new number.
	if plain, _ := book.Resolve(c.Number, ""); (plain.Kind != c.Kind || plain.Address != c.Address) && slices.Contains(statedKinds, c.Kind) {
		f.kind.Selected = kindName(c.Kind)
	}
	changed := func(string) { f.explain() }
	f.number.OnChanged, f.kind.OnChanged, f.role.OnChanged = changed, changed, changed
	f.explain()
	return f
}

func (f *form) explain() {
	c := f.contact()
	party, err := book.Resolve(c.Number, c.Kind)
	switch {
	case strings.TrimSpace(c.Number) == "":
		f.reading.Set(words.Unknown, look.Colours.Muted)
	case err != nil:
		f.reading.Set("! "+kit.Sentence(words.Error(err)), look.Colours.Warning)
	default:
		f.reading.Set(words.Join(party.Number, describeParty(party.Kind, party.Address)), look.Colours.Good)
	}
	if kit.EnableIf(party.Kind == dial.Group, f.role); party.Kind == dial.Group {
		f.meaning.SetText(roleMeaning(c.Role))
	} else {
		f.meaning.SetText(words.T("Only a talkgroup has a role."))
	}
}

func (f *form) contact() book.Contact {
	return book.Contact{Name: f.name.Text, Number: f.number.Text, Kind: statedKinds[f.kind.SelectedIndex()], Role: roles[f.role.SelectedIndex()], Note: f.note.Text}
}

func (f *form) items() []*widget.FormItem {
	return []*widget.FormItem{
		{Text: words.T("Name"), Widget: f.name}, {Text: words.T("Number"), Widget: f.number}, {Text: words.T("Kind"), Widget: f.kind},
		{Text: words.T("Read as"), Widget: kit.Padded(6, 6, f.reading)},
		{Text: words.T("Group role"), Widget: kit.Tight(f.role, kit.Padded(3, 6, f.meaning))},
		{Text: words.T("BeiDou card"), Widget: f.card}, {Text: words.T("Note"), Widget: f.note},
	}
}

func (s *Screen) askNew() { s.askContact(book.Contact{}) }

// askContact edits a contact, or adds one that has no ID.
func (s *Screen) askContact(old book.Contact) {
	f, title := newForm(old), words.T("Edit the contact")
	if old.ID == 0 {
		title = words.T("Add a contact")
	}
	explanation := words.T("Give a whole ePDT number, a telephone number or a plain DMR address. For a DMR talkgroup, choose the kind too.") + " " +
		words.T("Someone who has only a BeiDou card needs no number.")
	kit.Ask(s.desk.Window, title, explanation, words.T("Save"), f.items(), func() error {
		c := f.contact()
		card, err := book.ParseCard(f.card.Text)
		if c.ID, c.Card = old.ID, card; err == nil {
			_, err = s.desk.Book.Check(c)
		}
		if err == nil {
			s.save(c)
		}
		return err
	})
}

func (s *Screen) save(c book.Contact) {
	d := s.desk
	d.Go(func() func() {
		stored, err := d.Book.Save(c)
		return func() {
			if d.Fail(words.T("The contact cannot be saved"), err); err == nil {
				s.reveal(stored)
			} else {
				s.search()
			}
		}
	})
}

func (s *Screen) askDelete(c book.Contact) {
	d, explanation := s.desk, words.F("%s (%s) leaves the contacts. Its calls and messages stay in the log.", c.Name, c.Number)
	kit.Ask(d.Window, words.T("Delete the contact"), explanation, words.T("Delete"), nil, func() error {
		// The database may give its ID to the next new contact.
		s.selected = 0
		d.Go(func() func() {
			err := d.Book.Delete(c.ID)
			return func() { d.Fail(words.T("The contact cannot be deleted"), err) }
		})
		return nil
	})
}
