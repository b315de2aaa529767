package plot

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/radio/plan"
)

const (
	// SpectrumMargin is the room for the labels at its left.
	SpectrumMargin = 36

	halfChannelHz = plan.ChannelWidthHz / 2
	narrowestHz   = 10_000
)

// Spectrum is a spectrum over its waterfall. The wheel zooms, a drag pans and a click tunes.
type Spectrum struct {
	widget.BaseWidget
	// OnTuned is given a frequency, and how far from it a click may have meant.
	OnTuned func(hz, slackHz float64)

	trace, falls  *Plot
	waterfall     waterfall
	lowHz, highHz float64
	audio         bool
	levels        []float32
	scratch       []float32
	view          view

	survey   *workstation.Survey
	tunedHz  float64
	isTuned  bool
	hasFocus bool
}

// NewSpectrum returns an empty one.
func NewSpectrum() *Spectrum {
	s := &Spectrum{survey: &workstation.Survey{}, view: view{to: 1}}
	s.trace = New(SpectrumMargin, s.drawTrace)
	s.falls = New(SpectrumMargin, func(sheet *Sheet) {
		s.waterfall.draw(sheet, s.view, float64(sheet.Height)/float64(max(s.falls.Area().Height, 1)))
	})
	s.ExtendBaseWidget(s)
	return s
}

// Tools returns the buttons that zoom.
func (s *Spectrum) Tools() []fyne.CanvasObject {
	button := func(icon fyne.Resource, factor float64) fyne.CanvasObject {
		return &widget.Button{Icon: icon, Importance: widget.LowImportance, OnTapped: func() { s.zoom(factor, s.anchor()) }}
	}
	hint := kit.NewLine(words.T("Click to tune, wheel to zoom, drag to pan"), look.Colours.Muted).Sized(look.SmallSize).Fitted()
	return []fyne.CanvasObject{hint, button(theme.ZoomInIcon(), 0.5), button(theme.ZoomOutIcon(), 2), button(theme.ZoomFitIcon(), math.Inf(1))}
}

// SetSurvey gives the channels to mark, and the one that is tuned.
func (s *Spectrum) SetSurvey(survey *workstation.Survey, tunedHz float64, isTuned bool) {
	changed := len(survey.Carriers) != len(s.survey.Carriers) || tunedHz != s.tunedHz || isTuned != s.isTuned
	if s.survey, s.tunedHz, s.isTuned = survey, tunedHz, isTuned; changed {
		s.Refresh()
	}
}

// SetFrame takes the newest spectrum and rows.
func (s *Spectrum) SetFrame(frame *workstation.Frame) {
	if !frame.Restarted && len(frame.Rows) == 0 {
		return
	}
	// The zoom outlasts a seek, and the learning of the tuner's error.
	if span := frame.HighHz - frame.LowHz; span != s.highHz-s.lowHz || math.Abs(frame.LowHz-s.lowHz) > span/4 {
		s.view = view{to: 1}
	}
	s.lowHz, s.highHz, s.audio = frame.LowHz, frame.HighHz, frame.Audio
	if frame.Restarted {
		s.waterfall = waterfall{}
	}
	s.levels = append(s.levels[:0], frame.Now...)
	s.waterfall.add(frame.Rows)
	if len(s.levels) > 0 {
		s.fitLevels()
	}
	s.Refresh()
}

// fitLevels follows the noise and the strongest carrier, in steps, so that the picture holds still.
func (s *Spectrum) fitLevels() {
	const step, leastRange, mostRange = 6, 30, 90
	s.scratch = s.scratch[:0]
	for i := 0; i < len(s.levels); i += max(len(s.levels)/128, 1) {
		s.scratch = append(s.scratch, s.levels[i])
	}
	slices.Sort(s.scratch)
	top := slices.Max(s.levels) + 2
	floor := max(s.scratch[len(s.scratch)/3]-5, top-mostRange)
	top = max(top, floor+leastRange)
	if v := &s.view; v.floor == v.top || max(floor-v.floor, v.floor-floor) > step || top > v.top+step/2 || top < v.top-3*step {
		v.floor, v.top = floor, top
	}
}

func (s *Spectrum) hzAt(share float64) float64 { return s.lowHz + share*(s.highHz-s.lowHz) }

// CreateRenderer is for Fyne.
func (s *Spectrum) CreateRenderer() fyne.WidgetRenderer {
	return &kit.Renderer{Of: s, Parts: []fyne.CanvasObject{s.trace, s.falls}, Place: s.place, Least: func() fyne.Size { return fyne.NewSize(200, 100) }}
}

func (s *Spectrum) place(size fyne.Size) {
	upper := float32(int(size.Height * 0.54))
	x := chart.Frequencies(s.hzAt(s.view.from), s.hzAt(s.view.to), s.lowHz > 0)
	s.trace.X, s.trace.Y = x, chart.Axis{Low: float64(s.view.floor - 5), High: float64(s.view.top + 14), Unit: "dBFS"}
	s.falls.Y = chart.Axis{Low: -waterfallSeconds(size.Height - upper), Unit: "s"}
	s.trace.Marks, s.trace.Empty, s.falls.Empty = s.trace.Marks[:0], "", ""
	if len(s.levels) == 0 {
		s.trace.Empty, s.falls.Empty = words.T("No spectrum: the source has given no samples"), " "
	}
	for i := range s.survey.Carriers {
		if c := &s.survey.Carriers[i]; c.Channel.Number != 0 && !s.audio {
			s.trace.Marks = append(s.trace.Marks, Mark{float64(c.Freq), strconv.Itoa(c.Channel.Number)})
		}
	}
	kit.Put(s.trace, 0, 0, size.Width, upper)
	kit.Put(s.falls, 0, upper, size.Width, size.Height-upper)
	s.trace.Refresh()
	s.falls.Refresh()
}

func (s *Spectrum) drawTrace(sheet *Sheet) {
	sheet.Clear()
	if !s.audio {
		s.drawChannels(sheet)
	}
	s.scratch = slices.Grow(s.scratch[:0], sheet.Width)[:sheet.Width]
	resample(s.scratch, s.levels, s.view)
	last := sheet.Y(float64(s.scratch[0]))
	for x, level := range s.scratch {
		y := sheet.Y(float64(level))
		sheet.Box(x, y, x, sheet.Height, look.Colours.Accent, 0.18)
		sheet.Box(x, min(y, last), x, max(y, last), look.Colours.Accent, 1)
		last = y
	}
	if s.hasFocus {
		sheet.Box(0, 0, sheet.Width, 0, look.Colours.Accent, 1)
	}
}

func (s *Spectrum) drawChannels(sheet *Sheet) {
	if s.survey.Plan != nil {
		for _, channel := range s.survey.Plan.Channels() {
			x := sheet.X(float64(channel.DownlinkHz))
			sheet.Box(x, sheet.Height-6, x, sheet.Height, look.Colours.Text, 0.8)
		}
	}
	shade := func(hz float64, colour color.RGBA, opacity float32) {
		sheet.Box(sheet.X(hz-halfChannelHz), 0, sheet.X(hz+halfChannelHz), sheet.Height, colour, opacity)
	}
	for i := range s.survey.Carriers {
		shade(float64(s.survey.Carriers[i].Freq), look.Colours.Muted, 0.13)
	}
	if s.isTuned {
		shade(s.tunedHz, look.Colours.Warning, 0.13)
		sheet.Box(sheet.X(s.tunedHz), labelHeight, sheet.X(s.tunedHz), sheet.Height, look.Colours.Warning, 0.9)
	}
}
