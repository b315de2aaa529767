// Package geo measures on the Earth, and projects it as web maps do.
package geo

import (
	"math"

	"pdtdesk/internal/stack/pdt/content"
)

const (
	// meanRadius keeps a range on the sphere within 0.6% of that on WGS-84.
	meanRadius = 6_371_008.8
	// maxLatitude is where the projection's square ends.
	maxLatitude = 85.05112878
	radian      = math.Pi / 180
)

// Course returns the great-circle range in metres, and the bearing at its start in degrees from true north.
func Course(from, to content.Position) (metres, bearing float64) {
	sinFrom, cosFrom := math.Sincos(from.Lat * radian)
	sinTo, cosTo := math.Sincos(to.Lat * radian)
	sinApart, cosApart := math.Sincos((to.Lon - from.Lon) * radian)
	east, north := cosTo*sinApart, cosFrom*sinTo-sinFrom*cosTo*cosApart
	return meanRadius * math.Atan2(math.Hypot(east, north), sinFrom*sinTo+cosFrom*cosTo*cosApart), math.Mod(math.Atan2(east, north)/radian+360, 360)
}

// Point is in the Web Mercator square, from 0 to 1 eastward and southward.
type Point struct{ X, Y float64 }

// Project returns where a position lies in the square.
func Project(p content.Position) Point {
	lat := min(max(p.Lat, -maxLatitude), maxLatitude)
	return Point{p.Lon/360 + 0.5, 0.5 - math.Asinh(math.Tan(lat*radian))/(2*math.Pi)}
}

// Position undoes Project.
func (p Point) Position() content.Position {
	return content.Position{Lat: math.Atan(math.Sinh((0.5-p.Y)*2*math.Pi)) / radian, Lon: (p.X - 0.5) * 360}
}

// Circumference returns the metres that the square's width stands for at a point.
func (p Point) Circumference() float64 {
	return 2 * math.Pi * meanRadius * math.Cos(p.Position().Lat*radian)
}
