package network

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/mobile"
)

// crowd is how many radios get a name and a link each. More are dots in one picture.
const crowd = 40

// planDrawing holds the plan's canvas objects.
type planDrawing struct {
	kit.Renderer
	kit.Sketch
	dots    *canvas.Raster
	picture *image.RGBA
	// taken is the room of the symbols and the names so far.
	taken []image.Rectangle
	// captions wait until all the symbols have their room.
	captions []caption
}

type caption struct {
	text   string
	at     fyne.Position
	bold   bool
	colour color.Color
}

// CreateRenderer is for Fyne.
func (p *plan) CreateRenderer() fyne.WidgetRenderer {
	p.drawing.dots = canvas.NewRaster(p.paintDots)
	p.drawing.dots.ScaleMode = canvas.ImageScalePixels
	p.drawing.Renderer = kit.Renderer{Of: p, Place: p.draw, Least: func() fyne.Size { return fyne.NewSize(60, 40) }}
	return &p.drawing.Renderer
}

func (p *plan) draw(size fyne.Size) {
	if size.Width < 1 || size.Height < 1 {
		return
	}
	if !p.steered && !p.dragging {
		p.fit()
	}
	radios := slices.DeleteFunc(pointers(p.state.Radios), func(r *sim.RadioState) bool { return p.desk.Vacant(r.Radio) })
	d, crowded := &p.drawing, len(radios) > crowd
	d.Begin()
	d.taken, d.captions = d.taken[:0], d.captions[:0]
	d.Box(0, 0, size.Width, size.Height, 0, look.Colours.Plot, nil)
	p.drawGrid(size)
	underDots := len(d.Sketch.Parts())

	if crowded {
		radios = []*sim.RadioState{p.radio()}
	}
	p.drawLinks(radios)
	for i := range p.state.Sites {
		p.drawSite(&p.state.Sites[i])
	}
	for i := range p.state.Relays {
		p.drawRelay(&p.state.Relays[i])
	}
	for _, r := range radios {
		p.drawRadio(r)
	}
	p.drawCaptions(size)
	if p.carried != nil {
		at := p.positionOf(p.carried.at)
		d.Cross(at, 5, look.Colours.Accent)
		d.Label(placeText(p.carried.at), size.Width-150, 2, 146, look.SmallSize, true, look.Colours.Accent)
	}
	if d.Renderer.Parts = append(d.Renderer.Parts[:0], d.Sketch.Parts()...); crowded {
		d.Renderer.Parts = slices.Insert(d.Renderer.Parts, underDots, fyne.CanvasObject(d.dots))
		d.dots.Resize(size)
		d.dots.Refresh()
	}
	canvas.Refresh(p)
}

func placeText(at medium.Point) string { return words.F("%.1f km E, %.1f km N", at.X, at.Y) }

// drawGrid rules squares of a round size, numbered in kilometres east and north.
func (p *plan) drawGrid(size fyne.Size) {
	const apart = 44
	d, topLeft, bottomRight := &p.drawing, p.pointAt(fyne.Position{}), p.pointAt(fyne.NewPos(size.Width, size.Height))
	east, north := chart.Axis{Low: topLeft.X, High: bottomRight.X}, chart.Axis{Low: bottomRight.Y, High: topLeft.Y}
	rule := look.Mix(look.Colours.Plot, look.Colours.Rule, 0.6)
	number := func(text string, x, y float32) { d.Label(text, x, y, 40, 10, false, look.Colours.Muted) }
	ticks, places := east.Marks(apart / float64(size.Width))
	for _, km := range ticks {
		x := float32(int(p.positionOf(medium.Point{X: km}).X))
		if d.Box(x, 0, 1, size.Height, 0, rule, nil); x < size.Width-44 {
			number(east.Format(km, places), x+3, size.Height-kit.LabelHeight)
		}
	}
	number("km", size.Width-19, size.Height-kit.LabelHeight)
	ticks, places = north.Marks(apart / float64(size.Height))
	for _, km := range ticks {
		y := float32(int(p.positionOf(medium.Point{Y: km}).Y))
		if d.Box(0, y, size.Width, 1, 0, rule, nil); y > 12 && y < size.Height-14 {
			number(north.Format(km, places), 2, y-kit.LabelHeight+1)
		}
	}
}

func (p *plan) drawLinks(radios []*sim.RadioState) {
	d, colours := &p.drawing, &look.Colours
	for _, s := range p.state.Sites {
		for _, mast := range s.Masts {
			d.Dashes(p.positionOf(s.At), p.positionOf(medium.Point{X: mast[0], Y: mast[1]}), 1, colours.Muted)
		}
	}
	for i, r := range p.state.Relays {
		if parent := &p.state.Relays[r.State.Parent]; r.State.On && r.State.Parent != i {
			d.Line(p.positionOf(r.At), p.positionOf(parent.At), 2, colours.Accent)
		}
	}
	for _, r := range radios {
		i := slices.IndexFunc(p.state.Sites, func(s sim.SiteState) bool { return s.Name == r.SiteName })
		switch {
		case i < 0:
		case r.State.Activity == mobile.Talking:
			d.Line(p.positionOf(r.At), p.positionOf(p.state.Sites[i].At), 2.5, colours.Good)
		default:
			d.Line(p.positionOf(r.At), p.positionOf(p.state.Sites[i].At), 1, look.Mix(colours.Plot, colours.Muted, 0.6))
		}
	}
}

// claim keeps names off a symbol, and has the symbol named later.
func (p *plan) claim(c caption) {
	x, y := int(c.at.X), int(c.at.Y)
	p.drawing.taken = append(p.drawing.taken, image.Rect(x-5, y-5, x+5, y+5))
	p.drawing.captions = append(p.drawing.captions, c)
}

func (p *plan) drawMast(at fyne.Position, colour color.Color) {
	top, left, right := at.AddXY(0, -8), at.AddXY(-6, 5), at.AddXY(6, 5)
	p.drawing.Line(top, left, 2, colour)
	p.drawing.Line(top, right, 2, colour)
	p.drawing.Line(left, right, 2, colour)
}

func (p *plan) drawSite(s *sim.SiteState) {
	name := p.names.Of(s.Name)
	state, colour := describeSite(s)
	switch {
	case !s.State.Networked || s.Cut:
		name += " " + state
	case len(s.Jammed) > 0:
		name, colour = name+" ! "+words.T("Jammed"), look.Colours.Bad
	default:
		colour = look.Colours.Accent
	}
	for _, mast := range s.Masts {
		p.drawMast(p.positionOf(medium.Point{X: mast[0], Y: mast[1]}), colour)
	}
	p.drawMast(p.positionOf(s.At), colour)
	p.claim(caption{name, p.positionOf(s.At), true, colour})
}

func (p *plan) drawRelay(r *sim.RelayState) {
	at := p.positionOf(r.At)
	_, colour := describeRelay(r)
	if !r.State.On {
		p.drawing.Cross(at, 5, colour)
	} else {
		if !r.State.Repeating {
			colour = look.Colours.Accent
		}
		p.drawing.Box(at.X-5, at.Y-5, 10, 10, 0, colour, nil)
	}
	p.claim(caption{p.names.Of(r.Name), at, true, colour})
	// The links of a chain run sideways, so its names go above or below.
	p.drawing.taken = append(p.drawing.taken, image.Rect(int(at.X)-12, int(at.Y)-1, int(at.X)+12, int(at.Y)+1))
}

// radioMark returns a radio's colour, and whether it is in service.
func radioMark(r *sim.RadioState) (colour color.RGBA, working bool) {
	switch r.State.Activity {
	case mobile.Dead, mobile.Stunned:
		return look.Colours.Bad, false
	case mobile.Off:
		return look.Colours.Muted, false
	case mobile.Hunting, mobile.Registering:
		return look.Colours.Warning, false
	case mobile.Talking, mobile.InCall:
		return look.Colours.Good, true
	default:
		return look.Colours.Text, true
	}
}

func (p *plan) drawRadio(r *sim.RadioState) {
	d, at := &p.drawing, p.positionOf(r.At)
	if r == p.radio() {
		d.Box(at.X-8, at.Y-8, 16, 16, 8, color.Transparent, look.Colours.Accent)
	}
	colour, working := radioMark(r)
	if working {
		d.Box(at.X-4, at.Y-4, 8, 8, 4, colour, nil)
	} else {
		d.Cross(at, 3.5, colour)
	}
	p.claim(caption{p.names.Of(r.Name), at, false, colour})
}

// drawCaptions tries each name on every side of its symbol, and leaves out one that has no room.
func (p *plan) drawCaptions(size fyne.Size) {
	const gap, height = 9, kit.LabelHeight - 3
	d, whole := &p.drawing, image.Rect(0, 0, int(size.Width), int(size.Height)-height)
	for _, c := range d.captions {
		width, x, y := int(math.Ceil(float64(kit.TextWidth(c.text, look.SmallSize, c.bold)))), int(c.at.X), int(c.at.Y)
		for _, corner := range []image.Point{
			{x + gap, y - height/2}, {x - gap - width, y - height/2}, {x - width/2, y + gap - 2}, {x - width/2, y - gap - height},
			{x + gap/2, y + gap - 2}, {x - gap/2 - width, y + gap - 2},
		} {
			if room := (image.Rectangle{corner, corner.Add(image.Pt(width, height))}); room.In(whole) && !slices.ContainsFunc(d.taken, room.Overlaps) {
				d.taken = append(d.taken, room)
				d.Box(float32(corner.X-1), float32(corner.Y), float32(width+1), height, 2, look.Colours.Plot, nil)
				d.Label(c.text, float32(corner.X), float32(corner.Y-2), float32(width), look.SmallSize, c.bold, c.colour)
				break
			}
		}
	}
}

func (p *plan) paintDots(width, height int) image.Image {
	d := &p.drawing
	if bounds := image.Rect(0, 0, max(width, 1), max(height, 1)); d.picture == nil || d.picture.Rect != bounds {
		d.picture = image.NewRGBA(bounds)
	}
	clear(d.picture.Pix)
	scale, ink := float32(width)/p.Size().Width, &image.Uniform{}
	for i := range p.state.Radios {
		r := &p.state.Radios[i]
		colour, _ := radioMark(r)
		switch r.State.Activity {
		case mobile.Idle:
			colour = look.Colours.Muted
		case mobile.Off:
			colour = look.Colours.Rule
		}
		at, side := p.positionOf(r.At), int(2*scale)
		if ink.C = colour; r.State.Activity == mobile.Talking {
			side *= 3
		}
		x, y := int(at.X*scale)-side/2, int(at.Y*scale)-side/2
		draw.Draw(d.picture, image.Rect(x, y, x+side, y+side), ink, image.Point{}, draw.Src)
	}
	return d.picture
}
