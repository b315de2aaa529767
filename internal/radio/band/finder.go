package band

import (
	"math"
	"slices"

	"pdtdesk/internal/radio/dsp"
)

const (
	finderBinHz = 600
	// A 4FSK carrier has nearly all its power within occupiedHz of its centre.
	occupiedHz = 3200
	// A peak is the strongest point within separationHz.
	separationHz = 4000
	// threshold is over the noise floor. The weakest carrier that decodes stands at about 3.
	threshold = 2.0
	// dynamicRange keeps a strong carrier's own skirts from counting as carriers.
	dynamicRange = 1e-6
)

type peak struct {
	offsetHz float64
	energy   float32
}

// finder looks for energy of a carrier's width.
type finder struct {
	spectrum *dsp.Spectrum
	binHz    float64
	power    []float32
	// energy is the power within occupiedHz of each bin.
	energy, sorted []float32
}

func newFinder(rate float64) *finder {
	bins := dsp.BinsFor(rate, finderBinHz)
	return &finder{spectrum: dsp.NewSpectrum(bins), binHz: rate / float64(bins), power: make([]float32, bins), energy: make([]float32, bins)}
}

func (f *finder) bins(hz float64) int { return int(math.Round(hz / f.binHz)) }

// find appends the peaks in a block.
func (f *finder) find(peaks []peak, block []complex64) []peak {
	for n := f.spectrum.Bins(); len(block) >= n; block = block[n:] {
		f.spectrum.Add(block)
	}
	f.spectrum.Take(f.power)

	reach, last := f.bins(occupiedHz), len(f.power)-1
	var sum float64
	for i := -reach; i <= last; i++ {
		if i+reach <= last {
			sum += float64(f.power[i+reach])
		}
		if i > reach {
			sum -= float64(f.power[i-reach-1])
		}
		if i >= 0 {
			f.energy[i] = float32(sum)
		}
	}
	f.sorted = f.sorted[:0]
	for i := min(reach, last); i <= last; i += reach {
		f.sorted = append(f.sorted, f.energy[i])
	}
	slices.Sort(f.sorted)
	floor := f.sorted[len(f.sorted)/3]
	least := max(floor*threshold, f.sorted[len(f.sorted)-1]*dynamicRange, 1e-20)

	apart := f.bins(separationHz)
	for i := 0; i <= last; i++ {
		if f.energy[i] > least && f.energy[i] == slices.Max(f.energy[max(i-apart, 0):min(i+apart, last)+1]) {
			peaks = append(peaks, peak{f.centroid(i, reach, floor/float32(2*reach+1)), f.energy[i]})
			i += apart
		}
	}
	return peaks
}

func (f *finder) centroid(centre, reach int, floor float32) float64 {
	var weight, moment float64
	for i := max(centre-reach, 0); i <= min(centre+reach, len(f.power)-1); i++ {
		above := float64(max(f.power[i]-floor, 0))
		weight, moment = weight+above, moment+above*float64(i)
	}
	return (moment/weight - float64(len(f.power)/2)) * f.binHz
}
