// Package network is the screen that shows an emulated network, and lets a trainer work it.
package network

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/classroom"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// Screen shows the catalogue of scenarios until one runs. A trainee sees only the class.
type Screen struct {
	desk      *desk.Desk
	body      *fyne.Container
	catalogue *catalogue
	class     *classroom.Page
	// running is nil unless a network runs on this computer. Idle is on show instead.
	running *running
	idle    *kit.Tabs
	// wanted is set until the class's page has been shown.
	wanted bool
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	return &Screen{desk: d, catalogue: newCatalogue(d), class: classroom.New(d), body: container.NewStack(), wanted: d.Class.Lesson() != nil}
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject {
	notice := kit.NewLine(words.T("Simulated: nothing is transmitted. The air interface, authentication, encryption and the vocoder are stand-ins."),
		look.Colours.Simulated).Sized(12)
	return container.NewBorder(nil, kit.On(look.Mix(look.Colours.Panel, look.Colours.Simulated, 0.1), kit.Padded(1, 8, notice)), nil, nil, s.body)
}

// Enter reads the catalogue, the first time that it may be wanted.
func (s *Screen) Enter() { s.catalogue.load() }

// Address shows the class.
func (s *Screen) Address(page string) {
	s.wanted = page == desk.ClassPage
	s.Update()
}

// Update shows the emulation's state.
func (s *Screen) Update() {
	emulation, lesson := s.desk.Emulation(), s.desk.Class.Lesson()
	switch {
	case lesson != nil && lesson.Emulation != emulation:
		return // the source is about to follow
	case emulation == nil || s.desk.Class.Guest != nil:
		s.showIdle()
	case s.running == nil || s.running.emulation != emulation:
		next := newRunning(newModel(s.desk, emulation), s.catalogue, s.class)
		if s.wanted = s.wanted || lesson != nil; s.running != nil {
			next.keepPages(s.running)
		}
		s.running, s.idle = next, nil
		s.fill(next.content)
	}
	if s.running == nil {
		s.class.Update()
	} else {
		if s.wanted {
			s.running.pages.Show(classPage)
		}
		s.running.update()
	}
	s.wanted = false
}

func (s *Screen) showIdle() {
	const classTab = 1
	if s.idle == nil {
		s.running, s.idle = nil, kit.NewTabs(s.Update)
		s.idle.Add(words.T("Scenarios"), s.catalogue.panel)
		s.idle.Add(words.T("Class"), s.class.Content)
		s.fill(container.NewBorder(kit.On(look.Colours.Panel, s.idle.Bar), nil, nil, nil, s.idle.Pages))
	}
	if (s.wanted || s.desk.Class.Guest != nil) && s.idle.Shown != classTab {
		s.idle.Show(classTab)
	}
	kit.ShowIf(s.desk.Class.Guest == nil, s.idle.Bar.Objects[0])
}

func (s *Screen) fill(content fyne.CanvasObject) {
	// Losing the focus lets go of a PTT that is held.
	s.desk.Window.Canvas().Unfocus()
	s.body.Objects = []fyne.CanvasObject{content}
	s.body.Refresh()
}
