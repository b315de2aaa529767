package band

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

// trends plots the tuned carrier's measures over time.
type trends struct {
	panel fyne.CanvasObject
	title *kit.Line
	plots [3]*plot.Plot
	shown [3]chart.Trend
}

func newTrends() *trends {
	t := &trends{title: kit.Title(""), shown: chart.Trends(&workstation.Carrier{}, 0)}
	var columns []fyne.CanvasObject
	for i := range t.plots {
		t.plots[i] = plot.New(34, func(sheet *plot.Sheet) { drawTrend(sheet, &t.shown[i]) })
		columns = append(columns, container.NewBorder(kit.NewHeading(t.shown[i].Title), nil, nil, nil, t.plots[i]))
	}
	t.panel = kit.Panel(t.title, kit.Columns([]float32{1, 1, 1}, columns...))
	return t
}

func (t *trends) update(c carrier, now time.Duration) {
	empty := words.T("Needs IQ")
	if c == nil {
		c, empty = &workstation.Carrier{}, words.T("No burst")
		t.title.SetText(words.T("Over time"))
	} else {
		t.title.SetText(words.F("%s over time", report.Frequency(c.Freq)))
	}
	// Growing in steps holds the axis still.
	const step = 5 * time.Second
	t.shown = chart.Trends(c, now.Truncate(step)+step)
	for i, p := range t.plots {
		if p.X, p.Y, p.Empty = t.shown[i].X, t.shown[i].Y, ""; len(t.shown[i].Runs) == 0 {
			p.Empty = empty
		}
		p.Refresh()
	}
}

func drawTrend(sheet *plot.Sheet, trend *chart.Trend) {
	sheet.Clear()
	for _, run := range trend.Runs {
		sheet.Dot(run[0].X, run[0].Y, look.Colours.Accent, 1)
		for i, p := range run[1:] {
			sheet.Line(run[i].X, run[i].Y, p.X, p.Y, look.Colours.Accent, 1)
		}
	}
}
