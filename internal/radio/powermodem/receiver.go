package powermodem

import (
	"math"
	"time"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/profile"
)

const (
	// lookahead is how many samples must follow a burst before it is taken.
	lookahead = 2*margin + 8
	// rhythmSlots is for how long a good burst tells when the next may come.
	rhythmSlots = 64
)

// Reception is a burst that was found.
type Reception struct {
	// At is the start of its slot.
	At    time.Duration
	Width burst.Width
	// Burst is nil where it was damaged.
	Burst *burst.Burst
	// Quality is nil unless the receiver measures.
	Quality *Quality
}

// Receiver finds and decodes the bursts of one width, at the centre of a stream of samples.
type Receiver struct {
	// Measure asks for each burst's Quality, which costs about as much again as decoding it.
	Measure bool

	finder     finder
	decoder    *decoder
	resampling *dsp.Resampling
	resampler  *dsp.Resampler
	tame       []float32
	re, im     []float32
	// Scores above likely are tried, and those above certain are bursts even if they do not decode.
	likely, certain float32
	// dropped counts the samples before the finder's, and next is the first position not yet searched.
	dropped, lastGood int64
	next              int
	omega, tunedOmega float64
}

// NewReceiver takes a sample rate of at least the width.
func NewReceiver(w burst.Width, p *profile.Profile, rate float64) *Receiver {
	f, symbolRate := newFormat(w, p), w.SymbolRate()
	matched := dsp.Pulse{Reach: 2.5 / symbolRate, At: func(t float64) float64 { return linearPulse(t * symbolRate) }}
	r := &Receiver{finder: finder{format: f}, decoder: newDecoder(f), resampling: dsp.NewResampling(matched, rate, 2*symbolRate), likely: 0.3, certain: 0.56}
	if w == burst.Narrow {
		r.likely, r.certain = 0.17, 0.36
	}
	r.resampler, r.lastGood = r.resampling.NewResampler(), math.MinInt32
	r.finder.tune(0)
	return r
}

// Push takes the next samples, and gives found each burst that they complete.
func (r *Receiver) Push(iq []complex64, found func(Reception)) {
	r.tame = dsp.AppendTame(r.tame[:0], dsp.Floats(iq))
	r.re, r.im = dsp.Resize(r.re, len(iq)), dsp.Resize(r.im, len(iq))
	for i := range iq {
		r.re[i], r.im[i] = r.tame[2*i], r.tame[2*i+1]
	}
	f := &r.finder
	f.re, f.im = r.resampler.Complex(f.re, f.im, r.re, r.im)
	r.search(f.last()-lookahead, found)
	if used := min(r.next, len(f.re)) - lookahead; used > 0 {
		f.re, f.im, f.first = dsp.Drop(f.re, used), dsp.Drop(f.im, used), f.first-used
		r.next, r.dropped = r.next-used, r.dropped+int64(used)
	}
}

// Flush takes a burst that ends with the samples so far. The stream goes on at a time, after any gap.
func (r *Receiver) Flush(resume time.Duration, found func(Reception)) {
	f := &r.finder
	r.search(f.last()-3, found)
	f.re, f.im, f.scores, r.next, r.resampler = f.re[:0], f.im[:0], f.scores[:0], 0, r.resampling.NewResampler()
	r.dropped = int64(math.Round(resume.Seconds() * 2 * f.width.SymbolRate()))
}

func (r *Receiver) slotSamples() int64 {
	return int64(2 * SlotSamples(r.finder.width) / SamplesPerSymbol)
}

// inRhythm reports whether a position is a whole number of slots after a recent good burst.
func (r *Receiver) inRhythm(position int) bool {
	const slack = 2
	since := r.dropped + int64(position) - r.lastGood + slack
	return since < rhythmSlots*r.slotSamples() && since%r.slotSamples() <= 2*slack
}

func (r *Receiver) search(last int, found func(Reception)) {
	f := &r.finder
	for r.next = max(r.next, 1); r.next <= last; r.next++ {
		position := r.next
		score := f.score(position)
		if score < 0.75*r.likely || score < r.likely && !r.inRhythm(position) {
			continue
		}
		before, after := f.score(position-1), f.score(position+1)
		if score > before && score >= after && score >= f.score(position+2) &&
			r.take(position, float64((after-before)/(2*score-before-after)/2), score, found) {
			r.next += 2 * len(f.known)
		}
	}
}

// take reports whether there was a burst at a peak.
func (r *Receiver) take(position int, fraction float64, score float32, found func(Reception)) bool {
	d := r.decoder
	r.finder.sample(d.matched, float64(position)+fraction-2*margin)
	var share float64
	if d.omegas, share = d.offsets(d.omegas[:0]); share < 0.7*float64(r.likely) || len(d.omegas) == 0 {
		return false
	}
	b, est := d.decode(r.omega)
	if b == nil && score < r.certain && (score < r.likely || !r.inRhythm(position)) {
		return false
	}
	guard := r.slotSamples()/2 - int64(len(d.known))
	at := float64(max(r.dropped+int64(position)-guard, 0)) / (2 * d.width.SymbolRate())
	reception := Reception{At: time.Duration(math.Round(at*1e6)) * time.Microsecond, Width: d.width, Burst: b}
	if r.Measure {
		reception.Quality = d.measure(est, b != nil)
	}
	if b != nil {
		r.lastGood, r.omega = r.dropped+int64(position), est.omega
		if math.Abs(d.hz(r.omega-r.tunedOmega)) > sameOffsetHz {
			r.tunedOmega = r.omega
			r.finder.tune(r.omega)
		}
	}
	found(reception)
	return true
}
