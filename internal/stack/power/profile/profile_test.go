package profile

import (
	"errors"
	"strings"
	"testing"

	"pdtdesk/internal/stack/power/burst"
)

func TestAFileOverridesTheStandIns(t *testing.T) {
	p, err := Parse(`sync_25 = "0123456789AB"`)
	if err != nil || p.Sync[burst.Narrow].Uint() != 0x0123456789AB || len(p.Training) != 64 || p.Hz(292) != 230_300_000 {
		t.Error(p, err)
	}
	for text, says := range map[string]string{`sync_50 = "12"`: "36 hexadecimal", `sink = 1`: "no key sink", `=`: "TOML", `step_hz = 0`: "step_hz"} {
		if _, err := Parse(text); !errors.Is(err, ErrProfile) || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(builtIn)
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := Parse(text); err == nil && len(p.Sync[burst.Wide]) != 192 {
			t.Error("a short sync word was accepted")
		}
	})
}
