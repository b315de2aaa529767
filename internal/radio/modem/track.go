package modem

import (
	"math"
	"slices"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

// track predicts the bursts of one slot. It lets a damaged sync count, and finds the five voice
// bursts in six that have none.
type track struct {
	// estimate is for the next burst.
	estimate
	origin burst.Origin
	// confirmed is set once chance is ruled out. Until then nothing is emitted.
	confirmed     bool
	heard, missed int
	// power is that of the last burst, or 0 for audio.
	power float32

	// voice is set where the last sync may have begun a superframe, and position counts from there.
	voice    bool
	position int
	// doubted means that the voice has another polarity than the channel had, or a weak sync.
	doubted bool
	// clues counts the EMBs that were as expected, all in one colour.
	clues       int
	colour      uint8
	colourKnown bool
}

const (
	maxTracks = 6
	// maxMissed is two superframes.
	maxMissed = 2 * burst.SuperframeBursts
	// window is the timing error, in samples, that a track allows.
	window = 3

	// trackMatch is the fit that a sync needs where one is expected, and sureMatch where none is.
	trackMatch, sureMatch = 0.62, 0.9
)

func (t *track) opens() int { return int(math.Round(t.at)) - window }

func (r *Receiver) nextTrack() (next *track) {
	for i := range r.tracks {
		if next == nil || r.tracks[i].at < next.at {
			next = &r.tracks[i]
		}
	}
	return next
}

func (r *Receiver) trackNear(at float64) *track {
	for i := range r.tracks {
		if math.Abs(r.tracks[i].at-at) <= 2*SamplesPerSymbol {
			return &r.tracks[i]
		}
	}
	return nil
}

// newTrack makes room by dropping the least promising.
func (r *Receiver) newTrack() *track {
	if len(r.tracks) == maxTracks {
		worst := max(slices.IndexFunc(r.tracks, func(t track) bool { return !t.confirmed || t.missed > 0 }), 0)
		r.tracks = slices.Delete(r.tracks, worst, worst+1)
	}
	r.tracks = append(r.tracks, track{})
	return &r.tracks[len(r.tracks)-1]
}

// follow looks for the burst that a track predicts.
func (r *Receiver) follow(t *track) {
	if t.opens() < r.scan-window {
		r.miss(t)
		return
	}
	s := r.history.best(r.templates, t.opens(), t.opens()+2*window)
	needed := float32(searchMatch)
	midSuperframe := t.voice && !t.doubted && (t.position+1)%burst.SuperframeBursts != 0
	if t.confirmed && s.template.origin == t.origin && s.template.reverse == 0 && !midSuperframe {
		needed = trackMatch
	}
	if s.match < sureMatch && (!midSuperframe || s.match >= faintMatch) {
		s = r.sharpen(s)
	}
	if s.match >= sureMatch && r.acquire(s, t) {
		return
	}
	if t.voice && r.followVoice(t, s.match >= needed) {
		return
	}
	if s.match >= needed && s.match < sureMatch && r.acquire(s, t) {
		return
	}
	if !midSuperframe && r.presume(t) {
		return
	}
	r.miss(t)
}

// presume tries the predicted burst as data, since a fade can take the sync and leave enough else.
func (r *Receiver) presume(t *track) bool {
	const patience = 3
	if !t.confirmed || t.heard == 0 || t.missed >= patience || r.polarity == 0 {
		return false
	}
	shape := &r.templates[slices.IndexFunc(r.templates, func(shape template) bool { return shape.origin == t.origin && shape.data != 0 })]
	s := sighting{template: shape, estimate: t.estimate, sharpened: true, coherent: true}
	s.gain = r.polarity * dsp.Abs(s.gain) * shape.data
	if b := r.read(s, shape.data, burst.Data, t.origin); !b.Proven() || blank(b) {
		return false
	}
	r.acceptData(t)
	return true
}

// blank reports what silence or a bare carrier reads as: one symbol over and over, which passes for
// a codeword. Only a sync can tell it from a burst.
func blank(b *Burst) bool {
	if b.Kind == burst.VoiceEmbedded {
		return b.Colour == 0 && b.Part == burst.Single && !b.Preemption
	}
	return b.Type == burst.PrivacyHeader && b.Block == [len(b.Block)]byte{} || b.Type > burst.SingleBlockData
}

func (r *Receiver) acceptData(t *track) {
	r.polarity = sign(r.reading.gain)
	t.voice, t.colour, t.colourKnown = false, r.burst.Colour, true
	r.accept(t)
}

func (r *Receiver) miss(t *track) {
	t.at += 2 * slotSamples
	t.position++
	t.missed++
	r.dropLostTracks()
}

func (r *Receiver) dropLostTracks() {
	r.tracks = slices.DeleteFunc(r.tracks, func(t track) bool {
		return t.missed > maxMissed || !t.confirmed && t.missed > 1
	})
}

// acquire decodes a burst around a sync, on a track or not. It reports whether a track took it up.
func (r *Receiver) acquire(s sighting, t *track) bool {
	shape := s.template
	if shape.reverse != 0 {
		if b := r.read(s, 1, burst.Reverse, shape.origin); s.match >= sureMatch && b.Framing.Flips == 0 && r.reading.clear {
			r.deliver()
			r.scan = max(r.scan, int(s.at)+syncSamples)
		}
		return false
	}
	expected := t != nil && t.confirmed && t.origin == shape.origin
	credible := func() bool { return expected && !r.lapsed(t) || s.match >= sureMatch && r.reading.clear }

	// Where the slot's last burst vouches for the polarity, a voice sync need not be tried as data.
	vouched := expected && t.heard > 0 && t.missed == 0 && (!t.voice || t.clues > 0)
	if shape.data != 0 && (!vouched || shape.voice == 0 || r.polarity*s.gain*shape.data >= 0) {
		b := r.read(s, shape.data, burst.Data, shape.origin)
		if b.Proven() {
			r.acceptData(r.retrack(t, shape.origin, true))
			return true
		}
		// A damaged data burst still has its CACH, and its errors count.
		if r.polarity == sign(r.reading.gain) && credible() {
			t = r.retrack(t, shape.origin, true)
			t.voice, t.doubted, t.position, t.clues = shape.voice != 0, true, 0, 0
			r.accept(t)
			return true
		}
	}
	if shape.voice == 0 {
		return false
	}
	r.read(s, shape.voice, burst.VoiceSync, shape.origin)
	believed := credible() && r.polarity*r.reading.gain >= 0
	if !believed && (expected && !r.lapsed(t) || t != nil && t.confirmed && t.heard > 1 && t.missed == 0) {
		return false
	}
	t = r.retrack(t, shape.origin, believed)
	t.voice, t.doubted, t.position, t.clues = true, !believed, 0, 0
	if believed {
		r.accept(t)
	} else {
		t.estimate, t.missed = r.reading.estimate, 0
		t.at += 2 * slotSamples
	}
	return true
}

// lapsed reports that a track's transmitter may have stopped, judging by the burst just read. Noise
// passes for an expected sync about once in fifty looks.
func (r *Receiver) lapsed(t *track) bool {
	const patience, steepestFall = 2, 8
	return t.missed >= patience || r.slicer.power < t.power/steepestFall
}

func (r *Receiver) retrack(t *track, origin burst.Origin, confirmed bool) *track {
	if t == nil {
		t = r.newTrack()
	}
	t.origin, t.confirmed = origin, confirmed
	return t
}

// followVoice tries the predicted burst as one of B to F. The rival is a possible sync there.
func (r *Receiver) followVoice(t *track, rival bool) bool {
	e := t.estimate
	if t.doubted && t.confirmed {
		e.gain = -r.polarity * dsp.Abs(e.gain)
	}
	b := r.read(sighting{estimate: e}, 1, burst.VoiceEmbedded, t.origin)
	position := (t.position + 1) % burst.SuperframeBursts
	inPlace := position != 0 && b.Part == partAt(position)
	inColour := t.colourKnown && b.Colour == t.colour
	if blank(b) && (!inPlace || !inColour) {
		return false
	}
	if t.colourKnown && !inColour && r.reading.detected {
		// The detector's errors come in pairs, so an EMB of its own is not enough to change the colour.
		b.Framing.Margin = min(b.Framing.Margin, 1)
	}
	flips, quiet := b.Framing.Flips, r.reading.clear && r.slicer.modulated()

	clue := inPlace && (flips <= 1 || flips <= 2 && inColour)
	if clue {
		if !inColour {
			t.clues = 0
		}
		t.clues++
	}
	switch {
	case t.doubted && t.clues < 2:
		if clue {
			t.colour, t.colourKnown = b.Colour, true
			t.at, t.position, t.missed = r.reading.at+2*slotSamples, position, 0
		}
		return clue
	case clue, inColour && inPlace && flips <= 4, inColour && quiet && flips <= 1:
	case position != 0 && quiet && !rival && t.missed == 0 && t.clues > 0:
	default:
		return false
	}
	if clue {
		t.colour, t.colourKnown, r.polarity = b.Colour, true, sign(r.reading.gain)
	}
	t.confirmed, t.doubted, t.position = true, false, position
	r.accept(t)
	return true
}

func partAt(position int) burst.Part {
	if position > len(burst.FragmentOrder) {
		return burst.Single
	}
	return burst.FragmentOrder[position-1]
}

func sign(x float32) float32 {
	if x < 0 {
		return -1
	}
	return 1
}

// accept emits the burst that was decoded last, and predicts what follows it.
func (r *Receiver) accept(t *track) {
	r.deliver()
	got := r.reading.estimate
	t.estimate, t.missed, t.power = got, 0, r.slicer.power
	t.at += 2 * slotSamples
	if t.heard++; t.heard > 1 && t.origin == burst.Base && r.frontEnd != nil {
		r.steer((r.frontEnd.steerHz + float64(got.offset)) / 2)
	}
	// No other burst can start inside this one, so tracks that say so are wrong.
	r.scan = max(r.scan, int(got.at)+(BurstSymbols-2)*SamplesPerSymbol)
	kept := *t
	r.tracks = slices.DeleteFunc(r.tracks, func(other track) bool { return other.opens() < r.scan })
	// A base station sends both slots on one clock.
	if next := got.at + slotSamples; kept.origin == burst.Base && r.trackNear(next) == nil {
		*r.newTrack() = track{estimate: estimate{next, got.gain, got.offset}, confirmed: true, power: kept.power, colour: kept.colour, colourKnown: kept.colourKnown}
	}
}
