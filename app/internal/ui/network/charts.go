package network

import (
	"fmt"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/inspector"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// charts is the page that lists calls and registrations, and draws the one that is chosen.
type charts struct {
	*model
	panel     fyne.CanvasObject
	list      *kit.Table[*sim.Chart]
	filter    *kit.Entry
	follow    *widget.Check
	title     *kit.Line
	sequence  *sequence
	inspector *inspector.Inspector
	chosenID  int
}

func newCharts(m *model) *charts {
	type column = kit.Column[*sim.Chart]
	c := &charts{model: m, title: kit.Title(""), inspector: inspector.New(), filter: kit.NewEntry("", words.T("Find a party"))}
	c.follow = &widget.Check{Text: words.T("Follow the newest"), Checked: true, OnChanged: func(bool) { c.update() }}
	c.filter.OnChanged = func(string) { c.update() }
	c.sequence = newSequence(m, c.inspect)
	c.list = kit.NewTable(func(chart *sim.Chart) int64 { return int64(chart.ID) },
		column{Title: words.T("Time"), Width: 54, Colour: kit.Muted[*sim.Chart], Text: func(chart *sim.Chart) string { return kit.Clock(chart.Start.Time) }},
		column{Title: words.T("Kind"), Width: 86, Text: kindOf},
		column{Title: words.T("Parties"), Text: c.partiesOf},
		kit.PaintedColumn(words.T("Result"), 62, resultOf))
	c.list.Colour = func(chart *sim.Chart) color.Color { return eventColour(chart.Start) }
	c.list.OnSelected = func(chart *sim.Chart) { c.show(chart.ID) }
	c.panel = kit.Columns([]float32{39, 61},
		kit.Rows([]float32{38, 62}, kit.Panel(kit.Title(words.T("Calls and registrations")), c.list, kit.Wide(130, c.filter)), c.inspector.Panel),
		kit.Panel(c.title, c.sequence, c.follow))
	return c
}

func kindOf(chart *sim.Chart) string {
	switch {
	case chart.Start.Call == 0:
		return words.T("Registration")
	case chart.Start.Emergency:
		return fmt.Sprintf("! %s #%d", words.T("Call"), chart.Start.Call)
	default:
		return fmt.Sprintf("%s #%d", words.T("Call"), chart.Start.Call)
	}
}

func (c *charts) partiesOf(chart *sim.Chart) string {
	return between(c.names.Of(chart.Start.From), c.names.Of(chart.Start.To))
}

func resultOf(chart *sim.Chart) (string, color.Color) {
	switch {
	case chart.End == nil:
		return "• " + words.T("Live"), look.Colours.Good
	case chart.End.Kind == station.Refused:
		return eventTitle(chart.End), look.Colours.Warning
	case chart.End.Kind == station.Registering:
		return words.T("Retried"), look.Colours.Warning
	case chart.End.Kind == station.Registered:
		return words.T("Done"), look.Colours.Muted
	default:
		return eventTitle(chart.End), look.Colours.Muted
	}
}

func (c *charts) show(id int) {
	c.chosenID = id
	c.follow.SetChecked(false)
	c.update()
}

// showCall makes a call's chart the one that the page opens on.
func (c *charts) showCall(chosen call) {
	for _, chart := range c.state.Charts {
		if chart.End == nil && chart.Start.Call == chosen.ID && chart.Start.Src == chosen.Src {
			c.show(chart.ID)
		}
	}
}

func (c *charts) inspect(row *sim.Row) {
	if row == nil || row.PDU == nil {
		c.inspector.Clear()
		return
	}
	event := &monitor.PDU{Received: row.PDU, Profile: service.Profile}
	c.inspector.Show(event, new(report.FromEvent(event)))
	// The next call would otherwise take the PDU away while it is being read.
	c.follow.SetChecked(false)
}

func (c *charts) update() {
	term := searchTerm(c.filter)
	rows := slices.DeleteFunc(pointers(c.state.Charts), func(chart *sim.Chart) bool {
		return !mentions(term, kindOf(chart), c.partiesOf(chart), chart.Start.From, chart.Start.To)
	})
	slices.Reverse(rows)
	empty := words.T("Calls and registrations at a site appear here.")
	if len(c.state.Charts) > 0 {
		empty = words.T("Nothing matches.")
	}
	if c.list.SetRows(rows, empty); c.follow.Checked && len(rows) > 0 {
		c.chosenID = rows[0].ID
	}
	c.list.Keep(int64(c.chosenID))
	// One that the emulator has since dropped stays as it was last drawn.
	if chart, kept := c.emulation.Chart(c.chosenID); kept {
		c.title.SetText(words.Join(kindOf(&chart), c.partiesOf(&chart), c.names.Of(chart.Start.SiteName)))
		c.sequence.set(chart)
	} else if c.chosenID == 0 {
		c.title.SetText(words.T("Message sequence"))
	}
}
