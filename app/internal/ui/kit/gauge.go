package kit

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/look"
)

// Gauge shows a share as a row of segments.
type Gauge struct {
	widget.BaseWidget
	// Rising makes each segment taller than the last, like a signal's bars.
	Rising bool

	least         fyne.Size
	segments, lit int
	colour        color.Color
}

// NewGauge returns a dark gauge that asks for a size.
func NewGauge(segments int, width, height float32) *Gauge {
	g := &Gauge{segments: segments, least: fyne.NewSize(width, height)}
	g.ExtendBaseWidget(g)
	return g
}

// Set lights a share of the segments, and at least one for any share above 0.
func (g *Gauge) Set(share float64, colour color.Color) {
	if lit := int(math.Ceil(min(max(share, 0), 1) * float64(g.segments))); lit != g.lit || colour != g.colour {
		g.lit, g.colour = lit, colour
		g.Refresh()
	}
}

// SetLevel shows a sound's peak, from -60 dBFS up.
func (g *Gauge) SetLevel(dBFS float64) {
	if dBFS > -1 {
		g.Set(1, look.Colours.Warning)
	} else {
		g.Set(1+dBFS/60, look.Colours.Good)
	}
}

// CreateRenderer is for Fyne.
func (g *Gauge) CreateRenderer() fyne.WidgetRenderer {
	const gap = 2
	parts := make([]fyne.CanvasObject, g.segments)
	for i := range parts {
		parts[i] = &canvas.Rectangle{}
	}
	return &Renderer{Of: g, Parts: parts, Least: func() fyne.Size { return g.least }, Place: func(size fyne.Size) {
		pitch, base := (size.Width+gap)/float32(g.segments), (size.Height+g.least.Height)/2
		for i, part := range parts {
			height, fill := g.least.Height, color.Color(look.Colours.Rule)
			if g.Rising {
				height *= float32(i+1) / float32(g.segments)
			}
			if i < g.lit {
				fill = g.colour
			}
			part.(*canvas.Rectangle).FillColor = fill
			Put(part, float32(i)*pitch, base-height, pitch-gap, height)
			part.Refresh()
		}
	}}
}
