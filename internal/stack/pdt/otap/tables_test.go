package otap

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"pdtdesk/internal/stack/pdt/numbering"
)

// raw joins fields that are written from the tables: in hexadecimal, or after % in binary.
func raw(fields string) (data []byte) {
	var all string
	for field := range strings.FieldsSeq(fields) {
		if digits, ok := strings.CutPrefix(field, "%"); ok {
			all += digits
			continue
		}
		for _, digit := range field {
			nibble, _ := strconv.ParseUint(string(digit), 16, 4)
			all += fmt.Sprintf("%04b", nibble)
		}
	}
	for ; all != ""; all = all[8:] {
		value, _ := strconv.ParseUint(all[:8], 2, 8)
		data = append(data, byte(value))
	}
	return data
}

// wire puts a message of a type in figure 10's envelope, with GB 2312 text.
func wire(kind, body string) []byte {
	payload := raw("08 0A %00001 %" + kind + " " + body)
	return append(binary.BigEndian.AppendUint16(raw("02 02"), uint16(len(payload))), payload...)
}

func param(kind, body string) string { return fmt.Sprintf("%s %04X %s ", kind, len(raw(body))+2, body) }

func request(params ...string) []byte {
	return wire("000", fmt.Sprintf("%02X %s", len(params), strings.Join(params, "")))
}

const (
	rescue = " C7C0 CFD5 00 " // 抢险
	letter = " 41 00 "
)

// everyParameter has an item of each of tables 19 to 27 and 30 to 35.
var everyParameter = []string{
	param("C8", "%01 %10 %1 %0 %1 %0 %10 %000000 01 100001"+rescue),
	param("C9", "%01 %1 %0 %11 %00 01 100002"+letter),
	param("CA", "%01 %0 %1 %01 %1 %0 02 6123 FF"+letter+"110 F 00"),
	param("CB", "%0 %1 %1 %0 %1 %000 100003"),
	param("CC", "%01 %000001 %00 %000101"+rescue),
	param("CD", "%000000101 %1100100110 %00000"),
	param("CE", "%01 %0000 %0000000011 88F 89B 89F F"),
	param("CF", "ABC %0101 %01 %1 %00000"),
	param("D0", "%01 %000000 01 28"+rescue),
	param("D1", "%01 %01 %0 %1 %0 %1 %01 %00 %0010 100004"+letter),
	param("D2", "%01 %0 %1 %10 %000000 %0001 100005 00"),
	param("D3", "%01 %1 %0 %00 %0 %00000 %0010 119 F"+letter),
	param("D4", "%01 %000000 01 100006 00"),
	param("D5", "%01 %000000 01 100007"+rescue),
	param("D6", "%01 %1 %00000 01 6124 FF 00"),
}

var fromEveryParameter = Plug{
	Groups: []Contact{
		{Address: 0x100001, Alias: "抢险", Attributes: Attributes{Role: Response, Broadcast: true, OpenChannel: true, Priority: 2}},
		{Address: 0x100006, Attributes: Attributes{Role: Participant}},
		{Address: 0x100004, Alias: "A", Attributes: Attributes{Role: Background, Encrypted: true, Emergency: true, Priority: 1}},
	},
	Individuals: []Contact{
		{Address: 0x100002, Alias: "A", Attributes: Attributes{Encrypted: true, Priority: 3}},
		{Address: 0x100005, Attributes: Attributes{Emergency: true, Priority: 2}},
		{Address: 0x100007, Alias: "抢险"},
	},
	Lines: []Contact{
		{Digits: "6123", Alias: "A", Attributes: Attributes{Emergency: true, Priority: 1, PABX: true}},
		{Digits: "110", Attributes: Attributes{Emergency: true, Priority: 1, PABX: true}},
		{Digits: "119", Alias: "A", Attributes: Attributes{Encrypted: true}},
		{Digits: "6124", Attributes: Attributes{PABX: true}},
	},
	Emergency: EmergencyKey{Group: true, Call: true, Siren: true, Address: 0x100003},
	Texts:     []Text{{5, "抢险"}}, Statuses: []Text{{40, "抢险"}},
	Home: Home{NZI: 5, Ministry: 806}, Channels: []numbering.Channel{2191, 2203, 2207},
	System: System{LAI: 0xABC, AreaBits: 5, Roaming: InArea, ClassB: true},
}

func programmed() *Store { return &Store{Plug: fromEveryParameter} }

// answers checks the one reply to a message, whatever coding its envelope names.
func answers(t *testing.T, s *Store, message, want []byte) {
	t.Helper()
	replies := s.Handle(message, 0).Replies
	if len(replies) != 1 {
		t.Fatalf("% X has %d replies", message, len(replies))
	}
	got, err := replies[0].Encode()
	if got[5] = want[5]; err != nil || !bytes.Equal(got, want) {
		t.Errorf("% X is answered with\n% X, want\n% X (%v)", message, got, want, err)
	}
}

func samePlug(t *testing.T, got, want Plug) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Error(diff)
	}
}

func TestEachParameterIsWrittenAsItsTableSays(t *testing.T) {
	s, message := &Store{}, request(everyParameter...)
	answers(t, s, message, wire("001", "00 00 %00 %000000"))
	samePlug(t, s.Plug, fromEveryParameter)
	m, _ := Decode(message)
	if again, err := m.Encode(); err != nil || !bytes.Equal(again, message) {
		t.Errorf("encoded as % X, %v", again, err)
	}
}

func TestEachOperationChangesItsList(t *testing.T) {
	s, want := programmed(), fromEveryParameter
	s.Handle(request(
		param("C8", "%10 %00 %0000 %00 %000000 02 100004 00 10FFFF 00"),
		param("D1", "%10 %00 %0000 %00 %00 %0001 000000 00"),
		param("C8", "%01 %11 %0000 %00 %000000 01 100001"+letter),
		param("C9", "%11 %0 %0 %00 %00 00"),
		param("D6", "%11 %0 %00000 01 120 F 00"),
		param("CB", "%1 %1 %0 %1 %0 %000"),
		param("CC", "%01 %000010 05"+letter+"06"+letter),
		param("D0", "%01 %000000 01 28"+letter),
		param("CE", "%01 %0000 %0000000010 88F 001"),
		param("CE", "%10 %0000 %0000000001 88F F"),
	), 0)
	want.Groups, want.Individuals = []Contact{{Address: 0x100001, Alias: "A", Attributes: Attributes{Role: Participant}}}, nil
	want.Lines, want.Emergency = []Contact{{Digits: "120"}}, EmergencyKey{Current: true, Group: true, Alarm: true}
	want.Texts, want.Statuses, want.Channels = []Text{{5, "抢险"}, {6, "A"}}, []Text{{40, "A"}}, []numbering.Channel{2203, 2207, 1}
	samePlug(t, s.Plug, want)
}

func TestAFailedRequestNamesItsItemAndWritesNothing(t *testing.T) {
	good := param("C8", "%11 %11 %0000 %00 %000000 01 100009 00")
	for name, c := range map[string]struct{ second, result string }{
		"a reserved status after a good one": {param("D0", "%11 %000000 02 29"+letter+"1F"+letter), "04"},
		"an empty quick text":                {param("CC", "%01 %000001 01 00"), "04"},
		"a reserved operation":               {param("C9", "%00 %0000 %00 00"), "04"},
		"replacing by index":                 {param("D2", "%11 %0000 %000000 %0001 100005 00"), "04"},
		"a ministry past 806":                {param("CD", "%000000101 %1100100111 %00000"), "04"},
		"a manufacturer's parameter":         {param("05", "00"), "03"},
		"a text with no end":                 {param("D0", "%01 %000000 01 29 41"), "02"},
		"a length past the end":              {"CF 00FF ABC 0 00 ", "02"},
		"a wrong hash":                       {param("FF", "%0 %1 %000001 12345678"), "01"},
	} {
		t.Run(name, func(t *testing.T) {
			s := programmed()
			r := s.Handle(request(good, c.second), 0).Replies
			if len(r) != 1 || fmt.Sprintf("%02d", r[0].Result) != c.result || r[0].Failed != 2 {
				t.Errorf("answered with %+v", r[0])
			}
			samePlug(t, s.Plug, fromEveryParameter)
		})
	}
	later := request(good)
	later[6] = 2 << 3
	answers(t, programmed(), later, wire("001", "01 00 00"))
}

func TestAHashIsKeptForResultQueriesAndReports(t *testing.T) {
	const stamp = " 1A 0C 18 08 1E 00"
	s, home := &Store{}, param("CD", "000000")
	hash := fmt.Sprintf("%08X", crc32.ChecksumIEEE(raw(home+stamp))) + stamp
	answers(t, s, wire("101", "%00 %000010 "+hash), wire("001", "05 00 02 "+hash))
	if o := s.Handle(request(home, param("FF", "%1 %0 %000010 "+hash)), 0); len(o.Replies) > 0 || !o.Reboot {
		t.Errorf("a request for a reboot and no reply gave %+v", o)
	}
	answers(t, s, wire("101", "%00 %000010 "+hash), wire("001", "00 00 02 "+hash))
	answers(t, s, wire("010", "01 FF"), wire("011", "01 01 01 FF 01 02 "+hash))
	if own, _ := s.Version(0); !strings.HasSuffix(own.String(), "2026-12-24 08:30:00") {
		t.Error(own)
	}
	if _, known := s.Version(0x100001); known {
		t.Error("a group has the radio's own hash")
	}
}

func TestEachQueryIsReportedAsItsTableSays(t *testing.T) {
	for query, report := range map[string]string{
		"C8 %00 %000100 0001 FFFF":     "01 FE C8 00 003 0",
		"C8 %00 %000100 0001 0001":     "01 C8 00 100001 0 %10 %1 %0 %1 %0 %10 0" + rescue,
		"C9 %01 %000011 100002":        "01 C9 00 100002 0 %1 %0 %11" + letter,
		"C9 %10 %000100 C7C0CFD5":      "01 C9 00 100007 2 %0000" + rescue,
		"CA %01 %000010 119F":          "01 CA 00 %0 %1 %0 %00 %0000000 2 119F" + letter,
		"CB":                           "01 CB 00 %1 %0 %1 %0 %1 %000 100003",
		"CC %00 %000100 0001 0FFF":     "01 CC 00 %000101 %00" + rescue,
		"CD":                           "01 CD 00 %000000101 %1100100110 %00000",
		"CE %00 %000100 0002 0009":     "02 CE 00 89B 001 CE 00 89F 002",
		"CE %01 %000010 088F":          "01 CE 00 88F 000",
		"CF":                           "01 CF 00 ABC 5 %01 %1 %00000",
		"D0 %01 %000001 28":            "01 D0 00 28 00" + rescue,
		"C8 %00 %000100 0004 0005":     "01 C8 %1 %0000100",
		"C8 %01 %000011 10FFFF":        "01 C8 %1 %0000101",
		"D0 %10 %000010 4100":          "01 D0 %1 %0000110",
		"CC %10 %000101 C7C0 CFD5 00 ": "01 CC %1 %0000011",
	} {
		answers(t, programmed(), wire("010", "01 "+query), wire("011", "01 01 "+report))
	}
	// Nothing after a parameter of unknown length is answered (7.2.3.2).
	answers(t, programmed(), wire("010", "03 CF 05 CD"), wire("011", "01 01 02 CF 00 ABC 5 60 05 83"))
}

func TestReportsTakeTheTypesOfTable18Too(t *testing.T) {
	m, err := Decode(wire("011", "01 01 03 9E C8 00 003 0 8F 00 ABC 5 60 BF 00"))
	if err != nil || !slices.EqualFunc(m.Entries, []Type{ListLength, SystemCode, Check}, func(e Entry, want Type) bool { return e.Type == want }) {
		t.Errorf("%+v, %v", m, err)
	}
}

func TestANotificationCarriesItsTextInAnyCoding(t *testing.T) {
	for want, message := range map[string][]byte{
		"抢险": wire("100", "%0000001 %0"+rescue), "抢A": raw("02 02 0000 08 07 0C 02 62A2 0041 0000"), "é": raw("02 02 0006 08 04 0C 02 E9 00"),
	} {
		if o := programmed().Handle(message, 0); o.Message == nil || o.Message.Text != want || !o.Message.Finished || len(o.Replies) > 0 {
			t.Errorf("%s: %+v", want, o.Message)
		}
	}
}
