// Package band is the screen that shows every carrier at once, and what is wrong with each.
package band

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

// Screen is the band overview.
type Screen struct {
	desk             *desk.Desk
	working, welcome fyne.CanvasObject

	spectrum *plot.Spectrum
	coverage *coverage
	title    *kit.Line
	site     *kit.Line
	carriers *kit.Table[carrier]
	notes    *kit.Table[note]
	verdict  *kit.Line
	trends   *trends
}

// note is a warning, or the state of a tuner.
type note struct {
	index   int
	text    string
	warning bool
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, welcome: d.Welcome(), spectrum: plot.NewSpectrum(), title: kit.Title(""), verdict: kit.Title(""), trends: newTrends()}
	s.site = kit.NewLine("", look.Colours.Muted)
	s.spectrum.OnTuned = func(hz, slackHz float64) {
		d.Tune(hz, slackHz)
		s.Update()
		s.carriers.Reveal()
	}
	s.coverage, s.carriers = newCoverage(s.spectrum.OnTuned), newCarriers(d)
	s.carriers.OnSelected = func(c carrier) { s.spectrum.OnTuned(float64(c.Freq), 0) }
	s.notes = kit.NewTable(func(n note) int64 { return int64(n.index) }, kit.Column[note]{Text: func(n note) string { return n.text }})
	s.notes.Colour = func(n note) color.Color {
		if n.warning {
			return look.Colours.Warning
		}
		return look.Colours.Muted
	}
	export := &widget.Button{Text: words.T("Export a site report…"), Icon: theme.DocumentSaveIcon(), Importance: widget.LowImportance, OnTapped: d.ExportReport}
	s.working = kit.Rows([]float32{38, 40, 22},
		kit.Panel(s.coverage.text, container.NewBorder(s.coverage, nil, nil, nil, s.spectrum), s.spectrum.Tools()[1:]...),
		kit.Panel(s.title, container.NewBorder(nil, s.site, nil, nil, s.carriers), export),
		kit.Columns([]float32{55, 45}, kit.Panel(s.verdict, s.notes), s.trends.panel))
	return s
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return container.NewStack(s.working, s.welcome) }

// Update shows the desk's state.
func (s *Screen) Update() {
	d, survey := s.desk, &s.desk.State.Survey
	kit.ShowIf(d.Player == nil, s.welcome)
	kit.ShowIf(d.Player != nil, s.working)
	d.ListCarriers(s.carriers)
	s.title.SetText(words.F("Carriers: %d", len(survey.Carriers)))
	s.spectrum.SetSurvey(survey, d.TunedHz, d.Tuned)
	s.coverage.update(survey)
	s.trends.update(d.TunedCarrier(), survey.Time)
	s.site.SetText(siteOf(d.TunedCarrier()))
	s.listNotes(survey)
}

// siteOf gives the details for which the table has no room.
func siteOf(c carrier) string {
	if c == nil || words.SiteDetails(&c.Status) == "" {
		return ""
	}
	return words.Join(kit.Megahertz(c.Freq)+" MHz", words.SiteDetails(&c.Status))
}

func (s *Screen) listNotes(survey *workstation.Survey) {
	var notes []note
	for _, warning := range survey.Warnings {
		notes = append(notes, note{len(notes), "! " + words.Warning(warning), true})
	}
	for i := range survey.Tuners {
		notes = append(notes, note{len(notes), words.Tuner(&survey.Tuners[i], survey.Source.Rate), false})
	}
	if s.notes.SetRows(notes, words.T("No fault was found.")); len(survey.Warnings) == 0 {
		s.verdict.Set(words.T("No warnings"), look.Colours.Text)
	} else {
		s.verdict.Set(words.F("Warnings: %d", len(survey.Warnings)), look.Colours.Warning)
	}
}

// Draw moves the spectrum.
func (s *Screen) Draw(frame *workstation.Frame) { s.spectrum.SetFrame(frame) }
