package pdu

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

// table packs fields that are written width:hex, as read from the standard's tables.
func table(t *testing.T, fields string) (data []byte) {
	var digits strings.Builder
	for field := range strings.FieldsSeq(fields) {
		var width int
		var value uint64
		if _, err := fmt.Sscanf(field, "%d:%x", &width, &value); err != nil {
			t.Fatal(field, err)
		}
		fmt.Fprintf(&digits, "%0*b", width, value)
	}
	for i, digit := range digits.String() {
		if i%8 == 0 {
			data = append(data, 0)
		}
		data[i/8] |= byte(digit-'0') << (7 - i%8)
	}
	return data
}

func TestLayoutsFollowTheTables(t *testing.T) {
	const ends, appended = " 24:100002 24:100001", " 1:1 1:0 6:33 4:0 4:9 4:0 2:0 10:124 2:0 10:E6 13:960 10:DF 13:8"
	p, long, absolute := Parties{0x100002, 0x100001}, Long{0x1234, 0xABCDEF}, &Absolute{0x33, 9, 0, 0x124, 230, 2400, 223, 8}
	for _, c := range []struct {
		name, fields string
		pdu          PDU
	}{
		{"PD_GRANT", "2:0 6:33 8:1 10:3FF 2:2 4:C" + ends + appended, &Grant{Channel: 1023, Width: 2, Slots: 12, Parties: p, Absolute: absolute}},
		{"TD_GRANT", "2:2 6:34 8:1 10:124 2:1 4:8" + ends, &Grant{Group: true, Channel: 292, Width: 1, Slots: 8, Parties: p}},
		{"C_MOVE", "2:2 6:38 8:1 1:1 8:0 5:18 5:0 1:1 4:7 4:0 10:12C 2:0 24:100002", &Move{true, true, 24, 7, 300, p.To, nil}},
		{"C_ALOHA", "2:2 6:19 8:1 2:0 2:3 1:0 2:1 1:1 5:4 2:2 4:8 1:1 4:7 16:4007 24:100002", &Aloha{OverTheAir, 1, 4, 2, 8, 7, true, true, 0x4007, p.To}},
		{"C_BCAST", "2:2 6:28 8:1 5:4 1:0 4:2 4:7 5:3 1:1 4:5 16:4007 24:9", &Broadcast{Registering, Values{"INH": 1, "REG_WINDOW": 7, "MASK": 3, "ADDR": 9}, true, 5, 0x4007, nil}},
		{"C_AHOY", "2:2 6:1C 8:1 1:1 1:0 1:0 4:5 1:0 2:1 2:0 4:6" + ends, &Ahoy{Group: true, Options: Options{Emergency: true, PollFormat: 5}, Service: PositionPoll, Parties: p}},
		{"C_ACKVIT", "2:2 6:1E 8:1 12:0 4:D" + ends, &Ahoy{Reverse: true, Service: Supplementary, Parties: p}},
		{"C_QACKD", "2:2 6:20 8:1 1:0 1:1 6:5 2:2 1:1 5:0" + ends, &Ack{Group: true, Check: 5, Reason: Queued, Parties: p}},
		{"C_ACKU", "2:2 6:21 8:1 8:0 2:1 1:0 5:4" + ends, &Ack{Uplink: true, Reason: TerminalAccepts, Parties: p}},
		{"C_AUTH", "2:0 6:24 8:1 1:1 15:7 24:100002 24:C0DE 1:1 15:1234 64:ABCDEF", &Challenge{1, 7, p.To, 0xC0DE, long}},
		{"C_RES", "2:0 6:25 8:1 2:0 38:2000000001 24:100001 1:1 15:1234 64:ABCDEF", &Result{Pass, 0x2000000001, p.From, &long}},
		{"C_NRES", "2:2 6:25 8:1 2:2 38:0 24:100001", &Result{Verdict: Resynchronise, From: p.From}},
		{"C_KILL", "2:2 6:27 8:1 2:2 14:11 24:100002 24:22", &Kill{KillCommand, 0x11, 0x22, p.To}},
		{"C_AUTHSYNCD", "2:0 6:29 8:1 16:1 24:100002 24:2 1:1 15:1234 64:ABCDEF", &SyncChallenge{1, p.To, 2, long}},
		{"C_AUTHSYNCU", "2:0 6:26 8:1 40:1 24:100001 1:1 31:2 48:3", &SyncAnswer{1, 2, 3, p.From}},
		{"C_RAND", "2:0 6:1F 8:1 1:0 1:1 3:6 1:0 1:1 1:1 2:2 2:0 4:E" + ends + " 1:1 47:5 32:6",
			&Request{Options{Secure: true, Has25: true, Has50: true, On: true}, true, 2, Registration, p, &Serials{5, 6}}},
		{"P_CLEAR", "2:2 6:2E 8:1 10:118 5:0 1:1" + ends, &Clear{280, true, p, nil}},
		{"P_PROTECT", "2:2 6:2F 8:1 10:124 2:0 3:4 1:1" + ends, &Protect{292, MayTransmit, true, p}},
		{"P_MAINT", "2:2 6:2A 8:1 10:124 6:0" + ends, &Maintain{292, 0, p}},
		{"C_UDTHD", "1:0 1:1 1:0 1:1 4:0 4:0 4:7" + ends + " 5:C 3:7 1:0 1:1 6:1A",
			&Header{WantsAnswer: true, Stored: true, Content: Unicode, Parties: p, PadNibbles: 12, Following: 8, Sealed: true, Opcode: UDTDownlink}},
		{"P_UCDHD", "4:8 4:6 4:1 2:0 2:3" + ends + " 1:1 7:0 4:0 4:0", &Header{Group: true, Format: Unconfirmed, Following: 128, Ending: Full, Parties: p, First: true}},
		{"P_CDHD", "4:4 4:7 4:1 2:0 2:1" + ends + " 1:0 7:20 1:1 3:5 4:C",
			&Header{WantsAnswer: true, Format: Confirmed, Following: 160, Ending: Padded, Parties: p, Resynchronise: true, Sequence: 5, Fragment: 12}},
		{"P_DACKD", "4:0 4:1 8:0" + ends + " 1:0 7:2 2:2 3:0 3:6", &Header{Format: Response, Parties: p, Following: 2, Answer: Selective, Sequence: 6}},
		{"P_PD_E2EEHD", "4:0 4:4 8:1 32:1 32:2", &Seal{Counter: 1, Tag: 2}},
	} {
		want, parse := table(t, c.fields), ParseHeader
		if _, ok := c.pdu.(Control); ok {
			parse = ParseControl
		}
		if got := Encode(c.pdu); !bytes.Equal(got, want) || Name(c.pdu, false) != c.name {
			t.Errorf("%s is %s %x, want %x", c.name, Name(c.pdu, false), got, want)
		}
		if diff := cmp.Diff(c.pdu, parse(want)); diff != "" {
			t.Error(c.name, diff)
		}
	}
	fix := Position{Lat: 30.5, Lon: -114.2575, Knots: 9, Azimuth: 91.5, Fixed: true, Time: time.Date(2026, 12, 24, 8, 5, 59, 0, time.UTC)}
	if want := table(t, "4:5 7:9 7:1E 6:1E 14:0 8:72 6:F 14:1194 14:0 5:8 6:5 6:3B 5:18 4:C 6:1A 7:1E 6:20 35:0"); !bytes.Equal(fix.Bytes(), want) {
		t.Errorf("the position is %x, want %x", fix.Bytes(), want)
	}
}

func TestAPositionKeepsItsPlace(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		sent := Position{Lat: rapid.Float64Range(-90, 90).Draw(t, "lat"), Lon: rapid.Float64Range(-180, 180).Draw(t, "lon")}
		if got, ok := ParsePosition(sent.Bytes()); !ok || math.Abs(got.Lat-sent.Lat)+math.Abs(got.Lon-sent.Lon) > 4e-6 {
			t.Fatal(got)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add(Encode(&Request{Service: Registration, Serials: &Serials{}}))
	f.Add(Encode(&Header{Format: Confirmed}))
	f.Add(Encode(&Broadcast{Kind: Clock}))
	f.Fuzz(func(t *testing.T, data []byte) {
		ParsePosition(data)
		for _, p := range []PDU{ParseControl(data), ParseHeader(data), ParseShortLC(data), &Blocks{Of: &Header{Format: Confirmed}}, &Blocks{Of: &Header{Content: NMEA}}} {
			end := 0
			for _, field := range Fields(p, data) {
				if end += field.Width; field.Offset+field.Width != end || end > 8*len(data) {
					t.Fatalf("%s: %v leaves a gap or runs over", Name(p, false), field)
				}
			}
		}
	})
}
