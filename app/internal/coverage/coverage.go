// Package coverage logs level and bit errors against position, grades them, and exports them.
package coverage

import (
	"fmt"
	"image/color"
	"slices"
	"time"

	"pdtdesk/internal/geo"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/storage"
)

// Survey is one run.
type Survey = storage.Survey

// Point is a reading at a place.
type Point = storage.SurveyPoint

// The units of level. They are stored. A dongle is not calibrated, so its levels are against its full scale.
const (
	DBm  = "dBm"
	DBFS = "dBFS"
)

const (
	// A point is logged each logEvery on the move, and each restEvery within stepMetres of the last.
	logEvery, restEvery = time.Second, 10 * time.Second
	stepMetres          = 10
	// MaxPoints is a day on the move.
	MaxPoints = 100_000
)

// Reading is what a source gives now.
type Reading struct {
	// Position is nil with no fix, Level where nothing is heard, and BER where none is measured.
	Position   *content.Position
	Level, BER *float64
}

// Sampler picks the readings that are worth a point. Its zero value is ready.
type Sampler struct{ last Point }

// Take returns the point of a reading, if it is time for one.
func (s *Sampler) Take(now time.Time, r Reading) (p Point, due bool) {
	if r.Position == nil {
		return p, false
	}
	since := now.Sub(s.last.At)
	moved, _ := geo.Course(content.Position{Lat: s.last.Lat, Lon: s.last.Lon}, *r.Position)
	if since < logEvery || since < restEvery && moved < stepMetres {
		return p, false
	}
	s.last = Point{At: now, Lat: r.Position.Lat, Lon: r.Position.Lon, Level: r.Level, BER: r.BER}
	return s.last, true
}

// Grade is a band of readings, from the best at 0 to Grades-1, or Unheard.
type Grade int

const (
	// Grades counts those of a reading.
	Grades Grade = 5
	// Unheard is the grade of none.
	Unheard = Grades
)

// Colour runs from green through yellow to dark red, and is grey for Unheard.
func (g Grade) Colour() color.RGBA {
	return [...]color.RGBA{{26, 170, 96, 255}, {150, 208, 80, 255}, {250, 214, 60, 255}, {245, 135, 40, 255}, {215, 40, 45, 255}, {128, 132, 140, 255}}[g]
}

// Scale grades the points of a survey by one of their readings.
type Scale struct {
	Unit  string
	ByBER bool
}

// The bands are this project's own.
var (
	levelSteps = map[string][]float64{DBm: {-80, -90, -100, -110}, DBFS: {-30, -40, -50, -60}}
	berSteps   = []float64{0.001, 0.01, 0.02, 0.05}
)

// Of returns a point's grade.
func (s Scale) Of(p Point) Grade {
	value, steps := p.Level, levelSteps[s.Unit]
	if s.ByBER {
		value, steps = p.BER, berSteps
	}
	if value == nil {
		return Unheard
	} else if i := slices.IndexFunc(steps, func(step float64) bool { return *value >= step != s.ByBER }); i >= 0 {
		return Grade(i)
	}
	return Grades - 1
}

// Label writes the bound of a grade below Grades.
func (s Scale) Label(g Grade) string {
	i, worst := min(g, Grades-2), g == Grades-1
	sign := map[bool]string{false: "≥", true: "<"}[worst != s.ByBER]
	if s.ByBER {
		return fmt.Sprintf("%s %g%%", sign, 100*berSteps[i])
	}
	return fmt.Sprintf("%s %g %s", sign, levelSteps[s.Unit][i], s.Unit)
}
