package history

import (
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

const dateAndTime = "2006-01-02 15:04:05"

func newTable() *kit.Table[entry] {
	type column = kit.Column[entry]
	muted := func(entry) color.Color { return look.Colours.Muted }
	table := kit.NewTable(func(e entry) int64 { return e.row.ID },
		column{Title: words.T("Time"), Width: 138, Colour: muted, Text: func(e entry) string { return e.row.At.Local().Format(dateAndTime) }},
		column{Width: 40, Colour: func(entry) color.Color { return look.Colours.Simulated }, Text: func(e entry) string {
			if e.row.Simulated {
				return words.T("SIM")
			}
			return ""
		}},
		column{Title: "MHz", Width: 76, Colour: muted, Text: func(e entry) string { return kit.Megahertz(e.record.Freq) }},
		column{Title: words.T("Slot"), Width: 32, Colour: muted, Text: func(e entry) string { return e.record.SlotName() }},
		column{Title: words.T("Kind"), Width: 152, Text: func(e entry) string { return kit.Sentence(words.T(e.record.Title())) }},
		column{Title: words.T("From"), Width: 78, Text: func(e entry) string { return e.record.From() }},
		column{Title: words.T("To"), Width: 78, Text: func(e entry) string { return e.record.To() }},
		column{Title: words.T("Details"), Text: func(e entry) string { return words.Details(e.record) }},
		column{Title: words.T("Heard"), Width: 60, Right: true, Colour: muted, Text: func(e entry) string { return kit.Repeats(e.row.Repeats) }})
	table.Colour = func(e entry) color.Color { return kit.RecordColour(e.record) }
	return table
}

// detail shows all of one entry, with nothing cut.
type detail struct {
	panel fyne.CanvasObject
	title *kit.Line
	text  *widget.Label
	copy  *widget.Button
}

func newDetail() *detail {
	d := &detail{title: kit.Title(""), text: &widget.Label{Wrapping: fyne.TextWrapWord, Selectable: true}}
	d.copy = &widget.Button{Text: words.T("Copy"), Icon: theme.ContentCopyIcon(), Importance: widget.LowImportance, OnTapped: func() {
		fyne.CurrentApp().Clipboard().SetContent(d.text.Text)
	}}
	d.panel = kit.Panel(d.title, container.NewVScroll(d.text), d.copy)
	d.show(nil)
	return d
}

func (d *detail) show(e *entry) {
	if kit.EnableIf(e != nil, d.copy); e == nil {
		d.title.SetText(words.T("Details"))
		d.text.SetText(words.T("Select an event to read all of it."))
		return
	}
	r := e.record
	var lines []string
	add := func(label, value string) {
		if value != "" {
			lines = append(lines, words.F("%s: %s", label, value))
		}
	}
	if r.Simulated {
		lines = append(lines, words.T("SIMULATED: none of this was on the air."))
	}
	lines = append(lines, words.Details(r), "")
	add(words.T("From"), party(r.Src, r.SrcNumber))
	add(words.T("To"), party(r.Dst, r.DstNumber))
	if r.CallKeys != nil {
		add(words.T("Talkers"), strings.Join(r.TalkerNames(), ", "))
	}
	add(words.T("Time"), e.row.At.Local().Format(dateAndTime+".000"))
	if e.row.Repeats > 1 {
		add(words.T("Heard"), words.F("%d times, last at %s", e.row.Repeats, e.row.LastAt.Local().Format(dateAndTime)))
	}
	add(words.T("Frequency"), report.Frequency(r.Freq))
	add(words.T("Source"), words.F("%s at %.2f s", e.row.Source, r.Seconds()))
	add(words.T("Check"), words.T(r.Check))
	add(words.T("Bytes"), r.Hex)
	lines = append(lines, "")
	for _, name := range slices.Sorted(maps.Keys(r.Fields)) {
		add(words.Field(name), words.Value(r.Fields[name]))
	}
	d.title.SetText(kit.Sentence(words.T(r.Title())))
	d.text.SetText(strings.TrimSpace(strings.Join(lines, "\n")))
}

func party(address *uint32, number string) string {
	if address == nil {
		return ""
	} else if number == "" {
		return fmt.Sprint(*address)
	}
	return words.F("%s (address %d)", number, *address)
}
