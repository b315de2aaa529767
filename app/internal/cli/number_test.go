package cli

import (
	"strings"
	"testing"
)

func numberArgs(line string) []string { return strings.Fields("number " + line) }

func TestNumberKeys(t *testing.T) {
	const home = "--home 32820200 "
	for line, want := range map[string]event{
		"328 20 200":                  {"kind": "individual", "address": 0x100001, "number": "32820200", "group": false, "action": "call", "emergency": false},
		home + "*8*11*923#":           {"kind": "group", "address": 0x100018, "number": "32820923", "group": true, "priority": true, "broadcast": true},
		home + "*9*0":                 {"kind": "dispatcher", "address": 0x100000 + 32481, "emergency": true},
		home + "*00*234":              {"action": "status", "status": 0},
		home + "*4412*200*234":        {"action": "forward", "calls": "voice", "condition": "busy", "owner_number": "32820200", "owner_address": 0x100001},
		home + "--province 328 *1912": {"kind": "all-call", "address": 0x107FFE, "scope": "city", "emergency": true},
		"--ministry 329 *1933":        {"address": 0x10FFFF, "action": "circuit-data", "slots": 1, "priority": true},
		"--shortcut 7=0112345 7":      {"kind": "pstn", "digits": "0112345", "address": 0xFFFEC0},
		"#49#":                        {"kind": "control", "action": "do-not-disturb", "cancel": true, "calls": "all", "address": nil},
		"--address 01048577":          {"kind": "individual", "number": "32820200", "action": nil},
		"--address 0X100001 --group":  {"kind": "group", "number": "32820900", "nai": 32, "sgi": 1},
		"--address 9995":              {"kind": "individual", "address": 9995, "number": nil, "engineering": "200009995"},
		"--address 0xfffffd":          {"kind": "all-call", "scope": "local"},
		"--profile dmr *1957":         {"address": 0xFFFFFD, "name": "ALL_SITE"},
		"--address 0xFFFEC6":          {"kind": "gateway", "name": "REGI"},
	} {
		if events := succeed(t, numberArgs(line)...); len(events) != 1 || len(matching(events, want)) != 1 {
			t.Errorf("%s gives %v, want %v", line, events, want)
		}
	}
}

func TestNumberAsText(t *testing.T) {
	o := pdtctl(t, nil, numberArgs("--home 32820200 *9*923")...)
	text := strings.Join(strings.Fields(o.out), " ")
	for _, want := range []string{"kind group", "number 32820923", "address 1048600 (0x100018)", "emergency yes"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %q", want, text)
		}
	}
	if o.code != exitOK || strings.Contains(text, "broadcast") {
		t.Errorf("got %+v", o)
	}
}

func TestALevelGroupTakesItsAddressFromTheProfile(t *testing.T) {
	o := pdtctl(t, nil, numberArgs("--json --home 32820200 97001")...)
	expect(t, o.events(t), 1, event{"kind": "group", "number": "32897001", "address": nil})
	if o.code != exitOK || !strings.Contains(o.errOut, "[numbers]") {
		t.Errorf("got %+v", o)
	}
	path := writeFile(t, "site.toml", []byte("[numbers]\n32897001 = 0x101B59"))
	for _, line := range []string{"32897001", "--address 0x101B59 --group"} {
		expect(t, succeed(t, append(numberArgs(line), "--profile", path)...), 1, event{"number": "32897001", "address": 0x101B59})
	}
}

func TestNumberMistakes(t *testing.T) {
	for _, c := range []struct {
		line string
		code int
		word string
	}{
		{"80720200", exitFailed, "prefix 807"},
		{"234", exitFailed, "--home"},
		{"*1927", exitFailed, "--province"},
		{"--home 32820900 234", exitFailed, "individual"},
		{"--home 200 234", exitFailed, "whole"},
		{"--home 32842600 234", exitFailed, "--home: 32842600"},
		{"--profile absent.toml 32820200", exitFailed, "absent.toml"},
		{"--address 0", exitFailed, "1 to 16777215"},
		{"--address 0x1000000", exitFailed, "1 to 16777215"},
		{"--address 99999999999999999999", exitFailed, "1 to 16777215"},
		{"", exitUsage, "give a dialling"},
		{"--address 1 200", exitUsage, "not both"},
		{"--group 32820900", exitUsage, "--address"},
		{"--address ten", exitUsage, "0x100001"},
		{"--province 100 98001", exitUsage, "328 to 806"},
		{"--shortcut 0=200 1", exitUsage, "1 to 9"},
	} {
		if o := pdtctl(t, nil, numberArgs(c.line)...); o.code != c.code || o.out != "" || !strings.Contains(o.errOut, c.word) {
			t.Errorf("%s gives %+v, want exit %d and a word of %q", c.line, o, c.code, c.word)
		}
	}
}
