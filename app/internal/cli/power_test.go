package cli

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pdtdesk/app/internal/grid/gridtest"
	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/radio/live/livetest"
	"pdtdesk/internal/radio/port"
)

func TestPowerDecodeReadsWhatSimRecorded(t *testing.T) {
	const text = "10 kV 线路合闸"
	for _, args := range []string{"--width 25", "--width 50 --tdd --offset 500 --echo -6", "--width 100 --slots 1"} {
		path := filepath.Join(t.TempDir(), "carrier.sigmf-meta")
		sent := succeed(t, append(strings.Fields("power sim "+args), "--text", text, "--iq", path)...)
		expect(t, sent, 1, event{"event": "result", "passed": true})
		for _, events := range [][]event{sent, succeed(t, "power", "decode", path)} {
			expect(t, events, 1, event{"event": "message", "text": text, "dst": 0x100001, "freq": 230_300_000, "simulated": true})
			expect(t, events, 1, event{"event": "pdu", "name": "P_CDHD", "check": "ok", "colour": 1, "src": 0xFFFEC3})
		}
	}
}

func TestPowerDecodeTakesACarrierOffCentreInADongleBand(t *testing.T) {
	path := filepath.Join(t.TempDir(), "carrier.sigmf-meta")
	succeed(t, "power", "sim", "--width", "100", "--terminals", "1", "--text", "分闸", "--iq", path)
	band := gridtest.Band(t, path)
	events := succeed(t, "power", "decode", "--format", "cu8", "--rate", "1024k", "--center", "230.556M", "--freq", "230.3M", writeFile(t, "band.bin", band))
	expect(t, events, 1, event{"event": "message", "text": "分闸"})

	server := livetest.NewServer(t, livetest.Config{Source: bytes.NewReader(bytes.Repeat(band, 4)), Rate: gridtest.Rate})
	events = succeed(t, "power", "decode", "--freq", "230.3M", "--seconds", "2", server.URL())
	if len(matching(events, event{"event": "message", "text": "分闸", "freq": 230_300_000})) == 0 {
		t.Error("the live source gave no message")
	}
}

func TestPowerBadInput(t *testing.T) {
	noise := make([]complex64, 400_000)
	air.NewNoise(1, 0.05).Add(noise)
	if o := pdtctl(t, air.AppendCU8(nil, noise), "power", "decode", "--format", "cu8", "--rate", "400k", "-"); o.code != exitOK || o.out != "" || !strings.Contains(o.errOut, "No power data") {
		t.Errorf("noise: %+v", o)
	}
	for args, want := range map[string]outcome{
		"sim --width 30": {exitUsage, "", "25, 50 or 100"}, "sim --slots 3": {exitUsage, "", "1 to 2 slots"},
		"sim --short --text " + strings.Repeat("电", 41): {exitFailed, "", "80 bytes"}, "sim --terminals 99": {exitFailed, "", "1 to 32"},
		"sim --width 100 --snr 4": {exitFailed, "", "did not arrive"}, "decode missing.cf32": {exitFailed, "", "missing.cf32"},
	} {
		if o := pdtctl(t, nil, strings.Fields("power "+args)...); o.code != want.code || !strings.Contains(o.errOut, want.errOut) {
			t.Errorf("%s: exit %d: %s", args, o.code, o.errOut)
		}
	}
}

func TestPowerBridgeCarriesAMeterReadingFromTCPToSerial(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	out, printed := io.Pipe()
	code := make(chan int)
	go func() {
		exit := Run(ctx, strings.Fields("power sim --json --width 50 --terminals 1 --port pty"), nil, printed, io.Discard)
		_ = printed.Close()
		code <- exit
	}()
	defer func() {
		if stop(); <-code != exitOK {
			t.Error("the bridge failed")
		}
	}()
	lines := bufio.NewReader(out)
	line, _ := lines.ReadBytes('\n')
	go func() { _, _ = io.Copy(io.Discard, lines) }()
	var ports struct{ Terminal, Master string }
	if err := json.Unmarshal(line, &ports); err != nil {
		t.Fatal(err)
	}
	meter, err := port.Open(ports.Terminal, 9600)
	if err != nil {
		t.Fatal(err)
	}
	defer meter.Close()
	master, err := net.Dial("tcp", strings.TrimPrefix(ports.Master, "tcp://"))
	if err != nil {
		t.Fatal(err)
	}
	defer master.Close()
	// Modbus RTU: read one holding register, and its answer.
	request, answer := []byte{1, 3, 0, 0, 0, 1, 0x84, 0x0A}, []byte{1, 3, 2, 0, 0, 0xB8, 0x44}
	if _, err := master.Write(request); err != nil {
		t.Fatal(err)
	}
	select {
	case got := <-meter.Received:
		if meter.Send(answer); !bytes.Equal(got, request) {
			t.Fatalf("the meter read %x", got)
		}
	case <-time.After(time.Minute):
		t.Fatal("the meter read nothing")
	}
	got := make([]byte, len(answer))
	_ = master.SetReadDeadline(time.Now().Add(time.Minute))
	if _, err := io.ReadFull(master, got); err != nil || !bytes.Equal(got, answer) {
		t.Errorf("the master read %x: %v", got, err)
	}
}
