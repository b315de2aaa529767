package device

import (
	"os"
	"path/filepath"
	"testing"
)

func TestABrokenConfigurationIsAnError(t *testing.T) {
	for _, text := range []string{"", "pcm.only { type null }", "pcm.default {{"} {
		path := filepath.Join(t.TempDir(), "asound.conf")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		t.Setenv("ALSA_CONFIG_PATH", path)
		if _, _, err := PortAudio().Scan(); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
