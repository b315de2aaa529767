package responder

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/station"
)

// The lines in these tests are written from clause 8's tables and annex F.

// bench is the town's network, with a port on each of two radios of one group.
type bench struct {
	testing.TB
	run          *sim.Sim
	alpha, bravo *end
	events       []*sim.Event
}

type end struct {
	*bench
	port   *Responder
	unread string
}

func newBench(t testing.TB) *bench {
	sc, err := scenario.Load("group-call")
	if err != nil {
		t.Fatal(err)
	}
	b, ends := &bench{TB: t}, map[string]*end{}
	for i := range sc.Radios {
		sc.Radios[i].Duplex, sc.Radios[i].MaySelect = true, []string{"rescue", "medical"}
	}
	b.run = sim.New(sc, sim.Options{Seed: 1, Endless: true, Emit: func(e *sim.Event) {
		if b.events = append(b.events, e); ends[e.Who] != nil {
			ends[e.Who].port.Tell(e.Event)
		}
	}})
	b.run.StopScript()
	for _, name := range []string{"alpha", "bravo"} {
		radio, _, _ := b.run.Operate(name, nil)
		ends[name] = &end{bench: b, port: New(radio, Config{Firmware: "1.2", Rate: 57600, Start: time.Date(2026, 1, 1, 8, 30, 0, 0, time.UTC)})}
	}
	b.alpha, b.bravo = ends["alpha"], ends["bravo"]
	b.pass(10 * time.Second)
	return b
}

func (b *bench) pass(length time.Duration) {
	for until := b.run.Now() + length; b.run.Now() < until; {
		b.run.Step()
		b.alpha.port.Step(b.run.Now())
		b.bravo.port.Step(b.run.Now())
	}
}

func (b *bench) do(step scenario.Step) {
	b.Helper()
	if err := b.run.Do(step); err != nil {
		b.Fatal(err)
	}
}

func (b *bench) happened(who string, kind station.Kind, text string) bool {
	return slices.ContainsFunc(b.events, func(e *sim.Event) bool { return e.Who == who && e.Kind == kind && e.Text == text })
}

// gets waits for exactly these lines, with nothing between them. A dot stands for any character.
func (e *end) gets(lines ...string) {
	e.Helper()
	want := ""
	for _, line := range lines {
		want += "\r\n" + line + "\r\n"
	}
	for waited := 0; ; waited++ {
		if e.unread += string(e.port.Output()); len(e.unread) >= len(want) || waited > 400 {
			break
		}
		e.pass(100 * time.Millisecond)
	}
	for i := range len(want) {
		if i >= len(e.unread) || want[i] != e.unread[i] && want[i] != '.' {
			e.Fatalf("got %q, want %q", e.unread, want)
		}
	}
	e.unread = e.unread[len(want):]
}

func (e *end) asks(line string, lines ...string) {
	e.Helper()
	e.port.Feed([]byte(line + "\r"))
	e.gets(lines...)
}

func (e *end) isSilent() {
	e.Helper()
	if e.unread += string(e.port.Output()); e.unread != "" {
		e.Fatalf("got %q", e.unread)
	}
}

func TestEachCommandInEachForm(t *testing.T) {
	pe := newBench(t).alpha
	for row := range strings.Lines(`AT|OK
at+cgmi?|+CGMI:PDT Desk|OK
AT+CGMM?|+CGMM:Emulated mobile station|OK
AT+CGMR?|+CGMR:1.2|OK
AT+CGMI=?|OK
AT+CGMM=?|OK
AT+CGMR=?|OK
AT+CGMI=1|+CME ERROR:0
ATE?|E:0|OK
ATE=?|E:(0,1)|OK
ATE2|+CME ERROR:34
ATQ?|Q:0|OK
ATQ=?|Q:(0,1)|OK
ATX3|OK
AT+IPR?|+IPR:57600|OK
AT+IPR=?|+IPR:(4800,9600,19200,38400,57600,115200,460800,921600,1834200,1843200)|OK
AT+IPR=1834200|OK
AT+IPR=1843200|OK
AT+IPR=300|+CME ERROR:34
AT+IPR=fast|+CME ERROR:1
AT+IPR?|+IPR:1843200|OK
AT+CBC?|+CBC:5|OK
AT+CBC=?|+CBC:(0-5)|OK
AT+CSQ?|+CSQ:..,0,999|OK
AT+CSQ=?|+CSQ:(0-33,99),(0-7,99),(0-255,999)|OK
AT+CSG?|+CSG:32820901|OK
AT+CSG=?|OK
AT+CSG=32820202|+CME ERROR:1
AT+CSG=32820977|+CME ERROR:34
AT+CSG=902|OK
AT + CSG ?|+CSG:32820902|OK
AT+CTSDC?|+CTSDC:0,0,1,0,0,0,0,0,0,0|OK
AT+CTSDC=0,0,0,,,1,,1,4|OK
AT+CTSDC=0,0,1,0,0,0,0,0,5|+CME ERROR:34
AT+CTSDC=0,1|+CME ERROR:34
AT+CTSDC=0|+CME ERROR:1
AT+CTSDC?|+CTSDC:0,0,0,0,0,1,0,1,4,0|OK
AT+CTSDC=?|+CTSDC:(0-3),(0,3,4),(0,1),(0,1),(0,1),(0-3),(0,1),(0,1),(0-4),(0-4)|OK
ATD|+CME ERROR:37
ATD12x|+CME ERROR:1
ATH|OK
ATH1|OK
ATH2|+CME ERROR:34
ATA|+CME ERROR:35
AT+CTXD=1|+CME ERROR:35
AT+CTXD=256|+CME ERROR:34
AT+CUTXC=1|+CME ERROR:35
AT+CTSDS=6,0,,,1|OK
AT+CTSDS=5,0,1|+CME ERROR:34
AT+CTSDS=4,0|+CME ERROR:34
AT+CTSDS?|+CTSDS:6,0,,,1|OK
AT+CTSDS=?|+CTSDS:(5,6),(0,3,4),,,(0,1)|OK
AT+CMGS=?|OK
AT+CTSTR=6|OK
AT+CTSTR=5|+CME ERROR:34
AT+CTSTR=?|+CTSTR:(6)|OK
AT+LocationPOS?|+LocationPOS: 08:30:..,N:.. .......,E:... .......,08|OK
AT+LocationPOS=1|+CME ERROR:35
AT+BERTEST?|+BERTEST:0,10|OK
AT+BERTEST=?|+BERTEST:(0-2),(1-1000)|OK
AT+BERTEST=3,1|+CME ERROR:34
AT+BERTEST=1,0|+CME ERROR:34
AT+NOTHING|+CME ERROR:0
hello|+CME ERROR:0`) {
		fields := strings.Split(strings.TrimSpace(row), "|")
		pe.asks(fields[0], fields[1:]...)
	}
	pe.asks("AT+CTSTR?", "+CTSTR:6,0,\xC7\xEB\xBB\xD8\xB5\xE7\r\n1,........\r\n31,........", "OK")
	pe.do(scenario.Step{Who: "alpha", Do: "lose-fix"})
	pe.asks("AT+LocationPOS?", "+CME ERROR:50")
	pe.do(scenario.Step{Who: "alpha", Do: "cut-power"})
	pe.asks("AT+CSQ?", "+CSQ:99,.,999", "OK")
	pe.asks("AT+CTSDC=0,0", "OK")
	pe.asks("ATD202", "+CME ERROR:35")
}

func TestAGroupCallFollowsAnnexF(t *testing.T) {
	b := newBench(t)
	pe1, pe2 := b.alpha, b.bravo
	pe2.asks("ATX0", "OK")
	pe1.asks("AT+CTSDC=0,0,1,0,0,1,0,1", "OK")
	pe1.asks("ATD32820901", "+CTOCP:1,0,0,1,1,0,1,0", "+CTCC:1,1,1,0,0,1,0", "+CTXG:1,0,0,0", "OK")
	pe2.gets("+CTCC:1,1,1,0,0,1,0", "+CTXG:1,1,0,0", "+CTXG:1,1,1,0,0,32820201")
	b.pass(time.Second)
	if !b.happened("bravo", station.Heard, "") {
		t.Error("no speech was heard")
	}
	pe2.asks("AT+CTXD=1", "OK", "+CTXG:1,1,1,0,0,32820201")
	pe1.asks("AT+CUTXC=1", "OK", "+CDTXC:1,0")
	pe2.gets("+CDTXC:1,0")
	pe2.asks("AT+CTXD=1", "OK", "+CTXG:1,0,0,0")
	pe1.gets("+CTXG:1,1,1,0,0,32820202")
	pe2.asks("AT+CUTXC=1", "OK", "+CDTXC:1,0")
	pe1.gets("+CDTXC:1,0")
	pe1.asks("ATH", "OK", "+CTCR:1,1")
	pe2.gets("+CTCR:1,14")
}

func TestAnIndividualCallRingsAndIsAnswered(t *testing.T) {
	b := newBench(t)
	b.alpha.asks("AT+CTSDC=0,0,0,1", "OK")
	b.alpha.asks("ATD202;", "+CTOCP:1,2,0,0,0,0,0,0", "OK")
	b.bravo.gets("+CTICN:1,0,0,0,32820201,0,1,0,0,0,0,32820202,0")
	b.bravo.asks("ATA", "OK", "+CTCC:1,0,0,0,0,0,0", "+CTXG:1,0,0,0")
	b.alpha.gets("+CTOCP:1,0,0,0,0,0,0,0", "+CTCC:1,0,0,0,0,0,0", "+CTXG:1,0,0,0")
}

func TestACallThatFailsGivesTheResultsOfTable59(t *testing.T) {
	b := newBench(t)
	b.do(scenario.Step{Who: "charlie", Do: "dial", Keys: "*49#"})
	b.alpha.asks("ATD203", "+CTCR:1,9", "NO DIAL TONE")
	b.alpha.asks("ATD204\rATH", "+CTCR:2,1", "NO CARRIER", "OK")
	b.alpha.asks("AT+CTSDC=0,0,,,1", "OK")
	b.alpha.asks("ATD", "+CTCR:3,23", "NO DIAL TONE")
	b.alpha.asks("AT+CTSDC=0,0,,,0", "OK")
	b.do(scenario.Step{Who: "north", Do: "switch-off"})
	b.pass(time.Minute)
	b.alpha.asks("ATD", "+CTCR:4,16", "NO CARRIER")
	b.alpha.asks("AT+CMGS=202,1\r\na\x1A", "+CMGS:1,5", "OK")
}

func TestMessagesAndStatusesCross(t *testing.T) {
	b := newBench(t)
	longest := strings.Repeat("\xBA\xC3", 23)
	for i, text := range []string{"\xC4\xE3\xBA\xC3", longest, "a\rATH\r\x1AATD203\r\x1B\x1A", "你好"} {
		b.alpha.port.Feed(fmt.Appendf(nil, "AT+CMGS=32820202,%d\r\n%s\x1A", len(text), text))
		b.alpha.gets(fmt.Sprintf("+CMGS:%d,4", i+1), "OK")
		text = strings.ReplaceAll(text, "你好", "\xC4\xE3\xBA\xC3")
		b.bravo.gets(fmt.Sprintf("+CTSDSR:5,32820201,0,32820202,0,%d\r\n%s", len(text), text))
	}
	if !b.happened("bravo", station.Received, "你好") {
		t.Error("the text was not Chinese on the air")
	}
	b.alpha.asks("AT+CTSDS=6,0\rAT+CMGS=901,2\r40\x1A", "OK", "+CMGS:5,4", "OK")
	b.bravo.gets("+CTSDSR:6,32820201,0,32820901,0,2\r\n40")
	b.alpha.asks("AT+CMGS=901,3\r128\x1A", "+CME ERROR:34")
	b.alpha.asks("AT+CMGS=901,2\r41\x1B", "OK")
	b.pass(5 * time.Second)
	b.bravo.isSilent()
}

func TestAMessageThatWaitsForACallHoldsUpNoCommand(t *testing.T) {
	pe := newBench(t).alpha
	pe.asks("AT+CTSDC=0,0,,,,,,1\rATD901", "OK", "+CTOCP:1,0,0,1,1,0,1,0", "+CTCC:1,1,1,0,0,1,0", "+CTXG:1,0,0,0", "OK")
	pe.asks("AT+CMGS=203,1\ra\x1AAT+CBC?", "OK", "+CBC:5", "OK")
	pe.asks("ATH", "OK", "+CDTXC:1,0", "+CTCR:1,1", "+CMGS:1,4")
}

func TestTextWithAWrongHeaderIsNotReadAsCommands(t *testing.T) {
	b := newBench(t)
	const text = "x\x1A\rATD203\r\x1A"
	for header, result := range map[string]string{"202,47": "34", "202,0": "34", "nobody,11": "1", "202": "1", "202,40": "1", "202,1\x80": "0"} {
		b.alpha.port.Feed([]byte("AT+CMGS=" + header + "\r\n" + text))
		b.alpha.gets("+CME ERROR:" + result)
	}
	b.alpha.asks("AT+CMGS=202,1\r\nxy\rATD203\r\x1A", "+CME ERROR:1")
	b.alpha.asks("AT+CMGS=202,9\r\nab", "+CME ERROR:36")
	b.alpha.asks("AT+CMGS=202,2\r\n\xFF\xFF\x1A", "+CME ERROR:1")
	b.pass(5 * time.Second)
	b.alpha.isSilent()
	b.bravo.isSilent()
}

func TestCommandsAreReadHoweverTheyAreTyped(t *testing.T) {
	pe := newBench(t).alpha
	for _, typed := range []string{"AT\n", "at\r\n", "\r\n\r\nAT\r", "\xFF\x00\x80AT\r", "AX\bT\r", "junk\x1BAT\r"} {
		for i := range len(typed) {
			pe.port.Feed([]byte{typed[i]})
			pe.pass(time.Second)
		}
		pe.gets("OK")
	}
	pe.asks("AT"+strings.Repeat("D", 1<<20), "+CME ERROR:1")
	pe.asks("ATQ1\rAT\rAT+CBC?\rATQ0", "+CBC:5", "OK")
	pe.asks("ATE1", "OK")
	if pe.port.Feed([]byte("ate0\r")); string(pe.port.Output()) != "ate0\r\r\nOK\r\n" {
		t.Error("no echo")
	}
	// A reply waits for that of the slow command before it.
	pe.asks("AT+CMGS=202,1\ra\x1AAT+CBC?", "+CMGS:1,4", "OK", "+CBC:5", "OK")
}

func TestTheBitErrorTestMeasuresSpeech(t *testing.T) {
	b := newBench(t)
	b.alpha.asks("AT+BERTEST=1,2", "OK", "+BEROUT:1,2,65535")
	b.alpha.asks("AT+BERTEST=2,3", "OK")
	b.do(scenario.Step{Who: "bravo", Do: "talk", Seconds: 30 * time.Second})
	rate := func() (perMille int) {
		b.pass(6 * time.Second)
		found := regexp.MustCompile(`\+BEROUT:2,3,(\d+),[0-9A-F]{324}\r`).FindAllSubmatch(b.alpha.port.Output(), -1)
		if _, err := fmt.Sscan(string(found[len(found)-1][1]), &perMille); err != nil || len(found) < 10 {
			t.Fatal(len(found), err)
		}
		return perMille
	}
	near := rate()
	b.do(scenario.Step{Who: "alpha", Do: "move", Place: &scenario.Place{0, 13}})
	if far := rate(); near != 0 || far == 0 || far > 200 {
		t.Errorf("%d near the site, %d far from it", near, far)
	}
	b.alpha.asks("AT+BERTEST=0", "+BEROUT:0,3,65535", "OK")
}

func TestCircuitDataGoesThroughUntilItsEscape(t *testing.T) {
	b := newBench(t)
	b.alpha.asks("AT+CTSDC=1,0\rATD202", "OK", "+CTOCP:1,0,1,1,1,0,0,0", "+CTCC:1,1,1,1,0,0,0", "CONNECT DATA")
	b.alpha.port.Feed([]byte("level 31.2\rATH\r+++"))
	b.pass(1500 * time.Millisecond)
	b.alpha.port.Feed([]byte("+++"))
	b.alpha.gets("OK")
	b.alpha.asks("ATH", "OK", "+CTCR:1,1")
	b.bravo.gets("+CTICN:1,0,1,0,32820201,1,1,0,0,0,0,32820202,0", "+CTCC:1,1,1,1,0,0,0", "+CTSDSR:1,32820201,0,32820202,0,18\r\nlevel 31.2\rATH\r+++", "+CTCR:1,14")
}

func TestAPushedStatusIsListed(t *testing.T) {
	b := newBench(t)
	b.do(scenario.Step{Do: "program", To: "alpha", Text: `STATUS_MSG_1 = { NUMBER = 40, TEXT = "好" }`})
	b.pass(30 * time.Second)
	b.alpha.asks("AT+CTSTR?", "+CTSTR:6,0,......\r\n1,........\r\n31,........\r\n40,\xBA\xC3", "OK")
}

func FuzzFeed(f *testing.F) {
	f.Add("AT+CTSDC=0,0,1,0,0,1,0,1\rATD901\r~AT+CUTXC=1\rAT+CSG=902\r~ATH1\r")
	f.Add("AT+CMGS=202,2\r\nab\x1AAT+BERTEST=2,1\rAT+CTSDC=1,0\rATD*9*202\r~data")
	f.Fuzz(func(t *testing.T, data string) {
		b := newBench(t)
		for i, part := range strings.SplitN(data, "~", 8) {
			b.alpha.port.Feed([]byte(part))
			b.pass(time.Duration(i+1) * 300 * time.Millisecond)
		}
		b.pass(40 * time.Second)
		b.alpha.port.Feed([]byte("\rATH\r"))
		b.pass(100 * time.Second)
		b.alpha.port.Output()
		if b.alpha.port.Feed([]byte("\x1B\rAT+CGMR?\r")); !strings.Contains(string(b.alpha.port.Output()), "+CGMR:1.2") || b.alpha.port.radio.State().Activity == mobile.Talking {
			t.Fatal("the port is stuck")
		}
	})
}
