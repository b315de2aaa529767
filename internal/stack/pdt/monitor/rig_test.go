package monitor

import (
	"fmt"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// Channels 1927 and 1941 of YJ/T 43.1 table A.1.
const (
	controlHz, trafficHz = 382_087_500, 382_262_500
	trafficChannel       = 1941
)

// rig is a monitor on a simulated clock, fed by our own encoder.
type rig struct {
	*Monitor
	link.Encoder
	t      *testing.T
	now    time.Duration
	origin burst.Origin
	events []Event
}

func newRig(t *testing.T, p *profile.Profile) *rig {
	r := &rig{t: t, Encoder: link.Encoder{Codec: pdu.Codec{Profile: p}}}
	r.Monitor = New(true, func(e Event) { r.events = append(r.events, e) })
	return r
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// hear delivers one stored burst now.
func (r *rig) hear(freq int64, slot burst.Slot, packed []byte) {
	var b burst.Received
	b.DecodePacked(packed, &r.Syncs)
	b.Time, b.Slot, b.Lane = r.now, slot, uint8(slot/2)
	r.Carrier(freq, r.Profile).Receive(&b)
}

func (r *rig) air(b burst.Burst) []byte {
	b.Colour, b.Origin = 1, r.origin
	packed := b.Encode(&r.Syncs)
	return packed[:]
}

func (r *rig) send(freq int64, slot burst.Slot, bursts ...burst.Burst) {
	for _, b := range bursts {
		r.hear(freq, slot, r.air(b))
		r.wait(burst.FrameTime)
	}
}

func (r *rig) wait(d time.Duration) {
	r.now += d
	r.Advance(r.now)
}

// talk returns a header, the superframes and a terminator.
func (r *rig) talk(voice pdu.Voice, superframes int, extras ...pdu.LinkControl) []burst.Burst {
	return must(r.Transmission(&voice, make([]link.VoiceFrames, superframes*burst.SuperframeBursts), extras...))
}

func eventsOf[T Event](r *rig) (found []T) {
	for _, e := range r.events {
		if event, ok := e.(T); ok {
			found = append(found, event)
		}
	}
	return found
}

// expect ends the input, and compares every event but the PDUs. Times are in milliseconds.
func (r *rig) expect(want ...string) {
	r.t.Helper()
	r.Flush()
	var got []string
	for _, e := range r.events {
		if text := describe(e); text != "" {
			got = append(got, text)
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		r.t.Errorf("events (-want +got):\n%s", diff)
	}
}

func describe(event Event) string {
	switch e := event.(type) {
	case *Call:
		return fmt.Sprintf("call %d>%d %d-%d", e.Src, e.Dst, e.Time.Milliseconds(), e.End.Milliseconds()) +
			when(e.Group, " group") + when(e.LateEntry, " late") + when(e.Emergency, " emergency") +
			when(e.Encrypted, " encrypted") + when(e.Broadcast, " broadcast") + when(e.Data, " data") +
			when(!e.Heard, " unheard") + when(e.Channel != 0, fmt.Sprintf(" on %d/%d", e.Freq, e.Slot)) +
			when(len(e.Talkers) > 1, fmt.Sprint(" ", e.Talkers)) + when(e.Alias != "", " "+e.Alias)
	case *Message:
		return fmt.Sprintf("message %d>%d %s", e.Src, e.Dst, e.Text) + when(e.Text == "", fmt.Sprint("status ", e.Status)) + when(e.Group, " group")
	case *Position:
		return fmt.Sprintf("position %d %.4f %.4f", e.Src, e.Lat, e.Lon)
	case *Site:
		return fmt.Sprintf("site %04X colour %d", uint16(e.System), e.Colour) + when(e.Restricted, " restricted")
	}
	return ""
}

func when(set bool, text string) string {
	if set {
		return text
	}
	return ""
}
