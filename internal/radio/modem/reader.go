package modem

import (
	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
)

// softSlot holds the soft bits of a CACH and a burst.
type softSlot [2 * SlotSymbols]float32

func (s *softSlot) cach() bits.Soft  { return s[:burst.CACHBits] }
func (s *softSlot) burst() bits.Soft { return s[burst.CACHBits:] }

// maxCertainty bounds a soft bit, since real errors have heavier tails than any model of them.
const maxCertainty = 12

// reading is what was made of the latest burst, besides its bits.
type reading struct {
	estimate
	soft softSlot
	// clear means that the symbols fit too well for noise, and detected that they came from the IQ.
	clear, detected bool
}

const (
	// clearNoise is well under the 0.33 that noise leaves between the symbols.
	clearNoise = 0.2
	// At faultlessNoise about one bit in a thousand is wrong.
	faultlessNoise = 0.1
	// The detector bends its symbols to fit anything, and so explains much of pure noise.
	usefulCoherence, clearCoherence = 0.45, 0.75
)

// read decodes a burst of one kind into r.burst and r.reading: by the discriminator, and where that
// leaves doubt by the detector. Way turns the sighting's template, if any, into that kind's sync.
func (r *Receiver) read(s sighting, way float32, kind burst.Kind, origin burst.Origin) *Burst {
	first, last := 0, BurstSymbols
	if kind == burst.Reverse {
		first, last = reverseFirst, reverseLast
	}
	start, b := s.estimate, &r.burst
	start.gain *= way
	r.slicer.read(&r.history, start, s.template, way, first, last)
	r.reading = reading{estimate: r.slicer.estimate, clear: r.slicer.noise < clearNoise}
	r.slicer.soften(&r.reading.soft)
	b.Decode(r.reading.soft.burst(), kind, origin, r.syncs)

	if r.detector == nil || kind == burst.Reverse || settled(&b.Received) || r.slicer.noise < faultlessNoise || r.allowance <= 0 {
		return b
	}
	if s.template != nil {
		if s = r.sharpen(s); !s.coherent {
			return b
		}
		start = estimate{s.at, s.gain * way, s.offset}
	}
	r.detect(start, s.template, way)
	return b
}

// detect replaces the discriminator's reading, unless the signal suits the detector less.
func (r *Receiver) detect(start estimate, t *template, way float32) {
	d, b := r.detector, r.burst.Received
	var soft softSlot
	d.passes = 0
	d.detect(&soft, &r.history, start, t, way, b.Origin)
	needed := float32(usefulCoherence)
	if b.Kind != burst.Data && r.reading.clear {
		// Speech has no code to show which reading is the better.
		needed = clearCoherence
	}
	if d.fit.coherence() >= needed {
		b.Decode(soft.burst(), b.Kind, b.Origin, r.syncs)
		// A voice sync is a data sync upside down, and no amount of work would make data of it.
		mayBeData := b.Kind == burst.Data && r.polarity*start.gain >= 0
		if mayBeData && (b.Type.HasBPTC() || !firmType(&b)) && (!settled(&b) || d.faded(burstPieces)) {
			d.iterate(&b, &r.history, soft, r.syncs)
		}
		if b.Proven() || !r.burst.Proven() {
			if t != nil {
				// The sync was given to the detector, so it says nothing of the error rate.
				b.Compared -= burst.SyncBits
			}
			r.burst.Received = b
			r.reading = reading{d.estimate, soft, r.reading.clear || d.fit.coherence() >= clearCoherence, true}
		}
	}
	r.allowance -= float64(d.passes)
}

// firmType asks for more than a margin, which errors that come in pairs can fake.
func firmType(b *burst.Received) bool { return b.Framing.Sure() && b.Framing.Flips <= 1 }

// settled reports that more work on a data burst could add nothing.
func settled(b *burst.Received) bool {
	return b.Proven() && b.Content.Sure() && b.Content.Flips <= 2 && firmType(b)
}

// sharpen gives a sighting a second opinion from the IQ, once.
func (r *Receiver) sharpen(s sighting) sighting {
	if r.detector == nil || s.sharpened || s.match == 0 {
		return s
	}
	return r.detector.sharpen(&r.history, s, r.deviation)
}

// measure refines the discriminator's estimate on the IQ, where no channel filter has shrunk the
// deviation and no noise has pulled the offset.
func (r *Receiver) measure() {
	if r.detector == nil || r.reading.detected || r.burst.Kind == burst.Reverse {
		return
	}
	b := &r.detector.baseband
	b.estimate = r.reading.estimate
	for i, symbol := range r.slicer.symbols {
		b.symbols()[spanMargin+i] = nearest(symbol)
	}
	b.cut(&r.history, burstPieces)
	b.unwind(burstPieces)
	if b.align(burstPieces, burstSpread).coherence() >= clearCoherence {
		r.reading.estimate = b.estimate
	}
}

// learnDeviation keeps the recent deviation, which gives the next sync a better start than the standard's.
func (r *Receiver) learnDeviation() {
	const standard = DeviationHz / 3
	r.deviation += (standard + dsp.Clamp(dsp.Abs(r.reading.gain)-standard, standard/4) - r.deviation) / 4
}
