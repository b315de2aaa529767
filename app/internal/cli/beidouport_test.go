//go:build unix

package cli

import (
	"bufio"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestTheEmulatedTerminalAnswersThePublicSamples(t *testing.T) {
	t.Parallel()
	samples := publicSentences(t)
	terminal, err := os.OpenFile(startDevice(t, nil, "beidou", "emulate", "--pty", "--card", "100001", "--delay", "0"), os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer terminal.Close()
	_ = terminal.SetDeadline(time.Now().Add(time.Minute))
	lines := bufio.NewScanner(terminal)
	for _, turn := range [][2]string{{samples[16], "$BDICI,0100001,"}, {samples[19], samples[22]}, {samples[19], "$BDFKI,TXA,N,Y,0,00"}, {samples[1], ",TCQ,N,1,"}, {samples[12], "$BDICP,100001,"}} {
		if _, err := terminal.WriteString(turn[0] + "\r\n"); err != nil || !lines.Scan() || !strings.Contains(lines.Text(), turn[1]) {
			t.Fatalf("after %s came %q, want %s (%v)", turn[0], lines.Text(), turn[1], err)
		}
	}
}

func TestBeiDouSendWorksATerminalOfEachDialect(t *testing.T) {
	t.Parallel()
	for dialect, state := range map[string]string{"standard": "delivered", "module": "sent", "bd2": "sent"} {
		port := startDevice(t, nil, "beidou", "emulate", "--pty", "--dialect", dialect, "--interval", "1", "--delay", "0")
		text := strings.Repeat("救援,*$", 12)
		events := succeed(t, "beidou", "send", "--port", port, "--interval", "1", "--wait", "2", "1000002", text)
		expect(t, events, 1, event{"event": "result", "state": state, "dialect": dialect, "parts": 2})
		expect(t, events, 1, event{"event": "message", "from": 1000002, "text": text})
	}
}

func TestBeiDouCommandsTellWhatHappened(t *testing.T) {
	t.Parallel()
	orders, give, _ := os.Pipe()
	defer give.Close()
	port := startDevice(t, orders, "beidou", "emulate", "--pty", "--interval", "0", "--delay", "0", "--nmea", "--control", "--fault", "no-lock")
	for want, args := range map[string][]string{
		"not sent: no satellite lock": {"1000002", "好"}, "GBK lacks": {"1000002", "😀"}, "not a BeiDou card": {"x", "好"}, "0 to 9 and A to F": {"--code", "7", "XY"},
	} {
		if o := pdtctl(t, nil, append([]string{"beidou", "send", "--port", port}, args...)...); o.code != exitFailed || !strings.Contains(o.errOut, want) {
			t.Errorf("%v: %+v", args, o)
		}
	}
	_, _ = give.WriteString("sos 1000004 lost\nwrite 1000005 收到\nfault none\n")
	heard := succeed(t, "beidou", "listen", "--port", port, "--for", "500ms")
	expect(t, heard, 1, event{"from": 1000005, "text": "收到"})
	expect(t, succeed(t, "beidou", "status", "--port", port), 1, event{"baud": 115200, "dialect": "standard", "card": 1000001, "lat": 30.64, "simulated": true})
	expect(t, succeed(t, "beidou", "send", "--port", port, "--sos", "1000005", "进水"), 1, event{"state": "delivered"})
	expect(t, succeed(t, "beidou", "send", "--port", port, "1000003", "在吗"), 1, event{"state": "sent", "mailbox": true})
}
