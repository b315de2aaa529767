package atlas

import (
	"image/color"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// list is the marks as rows.
type list struct {
	*model
	panel fyne.CanvasObject
	table *kit.Table[*mark]
	note  *kit.Line
}

func newList(m *model, reveal func(*mark)) *list {
	type column = kit.Column[*mark]
	l := &list{model: m, note: kit.NewLine("", look.Colours.Muted).Sized(look.SmallSize).Aligned(fyne.TextAlignTrailing)}
	l.table = kit.NewTable(func(row *mark) int64 { return row.key },
		column{Title: words.T("Name"), Colour: func(row *mark) color.Color { return row.colour() }, Text: func(row *mark) string {
			if row.waiting {
				return "! " + row.name
			}
			return row.name
		}},
		column{Width: 38, Colour: func(*mark) color.Color { return look.Colours.Simulated }, Text: func(row *mark) string {
			if row.simulated {
				return words.T("SIM")
			}
			return ""
		}},
		column{Title: words.T("Range and bearing"), Width: 114, Right: true, Text: func(row *mark) string {
			if from := m.rangedFrom(row); from != nil {
				return courseText(from, row)
			}
			return words.Unknown
		}},
		column{Title: words.T("Age of fix"), Width: 70, Right: true, Colour: func(*mark) color.Color { return look.Colours.Muted }, Text: func(row *mark) string {
			if fix, reported := row.fix(); reported {
				return ageText(fix.At)
			}
			return words.Unknown
		}})
	l.table.OnSelected = reveal
	l.note.Width = 220
	l.panel = kit.Panel(kit.Title(words.T("Positions")), l.table, l.note)
	return l
}

func (l *list) update() {
	if l.table.SetRows(l.marks, words.T("Nobody has reported a position")); l.selected != nil && l.selected.key != groundKey {
		l.table.Keep(l.selected.key)
	} else {
		l.table.Unselect()
	}
	switch {
	case l.fault != nil:
		l.note.Set("! "+words.T("The log cannot be read."), look.Colours.Bad)
	case l.hidden > 0:
		l.note.Set(words.F("Hidden by the filters: %d", l.hidden), look.Colours.Muted)
	default:
		l.note.SetText("")
	}
}
