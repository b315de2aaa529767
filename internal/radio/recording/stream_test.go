package recording

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

// stalled stands for a pipe on which nothing more has come: to read it would be to wait.
type stalled struct{ waits int }

func (s *stalled) Read([]byte) (int, error) {
	s.waits++
	return 0, io.EOF
}

func TestAStreamGivesWhatHasArrivedWithoutWaiting(t *testing.T) {
	endless := func(channels uint16, rate uint32, data []byte) []byte {
		return riff(formatChunk(wavInteger, channels, 16, rate), le("data", uint32(0), data))
	}
	for name, c := range map[string]struct {
		arrived []byte
		options Options
		values  int
	}{
		"cu8":             {asU8, Options{Format: "cu8", Rate: 2.4e6}, 4},
		"half a sample":   {le(asF32, "\x00\x00\x00\x00"), Options{Format: "cf32", Rate: 48e3}, 4},
		"audio":           {asS16, Options{Format: "disc", Rate: 48e3}, 4},
		"a burst":         {noise(burstBytes), Options{Format: "bursts"}, burstBytes},
		"mono WAV":        {endless(1, 48000, asS16), Options{}, 4},
		"wide stereo WAV": {endless(2, 2400000, asS16), Options{}, 4},
		"slow stereo WAV": {endless(2, 48000, noise(sniffBytes)), Options{}, sniffBytes / 2},
		"SDRangel":        {sdriq(48000, 0, 0, 16, asS16), Options{}, 4},
	} {
		t.Run(name, func(t *testing.T) {
			var pipe stalled
			r, err := OpenStream(io.MultiReader(bytes.NewReader(c.arrived), &pipe), "stdin", c.options)
			must(t, err)
			values, err := readValues(r, 48000)
			if len(values) != c.values || err != nil || pipe.waits > 0 {
				t.Errorf("%d values, %v, after %d waits", len(values), err, pipe.waits)
			}
		})
	}
}

func TestAPipeOpenedByName(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("pipes have no such names")
	}
	from, to, err := os.Pipe()
	must(t, err)
	defer from.Close()
	defer to.Close()
	_, err = to.Write(asS16)
	must(t, err)

	r, err := Open(fmt.Sprint("/dev/fd/", from.Fd()), Options{Format: "cs16", Rate: 48e3})
	must(t, err)
	values, err := readValues(r, 1000)
	must(t, err)
	expectValues(t, values, levels, 0)
	expectFault(t, r.SeekTo(0), errors.ErrUnsupported, "stream")

	must(t, to.Close())
	if got := drained(r, nil); got.err != nil || len(got.values) > 0 || got.info.Length != -1 {
		t.Errorf("after the writer closed: %+v", got)
	}
}

type idleReader struct{}

func (idleReader) Read([]byte) (int, error) { return 0, nil }

func TestAStreamThatFails(t *testing.T) {
	broken := errors.New("connection reset")
	content := wav(wavInteger, 1, 16, 48000, le(asS16, asS16))
	for cause, rest := range map[error]io.Reader{broken: iotest.ErrReader(broken), io.ErrNoProgress: idleReader{}} {
		_, err := OpenStream(io.MultiReader(bytes.NewReader(content[:30]), rest), "stdin", Options{})
		expectFault(t, err, cause, "stdin could not be read")

		got := drained(OpenStream(io.MultiReader(bytes.NewReader(content[:44+8]), rest), "stdin", Options{}))
		expectFault(t, got.err, cause, "stdin could not be read")
		expectValues(t, got.values, levels, 0)
	}
}

func TestAStreamsHeaderCannotClaimAllMemory(t *testing.T) {
	_, err := OpenStream(bytes.NewReader(riff(le("JUNK", uint32(1<<31), noise(sniffBytes)))), "stdin", Options{})
	expectFault(t, err, ErrLimit, "32 MB")
}

// piecemeal gives its content in reads of the given sizes, over and over.
type piecemeal struct {
	content io.Reader
	sizes   []int
	reads   int
}

func (p *piecemeal) Read(buf []byte) (int, error) {
	p.reads++
	return p.content.Read(buf[:min(len(buf), p.sizes[p.reads%len(p.sizes)])])
}

func TestTheSizesOfReadsChangeNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data := noise(rapid.IntRange(1, 20000).Draw(t, "bytes"))
		file := rapid.SampledFrom([]entry{
			{"48ksps.cu8", data}, {"48ksps.cs16", data}, {"a.dis", data}, {"a.bursts", data},
			{"a.wav", wav(wavInteger, 2, 24, 48000, data)},
			{"a.sdriq", sdriq(48000, 0, 0, 24, data)},
			{"a.sigmf", archive(t, entry{"a.sigmf-meta", meta("ci16_be")}, entry{"a.sigmf-data", data})},
		}).Draw(t, "file")
		sizes := rapid.SliceOfN(rapid.IntRange(1, 5000), 1, 5).Draw(t, "sizes")

		want := drained(OpenStream(bytes.NewReader(file.content), file.name, Options{}))
		got := drained(OpenStream(&piecemeal{content: bytes.NewReader(file.content), sizes: sizes}, file.name, Options{}))
		if got.info != want.info || fmt.Sprint(got.err) != fmt.Sprint(want.err) || !slices.Equal(got.values, want.values) {
			t.Fatalf("got %+v, %v; want %+v, %v", got.info, got.err, want.info, want.err)
		}
	})
}

func TestSeekingGivesWhatReadingDoes(t *testing.T) {
	const samples, split = 70000, 30001
	data := noise(4 * samples)
	text := fmt.Appendf(nil, `{"global": {"core:datatype": "ci16_be", "core:sample_rate": 48000},
		"captures": [{"core:header_bytes": 3}, {"core:sample_start": %d, "core:header_bytes": 1}]}`, split)
	path := saved(t, entry{"a.sigmf-meta", text}, entry{"a.sigmf-data", le("abc", data[:4*split], "d", data[4*split:])})
	whole := drained(Open(path, Options{}))
	if whole.err != nil || len(whole.values) != 2*samples {
		t.Fatalf("%d values, %v", len(whole.values), whole.err)
	}
	r, err := Open(path, Options{})
	must(t, err)
	defer r.Close()
	rapid.Check(t, func(t *rapid.T) {
		index := rapid.SampledFrom([]int{0, split, samples}).Draw(t, "near") + rapid.IntRange(-100, 100).Draw(t, "by")
		must(t, r.SeekTo(int64(index)))
		want := whole.values[2*min(max(index, 0), samples):]
		got, err := readValues(r, rapid.IntRange(1, 500).Draw(t, "limit"))
		if (len(got) == 0) != (len(want) == 0) || errors.Is(err, io.EOF) != (len(want) == 0) {
			t.Fatalf("%d of %d values, %v", len(got), len(want), err)
		}
		expectValues(t, got, want[:len(got)], 0)
	})
}
