package atlas

import (
	"cmp"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
)

// detail tells all that is known of the selected mark, and measures to it.
type detail struct {
	*model
	panel                                  fyne.CanvasObject
	title, number, position, sexagesimal   *kit.Line
	reported, alarm, measuredFrom, bearing *kit.Line
	copy, measure, call, message           *widget.Button
}

func newDetail(m *model) *detail {
	d, form := &detail{model: m, title: kit.Title("")}, kit.NewForm()
	row := form.Line
	d.number, d.position, d.sexagesimal = row(words.T("Number")), row(words.T("Position")), row("")
	d.reported, d.alarm = row(words.T("Reported at")), row(words.T("Last alarm"))
	d.measuredFrom, d.bearing = row(words.T("Measured from")), row(words.T("Range and bearing")).Bold()
	d.copy = &widget.Button{Text: words.T("Copy"), Icon: theme.ContentCopyIcon(), Importance: widget.LowImportance, OnTapped: func() {
		text := words.Join(m.selected.title(), positionText(m.selected.position))
		fyne.CurrentApp().Clipboard().SetContent(text)
		m.desk.Notify(words.F("Copied: %s", text))
	}}
	d.measure = widget.NewButton(words.T("Measure from here"), d.toggleMeasuring)
	d.call = widget.NewButtonWithIcon(words.T("Call"), look.RadioIcon, func() { m.desk.Dial(d.keys()) })
	d.message = widget.NewButtonWithIcon(words.T("Message"), look.MessagesIcon, func() { m.desk.Compose(d.keys()) })
	actions := container.NewBorder(nil, nil, nil, container.NewHBox(d.call, d.message), d.measure)
	d.panel = kit.Panel(d.title, container.NewVBox(form.Container, kit.Padded(4, 0, actions)), d.copy)
	d.update()
	return d
}

func (d *detail) toggleMeasuring() {
	if d.start == nil {
		d.start = d.selected
	} else {
		d.start = nil
	}
	d.changed()
}

// keys is empty unless the selection is a card, or a radio on the same network, real or simulated, as the user's.
func (d *detail) keys() string {
	if m := d.selected; m != nil && m.party != nil && m.party.Card != "" {
		return desk.CardKeys(m.party.peer())
	} else if m != nil && m.party != nil && d.desk.Console.Radio.Held() && m.simulated == d.desk.Console.Radio.Simulated {
		return cmp.Or(m.party.Number, dial.Engineering(numbering.Address(m.party.Address), false))
	}
	return ""
}

func (d *detail) update() {
	m := cmp.Or(d.selected, &mark{name: words.T("Select a party or a mark")})
	d.title.SetText(m.title())
	d.showPlace(m)
	d.showCourse()
	label := words.T("Measure from here")
	if d.start != nil {
		label = words.T("Stop measuring")
	}
	kit.EnableIf(m.placed, d.copy)
	kit.EnableIf(m.placed || d.start != nil, d.measure)
	_, isCard := desk.CardAt(d.keys())
	changed := kit.ShowIf(d.keys() != "" && !isCard, d.call)
	if kit.ShowIf(d.keys() != "", d.message) || changed || d.measure.Text != label {
		d.measure.Text = label
		d.panel.Refresh()
	}
}

func (d *detail) showPlace(m *mark) {
	number, position, sexagesimal, reported := words.Unknown, words.Unknown, "", words.Unknown
	if p := m.party; p != nil {
		origin := words.T("Real radio")
		if p.Card != "" {
			origin = words.T("BeiDou card")
		} else if p.Simulated {
			origin = words.T("Simulated radio")
		}
		number, position = words.Join(report.Label(&p.Address, p.Number), origin), words.T("None reported")
	}
	if m.placed {
		position, sexagesimal = positionText(m.position), sexagesimalText(m.position)
	}
	if fix, ok := m.fix(); ok {
		reported = words.Join(timeText(fix.At), words.F("%s ago", ageText(fix.At)))
	}
	d.number.SetText(number)
	d.position.SetText(position)
	d.sexagesimal.SetText(sexagesimal)
	d.reported.SetText(reported)
	switch {
	case m.waiting:
		d.alarm.Set("! "+timeText(m.alarm), look.Colours.Bad)
	case m.alarmed():
		d.alarm.Set(words.Join(timeText(m.alarm), words.T("Acknowledged")), look.Colours.Text)
	default:
		d.alarm.Set(words.Unknown, look.Colours.Text)
	}
}

func (d *detail) showCourse() {
	from, course, colour := words.Unknown, words.Unknown, color.Color(look.Colours.Text)
	switch start := d.rangedFrom(d.selected); {
	case start != nil:
		from, course = start.title(), courseText(start, d.selected)
	case d.start != nil:
		from, course, colour = d.start.title(), words.T("Now select another mark or point"), look.Colours.Accent
	case d.selected != nil && d.selected.placed:
		from = words.T("Press Measure from here")
	}
	d.measuredFrom.SetText(from)
	d.bearing.Set(course, colour)
}
