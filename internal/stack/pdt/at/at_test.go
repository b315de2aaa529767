package at

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/pdt/content"
)

func TestReadingsTakeTheCodesOfTable54(t *testing.T) {
	for dBm, want := range map[float64]int{-130: 0, -117: 0, -115: 1, -113: 2, -53: 32, -51: 33, -20: 33} {
		if got := RSSI(dBm); got != want {
			t.Errorf("%v dBm is %d", dBm, got)
		}
	}
	for percent, want := range map[float64]int{-1: 99, 0: 0, 0.05: 1, 0.3: 2, 0.7: 3, 1.5: 4, 3: 5, 6: 6, 9: 7} {
		if got := BERClass(percent / 100); got != want {
			t.Errorf("%v%% is %d", percent, got)
		}
	}
}

func TestCoordinatesAreDegreesAndMinutes(t *testing.T) {
	if got := Coordinates(content.Position{Lat: -3.5, Lon: 104.99999999}); got != "S:03 30.0000,E:105 00.0000" {
		t.Error(got)
	}
	for _, wrong := range [][2]string{{"N:91 00.0000", "E:104 00.0000"}, {"E:30 00.0000", "E:104 00.0000"}, {"N:30 60.0000", "E:104 00.0000"}, {"", ""}} {
		if p, ok := ReadCoordinates(wrong[0], wrong[1]); ok {
			t.Errorf("%q gives %v", wrong, p)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		p := content.Position{Lat: rapid.Float64Range(-90, 90).Draw(t, "lat"), Lon: rapid.Float64Range(-180, 180).Draw(t, "lon")}
		args := SplitArgs(Coordinates(p))
		if got, ok := ReadCoordinates(args[0], args[1]); !ok || math.Abs(got.Lat-p.Lat)+math.Abs(got.Lon-p.Lon) > 2e-6 {
			t.Fatal(args, got)
		}
	})
}
