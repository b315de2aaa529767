package link

import (
	"time"

	"pdtdesk/internal/stack/coding/fec"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
)

// witnessPatience spans two superframes, since an alias or a position may take every other one.
const witnessPatience = 5 * burst.SuperframeBursts * burst.FrameTime / 2

// linkControl is a full LC without its check.
type linkControl [9]byte

// witness is an embedded LC that was too doubtful to believe alone.
type witness struct {
	linkControl
	until   time.Duration
	quality fec.Quality
}

// voice follows the link controls of one slot.
type voice struct {
	fragments
	// believed holds the present talker's link controls, which vouch for a repeat that was hard to read.
	believed  memory[linkControl]
	witnesses [2]witness
	parsed    lastParsed[[10]byte]
}

// believe forgets the last talker when another comes: a few errors can turn one into the other.
func (v *voice) believe(p *pdu.PDU) {
	lc := linkControl(p.Bytes)
	if _, talker := p.Body.(*pdu.Voice); talker && !v.believed.holds(lc) {
		v.believed, v.witnesses = memory[linkControl]{}, [2]witness{}
	}
	v.believed.add(lc)
}

// corroborate reports whether a doubtful word has just come before. Errors seldom make the same
// wrong word twice running.
func (v *voice) corroborate(lc linkControl, quality fec.Quality, now time.Duration) bool {
	if quality.Flips > maxWitnessFlips {
		return false
	}
	for _, w := range v.witnesses {
		together := fec.Quality{Valid: true, Margin: w.quality.Margin + quality.Margin}
		if w.linkControl == lc && now < w.until && together.Sure() {
			return true
		}
	}
	v.witnesses = [2]witness{{lc, now + witnessPatience, quality}, v.witnesses[0]}
	return false
}

func (d *Decoder) decodeEmbedded(b *burst.Received) {
	v := &d.lane(b).voice
	joined, whole := v.add(b.Time, burst.FrameTime, b.Part, b.Framing.Sure(), b.SoftFragment[:])
	if joined == nil {
		if b.Part == burst.Single && b.Preemption {
			d.decodeReverse(b)
		}
		return
	}
	data, quality := burst.EmbeddedLC.Decode(joined)
	r := d.received(b, v.parsed.get([10]byte(data), pdu.ParseEmbeddedLC), Bad)
	verdict, maxFlips := OK, maxEmbeddedFlips
	if !r.Intact {
		verdict, maxFlips = Restricted, maxKeyedEmbeddedFlips
	}
	// Null fragments make a valid word of zeroes.
	if lc := linkControl(data); quality.Valid && (r.Intact || d.restricted) && lc != (linkControl{}) {
		// With a fragment lost, many words fit the other three equally well.
		if v.believed.holds(lc) || whole && (believable(quality, maxFlips) || v.corroborate(lc, quality, b.Time)) {
			r.Check = verdict
			v.believe(&r.PDU)
			d.noteColour(b)
		}
	}
	d.emit(r)
}

func (d *Decoder) decodeReverse(b *burst.Received) {
	data, quality := burst.ReverseChannel.Decode(b.SoftFragment[:])
	// Burst F also carries manufacturers' own words, so a failure here is no fault. The word is too
	// short to tell from noise, so its EMB must be sure and in the carrier's colour too.
	if !believable(quality, maxReverseFlips) || !b.Framing.Sure() {
		return
	}
	if b.Kind != burst.Reverse && (!d.colourKnown || b.Colour != d.colour) {
		return
	}
	if p := d.codec.ParseReverse([2]byte(data)); p.Intact {
		d.emit(d.received(b, p, OK))
	}
}
