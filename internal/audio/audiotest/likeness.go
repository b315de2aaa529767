package audiotest

import (
	"math"
	"slices"
	"time"

	"pdtdesk/internal/audio/vocoder"
)

// Alike is the Likeness above which two sounds are the same speech.
const Alike = 0.7

const (
	bands = 12
	// hop is the samples between two spectra.
	hop = 20
	// Each piece of the speech may lie up to slack from its place, since a jitter buffer or a busy
	// machine stretches time.
	pieceHops, slackHops = 240, 100
)

// spectrum is the loudness of each band at one moment.
type spectrum [bands]float64

// Likeness tells how well the speech a, of a second or more, is found anywhere in b: 1 at best, and
// 0 for silence. It compares how the spectra move, since a vocoder keeps no waveform.
func Likeness(a, b []int16) float64 {
	likeness, _ := Match(a, b)
	return likeness
}

// Match is Likeness, and also tells how much later the speech lies in b than in a.
func Match(a, b []int16) (likeness float64, delay time.Duration) {
	said := spectra(a, 0)
	// The margins let b lack some of either end.
	margin := len(said)/2 + slackHops
	heard := spectra(b, margin)
	pieces := max(len(said)/pieceHops, 1)
	places := len(heard) - len(said) + 1
	if len(said) == 0 || places <= 0 {
		return 0, 0
	}

	fits, whole := make([][]float64, pieces), make([]float64, places)
	var total float64
	for i := range fits {
		from, to := i*len(said)/pieces, (i+1)*len(said)/pieces
		var weight float64
		fits[i], weight = correlate(said[from:to], heard[from:], places)
		total += weight
		for place, fit := range fits[i] {
			whole[place] += fit
		}
	}
	best := slices.Index(whole, slices.Max(whole))
	for _, fit := range fits {
		likeness += slices.Max(fit[max(best-slackHops, 0):min(best+slackHops+1, places)])
	}
	return likeness / (total + 1e-9), time.Duration(best-margin) * hop * time.Second / vocoder.Rate
}

// correlate gives a piece's correlation at each place, times a weight that is small for a pause.
func correlate(piece, heard []spectrum, places int) (fits []float64, weight float64) {
	centred := slices.Clone(piece)
	for band := range bands {
		var mean float64
		for i := range piece {
			mean += piece[i][band] / float64(len(piece))
		}
		for i := range centred {
			centred[i][band] -= mean
			weight += centred[i][band] * centred[i][band]
		}
	}
	weight = math.Sqrt(weight)

	// Spectra change slowly, so every fourth is enough.
	const stride = 4
	fits = make([]float64, places)
	for place := range fits {
		var product, saidSquares, heardSquares, count float64
		var sums spectrum
		for i := 0; i < len(centred); i += stride {
			said := centred[i]
			for band, value := range heard[place+i] {
				product += value * said[band]
				saidSquares += said[band] * said[band]
				heardSquares += value * value
				sums[band] += value
			}
			count++
		}
		for _, sum := range sums {
			heardSquares -= sum * sum / count
		}
		if heardSquares > 1e-3 && saidSquares > 1e-3 {
			fits[place] = weight * product / math.Sqrt(saidSquares*heardSquares)
		}
	}
	return fits, weight
}

// spectra analyses samples with a margin of silence at each end.
func spectra(samples []int16, margin int) []spectrum {
	const (
		lowestHz, highestHz = 300.0, 3200.0
		quality             = 4
		smoothing           = 1.0 / 120
		// depth is how far under its peak a band is taken to be silent: 30 dB.
		depth = 1e-3
		// All speech swells and fades much alike, so most of the overall loudness is taken out.
		loudnessRemoved = 0.8
	)
	all := make([]spectrum, len(samples)/hop+2*margin)
	for band := range bands {
		angle := 2 * math.Pi * lowestHz * math.Pow(highestHz/lowestHz, float64(band)/(bands-1)) / vocoder.Rate
		radius := 1 - angle/(2*quality)
		feedback := 2 * radius * math.Cos(angle)
		var y1, y2, power, peak float64
		for i, sample := range samples {
			y := float64(sample) + feedback*y1 - radius*radius*y2 + 1e-9
			power += smoothing * ((y-y2)*(y-y2) - power + 1e-9)
			y1, y2, peak = y, y1, max(peak, power)
			if i%hop == hop-1 {
				all[margin+i/hop][band] = power
			}
		}
		for i := range all {
			all[i][band] = math.Log1p(all[i][band] / (depth*peak + 1))
		}
	}
	for i := range all {
		var loudness float64
		for _, value := range all[i] {
			loudness += value / bands
		}
		for band := range bands {
			all[i][band] -= loudnessRemoved * loudness
		}
	}
	return all
}
