// Package network is the screen that shows an emulated network, and lets a trainer work it.
package network

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// Screen shows the catalogue of scenarios until one runs.
type Screen struct {
	desk      *desk.Desk
	body      *fyne.Container
	catalogue *catalogue
	// running is nil while the source is not an emulation.
	running *running
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, catalogue: newCatalogue(d)}
	s.body = container.NewStack(s.catalogue.panel)
	return s
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject {
	notice := kit.NewLine(words.T("Simulated: nothing is transmitted. The air interface, authentication, encryption and the vocoder are stand-ins."),
		look.Colours.Simulated).Sized(12)
	return container.NewBorder(nil, kit.On(look.Mix(look.Colours.Panel, look.Colours.Simulated, 0.1), kit.Padded(1, 8, notice)), nil, nil, s.body)
}

// Enter reads the catalogue, the first time that it may be wanted.
func (s *Screen) Enter() { s.catalogue.load() }

// Update shows the emulation's state.
func (s *Screen) Update() {
	emulation := s.desk.Emulation()
	switch {
	case emulation == nil && s.running != nil:
		s.running = nil
		s.catalogue.panel.Show()
		s.fill(s.catalogue.panel)
	case emulation != nil && (s.running == nil || s.running.emulation != emulation):
		next := newRunning(newModel(s.desk, emulation), s.catalogue)
		if s.running != nil {
			next.keepPages(s.running)
		}
		s.running = next
		s.fill(next.content)
	}
	if s.running != nil {
		s.running.update()
	}
}

func (s *Screen) fill(content fyne.CanvasObject) {
	// Losing the focus lets go of a PTT that is held.
	s.desk.Window.Canvas().Unfocus()
	s.body.Objects = []fyne.CanvasObject{content}
	s.body.Refresh()
}
