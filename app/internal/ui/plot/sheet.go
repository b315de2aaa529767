package plot

import (
	"image"
	"image/color"
	"math"

	"pdtdesk/app/internal/ui/look"
)

// Sheet is a plot's picture. It keeps what was drawn last until it is cleared or changes size.
type Sheet struct {
	*image.RGBA
	Width, Height int
	// Fresh says that the picture is new.
	Fresh bool
	plot  *Plot
}

func (s *Sheet) prepare(width, height int, p *Plot) {
	width, height = max(width, 1), max(height, 1)
	if s.Fresh = s.Width != width || s.Height != height; s.Fresh {
		s.RGBA = image.NewRGBA(image.Rect(0, 0, width, height))
	}
	s.Width, s.Height, s.plot = width, height, p
}

// far keeps a wild value from overflowing, or making a line that takes long to draw.
const far = 3

func pixel(share float64, size int) int {
	if math.IsNaN(share) {
		return -1
	}
	return int(math.Round(max(-far, min(share, far)) * float64(size-1)))
}

// X returns the column of a value.
func (s *Sheet) X(value float64) int { return pixel(s.plot.X.Share(value), s.Width) }

// Y returns the row of a value.
func (s *Sheet) Y(value float64) int { return pixel(1-s.plot.Y.Share(value), s.Height) }

// Clear leaves only the grid.
func (s *Sheet) Clear() {
	c := look.Colours.Plot
	for filled := copy(s.Pix, []byte{c.R, c.G, c.B, c.A}); filled < len(s.Pix); filled *= 2 {
		copy(s.Pix[filled:], s.Pix[:filled])
	}
	for _, tick := range s.plot.xTicks {
		s.Box(s.X(tick), 0, s.X(tick), s.Height, look.Colours.Rule, 0.7)
	}
	for _, tick := range s.plot.yTicks {
		s.Box(0, s.Y(tick), s.Width, s.Y(tick), look.Colours.Rule, 0.7)
	}
}

// Box tints a rectangle, with both its corners. An opacity of 1 covers it.
func (s *Sheet) Box(left, top, right, bottom int, c color.RGBA, opacity float32) {
	left, right = max(left, 0), min(right, s.Width-1)
	over := uint32(opacity * 256)
	r, g, b, under := uint32(c.R)*over, uint32(c.G)*over, uint32(c.B)*over, 256-over
	for y := max(top, 0); y <= min(bottom, s.Height-1); y++ {
		for x := left; x <= right; x++ {
			p := s.Pix[y*s.Stride+4*x:][:3]
			p[0], p[1], p[2] = uint8((uint32(p[0])*under+r)>>8), uint8((uint32(p[1])*under+g)>>8), uint8((uint32(p[2])*under+b)>>8)
		}
	}
}

// Dot tints a small square at a pair of values.
func (s *Sheet) Dot(x, y float64, c color.RGBA, opacity float32) {
	column, row := s.X(x), s.Y(y)
	s.Box(column, row, column+1, row+1, c, opacity)
}

// Line joins two pairs of values, leaving out the last point, with which the next line starts.
func (s *Sheet) Line(x0, y0, x1, y1 float64, c color.RGBA, opacity float32) {
	column, row := s.X(x0), s.Y(y0)
	across, down := s.X(x1)-column, s.Y(y1)-row
	steps := max(across, -across, down, -down, 1)
	for i := range steps {
		x, y := column+across*i/steps, row+down*i/steps
		s.Box(x, y, x, y, c, opacity)
	}
}
