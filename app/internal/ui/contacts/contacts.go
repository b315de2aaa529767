// Package contacts is the Contacts screen: the people, talkgroups and telephones whose names stand for
// their numbers everywhere.
package contacts

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// The choices of the list beside the search, after the first, which takes everyone.
const (
	peopleOnly = iota + 1
	groupsOnly
)

// Screen is the Contacts screen.
type Screen struct {
	desk             *desk.Desk
	content, welcome fyne.CanvasObject
	text             *kit.Entry
	sort             *widget.Select
	status           *kit.Line
	export           *widget.Button
	table            *kit.Table[book.Contact]
	card             *card

	listed []book.Contact
	// imported is the latest file, offered again for when its bad rows have been corrected.
	imported string
	// selected is a contact's ID, or 0.
	selected int64
	// version is the book's at the latest search, and searches counts them so that a late result is dropped.
	version, searches int
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, table: newTable(), status: kit.NewLine("", look.Colours.Muted), version: -1}
	s.card, s.welcome = newCard(s), s.newWelcome()
	s.welcome.Hide()
	s.table.OnSelected = func(c book.Contact) {
		s.selected = c.ID
		s.card.show(&c)
	}
	s.text = kit.NewEntry("", words.T("Search by name, number or note"))
	s.text.OnChanged = func(string) { s.search() }
	s.text.SubmitWith(s.selectFirst)
	s.sort = &widget.Select{Options: []string{words.T("All contacts"), words.T("People only"), words.T("Talkgroups only")}, OnChanged: s.text.OnChanged}
	s.sort.Selected = s.sort.Options[0]
	add := &widget.Button{Text: words.T("Add…"), Icon: theme.ContentAddIcon(), OnTapped: s.askNew}
	take := &widget.Button{Text: words.T("Import…"), Icon: theme.FolderOpenIcon(), OnTapped: s.askImport}
	s.export = &widget.Button{Text: words.T("Export…"), Icon: theme.DocumentSaveIcon(), OnTapped: s.askExport}
	kit.EnableIf(d.Log != nil, add, take)

	tools := container.NewBorder(nil, nil, widget.NewIcon(theme.SearchIcon()), container.NewHBox(kit.Wide(160, s.sort), add, take, s.export), s.text)
	list := container.NewBorder(kit.Padded(2, 0, tools), s.status, nil, nil, container.NewStack(s.table, s.welcome))
	s.content = kit.Columns([]float32{73, 27}, kit.On(look.Colours.Panel, kit.Padded(6, 8, list)), s.card.panel)
	return s
}

func newTable() *kit.Table[book.Contact] {
	type column = kit.Column[book.Contact]
	muted := func(book.Contact) color.Color { return look.Colours.Muted }
	return kit.NewTable(func(c book.Contact) int64 { return c.ID },
		column{Title: words.T("Name"), Text: func(c book.Contact) string { return c.Name }},
		column{Title: words.T("Number"), Width: 150, Text: func(c book.Contact) string { return c.Number }},
		column{Title: words.T("BeiDou card"), Width: 120, Text: book.Contact.CardText},
		column{Title: words.T("Kind"), Width: 160, Text: describe, Colour: func(c book.Contact) color.Color {
			if c.Group {
				return look.Colours.Accent
			}
			return look.Colours.Muted
		}},
		column{Title: words.T("Note"), Colour: muted, Text: func(c book.Contact) string { return c.Note }})
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return s.content }

// Enter gives the search the keyboard, and takes in what pdtctl has stored meanwhile.
func (s *Screen) Enter() {
	d := s.desk
	d.Window.Canvas().Focus(s.text)
	d.Go(func() func() {
		err := d.Book.Reload()
		return func() { d.Fail(words.T("The contacts cannot be read"), err) }
	})
}

// Address selects the contact that some keys dial, or offers to add one.
func (s *Screen) Address(keys string) {
	party, err := book.Resolve(keys, "")
	if known, ok := s.desk.Book.Find(party.Address, party.Group); err == nil && ok {
		s.reveal(known)
	} else {
		s.askContact(book.Contact{Number: keys})
	}
}

// Update lists the contacts again where they have changed.
func (s *Screen) Update() {
	if s.version != s.desk.Book.Version() {
		s.search()
	}
}

func (s *Screen) wanted() func(book.Contact) bool {
	text, sort := s.text.Text, s.sort.SelectedIndex()
	return func(c book.Contact) bool {
		return (sort != peopleOnly || !c.Group) && (sort != groupsOnly || c.Group) && (text == "" || c.Matches(text))
	}
}

// search works away from the screens, since a full book takes longer than a keystroke.
func (s *Screen) search() {
	s.searches++
	search, wanted, contacts := s.searches, s.wanted(), s.desk.Book
	s.version = contacts.Version()
	s.desk.Go(func() func() {
		all := contacts.All()
		total := len(all)
		found := slices.DeleteFunc(all, func(c book.Contact) bool { return !wanted(c) })
		return func() {
			if search == s.searches {
				s.show(found, total)
			}
		}
	})
}

func (s *Screen) show(found []book.Contact, total int) {
	s.listed = found
	s.table.SetRows(found, words.T("No contact matches."))
	if i := slices.IndexFunc(found, func(c book.Contact) bool { return c.ID == s.selected }); i >= 0 {
		s.table.Select(s.selected)
		s.table.Reveal()
		s.card.show(&found[i])
	} else {
		s.table.Unselect()
		s.card.show(nil)
	}
	switch {
	case s.desk.Log == nil:
		s.status.Set("! "+kit.Sentence(words.Error(s.desk.LogFault)), look.Colours.Bad)
	case total == 0:
		s.status.SetText("")
	default:
		s.status.SetText(words.F("Showing %d of %d", len(found), total))
	}
	kit.EnableIf(len(found) > 0, s.export)
	if kit.ShowIf(total > 0, s.table); kit.ShowIf(total == 0, s.welcome) {
		s.content.Refresh()
	}
}

// selectFirst hands the keyboard from the search to the list.
func (s *Screen) selectFirst() {
	if len(s.listed) > 0 {
		kit.Focus(s.table)
		s.table.TypedKey(&fyne.KeyEvent{Name: fyne.KeyHome})
	}
}

// reveal selects a contact, and drops a search that would hide it.
func (s *Screen) reveal(c book.Contact) {
	if s.selected = c.ID; !s.wanted()(c) {
		s.clearSearch()
	}
	s.search()
}

func (s *Screen) clearSearch() {
	s.text.SetText("")
	s.sort.SetSelectedIndex(0)
}
