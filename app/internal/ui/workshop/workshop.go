// Package workshop is the Service screen: a radio on a cable, its measurements, and programming.
package workshop

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// Screen is the Service screen.
type Screen struct {
	tabs  *kit.Tabs
	pages [][]func()
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{}
	s.tabs = kit.NewTabs(s.Update)
	link, traffic := newConnection(d), newTraffic(d)
	meter, surveys, programming := newMeter(d), newSurveys(d), newProgramming(d)
	s.tabs.Add(words.T("Serial radio"), kit.Columns([]float32{42, 58}, link.content, traffic.Panel))
	s.tabs.Add(words.T("Bit errors and coverage"), kit.Rows([]float32{48, 52}, meter.panel, surveys.content))
	s.tabs.Add(words.T("Programming"), programming.content)
	s.pages = [][]func(){{link.update, traffic.update}, {meter.update, surveys.update}, {programming.update}}
	return s
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject {
	return container.NewBorder(kit.On(look.Colours.Panel, kit.Padded(2, 6, s.tabs.Bar)), nil, nil, nil, s.tabs.Pages)
}

// Update follows the page on show.
func (s *Screen) Update() {
	for _, update := range s.pages[s.tabs.Shown] {
		update()
	}
}

// Address shows a page.
func (s *Screen) Address(page string) {
	s.tabs.Show(map[string]int{desk.SerialPage: 0, desk.CoveragePage: 1}[page])
	s.Update()
}

// known writes a reading that may be missing.
func known[T any](value *T, write func(T) string) string {
	if value == nil {
		return words.Unknown
	}
	return write(*value)
}
