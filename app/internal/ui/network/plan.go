package network

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
)

const (
	// reach is how near the pointer must be to pick a station.
	reach = 11
	// The limits of the zoom, in kilometres to a unit of the screen.
	finestKm, coarsestKm = 0.002, 5
)

// view maps kilometres onto the plan.
type view struct {
	centre medium.Point
	// km is the length of a unit of the screen.
	km float64
}

// marker is a station on the plan.
type marker struct {
	name string
	at   medium.Point
	// selection is the part of the model that picks it, by its index.
	selection *int
	index     int
}

// plan is the network from above, with north at the top.
type plan struct {
	widget.BaseWidget
	*model
	onMoved func(name string, to scenario.Place)

	view view
	// steered is set once the user has zoomed or panned. Until then the view fits the network.
	steered bool
	// dragging lasts from the first movement to the release. Carried is nil while that pans.
	dragging bool
	carried  *marker

	drawing planDrawing
}

func newPlan(m *model, onMoved func(string, scenario.Place)) part {
	p := &plan{model: m, onMoved: onMoved}
	p.ExtendBaseWidget(p)
	hint := kit.NewLine(words.T("Drag a radio to move it"), look.Colours.Muted).Sized(look.SmallSize).Fitted()
	zoom := func(factor float64) func() {
		return func() { p.zoom(factor, fyne.NewPos(p.Size().Width/2, p.Size().Height/2)) }
	}
	fit := kit.Tool("", theme.ViewRestoreIcon(), func() {
		p.steered = false
		p.Refresh()
	})
	return part{kit.Panel(kit.Title(words.T("Plan view")), kit.Padded(2, 0, kit.Clipped(p)),
		hint, kit.Tool("", theme.ZoomInIcon(), zoom(1/1.5)), kit.Tool("", theme.ZoomOutIcon(), zoom(1.5)), fit), p.Refresh}
}

func (p *plan) positionOf(at medium.Point) fyne.Position {
	return fyne.NewPos(p.Size().Width/2+float32((at.X-p.view.centre.X)/p.view.km), p.Size().Height/2-float32((at.Y-p.view.centre.Y)/p.view.km))
}

func (p *plan) pointAt(at fyne.Position) medium.Point {
	return medium.Point{X: p.view.centre.X + float64(at.X-p.Size().Width/2)*p.view.km, Y: p.view.centre.Y - float64(at.Y-p.Size().Height/2)*p.view.km}
}

// markers lists the radios first, so that one beside a mast can still be picked.
func (p *plan) markers(yield func(marker) bool) {
	for i := range p.state.Radios {
		if r := &p.state.Radios[i]; !p.desk.Vacant(r.Radio) && !yield(marker{r.Name, r.At, &p.radioIndex, i}) {
			return
		}
	}
	for i, r := range p.state.Relays {
		if !yield(marker{r.Name, r.At, &p.relayIndex, i}) {
			return
		}
	}
	for i, s := range p.state.Sites {
		if !yield(marker{s.Name, s.At, &p.siteIndex, i}) {
			return
		}
	}
}

// fit takes in where the stations started as well, so that the view holds still while they drive about.
func (p *plan) fit() {
	const marginX, marginY, leastKm = 110, 56, 4
	low, high := medium.Point{X: math.Inf(1), Y: math.Inf(1)}, medium.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	include := func(places ...scenario.Place) {
		for _, at := range places {
			low, high = medium.Point{X: min(low.X, at[0]), Y: min(low.Y, at[1])}, medium.Point{X: max(high.X, at[0]), Y: max(high.Y, at[1])}
		}
	}
	for station := range p.markers {
		include(scenario.Place{station.at.X, station.at.Y})
	}
	for i := range p.state.Radios {
		include(p.state.Radios[i].Place)
	}
	for _, s := range p.state.Sites {
		include(s.Masts...)
	}
	across, down := float64(max(p.Size().Width-marginX, 1)), float64(max(p.Size().Height-marginY, 1))
	p.view = view{medium.Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}, max((high.X-low.X)/across, max(high.Y-low.Y, leastKm)/down)}
}

func (p *plan) zoom(factor float64, about fyne.Position) {
	before := p.pointAt(about)
	p.view.km, p.steered = min(max(p.view.km*factor, finestKm), coarsestKm), true
	after := p.pointAt(about)
	p.view.centre.X += before.X - after.X
	p.view.centre.Y += before.Y - after.Y
	p.Refresh()
}

// pick selects the nearest station within reach, and returns it or nil.
func (p *plan) pick(at fyne.Position) (picked *marker) {
	point, nearest := p.pointAt(at), reach*p.view.km
	for station := range p.markers {
		if away := station.at.Distance(point); away < nearest {
			picked, nearest = &station, away
		}
	}
	if picked != nil {
		if picked.selection == &p.siteIndex {
			p.carrierIndex = 0
		}
		p.choose(picked.selection, picked.index)
	}
	return picked
}

// Tapped selects a station.
func (p *plan) Tapped(e *fyne.PointEvent) { p.pick(e.Position) }

// Scrolled zooms about the pointer.
func (p *plan) Scrolled(e *fyne.ScrollEvent) {
	if e.Scrolled.DY != 0 {
		p.zoom(math.Pow(1.25, -math.Copysign(1, float64(e.Scrolled.DY))), e.Position)
	}
}

// Dragged carries a radio or a relay, and else pans.
func (p *plan) Dragged(e *fyne.DragEvent) {
	if !p.dragging {
		p.dragging = true
		if p.carried = p.pick(e.Position.Subtract(e.Dragged)); p.carried != nil && p.carried.selection == &p.siteIndex {
			p.carried = nil
		}
	}
	if p.carried != nil {
		p.carried.at = p.pointAt(e.Position)
	} else {
		p.view.centre.X -= float64(e.Dragged.DX) * p.view.km
		p.view.centre.Y += float64(e.Dragged.DY) * p.view.km
		p.steered = true
	}
	p.Refresh()
}

// DragEnd puts down what was carried.
func (p *plan) DragEnd() {
	carried := p.carried
	if p.dragging, p.carried = false, nil; carried != nil {
		p.onMoved(carried.name, scenario.Place{carried.at.X, carried.at.Y})
	}
}
