package modem_test

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

func TestDSDccReadsOurCall(t *testing.T) {
	if _, err := exec.LookPath("dsdccx"); err != nil {
		t.Skip("dsdccx is not installed")
	}
	silence := link.VoiceFrames(slices.Repeat(reference.Hex(t, "B9E881526173002A6B"), 3))
	call, err := link.Encoder{Codec: pdu.Codec{Profile: profile.DMR()}}.Transmission(
		&pdu.Voice{Parties: pdu.Parties{Src: 4601234, Dst: 46007, Group: true}}, slices.Repeat([]link.VoiceFrames{silence}, 48))
	if err != nil {
		t.Fatal(err)
	}
	var raw []byte
	// dsdccx needs a few bursts to lock, and takes a slot's colour from its data bursts alone.
	call = append(slices.Repeat([]burst.Burst{burst.NewIdle()}, 4), call...)
	m, traffic := modem.NewModulator(syncs, 10), scene.Downlink(scene.Repeat(call, nil))
	for i := range 2 * len(call) {
		slot := traffic(i)
		for _, hz := range m.Frequency(slot.CACH, slot.Burst) {
			raw = binary.LittleEndian.AppendUint16(raw, uint16(int16(hz*5)))
		}
	}
	dir := t.TempDir()
	audio, messages := filepath.Join(dir, "call.dis"), filepath.Join(dir, "messages")
	if err := os.WriteFile(audio, raw, 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.Command("dsdccx", "-i", audio, "-o", os.DevNull, "-fr", "-T", "3", "-M", messages, "-L", filepath.Join(dir, "log"))
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("dsdccx: %v\n%s", err, output)
	}
	text, err := os.ReadFile(messages)
	if err != nil {
		t.Fatal(err)
	}
	calls := regexp.MustCompile(`(\d\d) VOX (\d+>[GU]\d+)`).FindAllStringSubmatch(string(text), -1)
	if len(calls) == 0 {
		t.Fatalf("dsdccx saw no call:\n%s", text)
	}
	for _, call := range calls {
		if call[1] != "07" || call[2] != "04601234>G00046007" {
			t.Errorf("dsdccx read %s", call[0])
		}
	}
}
