package radio

import (
	"cmp"
	"image/color"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// parties lists whom to call: the directory, and the recent calls.
type parties struct {
	desk      *desk.Desk
	panel     fyne.CanvasObject
	tabs      *kit.Tabs
	search    *kit.Entry
	directory *kit.Table[desk.Listing]
	recent    *kit.Table[handset.Call]
	keys      []*kit.Key
	hint      *kit.Line

	chosen desk.Listing
	// listed is the directory as it was last searched.
	listed []desk.Listing
}

func newParties(d *desk.Desk, dial func(keys string)) *parties {
	p := &parties{desk: d, search: kit.NewEntry("", words.T("Name or number")), hint: kit.NewLine("", look.Colours.Warning).Sized(12)}
	p.directory, p.recent = p.newDirectory(), p.newRecent()
	p.search.OnChanged = func(string) {
		p.tabs.Show(0)
		p.list()
	}
	p.tabs = kit.NewTabs(p.unchoose)
	p.tabs.Add(words.T("Directory"), p.directory)
	p.tabs.Add(words.T("Recent calls"), p.recent)
	buttons := container.NewGridWithColumns(3)
	add := func(label string, obstacle func() string, act func()) {
		p.keys = append(p.keys, kit.NewKey(label, obstacle, p.hint.SetText, act))
		buttons.Add(p.keys[len(p.keys)-1])
	}
	add(words.T("Call"), p.cannotCall, func() {
		d.Window.Canvas().Unfocus()
		dial(p.chosen.Number)
	})
	add(words.T("Message"), p.nobodyChosen, func() { d.Compose(p.chosen.Number) })
	add(words.T("Take this radio"), p.cannotTake, func() { d.Fail(words.T("The radio cannot be taken"), d.Console.Take(p.chosen.Radio)) })
	p.panel = kit.Panel(p.tabs.Bar, container.NewBorder(nil, kit.Tight(p.hint, buttons, kit.Space(0, 4)), nil, nil, p.tabs.Pages), kit.Wide(150, p.search))
	return p
}

func (p *parties) nobodyChosen() string {
	if p.chosen.Number == "" {
		return words.T("Choose a row first.")
	}
	return ""
}

func (p *parties) cannotCall() string {
	if slices.ContainsFunc(p.desk.Console.Radio.Groups, func(g handset.Group) bool {
		return p.chosen.Group && g.Address == p.chosen.Address && g.Role == book.Background
	}) {
		return words.T("A background group is only heard. It cannot be selected or called.")
	}
	return cmp.Or(p.nobodyChosen(), p.desk.RadioObstacle())
}

func (p *parties) cannotTake() string {
	if p.chosen.Radio == "" {
		return words.T("Choose one of the network's radios in the directory.")
	}
	return ""
}

func (p *parties) unchoose() {
	p.chosen = desk.Listing{}
	p.directory.Unselect()
	p.recent.Unselect()
}

func (p *parties) newDirectory() *kit.Table[desk.Listing] {
	type column = kit.Column[desk.Listing]
	table := kit.NewTable(func(l desk.Listing) int64 { return l.ID },
		column{Title: words.T("Name"), Text: func(l desk.Listing) string { return l.Name }},
		column{Title: words.T("Number"), Width: 190, Colour: kit.Muted[desk.Listing], Text: func(l desk.Listing) string {
			if l.Group {
				return words.Join(l.Number, words.T("Group"))
			}
			return l.Number
		}})
	table.OnSelected = func(l desk.Listing) { p.chosen = l }
	return table
}

func (p *parties) newRecent() *kit.Table[handset.Call] {
	type column = kit.Column[handset.Call]
	table := kit.NewTable(func(c handset.Call) int64 { return c.ID },
		column{Title: words.T("Time"), Width: 62, Colour: kit.Muted[handset.Call], Text: func(c handset.Call) string { return c.At.Format(time.TimeOnly) }},
		column{Title: words.T("Name"), Width: 120, Text: func(c handset.Call) string { return cmp.Or(c.Number, p.desk.Name(c.Peer, c.Group)) }},
		column{Title: words.T("Details"), Text: outcomeOf})
	table.Colour = func(c handset.Call) color.Color {
		if c.Emergency {
			return look.Colours.Bad
		} else if !c.Connected {
			return look.Colours.Warning
		}
		return nil
	}
	table.OnSelected = func(c handset.Call) {
		p.chosen = desk.Listing{Contact: book.Contact{Number: cmp.Or(c.Number, desk.Keys(c.Peer, c.Group)), Address: c.Peer, Group: c.Group}}
	}
	return table
}

func outcomeOf(c handset.Call) (text string) {
	switch {
	case c.Connected:
		text = words.Join(either(c.Outgoing, words.T("Outgoing"), words.T("Incoming")).text, minutes(c.Length))
	case c.Outgoing:
		text = words.Join(words.T("Not connected"), words.T(string(c.Cause)))
	default:
		text = words.T("Missed")
	}
	if c.Emergency {
		return words.Join(words.T("EMERGENCY"), text)
	}
	return text
}

func (p *parties) list() {
	p.listed = p.desk.Directory()
	p.directory.SetRows(slices.DeleteFunc(slices.Clone(p.listed), func(l desk.Listing) bool { return !l.Matches(p.search.Text) }), words.T("Nobody matches."))
	p.unchoose()
}

func (p *parties) update() {
	if now := p.desk.Directory(); !desk.SameDirectory(now, p.listed) {
		p.list()
	}
	p.recent.SetRows(p.desk.Console.Radio.Recent, words.T("This radio's calls appear here."))
	for _, key := range p.keys {
		key.Update()
	}
}
