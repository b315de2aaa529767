package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/radio/scene"
)

// event is a line of JSON as a script sees it, with no help from our own types.
type event map[string]any

type outcome struct {
	code        int
	out, errOut string
}

func pdtctl(t *testing.T, stdin []byte, args ...string) outcome {
	t.Helper()
	var out, errOut strings.Builder
	code := Run(t.Context(), args, bytes.NewReader(stdin), &out, &errOut)
	return outcome{code, out.String(), errOut.String()}
}

func (o outcome) events(t *testing.T) (events []event) {
	t.Helper()
	for line := range strings.Lines(o.out) {
		var e event
		if err := json.Unmarshal([]byte(line), &e); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		events = append(events, e)
	}
	return events
}

// succeed runs a command with --json, which must exit cleanly.
func succeed(t *testing.T, args ...string) []event {
	t.Helper()
	o := pdtctl(t, nil, append(args, "--json")...)
	if o.code != exitOK {
		t.Fatalf("%v: exit %d: %s", args, o.code, o.errOut)
	}
	return o.events(t)
}

// matching returns the events that have all of some keys and values.
func matching(events []event, want event) []event {
	return slices.DeleteFunc(slices.Clone(events), func(e event) bool {
		for key, value := range want {
			if number, ok := value.(int); ok {
				value = float64(number)
			}
			if e[key] != value {
				return true
			}
		}
		return false
	})
}

func expect(t *testing.T, events []event, count int, want event) {
	t.Helper()
	if got := len(matching(events, want)); got != count {
		t.Errorf("%d events match %v, want %d", got, want, count)
	}
}

func writeFile(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func cu8(t *testing.T, s scene.Scene, length time.Duration) []byte {
	t.Helper()
	var samples bytes.Buffer
	if err := s.Start().WriteCU8(&samples, length); err != nil {
		t.Fatal(err)
	}
	return samples.Bytes()
}
