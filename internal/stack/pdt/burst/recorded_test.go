package burst_test

import (
	"fmt"
	"strings"
	"testing"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/profile"
)

var syncs = &profile.DMR().Syncs

func decode(packed []byte) *burst.Received {
	r := new(burst.Received)
	r.DecodePacked(packed, syncs)
	return r
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

// label describes a burst in the words of the reference tables.
func label(r *burst.Received) string {
	switch r.Kind {
	case burst.Data:
		name := []string{"PI", "VLC", "TLC", "CSBK", "", "", "DHDR", "R12", "R34", "IDLE"}[r.Type]
		return fmt.Sprintf("cc%d %s %x", r.Colour, name, r.Payload())
	case burst.VoiceSync:
		return "voiceA"
	default:
		return fmt.Sprintf("cc%d voice pi%d lcss%d", r.Colour, bit(r.Preemption), r.Part)
	}
}

var recordings = []string{"dmr_tier3_control_48k.sigmf-data", "dmr_it_8.dis", "dmr_call_48k.sigmf-data", "voice.bin", "d-sms.bin", "h-sms.bin"}

func TestOutsideBursts(t *testing.T) {
	rows := reference.Table(t, "vectors/dmr-bursts.tsv")
	if len(rows) != 80 {
		t.Fatalf("%d vectors, want 80", len(rows))
	}
	for _, name := range recordings {
		rows = append(rows, reference.Table(t, "captures/"+name+".bursts.tsv")...)
	}
	exact := 0
	for _, row := range rows {
		packed := reference.Hex(t, row["burst33_hex"])
		r := decode(packed)
		if !strings.Contains(row["decoded"], label(r)) {
			t.Errorf("%x is %s, want %s", packed, label(r), row["decoded"])
		}
		if r.Errors > 0 {
			continue
		}
		exact++
		if again := r.Encode(syncs); again != [burst.Bytes]byte(packed) {
			t.Errorf("%x encodes back as %x", packed, again)
		}
	}
	if exact < len(rows)*9/10 {
		t.Errorf("only %d of %d bursts were free of errors", exact, len(rows))
	}
}

func TestOutsideCACH(t *testing.T) {
	for _, name := range recordings[:2] {
		for _, row := range reference.Table(t, "captures/"+name+".bursts.tsv") {
			packed := reference.Hex(t, row["cach_hex"])
			var c burst.ReceivedCACH
			c.Decode(softOf(packed, burst.CACHBits))
			got := fmt.Sprintf("at%d tc%d lcss%d e%d", bit(c.InboundBusy), c.Slot-1, c.Part, c.Framing.Flips)
			if got != row["tact(BS only)"] {
				t.Errorf("%x is %s, want %s", packed, got, row["tact(BS only)"])
			}
			if again := c.Encode(); c.Framing.Flips == 0 && again != [3]byte(packed) {
				t.Errorf("%x encodes back as %x", packed, again)
			}
		}
	}
}
