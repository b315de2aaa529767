package mesh

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/meshsim"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/rrc"
)

const (
	radius = 12
	// mostLinks is how many are all drawn. Of more, only the selected node's are.
	mostLinks = 160
)

// topology is the nodes from above, with their links.
type topology struct {
	widget.BaseWidget
	*model
	renderer kit.Renderer
	sketch   kit.Sketch

	centre medium.Point
	// km is the length of a unit of the screen.
	km       float64
	dragging bool
	carried  *meshsim.Station
}

func newTopology(m *model) *topology {
	t := &topology{model: m, km: 1}
	t.renderer = kit.Renderer{Of: t, Place: t.draw, Least: func() fyne.Size { return fyne.NewSize(200, 120) }}
	t.ExtendBaseWidget(t)
	return t
}

// CreateRenderer is for Fyne.
func (t *topology) CreateRenderer() fyne.WidgetRenderer { return &t.renderer }

func (t *topology) positionOf(at medium.Point) fyne.Position {
	return fyne.NewPos(t.Size().Width/2+float32((at.X-t.centre.X)/t.km), t.Size().Height/2-float32((at.Y-t.centre.Y)/t.km))
}

// pointAt stays within the widget.
func (t *topology) pointAt(at fyne.Position) medium.Point {
	size := t.Size()
	x, y := min(max(at.X, radius), size.Width-radius), min(max(at.Y, radius), size.Height-radius)
	return medium.Point{X: t.centre.X + float64(x-size.Width/2)*t.km, Y: t.centre.Y - float64(y-size.Height/2)*t.km}
}

// fit leaves room at the sides to drag a node out of range.
func (t *topology) fit(size fyne.Size) {
	low, high := t.Stations[0].At, t.Stations[0].At
	for _, s := range t.Stations {
		low, high = medium.Point{X: min(low.X, s.At.X), Y: min(low.Y, s.At.Y)}, medium.Point{X: max(high.X, s.At.X), Y: max(high.Y, s.At.Y)}
	}
	t.centre = medium.Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}
	t.km = max((high.X-low.X+2.3*meshsim.UsualRange)/float64(max(size.Width-2*radius, 1)), (high.Y-low.Y+0.5)/float64(max(size.Height-70, 1)))
}

func (t *topology) pick(at fyne.Position) (picked *meshsim.Station) {
	point, nearest := t.pointAt(at), (radius+4)*t.km
	for _, s := range t.Stations {
		if away := s.At.Distance(point); away < nearest {
			picked, nearest = s, away
		}
	}
	if picked != nil {
		t.choose(picked)
		t.desk.Post(func() {})
	}
	return picked
}

// Tapped selects a node.
func (t *topology) Tapped(e *fyne.PointEvent) { t.pick(e.Position) }

// TappedSecondary adds one there.
func (t *topology) TappedSecondary(e *fyne.PointEvent) { t.add(t.pointAt(e.Position), "") }

// Dragged carries a node, whose links change as it goes.
func (t *topology) Dragged(e *fyne.DragEvent) {
	if !t.dragging {
		t.dragging, t.carried = true, t.pick(e.Position.Subtract(e.Dragged))
	}
	if t.carried != nil {
		t.Mesh.Move(t.carried, t.pointAt(e.Position))
		t.Refresh()
	}
}

// DragEnd is for Fyne.
func (t *topology) DragEnd() { t.dragging, t.carried = false, nil }

func (t *topology) draw(size fyne.Size) {
	if size.Width < 1 || size.Height < 1 || t.run == nil {
		return
	} else if !t.dragging {
		t.fit(size)
	}
	d, colours := &t.sketch, &look.Colours
	d.Begin()
	d.Box(0, 0, size.Width, size.Height, 0, colours.Plot, nil)
	at, reach := t.positionOf(t.selected.At), float32(t.Range/t.km)
	d.Box(at.X-reach, at.Y-reach, 2*reach, 2*reach, reach, color.Transparent, look.Mix(colours.Plot, colours.Accent, 0.35))
	if wall := t.Wall(); wall != nil {
		x := t.positionOf(medium.Point{X: *wall}).X
		d.Dashes(fyne.NewPos(x, 0), fyne.NewPos(x, size.Height), 2, colours.Bad)
	}
	t.drawLinks()
	t.drawNodes()
	t.drawKey(size)
	t.renderer.Parts = append(t.renderer.Parts[:0], d.Parts()...)
	canvas.Refresh(t)
}

func linkColour(cqi int) color.RGBA {
	switch c := &look.Colours; {
	case cqi >= 9:
		return c.Good
	case cqi >= 7:
		return c.Warning
	default:
		return c.Bad
	}
}

func (t *topology) drawLinks() {
	count := 0
	for _, view := range t.views {
		count += len(view.Neighbours)
	}
	for i, s := range t.Stations {
		for _, n := range t.views[i].Neighbours {
			other := t.Stations[n.Serial-1]
			if from, to := t.positionOf(s.At), t.positionOf(other.At); s == t.selected {
				t.sketch.Line(from, to, 2.5, linkColour(n.CQI))
			} else if other != t.selected && s.Serial < n.Serial && count/2 <= mostLinks {
				t.sketch.Line(from, to, 1, look.Mix(look.Colours.Plot, linkColour(n.CQI), 0.5))
			}
		}
	}
}

// drawNodes gives each subnet a colour, and a master a square.
func (t *topology) drawNodes() {
	d, colours := &t.sketch, &look.Colours
	var masters []rrc.Serial
	for i, s := range t.Stations {
		view, at := &t.views[i], t.positionOf(s.At)
		_, edge := describeRole(s, view)
		fill, ink, rounding := colours.Plot, edge, float32(radius)
		if view.State == node.Connected {
			if !slices.Contains(masters, view.Master) {
				masters = append(masters, view.Master)
			}
			edge, ink = colours.Series[slices.Index(masters, view.Master)%len(colours.Series)], colours.Text
			if fill = look.Mix(colours.Plot, edge, 0.3); view.Master == s.Serial {
				fill, ink, rounding = edge, colours.Plot, 3
			}
		}
		if s == t.selected {
			d.Box(at.X-radius-4, at.Y-radius-4, 2*radius+8, 2*radius+8, rounding+4, colours.Plot, colours.Text)
		}
		d.Box(at.X-radius, at.Y-radius, 2*radius, 2*radius, rounding, fill, edge)
		number := fmt.Sprint(i + 1)
		d.Label(number, at.X-kit.TextWidth(number, 12, true)/2, at.Y-kit.LabelHeight/2, 2*radius, 12, true, ink)
		if view.State == node.Off {
			d.Line(at.AddXY(-9, 9), at.AddXY(9, -9), 1, edge)
		}
	}
}

func (t *topology) drawKey(size fyne.Size) {
	d, muted, x, y := &t.sketch, look.Colours.Muted, float32(8), size.Height-kit.LabelHeight-3
	label := func(text string) {
		width := kit.TextWidth(text, look.SmallSize, false) + 2
		d.Label(text, x, y, width, look.SmallSize, false, muted)
		x += width + 12
	}
	for i, name := range []string{words.T("good link"), words.T("fair link"), words.T("poor link")} {
		d.Box(x, y+7, 14, 3, 0, linkColour(9-2*i), nil)
		x += 18
		label(name)
	}
	d.Box(x, y+3, 10, 10, 2, muted, nil)
	x += 14
	label(words.T("master node"))
	km := math.Pow10(int(math.Floor(math.Log10(120 * t.km))))
	x = size.Width - float32(km/t.km) - 56
	d.Box(x, y+8, float32(km/t.km), 2, 0, muted, nil)
	d.Label(fmt.Sprint(km, " km"), size.Width-50, y, 48, look.SmallSize, false, muted)
}
