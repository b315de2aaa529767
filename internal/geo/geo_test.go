package geo

import (
	"math"
	"testing"

	"pdtdesk/internal/stack/pdt/content"
)

func TestCourse(t *testing.T) {
	for _, test := range []struct {
		from, to    content.Position
		km, bearing float64
	}{
		{content.Position{}, content.Position{Lat: 1}, 111.195, 0},
		{content.Position{Lon: -179.5}, content.Position{Lon: 179.5}, 111.195, 270},
		// A quarter of a great circle that leaves the equator north-eastward.
		{content.Position{}, content.Position{Lat: 45, Lon: 90}, 10007.557, 45},
	} {
		if metres, bearing := Course(test.from, test.to); math.Abs(metres/1000-test.km) > 0.001 || math.Abs(bearing-test.bearing) > 0.001 {
			t.Errorf("%v: %.0f m at %.3f°", test, metres, bearing)
		}
	}
}

func TestBeijingFallsInItsTile(t *testing.T) {
	beijing := content.Position{Lat: 39.9042, Lon: 116.4074}
	p := Project(beijing)
	if x, y := int(p.X*1024), int(p.Y*1024); x != 843 || y != 388 {
		t.Errorf("tile 10/%d/%d", x, y)
	}
	if metres, _ := Course(beijing, p.Position()); metres > 0.001 {
		t.Errorf("it came back %g m away", metres)
	}
}
