package recording

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	gocmp "github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"pdtdesk/internal/radio/dsp"
)

// slowest keeps the files of long recordings small.
var slowest = Capture{Rate: minIQRate, Start: noon, Format: "cf32"}

func create(t testing.TB, c Capture) *Writer {
	t.Helper()
	w, err := Create(filepath.Join(t.TempDir(), "a"), c)
	must(t, err)
	t.Cleanup(func() { _ = w.Close() })
	return w
}

// counting returns samples that each hold their own index, and none of which is silence.
func counting(first, count int) []complex64 {
	samples := make([]complex64, count)
	for i := range samples {
		samples[i] = complex(float32(first+i), 1)
	}
	return samples
}

func expectSamples(t failer, path string, want ...[]complex64) Info {
	t.Helper()
	got := drained(Open(path, Options{}))
	must(t, got.err)
	expectValues(t, got.values, dsp.Floats(slices.Concat(want...)), 0)
	return got.info
}

func silence(count int) []complex64 { return make([]complex64, count) }

func TestEveryCodeIsWrittenBackExactly(t *testing.T) {
	var codes []byte
	for code := range 1 << 16 {
		codes = append(codes, byte(code), byte(code>>8))
	}
	for format, data := range map[string][]byte{"cu8": codes, "cs8": codes, "cs16": codes, "cf32": le(counting(-3, 40000))} {
		r, err := OpenStream(bytes.NewReader(data), "stdin", Options{Format: format, Rate: 48e3})
		must(t, err)
		samples := make([]complex64, len(data)/r.frame.bytes())
		copy(dsp.Floats(samples), drained(r, nil).values)

		w := create(t, Capture{Rate: 48e3, Format: format})
		must(t, cmp.Or(w.WriteIQ(samples), w.Close()))
		if !bytes.Equal(readFile(t, w.base+sigmfData), data) {
			t.Errorf("%s was changed", format)
		}
		expectSamples(t, w.Path(), samples)
	}
}

func TestSamplesBeyondFullScale(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for format, want := range map[string][]byte{
		"cu8":  {255, 0, 255, 0, 128, 128},
		"cs8":  le([]int8{127, -128, 127, -128, 0, 0}),
		"cs16": le([]int16{32767, -32768, 32767, -32768, 0, 0}),
		"cf32": le([]float32{1, -1.5, 0, 0, 0, 0}),
	} {
		w := create(t, Capture{Rate: 48e3, Format: format})
		must(t, w.WriteIQ([]complex64{1 - 1.5i, complex(inf, -inf), complex(nan, 0)}))
		if got := readFile(t, w.base+sigmfData); !bytes.Equal(got, want) {
			t.Errorf("%s: % x, want % x", format, got, want)
		}
	}
}

func TestWritingRoundsToTheNearestCode(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := rapid.SampledFrom([]encoding{unsigned8, signed8, signed16}).Draw(t, "encoding")
		value := rapid.Float32Range(-1, 0.99).Draw(t, "value")
		raw, got := make([]byte, 2*e.width), make([]float32, 2)
		e.encode(raw, []complex64{complex(value, value)})
		e.decode(got, raw)
		expectValues(t, got, []float32{value, value}, 0.505/float64(e.fullScale))
	})
}

func TestARecordingThatWasNeverClosedReadsBack(t *testing.T) {
	for _, simulated := range []bool{false, true} {
		w := create(t, Capture{Rate: 2.4e6, CentreHz: 382087500, Start: noon.In(time.FixedZone("", 8*3600)), Format: "cf32", Simulated: simulated})
		must(t, w.WriteIQ(counting(0, 5)))
		for _, path := range []string{w.Path(), w.base + sigmfData} {
			want := Info{
				Name: filepath.Base(path), Format: "SigMF cf32", Rate: 2.4e6, CentreHz: 382087500, Start: noon,
				Length: 5, Seekable: true, Simulated: simulated,
			}
			if diff := gocmp.Diff(want, expectSamples(t, path, counting(0, 5))); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		}
	}
}

func TestGapsKeepTheTimelineWithinABound(t *testing.T) {
	w := create(t, Capture{Rate: 12000, CentreHz: 382e6, Start: noon, Format: "cf32", Description: "应急 \"drill\"", Hardware: "R820T", Simulated: true})
	must(t, cmp.Or(w.WriteIQ(counting(0, 100)), w.Skip(30), w.WriteIQ(nil), w.Skip(20), w.Skip(-5), w.WriteIQ(counting(150, 11850))))
	for range 3600 {
		must(t, w.Skip(12000))
	}
	must(t, cmp.Or(w.WriteIQ(counting(7, 10)), w.Close()))
	expectSamples(t, w.Path(), counting(0, 100), silence(50), counting(150, 11850), silence(60000), counting(7, 10))

	var got, want any
	must(t, json.Unmarshal(readFile(t, w.Path()), &got))
	must(t, json.Unmarshal([]byte(`{
		"global": {
			"core:version": "1.2.0", "core:recorder": "PDT Desk", "core:datatype": "cf32_le", "core:sample_rate": 12000,
			"core:description": "应急 \"drill\"", "core:hw": "R820T", "pdtdesk:simulated": true,
			"core:extensions": [{"name": "pdtdesk", "version": "1.0.0", "optional": true}]},
		"captures": [
			{"core:sample_start": 0, "core:global_index": 0, "core:frequency": 382e6, "core:datetime": "2026-03-01T12:00:05Z"},
			{"core:sample_start": 72000, "core:global_index": 43212000, "core:frequency": 382e6, "core:datetime": "2026-03-01T13:00:06Z"}],
		"annotations": [
			{"core:sample_start": 100, "core:sample_count": 50, "core:label": "gap", "core:comment": "50 samples were lost; silence stands in for 50"},
			{"core:sample_start": 12000, "core:sample_count": 60000, "core:label": "gap", "core:comment": "43200000 samples were lost; silence stands in for 60000"}]
	}`), &want))
	if diff := gocmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if files, _ := os.ReadDir(filepath.Dir(w.Path())); len(files) != 2 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestEndlessGapsLeaveMetadataThatCanBeRead(t *testing.T) {
	w := create(t, slowest)
	for range maxNotedGaps + 10 {
		must(t, cmp.Or(w.Skip(1), w.WriteIQ(counting(1, 1))))
	}
	must(t, w.Close())
	expectSamples(t, w.Path(), slices.Repeat([]complex64{0, 1 + 1i}, maxNotedGaps+10))
	if noted := bytes.Count(readFile(t, w.Path()), []byte(`"gap"`)); noted != maxNotedGaps {
		t.Errorf("%d gaps are noted", noted)
	}
}

func TestNamesOfANewRecording(t *testing.T) {
	t.Chdir(t.TempDir())
	for path, want := range map[string]string{
		"a.sigmf-meta": "a", "b.SIGMF-DATA": "b", "c.sigmf": "c", "382.0875": "382.0875", "new/录音": "new/录音",
	} {
		w, err := Create(path, slowest)
		must(t, err)
		must(t, cmp.Or(w.WriteIQ(counting(0, 1)), w.Close(), w.Close()))
		if w.Path() != want+sigmfMeta {
			t.Errorf("%s became %s", path, w.Path())
		}
		expectSamples(t, want+sigmfData, counting(0, 1))
		expectFault(t, w.WriteIQ(counting(0, 1)), fs.ErrClosed, w.Path())
	}
}

func TestNothingIsOverwritten(t *testing.T) {
	for _, name := range []string{"a.sigmf-meta", "a.sigmf-data"} {
		path := saved(t, entry{name, []byte("precious")})
		_, err := Create(filepath.Join(filepath.Dir(path), "a"), slowest)
		expectFault(t, err, fs.ErrExist, name, "another name")
		if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 || string(readFile(t, path)) != "precious" {
			t.Errorf("the folder was changed: %v", files)
		}
	}
}

func TestWhatCannotBeRecordedLeavesNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		path    string
		capture Capture
		kind    error
	}{
		{"a", Capture{Rate: 48e3}, ErrNeedsFormat},
		{"a", Capture{Rate: 48e3, Format: "disc"}, ErrNeedsFormat},
		{"a", Capture{Format: "cu8"}, ErrLimit},
		{"a", Capture{Rate: 20e6, Format: "cu8"}, ErrLimit},
		{"a", Capture{Rate: 48e3, CentreHz: math.NaN(), Format: "cu8"}, ErrLimit},
		{"", slowest, fs.ErrInvalid},
		{"folder/", slowest, fs.ErrInvalid},
	} {
		_, err := Create(c.path, c.capture)
		expectFault(t, err, c.kind)
	}
	if files, _ := os.ReadDir("."); len(files) > 0 {
		t.Errorf("the folder holds %v", files)
	}
}

// smallDisk has room for so many bytes.
type smallDisk struct {
	dataFile
	room int
}

func (d *smallDisk) Write(raw []byte) (int, error) {
	n, err := d.dataFile.Write(raw[:min(len(raw), d.room)])
	if d.room -= n; n < len(raw) && err == nil {
		err = &fs.PathError{Op: "write", Err: diskFullCodes[0]}
	}
	return n, err
}

func TestAFullDiskKeepsTheWholeSamplesBeforeIt(t *testing.T) {
	w := create(t, slowest)
	w.data = &smallDisk{w.data, 18000*8 + 5}
	for _, err := range []error{w.WriteIQ(counting(0, 50000)), w.Skip(1), w.WriteIQ(counting(0, 1)), w.Close()} {
		expectFault(t, err, ErrFull, "the disk is full", w.Path(), "after 1.5 s")
	}
	expectSamples(t, w.Path(), counting(0, 18000))
}
