package monitor

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

func (r *rig) play(bursts []byte) {
	for packed := range slices.Chunk(bursts, burst.Bytes) {
		r.hear(0, 0, packed)
		r.wait(burst.FrameTime)
	}
}

// replay feeds the hard decisions of a recording, with the CACH where a base station sent it.
func (r *rig) replay(name string, outbound bool) {
	for _, row := range reference.Table(r.t, "captures/"+name+".bursts.tsv") {
		var b burst.Received
		b.DecodePacked(reference.Hex(r.t, row["burst33_hex"]), &r.Syncs)
		b.Time = must(time.ParseDuration(row["t_burst_start_s"] + "s"))
		if outbound {
			soft := make(bits.Soft, burst.CACHBits)
			soft.Unpack(reference.Hex(r.t, row["cach_hex"]))
			b.CACH.Decode(soft)
			b.HasCACH, b.Slot, b.Lane = true, b.CACH.Slot, uint8(b.CACH.Slot-1)
		}
		r.Advance(b.Time)
		r.Carrier(0, r.Profile).Receive(&b)
	}
}

func (r *rig) expectPDUs(want map[string]int) {
	r.t.Helper()
	got := map[string]int{}
	for _, p := range eventsOf[*PDU](r) {
		got[p.Name+" "+string(p.Check)]++
	}
	if diff := cmp.Diff(want, got); diff != "" {
		r.t.Errorf("PDUs (-want +got):\n%s", diff)
	}
}

var recordedParties = pdu.Parties{Src: 3191868, Dst: 9990}

func TestRecordedCall(t *testing.T) {
	r, recorded := newRig(t, profile.DMR()), reference.Read(t, "captures/voice.bin")
	r.play(recorded)
	r.expect("call 3191868>9990 0-4710")
	r.expectPDUs(map[string]int{"VOICE_LC_HEADER ok": 1, "EMBEDDED_LC ok": 13, "TERMINATOR_WITH_LC ok": 1})

	ours := r.talk(pdu.Voice{Parties: recordedParties}, 1)
	for i, b := range ours {
		want := recorded[i*burst.Bytes:][:burst.Bytes]
		if i == len(ours)-1 {
			want = recorded[len(recorded)-burst.Bytes:]
		}
		var heard burst.Received
		heard.DecodePacked(want, &r.Syncs)
		if b.Voice = heard.Voice; !bytes.Equal(r.air(b), want) {
			t.Errorf("burst %d is %x, want %x", i, r.air(b), want)
		}
	}
}

func TestRecordedTexts(t *testing.T) {
	const text = "TEST KI5VMF"
	for name, c := range map[string]struct {
		header  pdu.Header
		payload pdu.Payload
	}{
		// The radio put another identity in the IP header than in the data header.
		"d-sms.bin": {
			&pdu.PacketHeader{Common: pdu.Common{SAP: pdu.SAPIP}, Parties: recordedParties},
			content.StandardText(pdu.Parties{Src: recordedParties.Src, Dst: 8009990}, text),
		},
		"h-sms.bin": {
			&pdu.ShortHeader{Common: pdu.Common{SAP: pdu.SAPShortData}, Defined: true, Coding: content.HyteraCoding, Parties: recordedParties},
			content.HyteraText(text),
		},
	} {
		r, recorded := newRig(t, profile.DMR()), reference.Read(t, "captures/"+name)
		r.play(recorded)
		r.expect("message 3191868>9990 " + text)
		var ours []byte
		for _, b := range must(r.Packet(c.header, burst.RateHalf, c.payload)) {
			ours = append(ours, r.air(b)...)
		}
		if !bytes.HasSuffix(recorded, ours) {
			t.Errorf("%s: we send %x", name, ours)
		}
	}
}

func TestRecordedRestrictedSite(t *testing.T) {
	r := newRig(t, profile.DMR())
	r.replay("dmr_tier3_control_48k.sigmf-data", true)
	r.expectPDUs(map[string]int{
		"C_ALOHA restricted": 68, "PD_GRANT restricted": 4, "C_AHOY restricted": 2, "C_ACKD restricted": 2, "SHORT_LC ok": 19,
	})
	r.expect("site 8407 colour 10 restricted", "call 9995>9999 254-344 data unheard on 0/2", "call 9999>9995 1814-1904 data unheard on 0/1")
	for _, p := range eventsOf[*PDU](r) {
		if short, ok := p.Body.(*pdu.ShortLC); ok && (short.System != 0x8407 || short.Opcode != pdu.ShortControlChannel) {
			t.Errorf("short LC %+v", short)
		}
	}
}

func TestRecordedRepeater(t *testing.T) {
	r := newRig(t, profile.DMR())
	r.replay("dmr_it_8.dis", true)
	r.expect("call 2222223>19535 195-19965 group late")
	good := 0
	for _, p := range eventsOf[*PDU](r) {
		if p.Name != pdu.EmbeddedLC || p.Check == link.Bad {
			continue
		}
		if good++; fmt.Sprintf("%x", p.Bytes[:9]) != "000000004c4f21e88f" {
			t.Errorf("invented the link control %x", p.Bytes)
		}
	}
	if good < 50 {
		t.Errorf("%d embedded LCs; hard decoding finds 47", good)
	}
}

func TestRecordedHandheld(t *testing.T) {
	r := newRig(t, profile.DMR())
	r.replay("dmr_call_48k.sigmf-data", false)
	r.expect("call 12345678>12345678 168-1698 group")
	r.expectPDUs(map[string]int{"VOICE_LC_HEADER ok": 3, "EMBEDDED_LC ok": 4})
}

// Runs of the vectors hold whole embedded LCs and whole packets.
func TestOutsideRuns(t *testing.T) {
	for run, want := range map[string]string{
		"test_vbptc_128_72.py:56,57,58,59":     "EMBEDDED_LC ok 2145016>2149",
		"test_burst.py:168,172,176,180,184":    "EMBEDDED_LC ok 0>0", // a block of an alias
		"test_pcap_tool.py:138,139,140,141":    "EMBEDDED_LC ok 2623266>9",
		"test_transmission.py:237,239,241,243": "EMBEDDED_LC ok 2308092>111",
		"test_transmission.py:63,65,67":        `UNCONFIRMED_HEADER 10 bytes ""`,
		"test_burst.py:82,81":                  `SHORT_DATA_HEADER 10 bytes "AHOJ"`,
	} {
		r, rows := newRig(t, profile.DMR()), reference.Table(t, "vectors/dmr-bursts.tsv")
		file, lines, _ := strings.Cut(run, ":")
		for line := range strings.SplitSeq(lines, ",") {
			i := slices.IndexFunc(rows, func(row map[string]string) bool { return strings.HasSuffix(row["source"], file+":"+line) })
			r.play(reference.Hex(t, rows[i]["burst33_hex"]))
		}
		pdus := eventsOf[*PDU](r)
		last := pdus[len(pdus)-1]
		parties, _ := last.Parties()
		got := fmt.Sprintf("%s %s %d>%d", last.Name, last.Check, parties.Src, parties.Dst)
		if last.Packet != nil {
			got = fmt.Sprintf("%s %d bytes %q", last.Header.Name, len(last.Packet.Data), last.Content.Text)
		}
		if got != want {
			t.Errorf("%s gives %s, want %s %x", run, got, want, last.Bytes)
		}
	}
}
