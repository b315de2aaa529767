package chart

import (
	"math"
	"time"

	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

// Point is a pair of values.
type Point struct{ X, Y float64 }

// Trend is one measure of a carrier over time.
type Trend struct {
	Title string
	X, Y  Axis
	// Runs are parted where the carrier was silent. All are empty where the input cannot show it.
	Runs [][]Point
}

// Trends returns a carrier's level, frequency error and BER, from the start of the source to a time.
func Trends(c *workstation.Carrier, until time.Duration) [3]Trend {
	x := Axis{High: max(until.Seconds(), 1), Unit: words.T("s")}
	if until > 10*time.Minute {
		x.Unit, x.Scale = words.T("min"), 60
	}
	trend := func(title string, shown bool, leastSpan float64, value func(workstation.Measures) float64) Trend {
		t := Trend{Title: title, X: x}
		if shown {
			t.Runs = runs(c.History, value)
		}
		t.Y = fit(t.Runs, leastSpan)
		return t
	}
	ber := trend(words.T("BER, %"), true, 1, func(m workstation.Measures) float64 { return 100 * m.BER() })
	ber.Y.Low = -0.12 * ber.Y.High
	return [3]Trend{
		trend(words.T("Level, dBFS"), c.FromIQ, 10, workstation.Measures.LevelDBFS),
		trend(words.T("Frequency error, Hz"), c.FromIQ, 200, c.OwnErrorHz),
		ber,
	}
}

func runs(history workstation.History, value func(workstation.Measures) float64) (all [][]Point) {
	for i, m := range history.Steps {
		if m.Empty() {
			continue
		}
		if i == 0 || history.Steps[i-1].Empty() {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], Point{(float64(i) + 0.5) * history.Step.Seconds(), value(m)})
	}
	return all
}

// fit leaves a margin, and does not magnify a steady value's noise.
func fit(runs [][]Point, leastSpan float64) Axis {
	if len(runs) == 0 {
		return Axis{High: leastSpan}
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, run := range runs {
		for _, p := range run {
			low, high = min(low, p.Y), max(high, p.Y)
		}
	}
	half := 0.62 * max(high-low, leastSpan)
	return Axis{Low: (low+high)/2 - half, High: (low+high)/2 + half}
}
