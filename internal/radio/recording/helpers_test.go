package recording

import (
	"archive/tar"
	"bytes"
	"encoding/binary"
	"errors"
	"flag"
	"hash/crc32"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"pdtdesk/internal/fault"
)

func TestMain(m *testing.M) {
	// The command line, which is parsed later, can still choose another seed.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	flag.Parse()
	if flag.Lookup("test.fuzz").Value.String() != "" {
		// The fuzzing engine leaves a goroutine waiting for signals.
		os.Exit(m.Run())
	}
	goleak.VerifyTestMain(m)
}

// failer is a test or a property.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// expectFault checks that err is of the given kind, can be translated, and has each of the words.
func expectFault(t failer, err, kind error, words ...string) {
	t.Helper()
	if _, worded := errors.AsType[*fault.Error](err); !worded || !errors.Is(err, kind) {
		t.Fatalf("got %v, want a fault of kind %q", err, kind)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Fatalf("%q does not say %q", err, word)
		}
	}
}

// pack joins strings and fixed-size values in the given byte order.
func pack(order binary.ByteOrder, values ...any) (packed []byte) {
	for _, value := range values {
		if text, ok := value.(string); ok {
			value = []byte(text)
		}
		var err error
		if packed, err = binary.Append(packed, order, value); err != nil {
			panic(err)
		}
	}
	return packed
}

func le(values ...any) []byte { return pack(binary.LittleEndian, values...) }
func be(values ...any) []byte { return pack(binary.BigEndian, values...) }

// levels is two IQ samples or four of audio, which each of these holds in its own way.
var (
	levels = []float32{0.5, -0.5, -1, 0.25}
	asU8   = []byte{0xC0, 0x40, 0x00, 0xA0}
	asS8   = []byte{0x40, 0xC0, 0x80, 0x20}
	asS16  = []byte{0, 0x40, 0, 0xC0, 0, 0x80, 0, 0x20}
	asS24  = []byte{0, 0, 0x40, 0, 0, 0xC0, 0, 0, 0x80, 0, 0, 0x20}
	asS32  = le([]int32{1 << 30, -1 << 30, -1 << 31, 1 << 29})
	asF32  = le(levels)
	asF64  = le([]float64{0.5, -0.5, -1, 0.25})

	asS24In32 = le([]int32{1 << 22, -1 << 22, -1 << 23, 1 << 21})
)

func chunk(id string, body []byte) []byte {
	return le(id, uint32(len(body)), body, make([]byte, len(body)%2))
}

func formatBody(tag, channels, bits uint16, rate uint32) []byte {
	align := channels * bits / 8
	return le(tag, channels, rate, rate*uint32(align), align, bits)
}

func formatChunk(tag, channels, bits uint16, rate uint32) []byte {
	return chunk("fmt ", formatBody(tag, channels, bits, rate))
}

func riff(chunks ...[]byte) []byte {
	body := slices.Concat(chunks...)
	return le("RIFF", uint32(4+len(body)), "WAVE", body)
}

func wav(tag, channels, bits uint16, rate uint32, data []byte) []byte {
	return riff(formatChunk(tag, channels, bits, rate), chunk("data", data))
}

func sdriq(rate uint32, centre, startMS uint64, bits uint32, data []byte) []byte {
	header := le(rate, centre, startMS, bits, uint32(0))
	return le(header, crc32.ChecksumIEEE(header), data)
}

// meta is SigMF metadata at 48 kS/s, with more global fields if given.
func meta(datatype string, more ...string) []byte {
	return []byte(`{"global": {` + strings.Join(append([]string{`"core:datatype": "` + datatype + `", "core:sample_rate": 48000`}, more...), ", ") + `}}`)
}

type entry struct {
	name    string
	content []byte
}

func archive(t failer, entries ...entry) []byte {
	var packed bytes.Buffer
	w := tar.NewWriter(&packed)
	for _, e := range entries {
		must(t, w.WriteHeader(&tar.Header{Name: e.name, Size: int64(len(e.content)), Mode: 0o600}))
		_, err := w.Write(e.content)
		must(t, err)
	}
	must(t, w.Close())
	return packed.Bytes()
}

// saved writes files into a new folder and returns the path of the first.
func saved(t testing.TB, files ...entry) string {
	t.Helper()
	folder := t.TempDir()
	for _, file := range files {
		must(t, os.WriteFile(filepath.Join(folder, file.name), file.content, 0o600))
	}
	return filepath.Join(folder, files[0].name)
}

func readFile(t failer, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return content
}

// readValues reads once, and gives what any kind of recording holds as numbers.
func readValues(r *Recording, limit int) (values []float32, err error) {
	switch r.Info().Kind {
	case IQ:
		buf := make([]complex64, limit)
		n, err := r.ReadIQ(buf)
		for _, sample := range buf[:n] {
			values = append(values, real(sample), imag(sample))
		}
		return values, err
	case Audio:
		buf := make([]float32, limit)
		n, err := r.ReadAudio(buf)
		return buf[:n], err
	}
	buf := make([][burstBytes]byte, limit)
	n, err := r.ReadBursts(buf)
	for _, packed := range buf[:n] {
		for _, b := range packed {
			values = append(values, float32(b))
		}
	}
	return values, err
}

// outcome is all that a recording gave. A clean end leaves err nil.
type outcome struct {
	info   Info
	values []float32
	err    error
}

// drained takes the results of Open or OpenStream, and reads to the end.
func drained(r *Recording, err error) outcome {
	if err != nil {
		return outcome{err: err}
	}
	defer r.Close()
	got := outcome{info: r.Info()}
	for got.err == nil {
		var values []float32
		values, got.err = readValues(r, 1000)
		got.values = append(got.values, values...)
	}
	if errors.Is(got.err, io.EOF) {
		got.err = nil
	}
	return got
}

func expectValues(t failer, got, want []float32, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d values, want %d", len(got), len(want))
	}
	for i := range got {
		if !(math.Abs(float64(got[i]-want[i])) <= tolerance) {
			t.Fatalf("value %d is %v, want %v", i, got[i], want[i])
		}
	}
}
