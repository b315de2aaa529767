package geo

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/content"
)

var anyPoint = rapid.Custom(func(t *rapid.T) Point {
	return Project(content.Position{Lat: rapid.Float64Range(-70, 70).Draw(t, "lat"), Lon: rapid.Float64Range(-170, 170).Draw(t, "lon")})
})

func TestAFittedViewHoldsEveryPointInsideItsMargin(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		points := rapid.SliceOfN(anyPoint, 1, 5).Draw(t, "points")
		view := View{Width: 800, Height: 600}.Fitted(Bounds{}.With(points...), 50, 1000)
		for _, p := range points {
			if x, y := view.Place(p); x < 49.9 || x > 750.1 || y < 49.9 || y > 550.1 {
				t.Fatalf("%v is at %v, %v", p, x, y)
			}
		}
	})
}

func TestZoomingHoldsThePointUnderThePointer(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		view := View{anyPoint.Draw(t, "centre"), rapid.Float64Range(1e5, mostWorld).Draw(t, "world"), 800, 600}
		x, y := rapid.Float64Range(0, 800).Draw(t, "x"), rapid.Float64Range(0, 600).Draw(t, "y")
		nowX, nowY := view.Zoomed(rapid.Float64Range(0.5, 2).Draw(t, "factor"), x, y).Place(view.At(x, y))
		if math.Hypot(nowX-x, nowY-y) > 0.01 {
			t.Fatalf("%v, %v went to %v, %v", x, y, nowX, nowY)
		}
	})
}

func TestTheScaleAgreesWithTheRangeAcrossIt(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		view := View{anyPoint.Draw(t, "centre"), rapid.Float64Range(1e4, mostWorld).Draw(t, "world"), 800, 600}
		metres, length := view.Scale(140)
		across, _ := Course(view.At(400, 300).Position(), view.At(400+length, 300).Position())
		if length < 140/2.51 || length > 140.01 || math.Abs(across/metres-1) > 0.001 {
			t.Fatalf("%v m is %v long, and spans %v m", metres, length, across)
		}
	})
}

func TestClippingKeepsJustWhatIsInside(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		const slack = 1e-9
		b, from, to := Bounds{}.With(anyPoint.Draw(t, "a"), anyPoint.Draw(t, "b")), anyPoint.Draw(t, "from"), anyPoint.Draw(t, "to")
		about := func(p Point) Bounds {
			return Bounds{}.With(Point{p.X - slack, p.Y - slack}, Point{p.X + slack, p.Y + slack})
		}
		start, end, inside := b.Clip(from, to)
		if inside && (!b.Meets(about(start)) || !b.Meets(about(end))) {
			t.Fatalf("%v to %v leaves the bounds", start, end)
		}
		for share := 0.0; share <= 1; share += 1.0 / 64 {
			p := Point{from.X + share*(to.X-from.X), from.Y + share*(to.Y-from.Y)}
			wellInside := p.X > b.NorthWest.X+slack && p.X < b.SouthEast.X-slack && p.Y > b.NorthWest.Y+slack && p.Y < b.SouthEast.Y-slack
			if wellInside && (!inside || !(Bounds{}).With(start, end).Meets(about(p))) {
				t.Fatalf("%v was cut off", p)
			}
		}
	})
}
