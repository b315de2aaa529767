package cli

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/vocoder"
)

func TestACallsFramesComeOutOfTheLogAsTheyWereSent(t *testing.T) {
	folder := t.TempDir()
	db, frames, sound := filepath.Join(folder, "log.db"), filepath.Join(folder, "call.frames"), filepath.Join(folder, "call.WAV")
	succeed(t, "decode", "--db", db, "--seconds", "14", "demo")
	call := succeed(t, "log", "search", "--db", db, "--kind", "call")[0]
	id := fmt.Sprint(call["id"])
	succeed(t, "log", "audio", "--db", db, id, frames)
	stored, _ := os.ReadFile(frames)
	sent, _ := vocoder.Clip("muster", false)
	var whole []byte
	for _, burst := range sent {
		whole = append(whole, burst[:]...)
	}
	if call["has_speech"] != true || len(sent) == 0 || !bytes.Contains(stored, whole) {
		t.Errorf("the %d bytes of %v lack the first talker's %d", len(stored), call, len(whole))
	}

	for says, args := range map[string][]string{"no recording": {"1", sound}, ".wav or .frames": {id, sound + ".mp3"}, "the log itself": {id, db}, "a number": {"x", sound}} {
		if o := pdtctl(t, nil, append([]string{"log", "audio", "--db", db}, args...)...); o.code == exitOK || !strings.Contains(o.errOut, says) {
			t.Errorf("%v: exit %d: %s", args, o.code, o.errOut)
		}
	}

	audiotest.Codec2(t)
	succeed(t, "log", "audio", "--db", db, id, sound)
	if wav, _ := os.ReadFile(sound); !bytes.HasPrefix(wav, []byte("RIFF")) || len(wav) < len(sent)*2*vocoder.BurstSamples {
		t.Errorf("the sound has %d bytes", len(wav))
	}
}
