package plot

import (
	"math"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/ui/kit"
)

// anchor is what stays still in a zoom that has no pointer: the tuned frequency, if it is in view.
func (s *Spectrum) anchor() float64 {
	if tuned := (s.tunedHz - s.lowHz) / (s.highHz - s.lowHz); s.isTuned && tuned > s.view.from && tuned < s.view.to {
		return tuned
	}
	return (s.view.from + s.view.to) / 2
}

func (s *Spectrum) zoom(factor, about float64) {
	if len(s.levels) == 0 {
		return
	}
	old := s.view.to - s.view.from
	width := min(max(old*factor, narrowestHz/(s.highHz-s.lowHz)), 1)
	s.look(about-(about-s.view.from)*width/old, width)
}

func (s *Spectrum) look(from, width float64) {
	s.view.from = max(min(from, 1-width), 0)
	s.view.to = s.view.from + width
	s.Refresh()
}

// Scrolled zooms about the pointer.
func (s *Spectrum) Scrolled(e *fyne.ScrollEvent) {
	if e.Scrolled.DY != 0 {
		s.zoom(math.Pow(1.4, -math.Copysign(1, float64(e.Scrolled.DY))), (s.trace.XAt(e.Position.X)-s.lowHz)/(s.highHz-s.lowHz))
	}
}

// Dragged pans.
func (s *Spectrum) Dragged(e *fyne.DragEvent) {
	width := s.view.to - s.view.from
	s.look(s.view.from-width*float64(e.Dragged.DX/s.trace.Area().Width), width)
}

// DragEnd is for Fyne.
func (*Spectrum) DragEnd() {}

// Tapped tunes.
func (s *Spectrum) Tapped(e *fyne.PointEvent) {
	const slack = 5
	if kit.Focus(s); e.Position.X >= SpectrumMargin {
		s.tune(s.trace.XAt(e.Position.X), s.trace.XAt(slack)-s.trace.XAt(0))
	}
}

func (s *Spectrum) tune(hz, slackHz float64) {
	if len(s.levels) > 0 && !s.audio && hz > s.lowHz && hz < s.highHz {
		s.OnTuned(hz, slackHz)
	}
}

// TypedKey tunes by channels with left and right, and zooms with up and down.
func (s *Spectrum) TypedKey(e *fyne.KeyEvent) {
	switch at := s.hzAt(s.anchor()); e.Name {
	case fyne.KeyLeft:
		s.tune(at-2*halfChannelHz, 0)
	case fyne.KeyRight:
		s.tune(at+2*halfChannelHz, 0)
	case fyne.KeyUp:
		s.zoom(0.5, s.anchor())
	case fyne.KeyDown:
		s.zoom(2, s.anchor())
	}
}

// TypedRune is for Fyne.
func (*Spectrum) TypedRune(rune) {}

// FocusGained is for Fyne.
func (s *Spectrum) FocusGained() {
	s.hasFocus = true
	s.Refresh()
}

// FocusLost is for Fyne.
func (s *Spectrum) FocusLost() {
	s.hasFocus = false
	s.Refresh()
}
