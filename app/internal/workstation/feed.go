package workstation

import (
	"math"
	"time"

	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/radio/recording"
)

const (
	// restTime keeps a receiver that sends nothing from holding up the others.
	restTime = 300 * time.Millisecond

	// The clocks of several dongles are held to the computer's, by at most maxSlew in each slewEvery.
	slewEvery = 5 * time.Second
	maxSlew   = 2 * time.Millisecond
)

// feed takes one tuner's samples through its band.
type feed struct {
	tuner
	rate float64
	band *band.Band
	// samples holds the latest step's, and position counts all before the next, the lost ones too.
	samples  []complex64
	position int64

	clipping clipping
	drift    drift
	scope    *scope
	recent   *recording.Recent
	recorder sampleSink
	// droppedBefore is what the recordings that have ended lack.
	droppedBefore int64

	lastSamples, restUntil time.Time
	// skipped is how much of an outage has been passed over before its end.
	skipped int64

	// skew is added to the tuner's own time.
	skew, leastLag time.Duration
	slewAt         time.Time
}

func (f *feed) time() time.Duration {
	return f.skew + time.Duration(float64(f.position)/f.rate*float64(time.Second))
}

func (f *feed) process(n int, lost int64) {
	if n == 0 && lost == 0 {
		f.wait()
		return
	}
	f.skip(lost - f.skipped)
	f.skipped, f.lastSamples = 0, time.Now()
	iq := f.samples[:n]
	if f.recent != nil {
		f.recent.WriteIQ(iq)
	}
	if f.recorder != nil {
		f.recorder.WriteIQ(iq)
	}
	if f.scope != nil {
		f.scope.errorHz = math.Round(f.drift.errorAt(f.centreHz))
		f.scope.add(iq)
	}
	f.clipping.add(iq)
	f.band.Process(iq)
	f.position += int64(n)
}

// wait lets time pass during an outage, so that the calls that it cut come to an end.
func (f *feed) wait() {
	if f.stream == nil {
		return
	}
	f.restUntil = time.Now().Add(restTime)
	if !f.stream.Status().Connected {
		missing := int64(time.Since(f.lastSamples).Seconds() * f.rate)
		f.skip(missing - f.skipped)
		f.skipped = max(missing, f.skipped)
	}
}

func (f *feed) skip(samples int64) {
	if samples <= 0 {
		return
	}
	f.band.Skip(samples)
	f.position += samples
	if f.recent != nil {
		f.recent.Skip(samples)
	}
	if f.recorder != nil {
		f.recorder.Skip(samples)
	}
}

// keepTo steers the feed's time by its least lag, which is that of a moment with nothing queued.
func (f *feed) keepTo(start time.Time) {
	now := time.Now()
	f.leastLag = min(f.leastLag, now.Sub(start)-f.time())
	if now.After(f.slewAt) {
		f.skew += max(-maxSlew, min(f.leastLag, maxSlew))
		f.leastLag, f.slewAt = math.MaxInt64, now.Add(slewEvery)
	}
}

// clipping counts the samples that sit on the converter's rails.
type clipping struct {
	// Total covers the whole input, and Recent about the last second.
	total, recent share
}

type share struct{ hits, of float64 }

func (s share) value() float64 { return s.hits / max(s.of, 1) }

// add looks for a pile of samples at one value near full scale, which suits every sample format.
func (c *clipping) add(iq []complex64) {
	const stride, rail, keep = 13, 0.98, 0.98
	var peak, hits, seen float64
	for i := 0; i < len(iq); i += stride {
		switch size := max(math.Abs(float64(real(iq[i]))), math.Abs(float64(imag(iq[i])))); {
		case size > peak:
			peak, hits = size, 0
		case size == peak:
			hits++
		}
		seen++
	}
	if peak < rail {
		hits = 0
	}
	c.total = share{c.total.hits + hits, c.total.of + seen}
	c.recent = share{c.recent.hits*keep + hits, c.recent.of*keep + seen}
}
