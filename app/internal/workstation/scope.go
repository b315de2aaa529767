package workstation

import (
	"time"

	"pdtdesk/internal/radio/dsp"
)

const (
	// RowTime is how much of the input one row of a waterfall covers.
	RowTime = 40 * time.Millisecond

	scopeBinHz         = 300
	fewestBins         = 512
	mostBins           = 8192
	transformsPerRow   = 3
	rowsKept           = 64
	averageKeep, floor = 0.7, 1e-18
)

// Spectrum is power against frequency, in dBFS for each bin, from LowHz to HighHz.
type Spectrum struct {
	LowHz, HighHz float64
	// Audio marks the spectrum of a discriminator's output.
	Audio bool
	// Now is smoothed over a few rows. Mean and Peak cover the whole input.
	Now, Mean, Peak []float32
	// Rows are the waterfall's new ones, oldest first, and Count is how many there have ever been.
	Rows  [][]float32
	Count int
}

// scope makes the spectra that people look at.
type scope struct {
	lowHz, highHz float64
	audio         bool
	// errorHz is the tuner's, which is taken out so that carriers lie on their channels.
	errorHz  float64
	analyser *dsp.Spectrum
	// pending gathers a transform's samples, done counts this row's transforms, and due its samples.
	pending            []complex64
	done, due, rowSize int
	converted          []complex64

	power, now, peak []float32
	sum              []float64
	rows             [rowsKept][]float32
	count            int
}

func newScope(centreHz, rate float64, audio bool) *scope {
	bins := min(max(dsp.BinsFor(rate, scopeBinHz), fewestBins), mostBins)
	s := &scope{lowHz: centreHz - rate/2, highHz: centreHz + rate/2, audio: audio, analyser: dsp.NewSpectrum(bins)}
	s.rowSize, s.power = max(int(rate*RowTime.Seconds()), bins), make([]float32, bins)
	if s.due = s.rowSize; audio {
		s.lowHz, s.highHz, bins = 0, rate/2, bins/2
	}
	s.now, s.peak, s.sum = make([]float32, bins), make([]float32, bins), make([]float64, bins)
	return s
}

func (s *scope) addAudio(samples []float32) {
	s.converted = s.converted[:0]
	for _, sample := range samples {
		s.converted = append(s.converted, complex(sample, 0))
	}
	s.add(s.converted)
}

func (s *scope) add(iq []complex64) {
	for len(iq) > 0 {
		n := min(len(iq), s.due)
		if s.done < transformsPerRow {
			n = min(n, len(s.power)-len(s.pending))
			if s.pending = append(s.pending, iq[:n]...); len(s.pending) == len(s.power) {
				s.analyser.Add(s.pending)
				s.pending, s.done = s.pending[:0], s.done+1
			}
		}
		if iq, s.due = iq[n:], s.due-n; s.due == 0 {
			s.endRow()
		}
	}
}

func (s *scope) endRow() {
	s.analyser.Take(s.power)
	s.pending, s.done, s.due = s.pending[:0], 0, s.rowSize
	row := &s.rows[s.count%rowsKept]
	*row = (*row)[:0]
	for i, power := range s.power[len(s.power)-len(s.now):] {
		if s.count == 0 {
			s.now[i] = power
		}
		s.now[i] = averageKeep*s.now[i] + (1-averageKeep)*power + floor
		s.peak[i], s.sum[i] = max(s.peak[i], s.now[i]), s.sum[i]+float64(power)
		*row = append(*row, decibels(float64(power)))
	}
	s.count++
}

func decibels(power float64) float32 { return float32(dsp.Decibels(power + floor)) }

// latest brings a spectrum's Now up to date, and gives it copies of the rows since its last time.
func (s *scope) latest(into *Spectrum) {
	into.LowHz, into.HighHz, into.Audio = s.lowHz-s.errorHz, s.highHz-s.errorHz, s.audio
	spare, first := into.Rows[:cap(into.Rows)], max(into.Count, s.count-rowsKept)
	into.Rows = into.Rows[:0]
	for i := first; i < s.count; i++ {
		var row []float32
		if i-first < len(spare) {
			row = spare[i-first][:0]
		}
		into.Rows = append(into.Rows, append(row, s.rows[i%rowsKept]...))
	}
	if into.Count = s.count; len(into.Rows) > 0 {
		into.Now = into.Now[:0]
		for _, power := range s.now {
			into.Now = append(into.Now, decibels(float64(power)))
		}
	}
}

func (s *scope) whole() Spectrum {
	whole := Spectrum{LowHz: s.lowHz - s.errorHz, HighHz: s.highHz - s.errorHz, Audio: s.audio, Count: s.count}
	for i, sum := range s.sum {
		whole.Mean = append(whole.Mean, decibels(sum/float64(max(s.count, 1))))
		whole.Peak = append(whole.Peak, decibels(float64(s.peak[i])))
	}
	return whole
}

// Analyse makes the pipeline keep a spectrum of each tuner from now on.
func (p *Pipeline) Analyse() {
	for _, f := range p.feeds {
		f.scope = newScope(f.centreHz, f.rate, false)
	}
	if p.receiver != nil {
		p.audioScope = newScope(0, p.source.Rate, true)
	}
}

func (p *Pipeline) scopes() (scopes []*scope) {
	for _, f := range p.feeds {
		if f.scope != nil {
			scopes = append(scopes, f.scope)
		}
	}
	if p.audioScope != nil {
		scopes = append(scopes, p.audioScope)
	}
	return scopes
}

// Spectra returns the mean and the peak of each spectrum since Analyse.
func (p *Pipeline) Spectra() (spectra []Spectrum) {
	for _, s := range p.scopes() {
		spectra = append(spectra, s.whole())
	}
	return spectra
}
