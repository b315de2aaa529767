package atlas

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/internal/geo"
	"pdtdesk/internal/stack/pdt/content"
)

const (
	// reach is how near the pointer must be to pick a mark, and margin how far a fitted one is from the edge.
	reach, margin = 12, 70
	// zoomStep is a button's or a key's, and wheelStep a notch's.
	zoomStep, wheelStep = 2, math.Sqrt2
	// leastSpan is the metres that a fitted view takes in, however close its marks are.
	leastSpan = 1500
)

// china is the view with nothing to show.
var china = geo.Bounds{}.With(geo.Project(content.Position{Lat: 53, Lon: 74}), geo.Project(content.Position{Lat: 18, Lon: 135}))

// surface is the map itself, with north at the top.
type surface struct {
	widget.BaseWidget
	kit.Relay
	*model
	base *baseMap

	view geo.View
	// steered is set once the user has zoomed or panned. Until then the view keeps everything in.
	steered, focused bool

	drawing drawing
}

func newSurface(m *model) *surface {
	s := &surface{model: m}
	s.From, s.base = s, newBaseMap(m.desk, m.memory, s)
	s.ExtendBaseWidget(s)
	return s
}

func (s *surface) positionOf(p geo.Point) fyne.Position {
	x, y := s.view.Place(p)
	return fyne.NewPos(float32(x), float32(y))
}

// fit takes in the survey, or with none every mark and track, or else the base map.
func (s *surface) fit() {
	var all geo.Bounds
	for _, m := range s.marks {
		if m.placed && m.party != nil {
			all = all.With(m.party.bounds.NorthWest, m.party.bounds.SouthEast)
		} else if m.placed {
			all = all.With(m.point)
		}
	}
	if s.layer.bounds.Any {
		all = s.layer.bounds
	} else if !all.Any {
		all = s.base.bounds()
	}
	if !all.Any {
		all = china
	}
	s.view = s.view.Fitted(all, margin, leastSpan)
}

func (s *surface) fitAll() {
	s.steered = false
	s.Refresh()
}

func (s *surface) steer(to geo.View) {
	s.view, s.steered = to, true
	s.Refresh()
}

func (s *surface) zoom(factor float64) {
	s.steer(s.view.Zoomed(factor, s.view.Width/2, s.view.Height/2))
}

// reveal selects a mark, and pans to it if it is out of view.
func (s *surface) reveal(m *mark) {
	if m.placed && !s.view.Bounds().Meets(geo.Bounds{}.With(m.point)) {
		s.view.Centre, s.steered = m.point, true
	}
	s.choose(m)
}

// approach selects a mark and centres it, near enough to tell its surroundings.
func (s *surface) approach(m *mark) {
	const farthestSpan = 20_000
	if m.placed {
		near := s.view.Fitted(geo.Bounds{}.With(m.point), 0, farthestSpan)
		s.view.Centre, s.view.World, s.steered = m.point, max(s.view.World, near.World), true
	}
	s.choose(m)
}

// Tapped selects the nearest mark within reach, or else the point on the ground.
func (s *surface) Tapped(e *fyne.PointEvent) {
	kit.Focus(s)
	var picked *mark
	x, y, nearest := float64(e.Position.X), float64(e.Position.Y), float64(reach)
	for _, m := range s.marks {
		atX, atY := s.view.Place(m.point)
		if away := math.Hypot(atX-x, atY-y); m.placed && away < nearest {
			picked, nearest = m, away
		}
	}
	if picked == nil {
		picked = s.surveyMark(x, y)
	}
	if at := s.view.At(x, y); picked == nil && min(at.X, at.Y) >= 0 && max(at.X, at.Y) <= 1 {
		picked = groundMark(at)
	}
	s.choose(picked)
}

// Scrolled zooms about the pointer.
func (s *surface) Scrolled(e *fyne.ScrollEvent) {
	if e.Scrolled.DY != 0 {
		s.steer(s.view.Zoomed(math.Pow(wheelStep, math.Copysign(1, float64(e.Scrolled.DY))), float64(e.Position.X), float64(e.Position.Y)))
	}
}

// Dragged pans.
func (s *surface) Dragged(e *fyne.DragEvent) {
	s.steer(s.view.Panned(-float64(e.Dragged.DX), -float64(e.Dragged.DY)))
}

// DragEnd leaves the map with the keyboard.
func (s *surface) DragEnd() { kit.Focus(s) }

// TypedKey pans, fits, picks the point in the middle, or lets go of the selection.
func (s *surface) TypedKey(e *fyne.KeyEvent) {
	const step = 80
	way, pans := map[fyne.KeyName][2]float64{fyne.KeyLeft: {-step, 0}, fyne.KeyRight: {step, 0}, fyne.KeyUp: {0, -step}, fyne.KeyDown: {0, step}}[e.Name]
	switch {
	case pans:
		s.steer(s.view.Panned(way[0], way[1]))
	case e.Name == fyne.KeyHome:
		s.fitAll()
	case e.Name == fyne.KeyReturn, e.Name == fyne.KeyEnter:
		s.Tapped(&fyne.PointEvent{Position: s.positionOf(s.view.Centre)})
	case e.Name == fyne.KeyEscape && (s.selected != nil || s.start != nil):
		s.start = nil
		s.choose(nil)
	default:
		s.Relay.TypedKey(e)
	}
}

// TypedRune zooms.
func (s *surface) TypedRune(r rune) {
	switch r {
	case '+', '=':
		s.zoom(zoomStep)
	case '-':
		s.zoom(1.0 / zoomStep)
	default:
		s.Relay.TypedRune(r)
	}
}

// FocusGained is for Fyne.
func (s *surface) FocusGained() { s.setFocused(true) }

// FocusLost is for Fyne.
func (s *surface) FocusLost() { s.setFocused(false) }

func (s *surface) setFocused(focused bool) {
	s.focused = focused
	s.Refresh()
}
