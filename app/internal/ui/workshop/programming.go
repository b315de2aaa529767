package workshop

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/codeplug"
)

// difference is one row of what a push would change.
type difference struct {
	id int64
	codeplug.Change
}

// programming is the page of that name: the editor, the radios, and the difference between them.
type programming struct {
	desk    *desk.Desk
	content fyne.CanvasObject
	editor  *editor
	fleet   *fleet

	title       *kit.Line
	differences *kit.Table[difference]
	take        fyne.Disableable
	// The differences were worked out from these.
	version, radio int
}

func newProgramming(d *desk.Desk) *programming {
	type column = kit.Column[difference]
	p := &programming{desk: d, editor: newEditor(d), fleet: newFleet(d), title: kit.Title(""), version: -1}
	p.differences = kit.NewTable(func(c difference) int64 { return c.id },
		column{Title: words.T("Change"), Width: 80, Text: func(c difference) string { return verbOf(c.Change) }},
		column{Title: words.T("Section"), Width: 170, Colour: kit.Muted[difference], Text: func(c difference) string { return nameOf(c.Section.Name) }},
		column{Title: words.T("Details"), Text: func(c difference) string { return describeChange(c.Change) }})
	p.differences.Colour = func(c difference) color.Color {
		if c.Added {
			return look.Colours.Good
		} else if c.Removed {
			return look.Colours.Bad
		}
		return nil
	}
	take := kit.Tool(words.T("Edit its settings"), theme.DocumentCreateIcon(), func() { p.editor.askToReplace(p.fleet.chosenRadio().Held) })
	p.take = take
	p.content = kit.Columns([]float32{36, 64}, p.fleet.content,
		container.NewStack(kit.Rows([]float32{64, 36}, p.editor.panel, kit.Panel(p.title, p.differences, take))))
	return p
}

func verbOf(c codeplug.Change) string {
	switch {
	case c.Added:
		return "+ " + words.T("Add")
	case c.Removed:
		return "– " + words.T("Remove")
	default:
		return "• " + words.T("Alter")
	}
}

func describeChange(c codeplug.Change) string {
	if c.Field == nil {
		return words.Join(c.Row[0], append(c.Row[1:len(c.Row):len(c.Row)], "")[0])
	}
	text := words.F("%s: %s becomes %s", nameOf(c.Field.Name), cellText(c.Field, c.From), cellText(c.Field, c.To))
	if c.Section.List {
		return words.Join(c.Row[0], text)
	}
	return text
}

func (p *programming) update() {
	bench := p.desk.Programmer
	p.fleet.update()
	p.editor.update()
	if bench.Version == p.version && p.fleet.chosen == p.radio {
		return
	}
	p.version, p.radio = bench.Version, p.fleet.chosen
	held, empty := p.fleet.chosenRadio().Held, words.T("The radio holds these settings already.")
	var rows []difference
	for i, c := range bench.Sheet.Changes(held) {
		rows = append(rows, difference{int64(i), c})
	}
	title := words.T("Difference")
	if name := p.fleet.chosenName(); name != "" {
		title = words.F("What would change on %s", name)
	}
	for _, section := range codeplug.Sections {
		if held != nil && bench.Sheet.Has(section) && !held.Has(section) {
			empty = words.T("No difference in the sections that have been read.")
		}
	}
	if held == nil {
		empty = words.T("Read a radio to see how it differs from these settings.")
	}
	p.title.SetText(title)
	p.differences.SetRows(rows, empty)
	kit.EnableIf(held != nil, p.take)
}
