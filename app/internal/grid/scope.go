package grid

import (
	"slices"
	"time"

	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/powermodem"
	"pdtdesk/internal/stack/power/burst"
)

const (
	spectrumBins, mostRows, mostPoints = 512, 50, 2400
	// window is what the figures are taken over.
	window = 2 * time.Second
)

// Figures sum a carrier up over the last two seconds.
type Figures struct {
	Width burst.Width
	// Good and Lost count bursts. Measured counts those, of either kind, that the next four are the means of.
	Good, Lost, Measured     int
	EVM, SNR, Echo, OffsetHz float64
	// Use is the share of each slot's bursts that carried data, down and then up. Heard counts them all.
	Use   [2][4]float64
	Heard [2][4]int
}

type note struct {
	at        time.Duration
	way, slot int
	good      bool
	data      bool
	quality   *powermodem.Quality
}

// scope keeps what the plots and the figures need of one carrier.
type scope struct {
	width    burst.Width
	notes    []note
	points   []complex64
	frame    workstation.Frame
	analyser *dsp.Spectrum
	samples  int
}

func newScope() *scope {
	return &scope{analyser: dsp.NewSpectrum(spectrumBins), frame: workstation.Frame{Restarted: true}}
}

func (s *scope) addSamples(iq []complex64, rate, centreHz float64) {
	s.frame.LowHz, s.frame.HighHz = centreHz-rate/2, centreHz+rate/2
	if len(iq) < spectrumBins {
		return
	}
	for at := 0; at+spectrumBins <= len(iq); at += max(spectrumBins, len(iq)/12) {
		s.analyser.Add(iq[at:])
	}
	rowSamples := int(rate * workstation.RowTime.Seconds())
	if s.samples += len(iq); s.samples < rowSamples {
		return
	}
	row := make([]float32, spectrumBins)
	s.analyser.Take(row)
	for i, power := range row {
		row[i] = float32(dsp.Decibels(float64(power)))
	}
	if s.samples %= rowSamples; s.frame.Now == nil {
		s.frame.Now = slices.Clone(row)
	}
	for i, level := range row {
		s.frame.Now[i] += (level - s.frame.Now[i]) / 4
	}
	s.frame.Rows = latest.Append(s.frame.Rows, mostRows, row)
}

func (s *scope) addBurst(at time.Duration, uplink bool, slot int, r powermodem.Reception) {
	n := note{at: at, slot: slot, good: r.Burst != nil, quality: r.Quality}
	if uplink {
		n.way = 1
	}
	if b := r.Burst; b != nil {
		n.data = b.Type == burst.Data || b.Type == burst.TwoHeaders || b.Type == burst.OneHeader || b.Type == burst.EncipheredHeader
	}
	if r.Quality != nil {
		if r.Width != s.width {
			s.width, s.points = r.Width, nil
		}
		s.points = append(s.points, r.Quality.Symbols...)
		s.points = dsp.Drop(s.points, max(len(s.points)-mostPoints, 0))
	}
	s.notes = append(s.notes, n)
	s.forget(at)
}

func (s *scope) forget(now time.Duration) {
	for len(s.notes) > 0 && now-s.notes[0].at > window {
		s.notes = s.notes[1:]
	}
}

func (s *scope) figures(now time.Duration) Figures {
	s.forget(now)
	f := Figures{Width: s.width}
	for _, n := range s.notes {
		if f.Heard[n.way][n.slot]++; n.good {
			f.Good++
		} else {
			f.Lost++
		}
		if n.data {
			f.Use[n.way][n.slot] += burst.FrameTime.Seconds() / window.Seconds()
		}
	}
	for _, n := range s.notes {
		// A damaged burst's frequency may be 215 Hz out, so it counts only where there is nothing better.
		if q := n.quality; q != nil && (n.good || f.Good == 0) && now-n.at < window/4 {
			f.Measured, f.EVM, f.SNR, f.Echo, f.OffsetHz = f.Measured+1, f.EVM+q.EVM, f.SNR+q.SNR, f.Echo+q.Echo, f.OffsetHz+q.OffsetHz
		}
	}
	if count := float64(f.Measured); count > 0 {
		f.EVM, f.SNR, f.Echo, f.OffsetHz = f.EVM/count, f.SNR/count, f.Echo/count, f.OffsetHz/count
	} else if !slices.ContainsFunc(s.notes, func(n note) bool { return n.quality != nil }) {
		s.points = nil
	}
	return f
}
