// Package soak judges, for benchmarks, whether a long run holds steady.
package soak

import (
	"fmt"
	"slices"
	"testing"
)

// Reading is what a process holds at one moment.
type Reading struct {
	// HeapMB is Go's live objects. ResidentMB has those of SQLite and OpenGL too.
	HeapMB, ResidentMB, Goroutines, Files float64
}

func (r Reading) String() string {
	return fmt.Sprintf("heap %.1f MB, resident %.1f MB, %.0f goroutines, %.0f files", r.HeapMB, r.ResidentMB, r.Goroutines, r.Files)
}

// measure is a part of a reading, with the rise that is still noise.
type measure struct {
	name  string
	of    func(Reading) float64
	slack func(before float64) float64
}

var measures = []measure{
	{"heap-MB", func(r Reading) float64 { return r.HeapMB }, func(before float64) float64 { return max(1, 0.03*before) }},
	{"resident-MB", func(r Reading) float64 { return r.ResidentMB }, func(before float64) float64 { return max(5, 0.03*before) }},
	// The log opens a connection, with its goroutine and two files, when two use it at once.
	{"goroutines", func(r Reading) float64 { return r.Goroutines }, func(float64) float64 { return 1 }},
	{"files", func(r Reading) float64 { return r.Files }, func(float64) float64 { return 2 }},
}

// fewest gives each third a median.
const fewest = 9

// thirds returns the medians of the middle third and of the last. In the first, bounded lists fill.
func (m measure) thirds(readings []Reading) (middle, last float64) {
	median := func(readings []Reading) float64 {
		var values []float64
		for _, r := range readings {
			values = append(values, m.of(r))
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	third := len(readings) / 3
	return median(readings[third : 2*third]), median(readings[2*third:])
}

// Rises names what did not stay flat over evenly spaced readings.
func Rises(readings []Reading) (rises []string) {
	if len(readings) < fewest {
		return []string{fmt.Sprintf("%d readings are too few to judge", len(readings))}
	}
	for _, m := range measures {
		if middle, last := m.thirds(readings); last > middle+m.slack(middle) {
			rises = append(rises, fmt.Sprintf("%s rose from %.1f to %.1f", m.name, middle, last))
		}
	}
	return rises
}

// Judge reports a run's figures, and fails it if any rose.
func Judge(b *testing.B, readings []Reading) {
	for _, rise := range Rises(readings) {
		b.Error(rise)
	}
	if b.ReportMetric(0, "ns/op"); len(readings) < fewest {
		return
	}
	for _, m := range measures {
		middle, last := m.thirds(readings)
		b.ReportMetric(middle, m.name+"-middle")
		b.ReportMetric(last, m.name+"-last")
	}
}
