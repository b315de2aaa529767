package cli

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pdtdesk/internal/reference"
)

func capture(t *testing.T, name string) string { return reference.Path(t, "captures/"+name) }

func TestRecordedControlChannel(t *testing.T) {
	events := succeed(t, "decode", capture(t, "dmr_tier3_control_48k.sigmf-meta"))
	for name, count := range map[string]int{"C_ALOHA": 68, "C_ACKD": 2, "C_AHOY": 2, "PD_GRANT": 4} {
		expect(t, events, count, event{"event": "pdu", "name": name, "check": "restricted", "colour": 10, "freq": 460_137_500})
	}
	for _, want := range [][4]int{{9995, 9999, 22, 2}, {9999, 9995, 42, 1}} {
		grants := matching(events, event{"name": "PD_GRANT", "src": want[0], "dst": want[1]})
		if len(grants) != 2 || !regexp.MustCompile(`^[0-9a-f]{24}$`).MatchString(grants[0]["hex"].(string)) {
			t.Fatalf("grants from %d: %v", want[0], grants)
		}
		expect(t, []event{grants[0]["fields"].(map[string]any)}, 1, event{"channel": want[2], "slot": want[3]})
	}
	expect(t, events, 1, event{"event": "site", "system_code": 0x8407, "restricted": true})
	carrier := events[len(events)-1]
	expect(t, []event{carrier}, 1, event{"event": "carrier", "colour": 10, "inverted": false})
	if hz := carrier["freq_error_hz"].(float64); math.Abs(hz+500) > 100 {
		t.Errorf("the frequency error is %v Hz, want about -500", hz)
	}
}

func TestRecordedCalls(t *testing.T) {
	for _, c := range []struct {
		file        string
		call        event
		colour, lcs int
	}{
		{"dmr_call_48k.sigmf-meta", event{"src": 12345678, "dst": 12345678, "group": true, "freq": 446_006_250}, 1, 4},
		{"dmr_it_8.dis", event{"src": 2222223, "dst": 19535, "group": true, "slot": 2, "late_entry": true}, 4, 47},
		{"voice.bin", event{"src": 3191868, "dst": 9990, "group": false}, 1, 1},
	} {
		events := succeed(t, "decode", capture(t, c.file))
		calls := matching(events, event{"event": "call"})
		if len(calls) != 1 || len(matching(calls, c.call)) != 1 {
			t.Errorf("%s has the calls %v", c.file, calls)
		}
		if lcs := matching(events, event{"name": "EMBEDDED_LC", "check": "ok", "colour": c.colour, "dst": c.call["dst"]}); len(lcs) < c.lcs {
			t.Errorf("%s has %d embedded LCs, want %d", c.file, len(lcs), c.lcs)
		}
		for _, e := range matching(events, event{"check": "ok"}) {
			if e["dst"] != nil && e["dst"] != float64(c.call["dst"].(int)) {
				t.Errorf("%s has an invented party: %v", c.file, e)
			}
		}
	}
}

func TestRecordedTexts(t *testing.T) {
	for _, file := range []string{"d-sms.bin", "h-sms.bin"} {
		expect(t, succeed(t, "decode", capture(t, file)), 1, event{"event": "message", "text": "TEST KI5VMF", "src": 3191868, "dst": 9990})
	}
}

func TestStandardInputGivesWhatTheFileDoes(t *testing.T) {
	piped := pdtctl(t, reference.Read(t, "captures/dmr_it_8.dis"), "decode", "--json", "--format", "disc", "--rate", "48000", "-")
	if file := pdtctl(t, nil, "decode", "--json", capture(t, "dmr_it_8.dis")); piped.code != exitOK || piped.out != file.out || file.out == "" {
		t.Errorf("exit %d, %d bytes against %d: %s", piped.code, len(piped.out), len(file.out), piped.errOut)
	}
}

func TestDemoTellsItsStory(t *testing.T) {
	events := succeed(t, "decode", "demo")
	expect(t, events, len(events), event{"simulated": true})
	expect(t, events, 1, event{"event": "site", "lai": 0x412, "zone": 1})
	expect(t, events, 8, event{"name": "C_ACKD", "src_number": "REGI", "summary": "registered"})
	expect(t, events, 6, event{"event": "call", "heard": true})
	expect(t, events, 1, event{"event": "call", "emergency": true, "src_number": "32820203", "alias": "冲锋舟", "freq": 385_587_500, "slot": 1})
	expect(t, events, 1, event{"event": "message", "text": "演练：两名伤员，请派救护车到北岸", "dst_number": "32820204"})
	expect(t, events, 1, event{"event": "message", "text": "演练结束，各组清点人员后返回", "group": true})
	expect(t, events, 1, event{"event": "message", "status": 40})
	expect(t, events, 0, event{"check": "bad"})
	expect(t, events, 4, event{"event": "carrier", "profile": "pdt"})
}

func TestBadInputNamesItsCause(t *testing.T) {
	nan := bytes.Repeat(binary.LittleEndian.AppendUint32(nil, math.Float32bits(float32(math.NaN()))), 20_000)
	for _, c := range []struct {
		args []string
		code int
		says string
	}{
		{[]string{writeFile(t, "a.dis", nil)}, exitFailed, "is empty"},
		{[]string{writeFile(t, "a.cu8", bytes.Repeat([]byte{120, 140}, 5000))}, exitFailed, "--rate"},
		{[]string{writeFile(t, "a.wav", []byte("%PDF-1.7 and so on, for some while"))}, exitFailed, "a.wav"},
		{[]string{writeFile(t, "a.sigmf-meta", []byte(`{"global": {`))}, exitFailed, "JSON"},
		{[]string{"--rate", "48k", writeFile(t, "a.cf32", nan)}, exitFailed, "NaN"},
		{[]string{"--rate", "11M", writeFile(t, "a.cu8", nan)}, exitFailed, "10 MS/s"},
		{[]string{filepath.Join(t.TempDir(), "absent.cu8")}, exitFailed, "does not exist"},
		{[]string{"--profile", "tetra", "demo"}, exitFailed, "pdt, dmr or a file"},
		{[]string{"--db", writeFile(t, "a.db", nan), "demo"}, exitFailed, "not a PDT Desk log"},
		{nil, exitUsage, "SOURCE"},
		{[]string{"a", "b"}, exitUsage, "one SOURCE"},
		{[]string{"--format", "mp3", "demo"}, exitUsage, "cu8"},
		{[]string{"--rate", "fast", "demo"}, exitUsage, "2.4M"},
		{[]string{"--gain", "99", "demo"}, exitUsage, "auto"},
		{[]string{"--report", "site.pdf", "demo"}, exitUsage, ".html"},
	} {
		if o := pdtctl(t, nil, append([]string{"decode"}, c.args...)...); o.code != c.code || !strings.Contains(o.errOut, c.says) || o.out != "" {
			t.Errorf("%v: exit %d, want %d and %q\n%s%s", c.args, o.code, c.code, c.says, o.out, o.errOut)
		}
	}
}

func TestWhatCameBeforeAFaultIsPrintedAndStored(t *testing.T) {
	samples := reference.Read(t, "captures/dmr_tier3_control_48k.sigmf-data")
	db := filepath.Join(t.TempDir(), "log.db")
	o := pdtctl(t, nil, "decode", "--json", "--db", db, "--rate", "48k", writeFile(t, "cut.cf32", samples[:8*48000+3]))
	if o.code != exitFailed || !strings.Contains(o.errOut, "truncated after 1.00 s") {
		t.Errorf("exit %d: %s", o.code, o.errOut)
	}
	expect(t, o.events(t), 2, event{"name": "PD_GRANT"})
	expect(t, succeed(t, "log", "search", "--db", db), 2, event{"name": "PD_GRANT"})
}

func TestTenMinutesOfNoiseYieldNothing(t *testing.T) {
	const rate, seconds = 24_000, 600
	noise, random := make([]byte, 2*rate*seconds), rand.New(rand.NewPCG(1, 2))
	for i := range noise {
		noise[i] = byte(128 + 20*random.NormFloat64())
	}
	for _, format := range []string{"cu8", "disc"} {
		o := pdtctl(t, noise, "decode", "--json", "--format", format, "--rate", "24k", "-")
		if o.code != exitOK || o.out != "" || !strings.Contains(o.errOut, "No DMR or PDT signal") {
			t.Errorf("%s: exit %d\n%s%s", format, o.code, o.out, o.errOut)
		}
	}
}
