package atlas

import (
	"image"
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/geo"
)

// One view draws at most so many of each. Fyne draws every object with a call of its own.
const maxMarks, maxNames, maxSegments = 1000, 80, 3000

// drawing holds the map's canvas objects.
type drawing struct {
	kit.Renderer
	kit.Sketch
	ground *canvas.Rectangle
	// inView has the marks that matter most first.
	inView []*mark
	// taken is the room of the symbols and the text so far.
	taken []image.Rectangle
}

// CreateRenderer is for Fyne.
func (s *surface) CreateRenderer() fyne.WidgetRenderer {
	s.drawing.ground = canvas.NewRectangle(look.Colours.Plot)
	s.drawing.Renderer = kit.Renderer{Of: s, Place: s.draw, Least: func() fyne.Size { return fyne.NewSize(60, 40) }}
	return &s.drawing.Renderer
}

func (s *surface) draw(size fyne.Size) {
	if size.Width < 1 || size.Height < 1 {
		return
	}
	if s.view.Width, s.view.Height = float64(size.Width), float64(size.Height); !s.steered || s.view.World == 0 {
		s.fit()
	}
	d := &s.drawing
	d.Begin()
	d.taken = d.taken[:0]
	d.ground.Resize(size)
	s.base.follow(s.view)
	s.drawGrid(size)
	s.drawCoverage()
	ordered := s.byWeight()
	s.drawTracks(ordered)
	from := s.rangedFrom(s.selected)
	if from != nil {
		s.drawSegment(from.point, s.selected.point, func(from, to fyne.Position) {
			s.underlay(from, to, 1.5)
			d.Dashes(from, to, 1.5, look.Colours.Text)
		})
	}
	d.inView = d.inView[:0]
	for _, m := range ordered {
		if len(d.inView) < maxMarks && s.view.Bounds().Meets(geo.Bounds{}.With(m.point)) {
			d.inView = append(d.inView, m)
		}
	}
	for _, m := range slices.Backward(d.inView) {
		s.drawMark(m)
	}
	s.drawMargins(size)
	for _, m := range d.inView[:min(len(d.inView), maxNames)] {
		s.drawName(m)
	}
	if from != nil {
		s.drawCourse(from, s.selected)
	}
	d.Renderer.Parts = append(append(d.Renderer.Parts[:0], d.ground, s.base.image), d.Sketch.Parts()...)
	canvas.Refresh(s)
}

// underlay goes beneath a line on a base map, which may be as pale or as dark as the line is.
func (s *surface) underlay(from, to fyne.Position, width float32) {
	if s.base.image.Visible() {
		s.drawing.Line(from, to, width+2.5, look.Colours.Plot)
	}
}

// byWeight returns the placed marks: the selection, the start of a measurement, and then as they are listed.
func (s *surface) byWeight() []*mark {
	ordered := make([]*mark, 0, len(s.marks)+2)
	for i, m := range slices.Concat([]*mark{s.selected, s.start}, s.marks) {
		if m != nil && m.placed && (i == 0 || m != s.selected) && (i <= 1 || m != s.start) {
			ordered = append(ordered, m)
		}
	}
	return ordered
}

// drawSegment draws the part that is in view, and reports whether there was one.
func (s *surface) drawSegment(from, to geo.Point, line func(from, to fyne.Position)) bool {
	from, to, inside := s.view.Bounds().Clip(from, to)
	if inside {
		line(s.positionOf(from), s.positionOf(to))
	}
	return inside
}

// drawTracks goes back from the newest position, so that what a crowded view loses is the oldest.
func (s *surface) drawTracks(marks []*mark) {
	const finest = 4
	left, least, view := maxSegments, finest/s.view.World, s.view.Bounds()
	for _, m := range marks {
		if m.party == nil || !view.Meets(m.party.bounds) {
			continue
		}
		width, colour := float32(1.5), m.colour()
		if m == s.selected {
			width = 3
		}
		line := func(from, to fyne.Position) { s.drawing.Line(from, to, width, colour) }
		for _, leg := range slices.Backward(m.party.legs) {
			from := leg[len(leg)-1]
			for i := len(leg) - 2; i >= 0; i-- {
				if math.Abs(leg[i].X-from.X) < least && math.Abs(leg[i].Y-from.Y) < least {
					continue
				} else if s.drawSegment(from, leg[i], line) {
					left--
				}
				if from = leg[i]; left == 0 {
					return
				}
			}
		}
	}
}

// drawMark gives each state a shape of its own, so that none is told by colour alone.
func (s *surface) drawMark(m *mark) {
	d, at, colour, ground := &s.drawing, s.positionOf(m.point), m.colour(), look.Colours.Plot
	shape := func(radius, rounding float32, fill, edge color.Color) {
		d.Box(at.X-radius, at.Y-radius, 2*radius, 2*radius, rounding, fill, edge)
	}
	room := 7
	if bad := look.Colours.Bad; m.waiting {
		room = 17
		shape(17, 17, color.NRGBA{bad.R, bad.G, bad.B, 0x40}, bad)
		shape(13, 13, color.Transparent, bad)
	} else if m.alarmed() {
		room = 13
		shape(13, 13, color.Transparent, bad)
	}
	if m == s.selected && m.key != groundKey {
		room = max(room, 11)
		shape(10, 3, ground, look.Colours.Text)
	}
	switch {
	case m.key == groundKey:
		shape(7, 7, ground, nil)
		d.Cross(at, 4.5, colour)
	case m.key == ownKey:
		shape(7, 7, ground, colour)
		shape(3, 3, colour, nil)
	case m.simulated:
		shape(6, 0, colour, ground)
		shape(3, 0, ground, nil)
	default:
		shape(6, 6, colour, ground)
	}
	d.taken = append(d.taken, image.Rect(int(at.X)-room, int(at.Y)-room, int(at.X)+room, int(at.Y)+room))
}

func (s *surface) drawName(m *mark) {
	text := m.title()
	if m.waiting {
		text = words.Join(words.T("ALARM"), text)
	} else if m.key == groundKey && !m.surveyed {
		text = positionText(m.position)
	}
	s.drawBeside(s.positionOf(m.point), text, m == s.selected || m.waiting, m.colour())
}

func (s *surface) drawCourse(from, to *mark) {
	s.drawSegment(from.point, to.point, func(start, end fyne.Position) {
		s.drawBeside(fyne.NewPos((start.X+end.X)/2, (start.Y+end.Y)/2), courseText(from, to), true, look.Colours.Text)
	})
}

// drawBeside tries text on every side of a place. With no room, it is left out unless it is bold.
func (s *surface) drawBeside(at fyne.Position, text string, bold bool, colour color.Color) {
	const size, height = look.TextSize - 1, kit.LabelHeight
	width, x, y := tagWidth(text, size, bold), int(at.X), int(at.Y)
	whole := image.Rect(0, 0, int(s.view.Width), int(s.view.Height))
	var fallback *image.Point
	for _, gap := range []int{9, 14, 19} {
		for _, corner := range []image.Point{{x + gap, y - height/2}, {x - gap - width, y - height/2}, {x - width/2, y + gap}, {x - width/2, y - gap - height}} {
			room := image.Rectangle{corner, corner.Add(image.Pt(width, height))}
			if !room.In(whole) {
				continue
			} else if !slices.ContainsFunc(s.drawing.taken, room.Overlaps) {
				s.drawTag(text, corner, size, bold, colour)
				return
			}
			fallback = &corner
		}
	}
	if bold && fallback != nil {
		s.drawTag(text, *fallback, size, bold, colour)
	}
}

func tagWidth(text string, size float32, bold bool) int {
	return int(kit.TextWidth(text, size, bold)) + 7
}

// drawTag writes on a patch of ground, so that the text can be read over tracks and any base map.
func (s *surface) drawTag(text string, corner image.Point, size float32, bold bool, colour color.Color) {
	d, ground, width := &s.drawing, look.Colours.Plot, tagWidth(text, size, bold)
	d.taken = append(d.taken, image.Rectangle{corner, corner.Add(image.Pt(width, kit.LabelHeight))})
	x, y := float32(corner.X), float32(corner.Y)
	d.Box(x, y, float32(width), kit.LabelHeight, 3, color.NRGBA{ground.R, ground.G, ground.B, 0xE0}, nil)
	d.Label(text, x+3, y-1, float32(width), size, bold, colour)
}
