package link

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

var parties = pdu.Parties{Src: 101, Dst: 9, Group: true}

// rig is a decoder of one slot, fed by our own encoder.
type rig struct {
	*Decoder
	Encoder
	now   time.Duration
	heard []*Received
	// spoil, if set, is the channel.
	spoil func(bits.Soft)
}

func newRig() *rig {
	r := &rig{Encoder: Encoder{pdu.Codec{Profile: profile.PDT()}}}
	r.Decoder = NewDecoder(r.Profile, func(p *Received) { r.heard = append(r.heard, p) })
	return r
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (r *rig) receive(b burst.Burst) (heard burst.Received) {
	b.Colour = 7
	packed, soft := b.Encode(&r.Syncs), make(bits.Soft, burst.Bits)
	if soft.Unpack(packed[:]); r.spoil != nil {
		r.spoil(soft)
	}
	heard.Decode(soft, b.Kind, b.Origin, &r.Syncs)
	heard.Time = r.now
	return heard
}

func (r *rig) send(bursts ...burst.Burst) {
	for _, b := range bursts {
		r.Decode(new(r.receive(b)))
		r.skip(1)
	}
}

func (r *rig) skip(frames int) {
	r.now += time.Duration(frames) * burst.FrameTime
	r.Advance(r.now)
}

func (r *rig) packets() (found []*Packet) {
	for _, p := range r.heard {
		if p.Packet != nil {
			found = append(found, p.Packet)
		}
	}
	return found
}

// expect compares the checks of the PDUs since the last call. A plus marks a completed packet.
func (r *rig) expect(t *testing.T, want string) {
	t.Helper()
	var got []string
	for _, p := range r.heard {
		if got = append(got, fmt.Sprint(p.Check)); p.Packet != nil {
			got[len(got)-1] += "+"
		}
	}
	if r.heard = nil; strings.Join(got, " ") != want {
		t.Errorf("heard %q, want %q", got, want)
	}
}

// restricted does to a burst what a restricted-access site does: it marks it, and keys its check.
func restricted(b burst.Burst) burst.Burst {
	b.Restricted = true
	b.Block[11] ^= 0x5A
	return b
}

// damaged changes a block before its error correction is added, so that only a CRC can tell.
func damaged(b burst.Burst) burst.Burst {
	b.Block[5] ^= 0x10
	return b
}
