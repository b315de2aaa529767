package terminal

import (
	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/beidou"
)

// beams charts each beam that the terminal tracks, by its number.
type beams struct {
	panel  fyne.CanvasObject
	plot   *plot.Plot
	legend *kit.Line
	shown  *beidou.Beams
}

func newBeams() *beams {
	b := &beams{legend: kit.NewLine("", look.Colours.Muted).Sized(12).Aligned(fyne.TextAlignTrailing)}
	b.plot, b.legend.Width = plot.New(30, b.draw), 300
	b.panel = kit.Panel(kit.Title(words.T("Beams")), b.plot, b.legend)
	return b
}

func (b *beams) update(state satellite.State) {
	var now *beidou.Beams
	empty := words.T("The terminal has not told of its beams.")
	if state.Ready && state.Terminal.Beams != nil {
		if now, empty = state.Terminal.Beams, ""; len(now.Beams) == 0 {
			empty = words.T("No beam is tracked. Give the antenna a clear view to the south.")
		}
	}
	if now == b.shown && empty == b.plot.Empty {
		return
	}
	b.shown, b.plot.Empty, b.plot.X, b.plot.Y = now, empty, chart.Axis{Low: 0, High: 11, Unit: words.T("beam")}, chart.Axis{Low: 0, High: 60}
	if b.legend.SetText(words.T("dBHz, by beam: data, and pilot beside it")); state.Speaks(beidou.BD2) {
		b.plot.Y = chart.Axis{Low: 0, High: 4.4, Ticks: []float64{0, 1, 2, 3, 4}}
		b.legend.SetText(words.T("Grade, by beam"))
	}
	if now != nil {
		for _, beam := range now.Beams {
			b.plot.X.High, b.plot.X.Ticks = max(b.plot.X.High, 1.1*float64(beam.Number)+1), append(b.plot.X.Ticks, float64(beam.Number))
		}
	}
	b.plot.Refresh()
}

func (b *beams) draw(s *plot.Sheet) {
	const width = 0.35
	if s.Clear(); b.shown == nil {
		return
	}
	for _, beam := range b.shown.Beams {
		for i, level := range []*float64{beam.Data, beam.Pilot} {
			if left := float64(beam.Number) + width*float64(i-1); level != nil {
				s.Box(s.X(left), s.Y(min(*level, b.plot.Y.High)), s.X(left+width)-1, s.Y(0), look.Colours.Accent, 1-0.55*float32(i))
			}
		}
	}
}
