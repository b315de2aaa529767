package geo

import "math"

// The limits of a view's zoom, as the width of the world: the whole globe, and about 10 cm to a unit.
const leastWorld, mostWorld = 512, 256 << 20

// Bounds is the smallest rectangle round some points. The zero Bounds holds none.
type Bounds struct {
	NorthWest, SouthEast Point
	Any                  bool
}

// With returns the bounds that hold some more points.
func (b Bounds) With(points ...Point) Bounds {
	for _, p := range points {
		if !b.Any {
			b = Bounds{p, p, true}
		}
		b.NorthWest = Point{min(b.NorthWest.X, p.X), min(b.NorthWest.Y, p.Y)}
		b.SouthEast = Point{max(b.SouthEast.X, p.X), max(b.SouthEast.Y, p.Y)}
	}
	return b
}

// Meets reports whether two rectangles share a point.
func (b Bounds) Meets(other Bounds) bool {
	return b.Any && other.Any && b.NorthWest.X <= other.SouthEast.X && other.NorthWest.X <= b.SouthEast.X &&
		b.NorthWest.Y <= other.SouthEast.Y && other.NorthWest.Y <= b.SouthEast.Y
}

// Clip returns the part of a segment that lies inside, if any does (Liang and Barsky).
func (b Bounds) Clip(from, to Point) (start, end Point, inside bool) {
	enter, leave := 0.0, 1.0
	narrow := func(at, way, low, high float64) {
		if way != 0 {
			first, second := (low-at)/way, (high-at)/way
			enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
		} else if at < low || at > high {
			leave = -1
		}
	}
	narrow(from.X, to.X-from.X, b.NorthWest.X, b.SouthEast.X)
	narrow(from.Y, to.Y-from.Y, b.NorthWest.Y, b.SouthEast.Y)
	along := func(share float64) Point { return Point{from.X + share*(to.X-from.X), from.Y + share*(to.Y-from.Y)} }
	return along(enter), along(leave), b.Any && enter <= leave
}

// View is the part of the square that a window shows. Its lengths are in units of the screen.
type View struct {
	Centre Point
	// World is the width of the whole square.
	World, Width, Height float64
}

// Place returns how far a point is from the view's left and top.
func (v View) Place(p Point) (x, y float64) {
	return (p.X-v.Centre.X)*v.World + v.Width/2, (p.Y-v.Centre.Y)*v.World + v.Height/2
}

// At undoes Place.
func (v View) At(x, y float64) Point {
	return Point{v.Centre.X + (x-v.Width/2)/v.World, v.Centre.Y + (y-v.Height/2)/v.World}
}

// Bounds returns what is in view.
func (v View) Bounds() Bounds { return Bounds{v.At(0, 0), v.At(v.Width, v.Height), true} }

// Panned returns the view from so far to the right and down. Its centre stays on the square.
func (v View) Panned(right, down float64) View {
	v.Centre = Point{min(max(v.Centre.X+right/v.World, 0), 1), min(max(v.Centre.Y+down/v.World, 0), 1)}
	return v
}

// Zoomed returns the view enlarged about a place in it.
func (v View) Zoomed(factor, x, y float64) View {
	held := v.At(x, y)
	v.World = min(max(v.World*factor, leastWorld), mostWorld)
	movedX, movedY := v.Place(held)
	return v.Panned(movedX-x, movedY-y)
}

// Fitted returns the view of some bounds with a margin round them. It spans at least so many metres,
// so that a lone point has surroundings.
func (v View) Fitted(b Bounds, margin, metres float64) View {
	v.Centre = Point{(b.NorthWest.X + b.SouthEast.X) / 2, (b.NorthWest.Y + b.SouthEast.Y) / 2}
	least := metres / v.Centre.Circumference()
	across := max(v.Width-2*margin, v.Width/2) / max(b.SouthEast.X-b.NorthWest.X, least)
	down := max(v.Height-2*margin, v.Height/2) / max(b.SouthEast.Y-b.NorthWest.Y, least)
	v.World = min(max(min(across, down), leastWorld), mostWorld)
	return v
}

// Scale returns the longest round distance that fits a length at the view's centre, and its own length.
func (v View) Scale(longest float64) (metres, length float64) {
	perUnit := v.Centre.Circumference() / v.World
	metres = math.Pow10(int(math.Floor(math.Log10(longest * perUnit))))
	for _, times := range []float64{5, 2} {
		if metres*times <= longest*perUnit {
			metres *= times
			break
		}
	}
	return metres, metres / perUnit
}
