package link

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
)

const fragmentCount = len(burst.FragmentOrder)

// fragments gathers the four quarters of an embedded or short LC. It places them by their times, so
// that a damaged LCSS, or even a lost burst, need not lose the whole.
type fragments struct {
	soft    [fragmentCount * burst.FragmentBits]float32
	first   time.Duration
	started bool
	// heard has a bit for each fragment that came, and was not erased.
	heard uint8
}

// restartAfter expects the first fragment one frame after a voice sync.
func (f *fragments) restartAfter(sync time.Duration) {
	*f = fragments{first: sync + burst.FrameTime, started: true}
}

// add returns all four fragments once the last has come, and whether none of them was lost.
func (f *fragments) add(at, interval time.Duration, part burst.Part, partSure bool, soft []float32) (joined bits.Soft, whole bool) {
	index := int((at - f.first + interval/2) / interval)
	placed := f.started && at > f.first-interval/2 && index < fragmentCount
	if placed && partSure && part != burst.FragmentOrder[index] {
		placed, f.started = false, false
	}
	if !placed {
		if part != burst.First {
			return nil, false
		}
		*f, index = fragments{first: at, started: true}, 0
	}
	copy(f.soft[index*len(soft):], soft)
	if slices.ContainsFunc(soft, func(ratio float32) bool { return ratio != 0 }) {
		f.heard |= 1 << index
	}
	if index < fragmentCount-1 {
		return nil, false
	}
	f.started = false
	return f.soft[:fragmentCount*len(soft)], f.heard == 1<<fragmentCount-1
}

// decodeCACH reports only the short LCs that pass: the CACH may carry other things too.
func (d *Decoder) decodeCACH(b *burst.Received) {
	joined, whole := d.short.add(b.Time, burst.SlotTime, b.CACH.Part, b.CACH.Framing.Sure(), b.CACH.SoftFragment[:])
	if !whole {
		return
	}
	data, quality := burst.ShortLC.Decode(joined)
	if !believable(quality, maxShortFlips) {
		return
	}
	if p := d.parsedShort.get([5]byte(data), pdu.ParseShortLC); p.Intact && p.Body.(*pdu.ShortLC).Opcode != pdu.ShortNull {
		d.emit(&Received{PDU: p, Check: OK, Time: b.Time, Colour: d.colour, Origin: b.Origin})
	}
}
