package contacts

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/dial"
)

// card shows all of the selected contact, and what can be done with it.
type card struct {
	panel, body, hint, roleBox                     fyne.CanvasObject
	name, number, kind, note                       *widget.Label
	why, meaning                                   *widget.Label
	call, message, satellite, locate, edit, remove *widget.Button
	role                                           *widget.RadioGroup
	shown                                          book.Contact
}

func newCard(s *Screen) *card {
	d := s.desk
	label := func(importance widget.Importance) *widget.Label {
		return &widget.Label{Wrapping: fyne.TextWrapWord, Importance: importance}
	}
	c := &card{
		name: label(widget.MediumImportance), number: label(widget.HighImportance), kind: label(widget.MediumImportance),
		note: label(widget.MediumImportance), why: label(widget.WarningImportance), meaning: label(widget.MediumImportance),
		hint: kit.Paragraph(words.T("Select a contact to call it, send it a message or change it.")),
	}
	c.name.SizeName, c.name.TextStyle.Bold, c.number.SizeName = theme.SizeNameSubHeadingText, true, theme.SizeNameSubHeadingText
	c.call = &widget.Button{Text: words.T("Call"), Icon: look.RadioIcon, Importance: widget.HighImportance, OnTapped: func() { d.Dial(c.shown.Keys()) }}
	c.message = widget.NewButtonWithIcon(words.T("Message"), look.MessagesIcon, func() { d.Compose(c.shown.Keys()) })
	cardKeys := func() string { return desk.CardKeys(d.CardPeer(c.shown.BeiDou())) }
	c.satellite = widget.NewButtonWithIcon(words.T("Message by BeiDou"), look.BeiDouIcon, func() { d.Compose(cardKeys()) })
	c.locate = widget.NewButtonWithIcon(words.T("Show on map"), look.MapIcon, func() { d.Visit("map", cmp.Or(c.shown.Keys(), cardKeys())) })
	c.edit = &widget.Button{Text: words.T("Edit…"), Icon: theme.DocumentCreateIcon(), Importance: widget.LowImportance, OnTapped: func() { s.askContact(c.shown) }}
	c.remove = &widget.Button{Text: words.T("Delete…"), Icon: theme.DeleteIcon(), Importance: widget.LowImportance, OnTapped: func() { s.askDelete(c.shown) }}
	c.role = &widget.RadioGroup{Options: namesOf(roles, roleName), Required: true, OnChanged: func(name string) {
		changed := c.shown
		for _, role := range roles {
			if roleName(role) == name {
				changed.Role = role
			}
		}
		s.save(changed)
	}}
	c.roleBox = kit.Tight(kit.Space(0, 10), kit.Padded(0, 6, kit.NewCaption(words.T("Group role"))), c.role, c.meaning)
	actions := kit.Padded(6, 6, container.NewVBox(container.NewGridWithColumns(2, c.call, c.message), c.satellite, c.locate))
	c.body = container.NewVScroll(kit.Tight(c.name, c.number, c.kind, c.note, actions, c.why, c.roleBox))
	c.panel = kit.Panel(kit.Title(words.T("Contact")), container.NewStack(c.hint, c.body), c.edit, c.remove)
	c.show(nil)
	return c
}

// show takes nil for no contact.
func (c *card) show(contact *book.Contact) {
	defer c.panel.Refresh()
	kit.ShowIf(contact == nil, c.hint)
	kit.ShowIf(contact != nil, c.body)
	if kit.EnableIf(contact != nil, c.edit, c.remove); contact == nil {
		return
	}
	c.shown = *contact
	mayCall, mayWrite, why := reach(*contact)
	// Setting the fields tells nobody, where SetSelected would save the contact.
	c.role.Selected, c.meaning.Text = roleName(contact.Role), roleMeaning(contact.Role)
	c.name.Text, c.number.Text, c.kind.Text = contact.Name, contact.Number, describeParty(contact.Kind, contact.Address)
	if contact.Card != 0 && contact.Kind != book.CardOnly {
		c.kind.Text += "\n" + words.T("BeiDou card") + " " + contact.CardText()
	}
	kit.ShowIf(contact.BeiDou() != 0, c.satellite)
	c.note.Text, c.why.Text = contact.Note, why
	kit.EnableIf(mayCall, c.call)
	kit.EnableIf(mayWrite, c.message)
	kit.ShowIf(why != "", c.why)
	kit.ShowIf(contact.Note != "", c.note)
	kit.ShowIf(contact.Role != "", c.roleBox)
	kit.ShowIf(contact.Kind == dial.Individual && mayWrite || contact.Kind == book.CardOnly, c.locate)
}

// reach says whether a contact can be called and sent a message, and why not.
func reach(c book.Contact) (mayCall, mayWrite bool, why string) {
	switch {
	case c.Kind == book.CardOnly:
		return false, false, ""
	case c.Keys() == "":
		return false, false, words.T("No keys dial this address.")
	case c.Role == book.Background:
		return false, false, words.T("A background group cannot be called from the contacts.")
	case c.Address == 0 && c.BeiDou() != 0:
		return true, false, ""
	case c.Kind == dial.PSTN, c.Kind == dial.PABX:
		return true, false, words.T("A telephone takes calls, but no messages.")
	case c.Address == 0:
		return true, false, words.T("A message needs an air address, and this number has none.")
	}
	return true, true, ""
}
