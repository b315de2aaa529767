package band

import (
	"fmt"
	"image/color"
	"strconv"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

type (
	carrier = *workstation.Carrier
	column  = kit.Column[carrier]
)

func newCarriers(d *desk.Desk) *kit.Table[carrier] {
	columns := []column{
		{Title: "MHz", Width: 84, Text: func(c carrier) string { return kit.Megahertz(c.Freq) }},
		{Title: words.T("Channel"), Width: 84, Text: func(c carrier) string { return words.Channel(c.Channel) }},
		{Title: words.T("Role"), Width: 68, Text: func(c carrier) string { return words.Role(&c.Status) }},
		{Title: words.T("Site"), Width: 142, Text: func(c carrier) string { return words.Site(&c.Status) }},
		{Title: words.T("Colour"), Width: 44, Right: true, Text: func(c carrier) string { return strconv.Itoa(int(c.Colour)) }},
	}
	for _, reading := range words.Readings() {
		columns = append(columns, readingColumn(d, reading))
	}
	table := kit.NewTable(func(c carrier) int64 { return c.Freq }, append(columns,
		column{Width: 22, Text: func(carrier) string { return "" }},
		slotColumn(d, words.T("Slot 1, and its use"), 0), slotColumn(d, words.T("Slot 2, and its use"), 1),
		column{Colour: func(carrier) color.Color { return look.Colours.Muted }, Text: d.Silence})...)
	table.Colour = func(c carrier) color.Color {
		if d.Silence(c) != "" {
			return look.Colours.Muted
		}
		return nil
	}
	return table
}

func readingColumn(d *desk.Desk, reading words.Reading) column {
	return column{
		Title: reading.Title, Width: 78, Right: true,
		Text: func(c carrier) string {
			if reading.Faulty(c) {
				return "! " + reading.Of(&d.State.Survey, c)
			}
			return reading.Of(&d.State.Survey, c)
		},
		Colour: func(c carrier) color.Color {
			if reading.Faulty(c) {
				return look.Colours.Warning
			}
			return nil
		},
	}
}

func slotColumn(d *desk.Desk, title string, slot int) column {
	return column{
		Title: title, Width: 118,
		Text: func(c carrier) string {
			return fmt.Sprintf("%s%s%.0f%%", words.SlotUse(c.Slots[slot], d.State.Time), report.Separator, 100*c.SlotUse(slot, d.State.Elapsed))
		},
		Colour: func(c carrier) color.Color { return kit.UseColour(c.Slots[slot], d.State.Time) },
	}
}
