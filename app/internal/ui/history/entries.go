package history

import (
	"image/color"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

const dateAndTime = "2006-01-02 15:04:05"

func newTable(d *desk.Desk) *kit.Table[entry] {
	type column = kit.Column[entry]
	muted := func(entry) color.Color { return look.Colours.Muted }
	mark := func(word string, width float32, colour color.Color, has func(entry) bool) column {
		return column{Width: width, Colour: func(entry) color.Color { return colour }, Text: func(e entry) string {
			if has(e) {
				return word
			}
			return ""
		}}
	}
	table := kit.NewTable(func(e entry) int64 { return e.row.ID },
		column{Title: words.T("Time"), Width: 138, Colour: muted, Text: func(e entry) string { return e.row.At.Local().Format(dateAndTime) }},
		mark(words.T("SIM"), 36, look.Colours.Simulated, func(e entry) bool { return e.row.Simulated }),
		column{Title: "MHz", Width: 72, Colour: muted, Text: func(e entry) string { return kit.Megahertz(e.record.Freq) }},
		column{Title: words.T("Slot"), Width: 32, Colour: muted, Text: func(e entry) string { return e.record.SlotName() }},
		column{Title: words.T("Kind"), Width: 152, Text: func(e entry) string { return kit.Sentence(words.T(e.record.Title())) }},
		column{Title: words.T("From"), Width: 92, Text: func(e entry) string { return d.From(e.record) }},
		column{Title: words.T("To"), Width: 92, Text: func(e entry) string { return d.To(e.record) }},
		mark(words.T("Audio"), 44, look.Colours.Accent, func(e entry) bool { return e.row.HasSpeech }),
		column{Title: words.T("Details"), Text: details, Colour: detailsColour},
		column{Title: words.T("Heard"), Width: 52, Right: true, Colour: muted, Text: func(e entry) string { return kit.Repeats(e.row.Repeats) }})
	table.Colour = func(e entry) color.Color { return kit.RecordColour(e.record) }
	return table
}

// details puts a note first, where it is not cut off, unless that could hide the word for an alarm.
func details(e entry) string {
	if e.row.Note == "" {
		return words.Details(e.record)
	}
	note := words.F("%s: %s", words.T("Note"), report.Printable(e.row.Note))
	if kit.RecordColour(e.record) != nil {
		return words.Join(words.Details(e.record), note)
	}
	return words.Join(note, words.Details(e.record))
}

func detailsColour(e entry) color.Color {
	if e.row.Note != "" && kit.RecordColour(e.record) == nil {
		return look.Colours.Accent
	}
	return nil
}
