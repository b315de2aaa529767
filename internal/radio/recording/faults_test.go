package recording

import (
	"bytes"
	"errors"
	"io/fs"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func noise(size int) []byte {
	content := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	return content
}

func TestRefusalsNameTheCauseAndTheCure(t *testing.T) {
	good := wav(wavInteger, 2, 16, 48000, asS16)
	rated, forced := Options{Rate: 48e3}, Options{Format: "cu8", Rate: 48e3}
	badCRC := sdriq(48000, 0, 0, 16, asS16)
	badCRC[0]++
	mp3Frame := le("\xff\xfb\x90\x00", noise(413))
	for _, c := range []struct {
		entry
		options Options
		kind    error
		says    string
	}{
		{entry{"empty.cu8", nil}, rated, ErrEmpty, "empty"},
		{entry{"empty.wav", nil}, Options{}, ErrEmpty, "empty"},
		{entry{"header only.wav", wav(wavInteger, 2, 16, 48000, nil)}, Options{}, ErrEmpty, "no samples"},
		{entry{"header only.sdriq", sdriq(48000, 0, 0, 16, nil)}, Options{}, ErrEmpty, "no samples"},

		{entry{"cut magic.wav", good[:6]}, Options{}, ErrTruncated, "header"},
		{entry{"cut format.wav", good[:30]}, Options{}, ErrTruncated, "header"},
		{entry{"cut.sdriq", badCRC[:20]}, Options{}, ErrTruncated, "header"},
		{entry{"cut.sigmf", archive(t, entry{"a.sigmf-meta", meta("cu8")})[:520]}, Options{}, ErrTruncated, "header"},

		{entry{"a.bin", noise(9000)}, Options{}, ErrNeedsFormat, "--rate, and --format"},
		{entry{"rated.bin", noise(9000)}, rated, ErrNeedsFormat, "--format, one of cu8"},
		{entry{"typo.bin", asU8}, Options{Format: "u8"}, ErrNeedsFormat, "--format is one of cu8"},
		{entry{"a.cu8", asU8}, Options{}, ErrNeedsRate, "--rate (rtl_sdr"},
		{entry{"a.cf32", asF32}, Options{}, ErrNeedsRate, "--rate"},
		{entry{"tap.raw", asS16}, Options{Format: "disc"}, ErrNeedsRate, "--rate"},
		{entry{"rateless.wav", wav(wavInteger, 2, 16, 0, asS16)}, Options{}, ErrNeedsRate, "--rate"},

		{entry{"fast.cu8", asU8}, Options{Rate: 10e6 + 1}, ErrLimit, "10000001 S/s"},
		{entry{"fast.wav", wav(wavInteger, 2, 16, 20e6, asS16)}, Options{}, ErrLimit, "10 MS/s; if that is wrong, use --rate"},
		{entry{"no unit.cu8", asU8}, Options{Rate: 2.4}, ErrLimit, "--rate"},
		{entry{"nan.cu8", asU8}, Options{Rate: math.NaN()}, ErrLimit, "--rate"},
		{entry{"slow.dis", asS16}, Options{Rate: 4000}, ErrLimit, "audio"},
		{entry{"far.sdriq", sdriq(48000, 1<<60, 0, 16, asS16)}, Options{}, ErrLimit, "--center"},

		{entry{"picture.cu8", le("\x89PNG\r\n\x1a\n", noise(100))}, forced, ErrWrongKind, "PNG"},
		{entry{"a.sigmf.gz", le("\x1f\x8b\x08\x00", noise(100))}, Options{}, ErrWrongKind, "unpack"},
		{entry{"tap.flac", le("fLaC", noise(100))}, Options{}, ErrWrongKind, "convert it to WAV"},
		{entry{"song.dis", slices.Repeat(mp3Frame, 6)}, Options{}, ErrWrongKind, "MP3"},
		{entry{"notes.cu8", []byte("name,number\nZhang San,80020201\n")}, forced, ErrWrongKind, "text"},
		{entry{"gbk.dis", []byte("\xD3\xA6\xBC\xB1 \xD3\xA6\xBC\xB1\r\n")}, Options{}, ErrWrongKind, "text"},
		{entry{"utf16.dis", []byte("\xFF\xFEa\x00 \x00b\x00\n\x00")}, Options{}, ErrWrongKind, "text"},
		{entry{"raw.wav", noise(9000)}, Options{}, ErrWrongKind, "--format and --rate"},
		{entry{"crc.sdriq", badCRC}, Options{}, ErrWrongKind, "--format cs16 and --rate"},
		{entry{"adpcm.wav", wav(2, 1, 4, 48000, asS16)}, Options{}, ErrWrongKind, "0x0002"},
		{entry{"surround.wav", wav(wavInteger, 4, 16, 48000, asS16)}, Options{}, ErrWrongKind, "4 channels"},
		{entry{"no channels.wav", wav(wavInteger, 0, 16, 48000, asS16)}, Options{}, ErrWrongKind, "damaged"},
		{entry{"no format.wav", riff(chunk("data", asS16))}, Options{}, ErrWrongKind, "damaged"},
		{entry{"other.tar", archive(t, entry{"a.txt", asU8})}, Options{}, ErrWrongKind, "tar"},
		{entry{"integers.cf32", noise(9000)}, rated, ErrSamples, "--format"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := Open(saved(t, c.entry), c.options)
			expectFault(t, err, c.kind, c.name, c.says)
			_, err = OpenStream(bytes.NewReader(c.content), c.name, c.options)
			expectFault(t, err, c.kind, c.name, c.says)
		})
	}
}

func TestBadMetadataAndTheOptionsThatMendIt(t *testing.T) {
	both := Options{Format: "cs16", Rate: 48e3}
	for name, c := range map[string]struct {
		text []byte
		kind error
		says string
		cure Options
	}{
		"empty":          {[]byte("\n"), ErrEmpty, "--format and --rate", both},
		"cut short":      {[]byte("{\n\"global\": {\n\"core:da"), ErrWrongKind, "line 3", both},
		"a list":         {[]byte("[]"), ErrWrongKind, "not valid SigMF", both},
		"binary":         {make([]byte, 64), ErrWrongKind, "not SigMF metadata", both},
		"a worded rate":  {meta("ci16_le", `"core:sample_rate": "fast"`), ErrWrongKind, "core:sample_rate", both},
		"no rate":        {[]byte(`{"global": {"core:datatype": "ci16_le"}}`), ErrNeedsRate, "--rate", Options{Rate: 48e3}},
		"too fast":       {meta("ci16_le", `"core:sample_rate": 2e7`), ErrLimit, "--rate", Options{Rate: 48e3}},
		"negative rate":  {meta("ci16_le", `"core:sample_rate": -1`), ErrLimit, "--rate", Options{Rate: 48e3}},
		"no datatype":    {meta(""), ErrNeedsFormat, "--format", Options{Format: "cs16"}},
		"other datatype": {meta("cf16_le"), ErrWrongKind, "--format", Options{Format: "cs16"}},
	} {
		t.Run(name, func(t *testing.T) {
			path := saved(t, entry{"a.sigmf-data", asS16}, entry{"a.sigmf-meta", c.text})
			for _, name := range []string{path, strings.TrimSuffix(path, sigmfData) + sigmfMeta} {
				_, err := Open(name, Options{})
				expectFault(t, err, c.kind, "a.sigmf-", c.says)
			}
			got := drained(Open(path, c.cure))
			must(t, got.err)
			expectValues(t, got.values, levels, 0)
		})
	}
}

func TestMissingFiles(t *testing.T) {
	folder := filepath.Dir(saved(t, entry{"a.sigmf-meta", meta("cu8")}, entry{"b.sigmf-data", asU8}))
	for name, says := range map[string]string{
		"a.sigmf-meta": "a.sigmf-data, which does not exist", "b.sigmf-data": "--format and --rate", "c.wav": "c.wav does not exist",
	} {
		_, err := Open(filepath.Join(folder, name), Options{})
		expectFault(t, err, fs.ErrNotExist, says)
	}
	_, err := Open(folder, Options{})
	expectFault(t, err, fs.ErrInvalid, "folder")
}

func TestWhatPrecedesATruncationIsKept(t *testing.T) {
	twice := le(asS16, asS16)
	for _, file := range []entry{
		{"48ksps.cs16", twice[:11]},
		{"48ksps.cu8", le(asU8, "\x80")},
		{"a.dis", twice[:9]},
		{"between samples.wav", wav(wavInteger, 2, 16, 48000, twice)[:44+8]},
		{"within a sample.wav", wav(wavInteger, 2, 16, 48000, twice)[:44+10]},
		{"a.sdriq", sdriq(48000, 0, 0, 16, twice[:10])},
		{"a.sigmf", archive(t, entry{"a.sigmf-meta", meta("ci16_le")}, entry{"a.sigmf-data", twice})[:3*512+8]},
	} {
		t.Run(file.name, func(t *testing.T) {
			for _, got := range []outcome{
				drained(Open(saved(t, file), Options{})),
				drained(OpenStream(bytes.NewReader(file.content), file.name, Options{})),
			} {
				expectFault(t, got.err, ErrTruncated, file.name, "truncated after 0.00 s")
				expectValues(t, got.values, levels, 1.0/128)
			}
		})
	}
}

func TestBadFloatsBecomeSilenceAndAreCounted(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(-1))
	lead := slices.Repeat(levels, 12000)
	content := le(lead, []float32{nan, 1, 1, inf, 1e30, 1}, levels)

	got := drained(Open(saved(t, entry{"a.cf32", content}), Options{Rate: 48e3}))
	expectFault(t, got.err, ErrSamples, "NaN", "(3, the first at 0.500 s)", "--format")
	expectValues(t, got.values, slices.Concat(lead, make([]float32, 6), levels), 0)

	got = drained(Open(saved(t, entry{"a.wav", wav(wavFloat, 1, 32, 48000, content)}), Options{}))
	expectFault(t, got.err, ErrSamples, "(3, the first at 1.000 s)")
	expectValues(t, got.values, slices.Concat(lead, []float32{0, 1, 1, 0, 0, 1}, levels), 0)

	got = drained(Open(saved(t, entry{"cut.cf32", le(slices.Repeat([]float32{nan}, 2001))}), Options{Rate: 48e3}))
	expectFault(t, got.err, ErrSamples, "(1000, the first at 0.000 s)")
	expectFault(t, got.err, ErrTruncated)
}

// Quiet noise from an 8-bit converter can consist of printable characters.
func TestQuietSamplesAreNotTakenForAnotherKindOfFile(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, centre := range []float64{0, 100, 120, 127.5, 180} {
		for _, spread := range []float64{0, 0.5, 2, 8, 40} {
			content := make([]byte, 2*sniffBytes)
			for i := range content {
				content[i] = byte(int(centre + spread*random.NormFloat64()))
			}
			got := drained(OpenStream(bytes.NewReader(content), "a.cu8", Options{Rate: 48e3}))
			if got.err != nil || got.info.Kind != IQ {
				t.Errorf("codes %v ± %v: kind %d, %v", centre, spread, got.info.Kind, got.err)
			}
		}
	}
}

func TestReadingAsTheWrongKind(t *testing.T) {
	r, err := OpenStream(bytes.NewReader(asS16), "a.dis", Options{})
	must(t, err)
	if n, err := r.ReadIQ(make([]complex64, 4)); n != 0 || !errors.Is(err, ErrWrongKind) {
		t.Errorf("%d samples, %v", n, err)
	}
}
