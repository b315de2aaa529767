package band_test

import (
	"fmt"
	"maps"
	"testing"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

func bothWaysUp(t *testing.T, name string, check func(*testing.T, *listener)) {
	for _, swapped := range []bool{false, true} {
		t.Run(fmt.Sprint("swapped=", swapped), func(t *testing.T) {
			iq := capture(t, name)
			air.Tuner{Swapped: swapped}.Apply(iq)
			l := newListener(captureRate, profile.DMR()).hear(iq)
			check(t, l)
			for _, b := range l.bursts {
				if b.Polarity != 0 && (b.Polarity < 0) != swapped {
					t.Errorf("the burst at %v has polarity %d", b.Time, b.Polarity)
				}
			}
		})
	}
}

func TestRecordedControlChannel(t *testing.T) {
	bothWaysUp(t, "dmr_tier3_control_48k", func(t *testing.T, l *listener) {
		controls, grants := 0, map[string]int{}
		for _, r := range l.pdus {
			if _, short := r.Body.(*pdu.ShortLC); short {
				continue
			}
			if controls++; r.Check != link.Restricted || r.Colour != 10 {
				t.Errorf("%s at %v is %s, in colour %d", r.Name, r.Time, r.Check, r.Colour)
			}
			if g, ok := r.Body.(*pdu.Grant); ok {
				grants[fmt.Sprintf("%d/%d %d>%d", g.Channel, g.Slot, g.Src, g.Dst)]++
			}
		}
		if want := map[string]int{"22/2 9995>9999": 2, "42/1 9999>9995": 2}; controls < 76 || !maps.Equal(grants, want) {
			t.Errorf("got %d control PDUs and grants %v, want 76 and %v", controls, grants, want)
		}
	})
}

func TestRecordedHandheld(t *testing.T) {
	bothWaysUp(t, "dmr_call_48k", func(t *testing.T, l *listener) {
		headers, controls := 0, 0
		for _, b := range l.bursts {
			if b.Proven() && b.Type == burst.VoiceHeader {
				headers++
			}
		}
		for _, r := range l.pdus {
			voice, ok := r.Body.(*pdu.Voice)
			if controls++; !ok || voice.Parties != (pdu.Parties{Src: 12345678, Dst: 12345678, Group: true}) || r.Colour != 1 {
				t.Errorf("invented %s %+v in colour %d", r.Name, r.Body, r.Colour)
			}
		}
		if headers < 3 || controls < headers+4 {
			t.Errorf("got %d headers among %d link controls, want 3 and 4 more", headers, controls)
		}
	})
}
