package sitereport

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/radio/plan"
)

// graph is an SVG picture. Its area starts at the origin, and the labels lie around it.
type graph struct {
	Title, Unit    string
	Width, Height  float64
	XTicks, YTicks []tick
	// Bands shade the carriers.
	Bands []band
	Lines []line

	x, y chart.Axis
}

type tick struct {
	At    float64
	Label string
}

type band struct{ At, Width float64 }

type line struct{ Class, Path string }

func newGraph(title string, width, height float64, x, y chart.Axis) graph {
	g := graph{Title: title, Unit: x.Unit, Width: width, Height: height, x: x, y: y}
	values, places := x.Marks(60 / width)
	for _, value := range values {
		g.XTicks = append(g.XTicks, tick{g.across(value), x.Format(value, places)})
	}
	values, places = y.Marks(22 / height)
	for _, value := range values {
		g.YTicks = append(g.YTicks, tick{g.down(value), y.Format(value, places)})
	}
	return g
}

func position(share, size float64) float64 { return math.Round(10*size*max(0, min(share, 1))) / 10 }

func (g *graph) across(x float64) float64 { return position(g.x.Share(x), g.Width) }

func (g *graph) down(y float64) float64 { return position(1-g.y.Share(y), g.Height) }

// Box returns the SVG view box.
func (g graph) Box() string { return fmt.Sprintf("-44 -8 %g %g", g.Width+70, g.Height+42) }

func (g *graph) draw(class string, runs ...[]chart.Point) {
	var path strings.Builder
	for _, run := range runs {
		// Going to the first point twice makes a dot of a run of one.
		fmt.Fprintf(&path, "M%g %g", g.across(run[0].X), g.down(run[0].Y))
		for _, p := range run {
			fmt.Fprintf(&path, "L%g %g", g.across(p.X), g.down(p.Y))
		}
	}
	g.Lines = append(g.Lines, line{class, path.String()})
}

func trendGraph(t chart.Trend) graph {
	g := newGraph(t.Title, 270, 90, t.X, t.Y)
	g.draw("mean", t.Runs...)
	return g
}

func spectrumGraph(s *workstation.Spectrum, carriers []workstation.Carrier) graph {
	const width, widestRange, channelHz = 960, 100, plan.ChannelWidthHz
	top := float64(slices.Max(s.Peak)) + 5
	levels := chart.Axis{Low: max(float64(slices.Min(s.Mean))-5, top-widestRange), High: top}
	g := newGraph(words.T("Mean (dark) and peak (light) power in each bin, dBFS"), width, 220, chart.Frequencies(s.LowHz, s.HighHz, s.LowHz > 0), levels)
	for i := range carriers {
		if hz := float64(carriers[i].Freq); !s.Audio && hz > s.LowHz && hz < s.HighHz {
			g.Bands = append(g.Bands, band{g.across(hz - channelHz/2), math.Round(g.across(hz+channelHz/2) - g.across(hz-channelHz/2))})
		}
	}
	strongest := func(bins []float32) (points []chart.Point) {
		each, binHz := max(len(bins)/width, 1), (s.HighHz-s.LowHz)/float64(len(bins))
		for i := 0; i+each <= len(bins); i += each {
			points = append(points, chart.Point{X: s.LowHz + (float64(i)+float64(each-1)/2)*binHz, Y: float64(slices.Max(bins[i : i+each]))})
		}
		return points
	}
	g.draw("peak", strongest(s.Peak))
	g.draw("mean", strongest(s.Mean))
	return g
}
