package cli

import (
	"bytes"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/live/livetest"
	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/numbering"
)

// callOn returns a band with one group call on a channel.
func callOn(hz int64, centreHz, rate float64, src int) scene.Scene {
	traffic := scene.Downlink(scene.Repeat(scene.Call(numbering.Address(src), 77, 20), nil))
	return scene.Scene{Rate: rate, Seed: 3, Carriers: []scene.Carrier{{Traffic: traffic, OffsetHz: float64(hz) - centreHz, EbN0: 20}}}
}

func TestServerIsDecodedAndRecorded(t *testing.T) {
	const rate, centreHz, channelHz = 250_000, 382_150_000, 382_087_500
	silence := livetest.Func(func(p []byte) { copy(p, bytes.Repeat([]byte{128}, len(p))) })
	samples := bytes.NewReader(cu8(t, callOn(channelHz, centreHz, rate, 1001), 2*time.Second))
	server := livetest.NewServer(t, livetest.Config{Source: io.MultiReader(samples, silence), Rate: rate})
	recording := filepath.Join(t.TempDir(), "live.sigmf-meta")
	heard := succeed(t, "decode", "--rate", "250k", "--center", "382.15M", "--gain", "29.7", "--ppm", "-3", "--seconds", "1.2", "--record", recording, server.URL())

	call := event{"event": "call", "src": 1001, "dst": 77, "freq": channelHz, "slot": 1}
	expect(t, heard, 1, call)
	expect(t, succeed(t, "decode", recording), 1, call)
	for opcode, value := range map[byte]int32{livetest.SetCentre: centreHz, livetest.SetRate: rate, livetest.SetGain: 297, livetest.SetPPM: -3} {
		if !slices.Contains(server.Values(opcode), uint32(value)) {
			t.Errorf("command %d was given %v, want %d", opcode, server.Values(opcode), value)
		}
	}
}

func TestDonglesShareThePlan(t *testing.T) {
	const rate = 250_000
	channels := []int64{382_087_500, 385_812_500}
	library := livetest.NewLibrary(t)
	for port, centreHz := range plan.Tune(channels, 2, rate).CentresHz {
		library.SetSamples(port, cu8(t, callOn(channels[port], centreHz, rate, 1001+port), 3*time.Second))
		library.Plug(port, "")
	}
	listed := writeFile(t, "plan.csv", []byte("channel,downlink\n1,382.0875\n2,385.8125\n"))
	o := pdtctl(t, nil, "decode", "--json", "--rate", "250k", "--plan", listed, "--seconds", "1.5", "rtlsdr://all")
	if o.code != exitOK || !strings.Contains(o.errOut, "All 2 channels") {
		t.Fatalf("exit %d: %s", o.code, o.errOut)
	}
	for port, hz := range channels {
		expect(t, o.events(t), 1, event{"event": "call", "src": 1001 + port, "freq": int(hz)})
	}

	o = pdtctl(t, nil, "decode", "--rate", "250k", "--plan", listed, "--seconds", "0.1", "rtlsdr://0")
	if !strings.Contains(o.errOut, "1 of 2 channels") || !strings.Contains(o.errOut, "Not covered: 38") {
		t.Errorf("one dongle: %s", o.errOut)
	}
}

func TestAbsentReceiversSayWhatToDo(t *testing.T) {
	server := livetest.NewServer(t, livetest.Config{})
	server.Stop()
	t.Setenv(live.LibraryVariable, filepath.Join(t.TempDir(), "absent.so"))
	for source, says := range map[string]string{server.URL(): "start rtl_tcp", "rtlsdr://0": "is not installed", "rtlsdr://all": "is not installed"} {
		if o := pdtctl(t, nil, "decode", source); o.code != exitFailed || !strings.Contains(o.errOut, says) {
			t.Errorf("%s: exit %d: %s", source, o.code, o.errOut)
		}
	}
}
