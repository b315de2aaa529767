// Package plot draws graphs with axes. Each is one picture, so that a frame costs one upload.
package plot

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
)

// Mark is a label at the top of a plot.
type Mark struct {
	X    float64
	Text string
}

// Plot is a graph. Set its fields, and then call Refresh.
type Plot struct {
	widget.BaseWidget
	X, Y  chart.Axis
	Marks []Mark
	// Empty is shown in place of the graph, where it is set.
	Empty string
	// Margin is the room for the labels of Y.
	Margin float32

	draw           func(*Sheet)
	sheet          Sheet
	picture        *canvas.Raster
	renderer       kit.Renderer
	labels         []*kit.Line
	used           int
	xTicks, yTicks []float64
}

const labelHeight = 15

// New returns a plot that has draw fill its picture.
func New(margin float32, draw func(*Sheet)) *Plot {
	p := &Plot{Margin: margin, draw: draw}
	p.picture = canvas.NewRaster(p.paint)
	p.picture.ScaleMode = canvas.ImageScalePixels
	p.renderer = kit.Renderer{Of: p, Parts: []fyne.CanvasObject{p.picture}, Place: p.place, Least: func() fyne.Size { return fyne.NewSize(60, 40) }}
	p.ExtendBaseWidget(p)
	return p
}

// CreateRenderer is for Fyne.
func (p *Plot) CreateRenderer() fyne.WidgetRenderer { return &p.renderer }

// Area returns the size of the picture.
func (p *Plot) Area() fyne.Size { return p.picture.Size() }

// XAt returns the value under a position in the plot.
func (p *Plot) XAt(x float32) float64 {
	return p.X.Low + float64((x-p.Margin)/p.Area().Width)*(p.X.High-p.X.Low)
}

func (p *Plot) paint(width, height int) image.Image {
	p.sheet.prepare(width, height, p)
	if p.Empty == "" {
		p.draw(&p.sheet)
	} else {
		p.sheet.Clear()
	}
	return p.sheet.RGBA
}

func (p *Plot) label(text string, alignment fyne.TextAlign, x, y, width float32) {
	if p.used == len(p.labels) {
		p.labels = append(p.labels, kit.NewLine("", look.Colours.Muted).Sized(look.SmallSize))
		p.renderer.Parts = append(p.renderer.Parts, p.labels[p.used])
	}
	label := p.labels[p.used].Aligned(alignment)
	p.used++
	kit.Put(label, float32(int(x)), float32(int(y)), width, labelHeight)
	label.SetText(text)
}

func (p *Plot) place(size fyne.Size) {
	width, height := max(size.Width-p.Margin, 1), max(size.Height, 1)
	if p.X.Unit != "" {
		height = max(height-labelHeight, 1)
	}
	kit.Put(p.picture, p.Margin, 0, width, height)
	p.used, p.xTicks, p.yTicks = 0, nil, nil
	if p.Empty != "" {
		p.label(p.Empty, fyne.TextAlignCenter, p.Margin, (height-labelHeight)/2, width)
	} else {
		p.labelX(width, height)
		p.labelY(height)
		p.labelMarks(width)
	}
	for _, spare := range p.labels[p.used:] {
		spare.SetText("")
	}
	p.picture.Refresh()
}

func (p *Plot) labelX(width, height float32) {
	const room = 64
	if p.X.Unit == "" {
		return
	}
	unit := kit.NewLine(p.X.Unit, nil).Sized(look.SmallSize).Fitted().Width
	p.label(p.X.Unit, fyne.TextAlignTrailing, p.Margin+width-unit, height, unit)
	var places int
	p.xTicks, places = p.X.Marks(min(room/float64(width), 0.35))
	for _, tick := range p.xTicks {
		text, x := p.X.Format(tick, places), float32(p.X.Share(tick))*width
		if half := 3.5 * float32(len(text)); x+half < width-unit && x-half > -p.Margin {
			p.label(text, fyne.TextAlignCenter, p.Margin+x-room/2, height, room)
		}
	}
}

func (p *Plot) labelY(height float32) {
	var places int
	p.yTicks, places = p.Y.Marks(22 / float64(height))
	top := float32(-2)
	if p.Y.Unit != "" {
		p.label(p.Y.Unit, fyne.TextAlignTrailing, 0, top, p.Margin-3)
		top += labelHeight - 3
	}
	for _, tick := range p.yTicks {
		if y := float32(1-p.Y.Share(tick))*height - labelHeight/2; y >= top && y < height-labelHeight/2-2 {
			p.label(p.Y.Format(tick, places), fyne.TextAlignTrailing, 0, y, p.Margin-3)
		}
	}
}

// labelMarks leaves out those that would overlap. They must be in order.
func (p *Plot) labelMarks(width float32) {
	var taken float32
	for _, mark := range p.Marks {
		half := 3.5*float32(len(mark.Text)) + 2
		if x := float32(p.X.Share(mark.X)) * width; x-half >= taken && x+half <= width {
			p.label(mark.Text, fyne.TextAlignCenter, p.Margin+x-half, 0, 2*half)
			taken = x + half
		}
	}
}
