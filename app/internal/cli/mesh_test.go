package cli

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestAMeshFormsAndDeliversAllThroughLoss(t *testing.T) {
	args := []string{"mesh", "sim", "--nodes", "12", "--seconds", "20", "--loss", "0.2", "--text", "全体撤离", "--file", writeFile(t, "a.bin", bytes.Repeat([]byte{1, 2, 3}, 50_000))}
	events := succeed(t, args...)
	result := events[len(events)-1]
	expect(t, events, 1, event{"event": "result", "joined": 12, "masters": 1, "delivered": result["sent"], "malformed": 0})
	expect(t, events, 1, event{"event": "message", "node": 12, "peer": 1, "text": "全体撤离"})
	expect(t, events, 1, event{"event": "file", "bytes": 150_000, "identical": true})
	if result["sent"].(float64) < 300 || !reflect.DeepEqual(events, succeed(t, args...)) {
		t.Errorf("%v, or a second run differs", result)
	}
	request := matching(events, event{"event": "rrc", "name": "ConnectionRequest"})[0]
	expect(t, succeed(t, "mesh", "decode", "--as", "dcch", request["hex"].(string)), 1, event{"layer": "rrc", "name": "ConnectionRequest"})

	events = succeed(t, "mesh", "sim", "--nodes", "33", "--seconds", "40", "--fail-master", "20", "--rate", "0")
	expect(t, events, 1, event{"event": "network-full"})
	expect(t, events, 1, event{"event": "elected"})
	expect(t, events, 1, event{"event": "result", "joined": 32, "masters": 1})
}

func TestTsharkReadsTheCaptureWithNoSetUp(t *testing.T) {
	if _, err := exec.LookPath("tshark"); err != nil {
		t.Skip("tshark is not installed")
	}
	path := filepath.Join(t.TempDir(), "mesh.pcap")
	events := succeed(t, "mesh", "sim", "--nodes", "6", "--layout", "chain", "--seconds", "25", "--loss", "0.2", "--harq", "0", "--rate", "100", "--pcap", path)
	out, err := exec.CommandContext(t.Context(), "tshark", "-r", path, "-T", "fields", "-e", "frame.protocols", "-e", "_ws.malformed",
		"-e", "rlc-lte.am.rf", "-e", "rlc-lte.am.nack-sn", "-e", "pdcp-lte.seq-num").Output()
	if err != nil {
		t.Fatal(err)
	}
	counts := map[string]int{}
	for line := range strings.Lines(string(out)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		for name, has := range map[string]bool{
			"MAC": strings.Contains(fields[0], "mac-lte"), "signalling": strings.Contains(fields[0], "mac-lte:rlc-lte:pdcp-lte"),
			"malformed": fields[1] != "", "segment": strings.Contains(fields[2], "1"), "NACK": fields[3] != "", "PDCP": fields[4] != "",
		} {
			if has {
				counts[name]++
			}
		}
	}
	if counts["malformed"] != 0 || counts["MAC"] < 500 || counts["PDCP"] < 200 || counts["signalling"] < 5 || counts["segment"] == 0 || counts["NACK"] == 0 {
		t.Errorf("%v, after %v", counts, events[len(events)-1])
	}
}

func TestMeshDecodeExplainsEachLayerOrNamesTheFault(t *testing.T) {
	layers := succeed(t, "mesh", "decode", "3F:04", "0xA0,0x07", "8005", "ＡＢ")
	expect(t, layers, 1, event{"layer": "rlc", "name": "AMD", "lcid": 4, "hex": "a0078005ab"})
	expect(t, layers, 1, event{"layer": "pdcp", "hex": "8005ab"})
	for want, args := range map[string][]string{
		"LCID is 29": {"3f1d09"}, "whole bytes": {"3f0"}, "truncated": {"--as", "sib", "1c"}, "control PDU": {"--as", "pdcp-12", "0101"}, "CPT is 2": {"--as", "rlc-am", "2000"},
	} {
		if o := pdtctl(t, nil, append([]string{"mesh", "decode"}, args...)...); o.code != exitFailed || !strings.Contains(o.errOut, want) {
			t.Errorf("%v: %+v", args, o)
		}
	}
	for _, args := range [][]string{{"--nodes", "41"}, {"--loss", "20"}, {"--loss", "NaN"}, {"--seconds", "-1"}, {"--cut", "99"}} {
		if o := pdtctl(t, nil, append([]string{"mesh", "sim"}, args...)...); o.code != exitUsage || !strings.Contains(o.errOut, args[0]) {
			t.Errorf("%v: %+v", args, o)
		}
	}
}
