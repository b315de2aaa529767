//go:build unix

package cli

import (
	"bufio"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"pdtdesk/app/internal/cable/cabletest"
)

func startMobile(t *testing.T, args ...string) string {
	return startDevice(t, nil, append([]string{"mobile", "--pty"}, args...)...)
}

// startDevice runs an emulated one until the test ends, and returns its first line.
func startDevice(t *testing.T, stdin io.Reader, args ...string) string {
	ctx, stop := context.WithCancel(context.Background())
	out, in := io.Pipe()
	code := make(chan int)
	go func() { code <- Run(ctx, args, stdin, in, io.Discard) }()
	t.Cleanup(func() {
		if stop(); <-code != exitOK {
			t.Error(args, "failed")
		}
		_ = out.Close()
	})
	path, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(path)
}

func TestAPlainTerminalCallsAndSendsChinese(t *testing.T) {
	t.Parallel()
	// The port is opened as any file is, with no setting up.
	terminal, err := os.OpenFile(startMobile(t), os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer terminal.Close()
	lines := bufio.NewScanner(terminal)
	says := func(typed string, want ...string) {
		t.Helper()
		_ = terminal.SetDeadline(time.Now().Add(time.Minute))
		if _, err := terminal.WriteString(typed); err != nil {
			t.Fatal(err)
		}
		for _, line := range want {
			for lines.Scan() && lines.Text() == "" {
				continue
			}
			if lines.Text() != line {
				t.Fatalf("after %q came %q, want %q (%v)", typed, lines.Text(), line, lines.Err())
			}
		}
	}
	says("AT\r", "OK")
	says("AT+CTSDS=5,0\r", "OK")
	// The demo's echo gives the message back.
	says("AT+CMGS=328101,4\r\n\xC4\xE3\xBA\xC3\x1A", "+CMGS:1,4", "OK", "+CTSDSR:5,328101,0,32820210,0,4", "\xC4\xE3\xBA\xC3")
	says("AT+CTSDC=0,0,1,0,0,1\r", "OK")
	says("ATD32820903\r", "+CTOCP:1,0,0,1,1,0,1,0", "+CTCC:1,1,1,0,0,1,0", "+CTXG:1,1,0,0", "OK")
	says("AT+CTXD=1\r", "OK", "+CTXG:1,0,0,0")
	time.Sleep(time.Second) // something for the echo to give back
	says("AT+CUTXC=1\r", "OK", "+CDTXC:1,0", "+CTXG:1,1,1,0,0,328101")
}

func TestTheRadioCommandsWorkAnEmulatedRadio(t *testing.T) {
	t.Parallel()
	port := startMobile(t, "--no-script")
	radio := func(args ...string) []event { return succeed(t, append([]string{"radio", "--port", port}, args...)...) }
	expect(t, radio(), 1, event{"event": "radio", "baud": 57600, "group": "32820903", "battery": 5, "simulated": true})
	expect(t, radio("send", "32820202", strings.Repeat("救援", 15)), 2, event{"event": "sent", "dst_number": "32820202"})
	expect(t, radio("--number", "32820210", "send", "202", "--status", "40"), 1, event{"event": "sent", "value": 40})
	expect(t, radio("select", "32820902"), 1, event{"event": "done"})
	expect(t, radio("call", "32820202", "--talk", "300ms"), 1, event{"event": "ptt-granted"})
	expect(t, radio("console", "AT+CSG?"), 1, event{"text": "+CSG:32820902", "sent": false})
	file := filepath.Join(t.TempDir(), "survey.csv")
	expect(t, radio("survey", file, "--for", "1s"), 1, event{"event": "point"})
	if data, _ := os.ReadFile(file); !strings.Contains(string(data), "time,lat,lon,level_dbm,ber_percent") || strings.Count(string(data), "\n") != 2 {
		t.Errorf("%s", data)
	}
	for want, args := range map[string][]string{
		"could not send it": {"send", "32820299", "hello"}, "control character": {"send", "32820202", "a\rATH"}, "whole number": {"call", "202"},
		"did not connect": {"call", "32820299"}, "1 of the commands failed": {"console", "AT+NO"},
	} {
		if o := pdtctl(t, nil, append([]string{"radio", "--port", port}, args...)...); o.code != exitFailed || !strings.Contains(o.errOut, want) {
			t.Errorf("%q: %+v", args, o)
		}
	}
}

func TestListeningAnswersACallAndShowsAMessage(t *testing.T) {
	t.Parallel()
	radio := cabletest.New(t)
	ctx, stop := context.WithCancel(t.Context())
	var out strings.Builder
	code := make(chan int)
	go func() {
		code <- Run(ctx, []string{"radio", "--port", radio.Path, "listen", "--answer", "--json"}, nil, &out, io.Discard)
	}()
	radio.AwaitGreeting()
	radio.Says("+CTSDSR:5,32820202,0,32820210,0,9", "\xC4\xE3\xBA\xC3\r\nATH", "+CTICN: 4,0,0,0,32820202,0,1,0,0")
	radio.Hears("ATA")
	stop()
	events := outcome{<-code, out.String(), ""}.events(t)
	expect(t, events, 1, event{"event": "received", "src_number": "32820202", "text": "你好\r\nATH", "simulated": false})
	expect(t, events, 1, event{"event": "ringing", "src_number": "32820202"})
}

func TestAPortThatIsNoGoodIsNamed(t *testing.T) {
	t.Parallel()
	silent := cabletest.New(t)
	silent.Mute(true)
	for port, want := range map[string]string{
		filepath.Join(t.TempDir(), "none"): "there is no port", writeFile(t, "file", nil): "not a serial port", silent.Path: "no radio answers",
	} {
		if o := pdtctl(t, nil, "radio", "--port", port); o.code != exitFailed || !strings.Contains(o.errOut, want) {
			t.Errorf("%s: %+v", port, o)
		}
	}
	for _, args := range [][]string{{"radio"}, {"mobile"}, {"mobile", "--pty", "--baud", "7"}, {"radio", "--port", "x", "send", "1"}, {"radio", "--port", "x", "survey", "a.txt"}} {
		if o := pdtctl(t, nil, args...); o.code != exitUsage {
			t.Errorf("%q: %+v", args, o)
		}
	}
}
