package recording

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/reference"
)

func TestRealRecordingsNeedNoOption(t *testing.T) {
	bursts := func(count int64) Info { return Info{Kind: Bursts, Format: "bursts", Rate: 1 / 0.06, Length: count} }
	for name, want := range map[string]Info{
		"dmr_tier3_control_48k.sigmf-meta": {Format: "SigMF cf32", Rate: 48e3, CentreHz: 460137500, Length: 110400, Start: time.Date(2026, 8, 20, 18, 22, 56, 20062000, time.UTC)},
		"dmr_call_48k.sigmf-data":          {Format: "SigMF cf32", Rate: 48e3, CentreHz: 446006250, Length: 81600, Start: time.Date(2026, 8, 11, 14, 52, 2, 213432000, time.UTC)},
		"dmr_it_8.dis":                     {Kind: Audio, Format: "disc", Rate: 48e3, Length: 958976},
		"voice.bin":                        bursts(79),
		"d-sms.bin":                        bursts(11),
		"h-sms.bin":                        bursts(9),
	} {
		t.Run(name, func(t *testing.T) {
			got := drained(Open(reference.Path(t, "captures/"+name), Options{}))
			must(t, got.err)
			want.Name, want.Seekable = name, true
			if diff := cmp.Diff(want, got.info); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
			if perItem := map[Kind]int64{IQ: 2, Audio: 1, Bursts: burstBytes}; int64(len(got.values)) != want.Length*perItem[want.Kind] {
				t.Errorf("%d values were read", len(got.values))
			}
		})
	}
}

func TestRealBurstsAreKnownOnAStream(t *testing.T) {
	content := reference.Read(t, "captures/voice.bin")
	got := drained(OpenStream(iotest.OneByteReader(bytes.NewReader(content[:len(content)-1])), "stdin", Options{}))
	expectFault(t, got.err, ErrTruncated, "after 4.68 s")
	if !slices.EqualFunc(got.values, content[:78*burstBytes], func(value float32, b byte) bool { return value == float32(b) }) {
		t.Errorf("%d values, which differ from the file", len(got.values))
	}
}

// sox converts a raw file to a WAV, and returns the WAV's path.
func sox(t *testing.T, from, raw, to, effects string) string {
	t.Helper()
	if _, err := exec.LookPath("sox"); err != nil {
		t.Skip(err)
	}
	path := filepath.Join(t.TempDir(), "a.wav")
	args := slices.Concat(strings.Fields("-R -D -t raw -L -r 48000 "+from), []string{raw}, strings.Fields(to), []string{path}, strings.Fields(effects))
	if output, err := exec.CommandContext(t.Context(), "sox", args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return path
}

func TestRealIQThroughSox(t *testing.T) {
	for _, name := range []string{"dmr_tier3_control_48k", "dmr_call_48k"} {
		raw := reference.Path(t, "captures/"+name+sigmfData)
		want := drained(Open(raw, Options{})).values
		for i, value := range want {
			want[i] = min(max(value, -1), 1)
		}
		for to, tolerance := range map[string]float64{
			"-e unsigned -b 8": 1.0 / 128, "-e signed -b 16": 1.0 / 32768, "-e signed -b 24": 1e-6,
			"-e signed -b 32": 1e-6, "-e float -b 32": 1e-6, "-e float -b 64": 1e-6,
		} {
			t.Run(name+" "+to, func(t *testing.T) {
				got := drained(Open(sox(t, "-e float -b 32 -c 2", raw, to, ""), Options{}))
				if got.err != nil || got.info.Kind != IQ || got.info.Rate != 48e3 {
					t.Fatalf("%+v, %v", got.info, got.err)
				}
				expectValues(t, got.values, want, tolerance)
			})
		}
	}
}

func TestARealTapInAnyChannelOfAWAV(t *testing.T) {
	raw := reference.Path(t, "captures/dmr_it_8.dis")
	want := slices.Concat(make([]float32, 24000), drained(Open(raw, Options{})).values[:48000])
	for name, remix := range map[string]string{
		"mono": "1", "both": "1 1", "left": "1 0", "right": "0 1", "balanced": "1 1v-1", "unequal": "1 1v0.3",
	} {
		t.Run(name, func(t *testing.T) {
			got := drained(Open(sox(t, "-e signed -b 16 -c 1", raw, "", "trim 0 1 pad 0.5 remix "+remix), Options{}))
			if got.err != nil || got.info.Kind != Audio {
				t.Fatalf("%+v, %v", got.info, got.err)
			}
			expectValues(t, got.values, want, 0)
		})
	}
}

// A stream shows only its first moments, wherever in a transmission they fall.
func TestRealIQIsNeverTakenForStereoAudio(t *testing.T) {
	for _, name := range []string{"dmr_tier3_control_48k", "dmr_call_48k"} {
		data := reference.Read(t, "captures/"+name+sigmfData)
		for start := 0; start+sniffBytes <= len(data); start += 1024 {
			r, err := OpenStream(bytes.NewReader(wav(wavFloat, 2, 32, 48000, data[start:][:sniffBytes])), "stdin", Options{})
			if err != nil || r.Info().Kind != IQ {
				t.Fatalf("%s from byte %d: %v", name, start, err)
			}
		}
	}
}
