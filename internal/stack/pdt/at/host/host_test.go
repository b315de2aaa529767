package host

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// The lines in these tests are written from clause 8's tables and annex F.

var usualReplies = map[string]string{
	"AT+CGMI?": "+CGMI:Acme\r\n", "AT+CGMM?": "+CGMM: \xCA\xD6\xB3\xD6\xCC\xA8\r\n", "AT+CGMR?": "V2.0\r\n", "AT+CSG?": "+CSG:32820901\r\n", "AT+CBC?": "+CBC:3\r\n",
	"AT+CSQ?": "+CSQ:20,2,17\r\n", "AT+LocationPOS?": "+LocationPOS: 08:30:00,N:30 30.0000,E:104_15.0000,07\r\n\r\n",
	"AT+CTSTR?": "+CTSTR: 6, 40, \xBA\xC3,OK\r\n41,+CTCR:1,1\r\n",
}

// manner is one way in which a radio writes.
type manner struct {
	name  string
	echo  bool
	write func(lines string) string
}

func same(lines string) string { return lines }

var manners = []manner{
	{"plain", false, same}, {"echo", true, same},
	{"LF", false, func(lines string) string { return strings.ReplaceAll(lines, "\r\n", "\n") }},
	{"CR", true, func(lines string) string { return strings.ReplaceAll(lines, "\r\n", "\r") }},
	{"lower case", false, strings.NewReplacer("OK\r", "ok\r", "+CT", "+ct", "+CSQ", "+csq", "+CMGS", "+cmgs", "ERROR", "error").Replace},
	{"noise", false, func(lines string) string {
		return "\x00+\xFE\r\n" + strings.Repeat("x", 3000) + "\r\nq\xFF" + strings.TrimLeft(lines, "\r\n")
	}},
}

// rig plays the radio, a byte at a time. It answers the greeting and the polls by itself.
type rig struct {
	testing.TB
	*Radio
	manner
	clock   time.Duration
	rate    int
	silent  bool
	replies map[string]string
	// commands and events are those that the test has not looked at yet.
	commands, events []string
}

func label(address numbering.Address, group bool) string {
	return strings.TrimPrefix(service.Profile.Label(address, group), "32820")
}

func newRig(t testing.TB, m manner) *rig {
	r := &rig{TB: t, manner: m, rate: 57600, replies: usualReplies}
	r.Radio = New(Config{Emit: func(e station.Event) {
		r.events = append(r.events, strings.Join(strings.Fields(fmt.Sprintln(e.Kind, label(e.Src, false)+">"+label(e.Dst, e.Group), e.Cause, e.Text)), " "))
	}})
	r.Plug()
	return r
}

func eachManner(t *testing.T, run func(*rig)) {
	for _, m := range manners {
		t.Run(m.name, func(t *testing.T) {
			r := newRig(t, m)
			r.pass(time.Second)
			run(r)
		})
	}
}

func (r *rig) feed(data string) {
	for i := range len(data) {
		r.Feed([]byte{data[i]})
	}
}

func (r *rig) says(lines ...string) {
	r.feed(r.manner.write("\r\n" + strings.Join(lines, "\r\n") + "\r\n"))
	r.pass(100 * time.Millisecond)
}

func (r *rig) pass(length time.Duration) {
	for until := r.clock + length; r.clock < until; r.clock += 10 * time.Millisecond {
		r.Step(r.clock)
		sent := string(r.Radio.Output())
		switch {
		case sent == "" || r.silent:
			continue
		case r.Status().Rate != r.rate:
			r.feed("\xF8\x80\x00")
			continue
		case r.echo:
			r.feed(sent)
		}
		line := strings.TrimSuffix(sent, "\r")
		if reply, known := r.replies[line]; known || slices.Contains([]string{"AT", "ATE0", "ATQ0", "AT+CTSTR=6"}, line) {
			r.feed(r.manner.write("\r\n" + reply + "OK\r\n"))
		} else if line == "ATX3" {
			r.feed(r.manner.write("\r\n+CMR ERROR: 0\r\n"))
		} else {
			r.commands = append(r.commands, line)
		}
	}
}

// hears checks the next command, and answers it.
func (r *rig) hears(want string, lines ...string) {
	r.Helper()
	if r.pass(200 * time.Millisecond); len(r.commands) == 0 || r.commands[0] != want {
		r.Fatalf("the radio got %q, want %q", r.commands, want)
	}
	if r.commands = r.commands[1:]; len(lines) > 0 {
		r.says(lines...)
	}
}

func (r *rig) told(want ...string) {
	r.Helper()
	if !slices.Equal(r.events, want) || len(r.commands) > 0 {
		r.Fatalf("told of %q, want %q; the radio has yet to answer %q", r.events, want, r.commands)
	}
	r.events = nil
}

func (r *rig) is(want mobile.Activity) {
	r.Helper()
	if got := r.State().Activity; got != want {
		r.Fatalf("%s, want %s", got, want)
	}
}

func party(number string) dial.Party {
	p, _ := dial.ParseParty(service.Profile, dial.Home{}, number)
	return p
}

func TestTheRadioTellsOfItself(t *testing.T) {
	eachManner(t, func(r *rig) {
		s := r.Status()
		got := fmt.Sprintln(s.Link, s.Maker, s.Model, s.Emulated, *s.LevelDBm, *s.BERClass, *s.Noise, *s.Battery, *s.Position, s.Satellites, label(r.State().Selected, true), r.State().Plug.Statuses)
		if want := "ready Acme 手持台 false -77 2 17 3 {30.5 104.25} 7 901 [{40 好,OK} {41 +CTCR:1,1}]\n"; !strings.EqualFold(got, want) || !strings.HasSuffix(s.Firmware, "V2.0") {
			r.Errorf("%s%s", got, s.Firmware)
		}
	})
}

func TestEveryRateIsFound(t *testing.T) {
	for _, rate := range at.Rates {
		r := newRig(t, manners[0])
		r.rate = rate
		if r.pass(5 * time.Second); r.Status().Link != Ready || r.Status().Rate != rate {
			t.Fatalf("%+v", r.Status())
		}
		if err := r.Command("at+ipr=9600", nil); err != nil {
			t.Fatal(err)
		}
		r.hears("at+ipr=9600")
		r.feed("OK\r\n")
		if r.rate = 9600; r.Status().Rate != 9600 {
			t.Error("the host stayed at", r.Status().Rate)
		}
	}
}

func TestPTTMakesTheGroupCallOfAnnexF(t *testing.T) {
	eachManner(t, func(r *rig) {
		r.Press()
		r.hears("AT+CTSDC=0,0,1,0,0,1,0,0,0,0", "OK")
		r.hears("ATD32820901", "+CTOCP: 7,0,0,1,1,0,1,0", "+CTXG 7,1,0,0", "OK")
		r.hears("AT+CTXD=7", "OK", "+CTXG: 7,0,0,0")
		r.told("connected 0>901", "ptt-granted 0>901")
		r.is(mobile.Talking)
		r.Release()
		r.hears("AT+CUTXC=7", "OK", "+CDTXC 7,0", "+CTXG 7,1,1,0,0,32820202")
		r.Press()
		r.hears("AT+CTXD=7", "OK", "+CTXG 7,1,1,0,0,32820202")
		r.told("talker 202>901", "ptt-denied 0>0 called party busy")
		r.HangUp()
		r.hears("ATH", "OK", "+CTXG:7,1,0,0", "+CTCR:7,1")
		r.told("ended 0>901 hung up")
		r.is(mobile.Idle)
	})
}

func TestCallsComeIn(t *testing.T) {
	eachManner(t, func(r *rig) {
		r.says("+CTCC=3,1,1,0,0,1,0", "+CTXG 3,1,1,0,0,32820203", "+CTCR: 3,14")
		r.told("connected TSI>901", "talker 203>901", "ended 203>901 released")
		r.says("+CTICN: 4,0,0,0,32820202,0,1,0,0,0,0,32820210,4")
		if r.is(mobile.Ringing); !r.State().Emergency {
			r.Error("no emergency")
		}
		r.Answer()
		r.hears("ATA", "OK", "+CTCC:4,0,0,0,0,0,0")
		r.is(mobile.Talking)
		r.says("+CTCR:4,16")
		r.told("ringing 202>210", "connected 202>210 duplex", "ended 202>210 signal lost")
	})
}

func TestARefusedCallSaysWhy(t *testing.T) {
	eachManner(t, func(r *rig) {
		for reply, cause := range map[string]string{
			"BUSY": "busy", "NO CARRIER": "no service", "NO DIAL TONE": "refused by the radio", "+CME ERROR:1": "refused by the radio", "OK\r\n+CTCR:9,8": "no answer",
		} {
			r.gone = 0
			r.Call(party("01 028 8555 1234"), service.Setup{Hook: true, Mode: service.Duplex})
			r.hears("AT+CTSDC=0,4,0,1,0,0,0,0,0,0", "OK")
			r.hears("ATD02885551234", reply)
			r.told("refused 0>PSTNI " + cause)
		}
	})
}

func TestHangingUpDoesNotWaitForTheDialling(t *testing.T) {
	eachManner(t, func(r *rig) {
		r.Call(party("32820202"), service.Setup{})
		r.hears("AT+CTSDC=0,0,1,0,0,0,0,0,0,0", "OK")
		r.hears("ATD32820202")
		r.HangUp()
		r.hears("ATH", "OK")
		r.pass(replyTime)
		r.hears("ATH", "OK")
		r.told("ended 0>202 hung up")
	})
}

func TestTheRadioIsNeverLeftSending(t *testing.T) {
	talk := func(r *rig) {
		r.says("+CTCC:5,1,1,0,0,1,0")
		r.Press()
		r.hears("AT+CTXD=5", "OK", "+CTXG:5,0,0,0")
	}
	for name, run := range map[string]func(*rig){
		"a grant that comes after the release": func(r *rig) {
			r.says("+CTCC:5,1,1,0,0,1,0")
			r.Press()
			r.hears("AT+CTXD=5", "OK")
			r.Release()
			r.hears("AT+CUTXC=5", "OK", "+CTXG:5,0,0,0")
			r.hears("AT+CUTXC=5", "OK")
		},
		"a grant with the call": func(r *rig) {
			r.Call(party("32820901"), service.Setup{})
			r.hears("AT+CTSDC=0,0,1,0,0,1,0,0,0,0", "OK")
			r.hears("ATD32820901", "+CTOCP:5,0", "+CTXG:5,0,0,0", "OK")
			r.hears("AT+CUTXC=5", "OK")
		},
		"a release that is lost, then refused": func(r *rig) {
			talk(r)
			r.Release()
			r.hears("AT+CUTXC=5")
			r.pass(replyTime)
			r.hears("AT+CUTXC=5", "ERROR")
			r.hears("ATH", "OK")
		},
		"a key that sticks": func(r *rig) {
			talk(r)
			r.pass(TalkLimit)
			r.hears("AT+CUTXC=5", "OK")
		},
		"a cable that is pulled": func(r *rig) {
			talk(r)
			r.Unplug()
			r.Plug()
			r.hears("AT+CUTXC=5", "OK")
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, manners[0])
			r.pass(time.Second)
			run(r)
			if r.pass(5 * time.Second); r.State().Activity == mobile.Talking || len(r.commands) > 0 {
				t.Error(r.State().Activity, r.commands)
			}
		})
	}
	// The radio's own PTT is its user's business.
	r := newRig(t, manners[0])
	r.pass(time.Second)
	r.says("+CTOCP:5,0,0,1,1,0,1,0", "+CTXG:5,0,0,0")
	r.is(mobile.Talking)
	r.told("connected 0>901")
}

func TestAMessageIsSentAsGBKByItsLength(t *testing.T) {
	eachManner(t, func(r *rig) {
		for text, data := range map[string]string{"你好": "4\r\n\xC4\xE3\xBA\xC3", "OK": "2\r\nOK", "+CMGS:1,4": "9\r\n+CMGS:1,4"} {
			if err := r.SendText(party("32820202"), text); err != nil {
				r.Fatal(err)
			}
			r.hears("AT+CTSDS=5,0,,,0", "OK")
			r.hears("AT+CMGS=32820202," + data + "\x1A")
			r.told()
			r.says("+CMGS: 1,5", "OK")
			r.told("refused 0>202 the radio could not send it " + text)
		}
		_ = r.SendStatus(party("32820901"), 40)
		r.hears("AT+CTSDS=6,0,,,0", "OK")
		r.hears("AT+CMGS=32820901,2\r\n40\x1A", "+CTSDSR:5,32820203,0,32820901,0,2", "OK", "OK", "+CMGS:2,4")
		r.events[0] = strings.Replace(r.events[0], "ok", "OK", 1)
		r.told("received 203>901 OK", "sent 0>901")
		for _, wrong := range []string{"a\rATH", "a\x1A", "a\x1B", "a\nb", "😀", " ", strings.Repeat("好", 24)} {
			if r.SendText(party("32820202"), wrong) == nil {
				r.Errorf("%q was taken", wrong)
			}
		}
	})
}

func TestWhatComesIsOnlyText(t *testing.T) {
	r := newRig(t, manners[0])
	// This one comes before the radio has been found.
	r.feed("+CTSDSR:5,32820202,0,32820210,0,4\r\n\xC4\xE3\xBA\xC3\r\n")
	r.pass(time.Second)
	r.told("received 202>210 你好")
	for came, want := range map[string]string{
		"5,32820202,0,32820210,0,19\r\nx\r\n+CTCC:1,1\r\nOK\r\n\x1A": "received 202>210 x +CTCC:1,1 OK \x1A",
		"5,,4,32820210,0,1\r\na":                                     "received PSTNI>210 a",
		"5,77,0,32820210,0,2\r\n\xC4\xE3\xBA\xC3":                    "received 77>210 你好",
		"5,32820202,0,32820210,0,9\r\nshort":                         "received 202>210 short",
		"5,32820202,0,32820210,0,\xFF\r\n+CTCC:1,1":                  "received 202>210 +CTCC:1,1",
		"6,32820202,0,32820210,0,1\r\n1":                             "status 202>210",
	} {
		r.silent = true
		r.feed("+CTSDSR:" + came + "\r\n")
		r.pass(1100 * time.Millisecond)
		r.silent = false
		r.pass(3 * time.Second)
		r.told(want)
		r.is(mobile.Idle)
	}
}

func TestASilentRadioIsLostAndFoundAgain(t *testing.T) {
	eachManner(t, func(r *rig) {
		r.silent = true
		_ = r.SendText(party("32820202"), "a")
		if r.pass(12 * time.Second); r.Status().Link != Searching || r.Status().Sweeps == 0 {
			r.Fatalf("%+v", r.Status())
		}
		r.Press()
		r.told("refused 0>202 no word from the radio a", "refused 0>0 no word from the radio")
		r.silent, r.replies = false, map[string]string{"\x1B\rAT": ""}
		for line, reply := range usualReplies {
			r.replies[line] = reply
		}
		r.pass(5 * time.Second)
		r.is(mobile.Idle)
		r.told()
	})
}

func TestARadioThatIgnoresWhatItLacksStillWorks(t *testing.T) {
	r := newRig(t, manners[0])
	r.replies = map[string]string{"AT+CSQ?": "+CSQ:99,99,999\r\n"}
	r.pass(5 * time.Minute)
	if r.is(mobile.Idle); len(r.events) > 0 {
		t.Error(r.events)
	}
}

func TestBitErrorsAreReported(t *testing.T) {
	eachManner(t, func(r *rig) {
		var got []string
		r.TestBERWithPayload(2, func(b mobile.BERReading) { got = append(got, fmt.Sprint(b)) })
		r.hears("AT+BERTEST=2,2", "OK", "+BEROUT:2,2,65535,", "+BEROUT:2,2,0,A1", "+BEROUT: 2,2,25,a2")
		r.TestBER(0, nil)
		r.hears("AT+BERTEST=0,1", "+BEROUT:0,2,65535", "OK")
		if fmt.Sprint(got) != "[{-1 true []} {0 false [161]} {0.025 true [162]}]" {
			r.Error(got)
		}
	})
}

func FuzzFeed(f *testing.F) {
	f.Add("+CTICN:1,0,0,0,32820202,0\r\n+CTXG 1,0,0,0\r\n+CTSDSR:5,1,0,2,0,3\r\nabc\r\n+CSQ:1,2,3\r\n+CBC:9\r\nOK\r\n")
	f.Add("+LocationPOS: 1,N:1 2,E:3 4,5\r\n+CTSTR:6,40,a\r\n+BEROUT:2,1,1,00\r\n+CME ERROR: 35\r\n+CTCR:0,1\r\n")
	f.Fuzz(func(t *testing.T, data string) {
		r := newRig(t, manners[0])
		r.pass(time.Second)
		r.Press()
		r.pass(20 * time.Millisecond)
		r.feed(data)
		r.State()
		r.HangUp()
		r.pass(2 * time.Minute)
		if s := r.State(); s.Activity != mobile.Idle {
			t.Fatal(s.Activity)
		}
	})
}
