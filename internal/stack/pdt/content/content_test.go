package content

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

var (
	ipHeader         = &pdu.PacketHeader{Common: pdu.Common{SAP: pdu.SAPIP}}
	compressedHeader = &pdu.PacketHeader{Common: pdu.Common{SAP: pdu.SAPCompressedUDP}}
)

func defined(coding uint8) pdu.Header { return &pdu.ShortHeader{Defined: true, Coding: coding} }

func udt(format uint8) pdu.Header { return &pdu.UDTHeader{TextFormat: format} }

func (c Content) summary() string {
	if c.Position != nil {
		return fmt.Sprintf("%.4f %.4f", c.Position.Lat, c.Position.Lon)
	}
	return c.Text
}

// 你好 is U+4F60 U+597D, and C4E3 BAC3 in GB 2312.
func TestBytesWorkedFromEachLayout(t *testing.T) {
	sentence := func(text string) string { return fmt.Sprintf("0001 00 00 00 277e 277e %x", text) }
	for name, c := range map[string]struct {
		header    pdu.Header
		hex, want string
	}{
		"UDT UTF-16":              {udt(7), "4f60 597d", "你好"},
		"UDT address and text":    {udt(0xA), "00 100001 4f60 597d", "你好"},
		"UDT 7-bit":               {udt(3), "91a7", "Hi"},
		"UDT 8-bit":               {udt(4), "636166e9", "café"},
		"UDT digits":              {udt(2), "119ab0", "119*#0"},
		"UDT digits to a gateway": {&pdu.UDTHeader{TextFormat: 2, Parties: pdu.Parties{Dst: 0xFFFEC0}}, "1190", ""},
		"UDT enciphered":          {&pdu.UDTHeader{TextFormat: 7, Protected: true}, "4f60", ""},
		"UDT binary":              {udt(0), "4f60", ""},

		"defined UTF-8":            {defined(18), "e4bda0 e5a5bd", "你好"},
		"defined UTF-16, marked":   {defined(19), "fffe 604f 7d59", "你好"},
		"defined UTF-16BE":         {defined(20), "4f60 597d", "你好"},
		"defined UTF-16LE, led":    {defined(21), "0000 604f 7d59", "你好"},
		"defined Cyrillic":         {defined(7), "b4d0", "Да"},
		"defined digits":           {defined(1), "12345678", "12345678"},
		"Hytera":                   {defined(1), "0007 604f 7d59", "你好"},
		"Hytera with another lead": {defined(1), "4500 4800 4900 0000", "HI"},

		"compressed, the standard's order": {compressedHeader, "0001 00 01 01 4f60 597d", "你好"},
		"compressed, the other order":      {compressedHeader, "0001 00 01 01 604f 7d59", "你好"},
		"compressed, either order reads":   {compressedHeader, "0001 00 01 01 4e00", "一"},
		"compressed, with a lead":          {compressedHeader, "0001 00 01 01 000d000a 004e", "一"},
		"compressed, from the text port":   {compressedHeader, "0001 00 01 00 c000 4f60", "你"},
		"compressed, another service":      {compressedHeader, "0001 00 61 61 4f60", ""},
		"Motorola":                         {compressedHeader, "0001 00 62 62 000c e0 00 85 04 0d000a00 604f7d59", "你好"},
		"Motorola with an address":         {compressedHeader, "0001 00 62 62 000a e0 02 3100 85 04 604f7d59", "你好"},
		"Motorola acknowledgement":         {compressedHeader, "0001 00 62 62 0003 bf 00 07", ""},

		"LIP":                  {udt(0xB), "02000001000000000000", "22.5000 45.0000"},
		"LIP without a fix":    {udt(0xB), "00000000000000000000", ""},
		"LRRP point":           {compressedHeader, "0001 00 00 00 0fa1 0fa1 0d0c 220107 66 20000000 40000000", "22.5000 90.0000"},
		"LRRP south and west":  {compressedHeader, "0001 00 00 00 0fa1 0fa1 0711 340102030405 51 a0000000 c0000000 0010", "-22.5000 -90.0000"},
		"LRRP failure":         {compressedHeader, "0001 00 00 00 0fa1 0fa1 0d0b 3710 66 20000000 40000000", ""},
		"LRRP request":         {compressedHeader, "0001 00 00 00 0fa1 0fa1 0509 51 20000000 40000000", ""},
		"sentence":             {compressedHeader, sentence("$GNRMC,010203,A,3954.0,N,11624.0,W*36\r\n"), "39.9000 -116.4000"},
		"sentence with no fix": {compressedHeader, sentence("$GNRMC,010203,V,3954.0,N,11624.0,W*21\r\n"), ""},
		"sentence, damaged":    {compressedHeader, sentence("$GNRMC,010203,A,3854.0,N,11624.0,W*36\r\n"), ""},
	} {
		if got := Read(profile.DMR(), c.header, pdu.Whole(reference.Hex(t, c.hex))).summary(); got != c.want {
			t.Errorf("%s reads %q, want %q", name, got, c.want)
		}
	}
	if got := Read(profile.PDT(), udt(0xA), pdu.Whole(reference.Hex(t, "c4e3 bac3"))).Text; got != "你好" {
		t.Errorf("GB 2312 reads %q", got)
	}
}

func TestTextSurvivesEveryForm(t *testing.T) {
	characters := rapid.SampledFrom([]rune("请立即撤离到一号安全区域,。火场东侧 AZaz09é🚒"))
	seeded.Check(t, func(t *rapid.T) {
		text := rapid.StringOfN(characters, 1, 40, -1).Draw(t, "text")
		unicode, err := UDTText(UTF16, text)
		if err != nil {
			t.Fatal(err)
		}
		for name, got := range map[string]Content{
			"standard": Read(profile.DMR(), ipHeader, StandardText(pdu.Parties{}, text)),
			"Motorola": Read(profile.DMR(), ipHeader, MotorolaText(pdu.Parties{}, text)),
			"Hytera":   Read(profile.DMR(), defined(HyteraCoding), HyteraText(text)),
			"UDT":      Read(profile.DMR(), udt(7), unicode),
		} {
			if got.Text != text {
				t.Fatalf("%s reads %q", name, got.Text)
			}
		}
	})
}

func TestOurPacketsHaveRightChecksums(t *testing.T) {
	packet := MotorolaText(pdu.Parties{Src: 1, Dst: 2, Group: true}, "你好").Data
	if internetChecksum(packet[:ipHeaderBytes]) != 0 || binary.BigEndian.Uint32(packet[16:]) != 225<<24|2 {
		t.Errorf("sent %x", packet)
	}
}

func TestMissingCharactersAreRefused(t *testing.T) {
	for format, text := range map[string]string{BCD: "12a", ISO7: "é", ISO8: "你", GB2312: "🚒"} {
		if _, err := UDTText(format, text); !errors.Is(err, ErrCharacter) {
			t.Errorf("%q as %s: %v", text, format, err)
		}
	}
}

func TestNMEALayout(t *testing.T) {
	payload, err := NMEAPosition(Position{-33.5025, 151.25}, time.Date(2026, 1, 1, 13, 45, 30, 0, time.UTC))
	if err != nil {
		t.Fatal(err)
	}
	offset := 0
	for i, field := range [][2]int{{1, 0}, {1, 0}, {1, 1}, {1, 1}, {7, 0}, {7, 33}, {6, 30}, {14, 1500}, {8, 151}, {6, 15}, {14, 0}, {5, 13}, {6, 45}, {3, 3}} {
		if got := bits.Get(payload.Data, offset, field[0]); got != uint64(field[1]) {
			t.Errorf("field %d is %d, want %d", i, got, field[1])
		}
		offset += field[0]
	}
	if payload.Data[0] &^= 0x10; readNMEA(payload.Data) != nil {
		t.Error("a report without a fix gives a position")
	}
	if _, err := NMEAPosition(Position{Lat: math.NaN()}, time.Time{}); !errors.Is(err, bits.ErrRange) {
		t.Errorf("NaN: %v", err)
	}
}

func TestPositionsKeepTheirPrecision(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		sent := Position{rapid.Float64Range(-90, 90).Draw(t, "lat"), rapid.Float64Range(1, 180).Draw(t, "lon")}
		if rapid.Bool().Draw(t, "west") {
			sent.Lon = -sent.Lon
		}
		payload, err := NMEAPosition(sent, time.Time{})
		if got := readNMEA(payload.Data); err != nil || got == nil || math.Hypot(got.Lat-sent.Lat, got.Lon-sent.Lon) > 2e-6 {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}
