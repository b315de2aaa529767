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

	doubtful := r.detector != nil && r.allowance > 0 && kind != burst.Reverse && r.slicer.noise >= faultlessNoise
	if b.Received = (burst.Received{}); !doubtful || r.reading.clear {
		b.Decode(r.reading.soft.burst(), kind, origin, r.syncs)
	}
	if !doubtful || settled(&b.Received) {
		return b
	}
	if s.template != nil {
		s = r.sharpen(s)
	}
	if detected := (s.template == nil || s.coherent) && r.detect(s, way, kind, origin); !detected && !r.reading.clear {
		b.Decode(r.reading.soft.burst(), kind, origin, r.syncs)
	}
	return b
}

// detect replaces the discriminator's reading, unless the signal suits the detector less.
func (r *Receiver) detect(s sighting, way float32, kind burst.Kind, origin burst.Origin) bool {
	d := r.detector
	defer func(before int) { r.allowance -= float64(d.passes - before) }(d.passes)
	var soft softSlot
	s.gain *= way
	d.detect(&soft, &r.history, s.estimate, s.template, way, origin)
	needed := float32(usefulCoherence)
	if kind != burst.Data && r.reading.clear {
		// Speech has no code to show which reading is the better.
		needed = clearCoherence
	}
	if d.fit.coherence() < needed {
		return false
	}
	// A voice sync is a data sync upside down, and no amount of work would make data of it.
	var b burst.Received
	if kind != burst.Data || r.polarity*s.gain < 0 || !d.iterate(&b, &r.history, soft, origin, r.syncs) {
		b.Decode(soft.burst(), kind, origin, r.syncs)
		if d.passes += decodePasses(&b); d.faded(burstPieces) {
			b.Content.Margin, b.Framing.Margin = b.Content.Margin/2, b.Framing.Margin/2
		}
	}
	if r.burst.Proven() && !b.Proven() {
		return false
	}
	if s.template != nil {
		// The sync was given to the detector, so it says nothing of the error rate.
		b.DiscountSync()
	}
	r.burst.Received = b
	r.reading = reading{d.estimate, soft, r.reading.clear || d.fit.coherence() >= clearCoherence, true}
	return true
}

// decodePasses is about what error correction cost, in passes of the detector.
func decodePasses(b *burst.Received) int {
	if b.Kind == burst.Data && !b.Content.Valid {
		return 4
	}
	return 0
}

// settled reports that more work on a data burst could add nothing. It asks for more than margins,
// which a discriminator's clicks can fake.
func settled(b *burst.Received) bool {
	return b.Proven() && b.Content.Sure() && b.Content.Flips <= 2 && b.Framing.Sure() && b.Framing.Flips <= 1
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
