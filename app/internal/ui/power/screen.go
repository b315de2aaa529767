// Package power is the Power data screen: a simulated 230 MHz network, or a monitored carrier.
package power

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/grid"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
)

// Screen runs its session only while it is on show.
type Screen struct {
	desk    *desk.Desk
	content fyne.CanvasObject
	// session is nil until the screen is first shown, and after a live receiver has been given up.
	session *grid.Session

	sources       *sources
	spectrum      *plot.Spectrum
	constellation *constellation
	link          *linkPanel
	terminals     *terminals
	signalling    *signalling
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, spectrum: plot.NewSpectrum(), constellation: newConstellation()}
	s.spectrum.OnTuned = func(float64, float64) {}
	s.sources, s.link, s.terminals, s.signalling = newSources(s), newLinkPanel(s), newTerminals(s), newSignalling(s)
	waterfall := kit.Panel(kit.Title(words.Either("Waterfall", "瀑布图")), s.spectrum, s.sources.carrier)
	s.content = kit.Padded(kit.Gap, kit.Gap, container.NewBorder(s.sources.content, nil, nil, nil, kit.Rows([]float32{47, 53},
		kit.Columns([]float32{38, 31, 31}, waterfall, s.constellation.panel, s.link.panel),
		kit.Columns([]float32{33, 36, 31}, s.terminals.panel, s.signalling.panel, s.signalling.inspection))))
	return s
}

// Content is for the shell.
func (s *Screen) Content() fyne.CanvasObject { return s.content }

// Enter goes on with the session, or starts the simulated network.
func (s *Screen) Enter() {
	if s.session == nil {
		s.sources.simulate()
	} else {
		s.session.Start(s.desk.Context)
	}
}

// Leave pauses the session. A live receiver is given up, since other screens may want it.
func (s *Screen) Leave() {
	if s.session == nil {
		return
	}
	if s.session.Pause(); s.session.Source != nil && s.session.Source.Live {
		s.drop()
	}
}

func (s *Screen) drop() {
	if s.session != nil {
		s.desk.Fail(words.T("Power data"), s.session.Close())
		s.session = nil
	}
}

func (s *Screen) adopt(session *grid.Session) {
	s.drop()
	s.session = session
	s.terminals.reset()
	s.signalling.reset()
	s.link.apply()
	if s.choose(); s.content.Visible() {
		session.Start(s.desk.Context)
	}
}

func (s *Screen) choose() {
	if s.session != nil {
		s.session.Show(s.sources.carrier.SelectedIndex() == 1, s.signalling.routine.Checked)
	}
}

// Update pulls a view.
func (s *Screen) Update() {
	if s.session == nil {
		return
	}
	v, simulated := s.session.View(), s.session.Source == nil
	s.spectrum.SetFrame(&v.Frame)
	s.sources.update(v)
	s.constellation.update(v)
	s.link.update(v, simulated)
	s.terminals.update(v, simulated)
	s.signalling.update(v)
}
