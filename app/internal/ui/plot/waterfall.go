package plot

import (
	"image/color"
	"math"
	"slices"

	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/workstation"
)

// maxRows is above the height of any waterfall.
const maxRows = 500

// waterfall keeps its rows, so that a zoom can draw them again.
type waterfall struct {
	// rows are newest first, and undrawn counts those that the picture lacks.
	rows    [][]float32
	undrawn int
	drawnAs view
	columns []float32
}

// view is the part of a spectrum on show, in shares of its width, and the levels that colours span.
type view struct {
	from, to   float64
	floor, top float32
}

func (w *waterfall) add(rows [][]float32) {
	for _, row := range rows {
		var spare []float32
		if len(w.rows) == maxRows {
			spare, w.rows = w.rows[maxRows-1][:0], w.rows[:maxRows-1]
		}
		w.rows = slices.Insert(w.rows, 0, append(spare, row...))
	}
	w.undrawn += len(rows)
}

// resample fills columns from the bins in view. A column takes its strongest bin, so that no
// carrier is lost between pixels.
func resample(columns, bins []float32, v view) {
	step := (v.to - v.from) * float64(len(bins)) / float64(len(columns))
	for i := range columns {
		at := v.from*float64(len(bins)) + float64(i)*step + 0.5
		if step >= 1 {
			first := min(int(at), len(bins)-1)
			columns[i] = slices.Max(bins[first:min(max(int(at+step), first+1), len(bins))])
			continue
		}
		first, share := math.Modf(at - 0.5)
		a, b := bins[min(int(first), len(bins)-1)], bins[min(int(first)+1, len(bins)-1)]
		columns[i] = a + float32(share)*(b-a)
	}
}

var heat = func() (colours [256]color.RGBA) {
	stops := []color.RGBA{{7, 10, 22, 255}, {18, 36, 92, 255}, {24, 108, 176, 255}, {44, 190, 170, 255}, {236, 220, 72, 255}, {252, 120, 48, 255}}
	for i := range colours {
		at := float32(i) / 256 * float32(len(stops)-1)
		colours[i] = look.Mix(stops[int(at)], stops[int(at)+1], at-float32(int(at)))
	}
	return colours
}()

// waterfallSeconds returns how much time a picture of a height shows.
func waterfallSeconds(height float32) float64 { return float64(height) * workstation.RowTime.Seconds() }

// draw scrolls the picture where it can. Each row takes so many lines of it.
func (w *waterfall) draw(s *Sheet, v view, lines float64) {
	stale := s.Height
	if whole := math.Round(lines); !s.Fresh && v == w.drawnAs && math.Abs(lines-whole) < 0.01 {
		stale, lines = min(w.undrawn*int(whole), s.Height), whole
		copy(s.Pix[stale*s.Stride:], s.Pix)
	}
	w.undrawn, w.drawnAs, w.columns = 0, v, slices.Grow(w.columns[:0], s.Width)[:s.Width]
	for y := range stale {
		if row := int(float64(y) / lines); row < len(w.rows) {
			resample(w.columns, w.rows[row], v)
		} else {
			for x := range w.columns {
				w.columns[x] = v.floor
			}
		}
		for x, level := range w.columns {
			s.SetRGBA(x, y, heat[max(0, min(int((level-v.floor)/(v.top-v.floor)*255), 255))])
		}
	}
}
