package kit

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// Sketch draws a diagram again and again with the same canvas objects. What is drawn later lies on top.
type Sketch struct {
	parts  []fyne.CanvasObject
	lines  pool[*canvas.Line]
	boxes  pool[*canvas.Rectangle]
	labels pool[*Line]
}

type pool[T fyne.CanvasObject] struct {
	all  []T
	used int
}

func (p *pool[T]) take(s *Sketch, create func() T) T {
	if p.used == len(p.all) {
		p.all = append(p.all, create())
	}
	part := p.all[p.used]
	p.used, s.parts = p.used+1, append(s.parts, part)
	return part
}

// Begin starts a new drawing.
func (s *Sketch) Begin() { s.parts, s.lines.used, s.boxes.used, s.labels.used = s.parts[:0], 0, 0, 0 }

// Parts returns what has been drawn since Begin.
func (s *Sketch) Parts() []fyne.CanvasObject { return s.parts }

// Line joins two points.
func (s *Sketch) Line(from, to fyne.Position, width float32, colour color.Color) {
	line := s.lines.take(s, func() *canvas.Line { return &canvas.Line{} })
	line.Position1, line.Position2, line.StrokeWidth, line.StrokeColor = from, to, width, colour
}

// Dashes is Line, broken. A long line has longer dashes, so that they stay few.
func (s *Sketch) Dashes(from, to fyne.Position, width float32, colour color.Color) {
	const period, most = 9, 40
	way := to.Subtract(from)
	count := float32(min(max(int(math.Hypot(float64(way.X), float64(way.Y))/period), 1), most))
	for i := float32(0); i < count; i++ {
		s.Line(from.AddXY(way.X*i/count, way.Y*i/count), from.AddXY(way.X*(i+0.55)/count, way.Y*(i+0.55)/count), width, colour)
	}
}

// Cross draws an X about a point.
func (s *Sketch) Cross(at fyne.Position, reach float32, colour color.Color) {
	s.Line(at.AddXY(-reach, -reach), at.AddXY(reach, reach), 2, colour)
	s.Line(at.AddXY(-reach, reach), at.AddXY(reach, -reach), 2, colour)
}

// Box draws a rectangle. The edge may be nil.
func (s *Sketch) Box(x, y, width, height, rounding float32, fill, edge color.Color) {
	box := s.boxes.take(s, func() *canvas.Rectangle { return &canvas.Rectangle{} })
	if box.FillColor, box.StrokeColor, box.StrokeWidth, box.CornerRadius = fill, edge, 0, rounding; edge != nil {
		box.StrokeWidth = 1
	}
	Put(box, x, y, width, height)
}

// LabelHeight is that of a sketch's text.
const LabelHeight = 16

// Label writes text from a top left corner, cut to a width.
func (s *Sketch) Label(text string, x, y, width, size float32, bold bool, colour color.Color) {
	label := s.labels.take(s, func() *Line { return NewLine("", colour) })
	restyled := label.text.TextSize != size || label.text.TextStyle.Bold != bold
	label.text.TextSize, label.text.TextStyle.Bold = size, bold
	Put(label, float32(int(x)), float32(int(y)), max(width, 0), LabelHeight)
	if label.Set(text, colour); restyled {
		label.Refresh()
	}
}
