package recording

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"testing"

	"pdtdesk/internal/fault"
)

func memoryFile(content []byte, name string) *input {
	return &input{path: name, file: bytes.NewReader(content), size: int64(len(content))}
}

// expectSound checks what must hold whatever the input was.
func expectSound(t *testing.T, got outcome) {
	if _, worded := errors.AsType[*fault.Error](got.err); got.err != nil && !worded {
		t.Fatalf("%v is not worded for the user", got.err)
	}
	if slices.ContainsFunc(got.values, func(value float32) bool { return !usable(value) }) {
		t.Fatal("a sample is not a usable number")
	}
	if got.info == (Info{}) {
		return
	}
	must(t, checkLimits("", got.info))
	perItem := map[Kind]int64{IQ: 2, Audio: 1, Bursts: burstBytes}[got.info.Kind]
	if got.info.Seekable && int64(len(got.values)) != got.info.Length*perItem {
		t.Fatalf("%d values from %+v", len(got.values), got.info)
	}
}

func fuzzContent(f *testing.F, name string, seeds []formatCase) {
	for _, seed := range seeds {
		f.Add(seed.content, uint8(0))
	}
	choices := []Options{{}, {Rate: 48e3}}
	for _, format := range Formats() {
		choices = append(choices, Options{Format: format, Rate: 48e3})
	}
	f.Fuzz(func(t *testing.T, content []byte, choice uint8) {
		o := choices[int(choice)%len(choices)]
		expectSound(t, drained(open(memoryFile(content, name), o, identify)))
		expectSound(t, drained(OpenStream(bytes.NewReader(content), name, o)))
	})
}

func FuzzWAV(f *testing.F) {
	fuzzContent(f, "a.wav", append(wavCases(), formatCase{entry: entry{content: wav(wavInteger, 2, 8, 48000, noise(500))}}))
}

func FuzzSDRIQ(f *testing.F)        { fuzzContent(f, "a.sdriq", sdriqCases()) }
func FuzzSigMFArchive(f *testing.F) { fuzzContent(f, "a.sigmf", archiveCases(f)) }

func FuzzRaw(f *testing.F) {
	seeds := append(rawCases(), formatCase{entry: entry{content: []byte("\xFF\xFEa\x00 \x00")}})
	for _, s := range signatures {
		seeds = append(seeds, formatCase{entry: entry{content: []byte(s.magic)}})
	}
	fuzzContent(f, "stdin", seeds)
}

func FuzzSigMFMetadata(f *testing.F) {
	f.Add(string(meta("cf32_be", `"core:num_channels": "1"`)))
	f.Add(`{"global": {"core:datatype": "ri8", "core:sample_rate": 8e3, "core:trailing_bytes": 3}, "captures": [
		{"core:header_bytes": 5, "core:datetime": "2026-03-01T12:00:05Z"}, {"core:sample_start": 9, "core:header_bytes": 2}]}`)
	data := noise(64)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := parseMetadata(text, "a.sigmf-meta")
		if err != nil {
			expectSound(t, outcome{err: err})
			return
		}
		expectSound(t, drained(open(memoryFile(data, "a.sigmf-data"), Options{}, m.parseDataset)))
	})
}

func FuzzName(f *testing.F) {
	for _, seed := range slices.Concat(rawCases(), wavCases()) {
		f.Add(seed.name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		expectSound(t, drained(OpenStream(bytes.NewReader(asF32), name, Options{})))
	})
}

func FuzzParseHz(f *testing.F) {
	f.Add("2,048,000.5e-1 kHz")
	f.Fuzz(func(t *testing.T, text string) {
		if hz, err := ParseHz(text); !within(hz, 0, math.MaxFloat64) || err != nil && hz != 0 {
			t.Fatalf("%q is %v, %v", text, hz, err)
		}
	})
}
