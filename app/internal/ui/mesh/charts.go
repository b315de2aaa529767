package mesh

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
)

// trend charts one figure of the last minute.
type trend struct {
	*model
	panel  fyne.CanvasObject
	plot   *plot.Plot
	latest *kit.Line
	unit   string
	value  func(sample) float64
	// drawn is the last sample on show.
	drawn *sample
}

func newTrend(m *model, title, unit string, colour color.RGBA, value func(sample) float64) *trend {
	t := &trend{model: m, unit: unit, value: value, latest: kit.NewLine("", colour).Bold().Aligned(fyne.TextAlignTrailing)}
	t.latest.Width = 110
	t.plot = plot.New(40, func(s *plot.Sheet) {
		s.Clear()
		for i := 1; i < len(t.samples); i++ {
			if x, from, to := float64(i+1-len(t.samples)), value(t.samples[i-1]), value(t.samples[i]); from >= 0 && to >= 0 {
				s.Line(x-1, from, x, to, colour, 1)
			} else if to >= 0 {
				s.Dot(x, to, colour, 1)
			}
		}
	})
	t.panel = kit.Panel(kit.Title(title), t.plot, t.latest)
	return t
}

func (t *trend) update() {
	var last *sample
	most, latest := 0.0, words.Unknown
	for i := range t.samples {
		last, most = &t.samples[i], max(most, t.value(t.samples[i]))
	}
	if last == t.drawn && (last != nil || t.plot.Empty != "") {
		return
	}
	if t.drawn = last; last != nil && t.value(*last) >= 0 {
		latest = words.F("%.0f %s", t.value(*last), t.unit)
	}
	t.latest.SetText(latest)
	t.plot.Empty, t.plot.X, t.plot.Y = "", chart.Axis{Low: -samplesKept, Unit: "s"}, chart.Axis{High: 100 * math.Ceil(most*1.15/100)}
	if most == 0 {
		t.plot.Empty, t.plot.X = words.T("Start a stream from the selected node."), chart.Axis{}
	}
	t.plot.Refresh()
}

func newTrends(m *model) (throughput, delay *trend) {
	return newTrend(m, words.T("Throughput, end to end"), "kb/s", look.Colours.Accent, func(s sample) float64 { return s.kbps }),
		newTrend(m, words.T("Mean delay"), "ms", look.Colours.Warning, func(s sample) float64 { return s.delayMs })
}
