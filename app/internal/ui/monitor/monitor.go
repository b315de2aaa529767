// Package monitor is the screen on which a technician follows channels, calls and signalling.
package monitor

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

// Screen is the Monitor.
type Screen struct {
	desk             *desk.Desk
	working, welcome fyne.CanvasObject

	spectrum   *plot.Spectrum
	carriers   *kit.Table[*workstation.Carrier]
	signal     *signal
	traffic    *traffic
	signalling *signalling
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, welcome: d.FirstStart(d.Welcome()), spectrum: plot.NewSpectrum(), signal: newSignal(), traffic: newTraffic(d), signalling: newSignalling(d)}
	s.spectrum.OnTuned = func(hz, slackHz float64) {
		d.Tune(hz, slackHz)
		s.Update()
		s.carriers.Reveal()
	}
	s.carriers = s.newCarriers()
	s.working = kit.Rows([]float32{41, 59},
		kit.Columns([]float32{20, 46, 34},
			kit.Panel(kit.Title(words.T("Carriers")), s.carriers),
			kit.Panel(kit.Title(words.T("Spectrum")), s.spectrum, s.spectrum.Tools()...),
			s.signal.panel),
		kit.Columns([]float32{66.1, 33.9},
			kit.Rows([]float32{42, 58}, s.traffic.panel, s.signalling.panel),
			s.signalling.inspector.Panel))
	return s
}

func (s *Screen) newCarriers() *kit.Table[*workstation.Carrier] {
	type row = *workstation.Carrier
	slot := func(title string, index int) kit.Column[row] {
		return kit.Column[row]{
			Title: title, Text: func(c row) string { return words.SlotUse(c.Slots[index], s.desk.State.Time) },
			Colour: func(c row) color.Color { return kit.UseColour(c.Slots[index], s.desk.State.Time) },
		}
	}
	table := kit.NewTable(func(c row) int64 { return c.Freq },
		kit.Column[row]{Title: "MHz", Width: 70, Text: func(c row) string { return kit.Megahertz(c.Freq) }},
		slot(words.T("Slot 1"), 0), slot(words.T("Slot 2"), 1),
		kit.Column[row]{Width: 13, Colour: func(row) color.Color { return look.Colours.Warning }, Text: func(c row) string {
			if len(c.Warnings) > 0 {
				return "!"
			}
			return ""
		}})
	table.OnSelected = func(c row) { s.spectrum.OnTuned(float64(c.Freq), 0) }
	return table
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return container.NewStack(s.working, s.welcome) }

// Update shows the desk's state.
func (s *Screen) Update() {
	d := s.desk
	kit.ShowIf(d.Player == nil, s.welcome)
	kit.ShowIf(d.Player != nil, s.working)
	d.ListCarriers(s.carriers)
	s.spectrum.SetSurvey(&d.State.Survey, d.TunedHz, d.Tuned)
	s.signal.update(d)
	s.traffic.update(d.State)
	s.signalling.update()
}

// Draw moves the plots.
func (s *Screen) Draw(frame *workstation.Frame) {
	s.spectrum.SetFrame(frame)
	s.signal.scopes.setFrame(frame)
}
