package history

import (
	"cmp"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/storage"
)

// offeredContacts is as many as fit in a menu on a small screen.
const offeredContacts = 15

// The first choice of each list narrows nothing.
var (
	kindChoices   = [][]string{nil, {report.Call, report.Message, report.Position}, {report.Call}, {report.Message}, {report.Position}, {report.PDU, report.Site}}
	originChoices = []*bool{nil, new(false), new(true)}
	// periodStarts are as report.ParseRange reads them. The choice after them is the user's own range.
	periodStarts = []string{"", "1h", "00:00", "24h", "7d", "30d"}
)

// filters are the controls that choose events.
type filters struct {
	desk           *desk.Desk
	content        fyne.CanvasObject
	text, party    *kit.Entry
	kinds          *kit.Tabs
	period, origin *widget.Select
	clear          *widget.Button
	changed        func()
	// since and until are text, so that "the last hour" moves with the clock.
	since, until string
	periodName   string
}

func newFilters(d *desk.Desk, changed func()) *filters {
	f := &filters{
		desk: d, changed: changed,
		text:  kit.NewEntry("", words.T("Search by number, words of a message or a note, PDU name or frequency")),
		party: kit.NewEntry("", words.T("Party: name or number")),
		period: newChoice(words.T("Any time"), words.T("Last hour"), words.T("Today"), words.T("Last 24 hours"), words.T("Last 7 days"),
			words.T("Last 30 days"), words.T("Time range…")),
		origin: newChoice(words.T("Real and simulated"), words.T("Real only"), words.T("Simulated only")),
	}
	f.kinds = kit.NewTabs(f.apply)
	for _, kind := range []string{words.T("Everything"), words.T("Calls and messages"), words.T("Calls"), words.T("Messages"), words.T("Positions"), words.T("Signalling")} {
		f.kinds.Add(kind, kit.Space(0, 0)) // They share the table, and have no pages of their own.
	}
	f.party.ActionItem = &widget.Button{Icon: theme.MenuDropDownIcon(), Importance: widget.LowImportance, OnTapped: f.offerContacts}
	f.clear = tool(words.T("Clear"), theme.ContentClearIcon(), f.reset)
	f.clear.Disable()
	f.periodName = f.period.Selected
	apply := func(string) { f.apply() }
	f.text.OnChanged, f.party.OnChanged, f.origin.OnChanged = apply, apply, apply
	f.period.OnChanged = func(string) { f.choosePeriod() }
	f.content = container.NewVBox(
		container.NewBorder(nil, nil, widget.NewIcon(theme.SearchIcon()), container.NewHBox(kit.Wide(210, f.party), kit.Wide(230, f.period)), f.text),
		container.NewBorder(nil, nil, f.kinds.Bar, container.NewHBox(kit.Wide(170, f.origin), f.clear)))
	return f
}

func newChoice(options ...string) *widget.Select {
	choice := widget.NewSelect(options, nil)
	choice.Selected = options[0]
	return choice
}

func (f *filters) apply() {
	kit.EnableIf(f.narrowed(), f.clear)
	f.changed()
}

func (f *filters) narrowed() bool {
	return f.text.Text+f.party.Text+f.since+f.until != "" || f.kinds.Shown > 0 || f.origin.SelectedIndex() > 0
}

func (f *filters) reset() {
	f.text.SetText("")
	f.party.SetText("")
	f.kinds.Show(0)
	f.origin.SetSelectedIndex(0)
	f.setPeriod(f.period.Options[0], "", "")
}

func (f *filters) query() storage.Query {
	q := storage.Query{Text: f.text.Text, Kinds: kindChoices[f.kinds.Shown], Simulated: originChoices[f.origin.SelectedIndex()]}
	q.Since, q.Until, _ = report.ParseRange(f.since, f.until, time.Now()) // They were checked when they were set.
	if f.party.Text != "" {
		q.Parties = report.Parties(f.party.Text, named(f.desk))
	}
	return q
}

func (f *filters) choosePeriod() {
	if chosen := f.period.SelectedIndex(); chosen < len(periodStarts) {
		f.setPeriod(f.period.Selected, periodStarts[chosen], "")
		return
	}
	// Until a range is accepted, the list goes on naming the one in force.
	f.period.Selected = f.periodName
	f.period.Refresh()
	since, until := kit.NewEntry(f.since, words.F("Such as %s", "2026-03-01 08:00")), kit.NewEntry(f.until, words.F("Such as %s", "2026-03-02"))
	explanation := words.T("Write a local date, with or without a time. A date alone takes in the whole day, and an empty field sets no limit.")
	items := []*widget.FormItem{widget.NewFormItem(words.T("Earliest"), since), widget.NewFormItem(words.T("Latest"), until)}
	kit.Ask(f.desk.Window, words.T("Time range"), explanation, words.T("Apply"), items, func() error {
		start, end := strings.TrimSpace(since.Text), strings.TrimSpace(until.Text)
		if _, _, err := report.ParseRange(start, end, time.Now()); err != nil {
			return err
		}
		name := f.period.Options[0]
		if start+end != "" {
			name = cmp.Or(start, "…") + " – " + cmp.Or(end, "…")
		}
		f.setPeriod(name, start, end)
		return nil
	})
}

func (f *filters) setPeriod(name, since, until string) {
	f.period.Selected, f.periodName, f.since, f.until = name, name, since, until
	f.period.Refresh()
	f.apply()
}

// offerContacts lists those that match what has been typed.
func (f *filters) offerContacts() {
	var items []*fyne.MenuItem
	for _, c := range named(f.desk) {
		if !c.Matches(f.party.Text) {
			continue
		} else if len(items) == offeredContacts {
			items = append(items, &fyne.MenuItem{Label: words.T("Type to narrow the list"), Disabled: true})
			break
		}
		items = append(items, fyne.NewMenuItem(words.Join(c.Name, c.Number), func() { f.party.SetText(c.Name) }))
	}
	if items == nil {
		items = append(items, &fyne.MenuItem{Label: words.T("No contact matches"), Disabled: true})
	}
	widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items...), f.desk.Window.Canvas(), fyne.NewPos(0, f.party.Size().Height), f.party)
}
