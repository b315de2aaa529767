package radio

import (
	"image/color"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// talkgroups is the radio's channel knob (7.2.2).
type talkgroups struct {
	desk  *desk.Desk
	panel fyne.CanvasObject
	table *kit.Table[handset.Group]
}

func newTalkgroups(d *desk.Desk, tell func(string)) *talkgroups {
	type column = kit.Column[handset.Group]
	t := &talkgroups{desk: d}
	t.table = kit.NewTable(func(g handset.Group) int64 { return int64(g.Address) },
		column{Title: words.T("Name"), Text: func(g handset.Group) string { return d.Name(g.Address, true) }},
		column{Title: words.T("Number"), Width: 76, Colour: kit.Muted[handset.Group], Text: func(g handset.Group) string { return desk.Number(g.Address, true) }},
		column{Title: words.T("Role"), Width: 86, Colour: kit.Muted[handset.Group], Text: roleOf},
		kit.PaintedColumn(words.T("Listening"), 104, t.hearing))
	t.table.OnSelected = func(g handset.Group) {
		why := d.RadioObstacle()
		if why == "" && g.Role == book.Background {
			why = words.T("A background group is only heard. It cannot be selected or called.")
		}
		if tell(why); why == "" {
			d.Console.Handset.Select(g.Address)
		}
	}
	t.panel = kit.Panel(kit.Title(words.T("Talkgroups")), t.table, kit.NewCaption(words.T("Click one to select it")))
	return t
}

func roleOf(g handset.Group) string {
	return map[book.Role]string{book.Participant: words.T("Participant"), book.Response: words.T("Response"), book.Background: words.T("Background")}[g.Role]
}

func (t *talkgroups) hearing(g handset.Group) (string, color.Color) {
	switch r, c := t.desk.Console.Radio, &look.Colours; {
	case r.Call.Group && r.Call.Dst == g.Address:
		return "• " + words.T("On air"), c.Good
	case r.Selected == g.Address:
		return "• " + words.T("Selected"), c.Accent
	case g.Refused != "":
		return "! " + kit.Sentence(words.T(string(g.Refused))), c.Warning
	case g.Role != book.Participant:
		return words.T("Always"), c.Text
	default:
		return words.T("When selected"), c.Muted
	}
}

func (t *talkgroups) update() {
	t.table.SetRows(t.desk.Console.Radio.Groups, words.T("Add talkgroups in Contacts."))
}
