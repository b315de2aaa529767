package modem

import (
	"math"
	"time"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

// Burst is a received burst with its measurements.
type Burst struct {
	burst.Received
	Signal
}

// Signal is what a burst showed of its transmitter.
type Signal struct {
	// OffsetHz is from the centre of the receiver's input. It, DeviationHz and Power need IQ.
	OffsetHz, DeviationHz, Power float32
	// Distortion is the RMS distance from the nearest symbols, as a share of the outer deviation.
	Distortion float32
	// Polarity is 1, or -1 for inverted, or 0 until the codes have shown it.
	Polarity int8
}

// Receiver finds and decodes the bursts of one channel. It has no tracking loops: each burst gives
// its own timing, offset, level and polarity, so a lone burst decodes as well as a steady carrier.
type Receiver struct {
	// Trace, if set, is filled from each burst.
	Trace *Trace
	// Effort bounds the work on weak bursts, in passes of the sequence detector for each second of
	// signal. Past it they get the discriminator alone. It starts at FullEffort.
	Effort float64

	syncs     *burst.SyncWords
	templates []template
	emit      func(*Burst)
	start     time.Duration

	frontEnd *frontEnd
	audio    *dsp.Resampler
	history  history
	// scan is the next index at which a burst may start.
	scan int

	tracks   []track
	polarity float32
	lanes    laneClock

	slicer   slicer
	detector *detector
	// deviation is in hertz for each level. Allowance is how many passes the detector has in hand.
	deviation float32
	allowance float64

	reading reading
	burst   Burst
}

// FullEffort is as much as a carrier that decodes at all has use for.
const FullEffort = 400

// NewReceiver returns a receiver for IQ at Rate, whose first sample lies at a given time. It calls
// emit with a burst that is valid only during the call.
func NewReceiver(syncs *burst.SyncWords, start time.Duration, emit func(*Burst)) *Receiver {
	r := newReceiver(syncs, start, emit, true)
	r.frontEnd, r.detector, r.deviation = newFrontEnd(), &detector{}, DeviationHz/3
	r.Effort, r.allowance = FullEffort, 1
	return r
}

// NewAudioReceiver is NewReceiver for discriminator audio at any rate, level and polarity.
func NewAudioReceiver(syncs *burst.SyncWords, rate float64, start time.Duration, emit func(*Burst)) *Receiver {
	r := newReceiver(syncs, start, emit, false)
	r.audio = dsp.NewResampling(matchedPulse(), rate, Rate).NewResampler()
	return r
}

func newReceiver(syncs *burst.SyncWords, start time.Duration, emit func(*Burst), iq bool) *Receiver {
	return &Receiver{
		syncs: syncs, templates: newTemplates(syncs), emit: emit, start: start,
		history: newHistory(iq), scan: lookBack - leadIn, tracks: make([]track, 0, maxTracks),
	}
}

// Passes returns the work that a receiver from NewReceiver has done on weak bursts. See Effort.
func (r *Receiver) Passes() int { return r.detector.passes }

// IQ takes the next samples of a receiver from NewReceiver.
func (r *Receiver) IQ(re, im []float32) {
	const savedSeconds = 0.25
	r.allowance = min(r.allowance+r.Effort*float64(len(re))/Rate, r.Effort*savedSeconds)
	r.frontEnd.process(&r.history, re, im)
	r.run()
}

// Audio takes the next samples of a receiver from NewAudioReceiver.
func (r *Receiver) Audio(samples []float32) {
	r.history.level = r.audio.Real(r.history.level, samples)
	r.run()
}

// Drain is the silence to feed a receiver at the end of its input, so that the last burst comes out.
const Drain = 5 * time.Millisecond

// Skip moves the clock over a gap in the input. The last slot fed must have been silence.
func (r *Receiver) Skip(gap time.Duration) {
	shift := gap.Seconds() * Rate
	r.start += gap
	r.lanes.last -= shift
	for i := range r.tracks {
		t := &r.tracks[i]
		passed := max(math.Ceil((float64(r.scan)-t.at+shift)/(2*slotSamples)), 0)
		t.at += passed*2*slotSamples - shift
		t.position, t.missed = t.position+int(passed), t.missed+int(passed)
	}
	r.dropLostTracks()
}

// Hint moves the passband to where energy was seen, unless a base station is already steering it.
func (r *Receiver) Hint(offsetHz float64) {
	if !r.Locked() {
		r.steer(offsetHz)
	}
}

func (r *Receiver) steer(offsetHz float64) {
	const deadBand = 60
	if r.frontEnd != nil && math.Abs(offsetHz-r.frontEnd.steerHz) > deadBand {
		r.frontEnd.steer(offsetHz)
	}
}

// Locked reports whether a base station is being followed. Mobiles each have their own offset.
func (r *Receiver) Locked() bool {
	for i := range r.tracks {
		if t := &r.tracks[i]; t.confirmed && t.origin == burst.Base && t.heard > 1 && t.missed <= 1 {
			return true
		}
	}
	return false
}

// searchMatch is the fit that makes a sync worth decoding. Noise reaches it every few seconds.
const searchMatch = 0.78

// faintMatch is the fit that makes a sync worth a look at the IQ.
const faintMatch = 0.6

func (r *Receiver) run() {
	h := &r.history
	h.sign()
	least := float32(searchMatch)
	if r.detector != nil {
		least = faintMatch
	}
	for limit := h.end() - lookAhead; r.scan < limit; {
		until, due := limit, r.nextTrack()
		if due != nil {
			until = max(min(due.opens(), limit), r.scan)
		}
		var t *template
		switch r.scan, t = h.glimpse(r.templates, r.scan, until); {
		case t == nil && r.scan < limit:
			r.follow(due)
		case t == nil:
		case h.fit(t, r.scan).match < least:
			r.scan++
		default:
			s := h.best(r.templates, r.scan, r.scan+SamplesPerSymbol)
			r.scan = min(r.scan+SamplesPerSymbol, until)
			if s.match < sureMatch {
				s = r.sharpen(s)
			}
			if s.match >= searchMatch {
				r.acquire(s, r.trackNear(s.at))
			}
		}
	}
	h.forget(r.scan)
}

// deliver completes the burst that was decoded last, and emits it.
func (r *Receiver) deliver() {
	r.measure()
	b, s := &r.burst, &r.reading
	b.Time = r.start + time.Duration(max(s.at-SamplesPerSymbol/2.0, 0)/Rate*float64(time.Second))
	if b.HasCACH = b.Origin == burst.Base && b.Kind != burst.Reverse; b.HasCACH {
		b.CACH.Decode(s.soft.cach())
	}
	r.lanes.place(&b.Received, s.at)
	b.Signal = Signal{Distortion: root(r.slicer.noise) / 3}
	if r.polarity*s.gain > 0 {
		b.Polarity = int8(r.polarity)
	}
	if r.frontEnd != nil {
		b.OffsetHz, b.DeviationHz, b.Power = s.offset, 3*dsp.Abs(s.gain), r.slicer.power
		r.learnDeviation()
	}
	if r.Trace != nil && b.Kind != burst.Reverse {
		r.Trace.fill(&r.history, &r.slicer)
	}
	r.emit(b)
}
