package network

import (
	"fmt"
	"image/color"
	"strconv"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// newAlarms lists the faults that the exchange has found, and that have not cleared.
func newAlarms(m *model) part {
	table := kit.NewTable(indexKey,
		kit.Column[int]{Colour: func(int) color.Color { return look.Colours.Bad }, Text: func(i int) string {
			f, channel := m.state.Exchange.Faults[i], ""
			if f.Channel != 0 {
				channel = words.Phrase(fmt.Sprint("channel ", f.Channel))
			}
			return "! " + words.Join(m.names.Site(f.Site), words.T(string(f.Cause)), channel)
		}},
		kit.Column[int]{Width: 96, Right: true, Colour: kit.Muted[int], Text: func(i int) string {
			return words.F("since %s", kit.Clock(m.state.Exchange.Faults[i].Since))
		}})
	title := kit.Title("")
	return part{kit.Panel(title, table), func() {
		count := len(m.state.Exchange.Faults)
		table.SetRows(indexes(count), words.T("The exchange reports no fault."))
		title.SetText(words.F("Standing faults: %d", count))
	}}
}

// newCounters returns a strip with the exchange's figures.
func newCounters(m *model) part {
	strip := container.NewHBox()
	var values []*kit.Line
	for i, title := range []string{
		words.T("Registrations"), words.T("Calls"), words.T("Calls queued"), words.T("Refusals"), words.T("Pre-emptions"), words.T("Messages"), words.T("Failed authentications"),
	} {
		if i > 0 {
			strip.Add(layout.NewSpacer())
		}
		value := kit.Title("")
		value.Width, values = 40, append(values, value)
		strip.Add(kit.NewLine(title, look.Colours.Muted).Sized(12).Fitted())
		strip.Add(value)
	}
	return part{kit.On(look.Colours.Panel, container.New(fixedHeight(22), kit.Padded(0, 8, strip))), func() {
		c := m.state.Exchange.Counters
		for i, count := range []int{c.Registrations, c.Calls, c.Queued, c.Refused, c.PreEmpted, c.Messages, c.FailedAuthentications} {
			values[i].SetText(strconv.Itoa(count))
		}
	}}
}
