// Package chart decides what graphs show, for both the window and the site report.
package chart

import (
	"math"
	"strconv"
)

// Axis is a range of values. The zero Axis has no labels and takes no room.
type Axis struct {
	Low, High float64
	Unit      string
	// Scale is the size of the unit, where that is not 1.
	Scale float64
	// Ticks is nil to have them chosen.
	Ticks []float64
}

// Frequencies returns an axis in megahertz, or in kilohertz for offsets and audio.
func Frequencies(lowHz, highHz float64, absolute bool) Axis {
	if absolute {
		return Axis{Low: lowHz, High: highHz, Unit: "MHz", Scale: 1e6}
	}
	return Axis{Low: lowHz, High: highHz, Unit: "kHz", Scale: 1e3}
}

// Share returns how far along the axis a value lies.
func (a Axis) Share(value float64) float64 { return (value - a.Low) / (a.High - a.Low) }

// Marks returns round values that are at least a share of the axis apart, and their decimal places.
func (a Axis) Marks(apart float64) (ticks []float64, places int) {
	if a.Ticks != nil || !(a.High > a.Low) {
		return a.Ticks, -1
	}
	least := (a.High - a.Low) * apart
	step := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, times := range []float64{2, 2.5, 2} {
		if step < least {
			step *= times
		}
	}
	for i := math.Ceil(a.Low / step); i*step <= a.High; i++ {
		ticks = append(ticks, i*step+0)
	}
	return ticks, max(int(math.Ceil(-math.Log10(step/max(a.Scale, 1))-1e-9)), 0)
}

// Format writes a value in the axis's unit.
func (a Axis) Format(value float64, places int) string {
	return strconv.FormatFloat(value/max(a.Scale, 1), 'f', places, 64)
}
