package link

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
)

const (
	fragmentCount = len(burst.FragmentOrder)
	lcBytes       = 9
)

// fragments gathers the four quarters of an embedded or short LC. It places them by their times, so
// that a damaged LCSS, or even a lost burst, need not lose the whole.
type fragments struct {
	soft    [fragmentCount * burst.FragmentBits]float32
	first   time.Duration
	started bool
}

// restartAfter expects the first fragment one frame after a voice sync.
func (f *fragments) restartAfter(sync time.Duration) {
	*f = fragments{first: sync + burst.FrameTime, started: true}
}

// add returns all four fragments once the last has come.
func (f *fragments) add(at, interval time.Duration, part burst.Part, partSure bool, soft []float32) bits.Soft {
	index := int((at - f.first + interval/2) / interval)
	placed := f.started && at > f.first-interval/2 && index < fragmentCount
	if placed && partSure && part != burst.FragmentOrder[index] {
		placed, f.started = false, false
	}
	if !placed {
		if part != burst.First {
			return nil
		}
		*f, index = fragments{first: at, started: true}, 0
	}
	copy(f.soft[index*len(soft):], soft)
	if index < fragmentCount-1 {
		return nil
	}
	f.started = false
	return f.soft[:fragmentCount*len(soft)]
}

func (d *Decoder) decodeEmbedded(b *burst.Received) {
	l := d.lane(b)
	joined := l.embedded.add(b.Time, burst.FrameTime, b.Part, b.Framing.Sure(), b.SoftFragment[:])
	if joined == nil {
		if b.Part == burst.Single && b.Preemption {
			d.decodeReverse(b)
		}
		return
	}
	data, quality := burst.EmbeddedLC.Decode(joined)
	r := received(b, pdu.ParseEmbeddedLC([10]byte(data)), Bad)
	lc := data[:lcBytes]
	// With a fragment lost, many words fit the other three equally well. And null fragments make a
	// valid word of zeroes.
	whole := !slices.Contains(joined, 0) && [lcBytes]byte(lc) != [lcBytes]byte{}
	if quality.Valid && (r.Intact || d.restricted) {
		if l.linkControls.holds(lc) || whole && believable(quality, maxEmbeddedFlips) {
			r.Check = Restricted
			if r.Intact {
				r.Check = OK
			}
		}
		// Errors seldom make the same wrong word twice, so a doubtful one vouches for its repeat.
		if whole && quality.Flips <= maxWitnessFlips {
			l.linkControls.add(lc)
		}
	}
	d.emit(r)
}

// decodeCACH reports only the short LCs that pass: the CACH may carry other things too.
func (d *Decoder) decodeCACH(b *burst.Received) {
	joined := d.short.add(b.Time, burst.SlotTime, b.CACH.Part, b.CACH.Framing.Sure(), b.CACH.SoftFragment[:])
	if joined == nil || slices.Contains(joined, 0) {
		return
	}
	data, quality := burst.ShortLC.Decode(joined)
	p := pdu.ParseShortLC([5]byte(data))
	if p.Intact && believable(quality, maxShortFlips) && p.Body.(*pdu.ShortLC).Opcode != pdu.ShortNull {
		d.emit(&Received{PDU: p, Check: OK, Time: b.Time, Colour: d.colour, Origin: b.Origin})
	}
}
