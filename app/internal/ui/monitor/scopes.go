package monitor

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/radio/modem"
)

// eyeBursts is fewer than the other plots have, because an eye's lines cover more.
const eyeBursts = 2

// scopes draws the latest bursts of the tuned carrier.
type scopes struct {
	content fyne.CanvasObject
	plots   []*plot.Plot
	// traces are oldest first.
	traces     []modem.Trace
	hasSamples bool
}

func newScopes() *scopes {
	s := &scopes{hasSamples: true}
	levels := chart.Axis{Low: -4.6, High: 4.6, Ticks: []float64{-3, -1, 1, 3}}
	var columns []fyne.CanvasObject
	add := func(title string, x, y chart.Axis, draw func(*plot.Sheet)) {
		p := plot.New(17, draw)
		p.X, p.Y = x, y
		s.plots = append(s.plots, p)
		columns = append(columns, container.NewBorder(kit.NewHeading(title), nil, nil, nil, p))
	}
	unit := []float64{-1, 0, 1}
	add(words.T("Constellation"), chart.Axis{Low: -1.6, High: 1.6, Unit: "I", Ticks: unit}, chart.Axis{Low: -1.6, High: 1.6, Unit: "Q", Ticks: unit}, s.drawConstellation)
	add(words.T("Symbols"), chart.Axis{High: workstation.TracesKept * 30, Unit: "ms", Ticks: []float64{0, 60, 120}}, levels, s.drawSymbols)
	add(words.T("Eye"), chart.Axis{Low: -1, High: 1, Unit: words.T("symbol"), Ticks: unit}, levels, s.drawEye)
	s.content = kit.Columns([]float32{1, 1, 1}, columns...)
	s.refresh()
	return s
}

func (s *scopes) setHasSamples(has bool) {
	if has != s.hasSamples {
		s.hasSamples = has
		s.refresh()
	}
}

func (s *scopes) setFrame(frame *workstation.Frame) {
	if frame.Retraced {
		s.traces = append(s.traces[:0], frame.Traces...)
		s.refresh()
	}
}

func (s *scopes) refresh() {
	for _, p := range s.plots {
		if p.Empty = ""; !s.hasSamples {
			p.Empty = words.T("Needs samples")
		} else if len(s.traces) == 0 {
			p.Empty = words.T("No burst")
		}
		p.Refresh()
	}
}

// drawConstellation shows the turn of the carrier's phase over each symbol.
func (s *scopes) drawConstellation(sheet *plot.Sheet) {
	sheet.Clear()
	for i := range s.traces {
		for k, amplitude := range s.traces[i].Amplitude {
			sin, cos := math.Sincos(float64(s.traces[i].Wave[k*modem.SamplesPerSymbol]) * modem.RadiansPerLevel)
			sheet.Dot(float64(amplitude)*cos, float64(amplitude)*sin, look.Colours.Good, 0.45)
		}
	}
}

func (s *scopes) drawSymbols(sheet *plot.Sheet) {
	const msPerSymbol = 1000.0 / modem.SymbolRate
	sheet.Clear()
	for i := range s.traces {
		for k := range modem.BurstSymbols {
			sheet.Dot(float64(i*modem.SlotSymbols+k)*msPerSymbol, float64(s.traces[i].Wave[k*modem.SamplesPerSymbol]), look.Colours.Good, 0.45)
		}
	}
}

func (s *scopes) drawEye(sheet *plot.Sheet) {
	const span = modem.SamplesPerSymbol
	sheet.Clear()
	for _, trace := range latest.Of(s.traces, eyeBursts) {
		for centre := span; centre+span < len(trace.Wave); centre += span {
			for k := -span; k < span; k++ {
				sheet.Line(float64(k)/span, float64(trace.Wave[centre+k]), float64(k+1)/span, float64(trace.Wave[centre+k+1]), look.Colours.Good, 0.13)
			}
		}
	}
}
