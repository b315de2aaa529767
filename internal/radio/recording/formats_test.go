package recording

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/google/go-cmp/cmp"
)

var (
	noon      = time.Date(2026, 3, 1, 12, 0, 5, 0, time.UTC)
	localNoon = time.Date(2026, 3, 1, 12, 0, 5, 0, time.Local)
)

// formatCase is a file that holds levels.
type formatCase struct {
	entry
	options Options
	want    Info
}

func iq(format string, rate, centreHz float64, start time.Time) Info {
	return Info{Kind: IQ, Format: format, Rate: rate, CentreHz: centreHz, Start: start, Length: 2}
}

func bareIQ(format string, rate float64) Info { return iq(format, rate, 0, time.Time{}) }

func audio(format string, rate float64) Info {
	return Info{Kind: Audio, Format: format, Rate: rate, Length: 4}
}

func rawCases() []formatCase {
	return []formatCase{
		{entry{"a.cu8", asU8}, Options{Rate: 2.048e6}, bareIQ("cu8", 2.048e6)},
		{entry{"rtl_sdr.bin", asU8}, Options{"CU8", 2.4e6, 382e6}, iq("cu8", 2.4e6, 382e6, time.Time{})},
		{entry{"a.cs8", asS8}, Options{Rate: 10e6}, bareIQ("cs8", 10e6)},
		{entry{"现场 录音.CS16", asS16}, Options{Rate: 12e3}, bareIQ("cs16", 12e3)},
		{entry{"a.cfile", asF32}, Options{Rate: 1e6 / 3}, bareIQ("cf32", 1e6/3)},
		{entry{"misnamed.cu8", asS16}, Options{Format: "cs16", Rate: 48e3}, bareIQ("cs16", 48e3)},
		{entry{"a.dis", asS16}, Options{}, audio("disc", 48e3)},
		{entry{"faster.dis", asS16}, Options{Rate: 96e3}, audio("disc", 96e3)},
		{entry{"tap.raw", asS16}, Options{Format: "disc", Rate: 44100}, audio("disc", 44100)},
		{entry{"gqrx_20260301_120005_382087500_1800000_fc.raw", asF32}, Options{}, iq("cf32", 1.8e6, 382087500, noon)},
		{entry{"g001_433.92M_250k.cu8", asU8}, Options{}, iq("cu8", 250e3, 433.92e6, time.Time{})},
		{entry{"HackRF-382.0875MHz-2MSps-1.75MHz.complex16s", asS8}, Options{}, iq("cs8", 2e6, 382087500, time.Time{})},
	}
}

func sdriqCases() []formatCase {
	ms := uint64(noon.UnixMilli())
	return []formatCase{
		{entry{"a.sdriq", sdriq(75000, 382087500, ms, 16, asS16)}, Options{}, iq("SDRangel s16", 75000, 382087500, noon)},
		{entry{"wide.sdriq", sdriq(2e6, 58e8, 0, 24, asS24In32)}, Options{}, iq("SDRangel s24", 2e6, 58e8, time.Time{})},
		{entry{"renamed", sdriq(75000, 0, 0, 16, asS16)}, Options{}, bareIQ("SDRangel s16", 75000)},
		{entry{"rescued.sdriq", le(make([]byte, 32), asS16)}, Options{Format: "cs16", Rate: 48e3}, bareIQ("SDRangel cs16", 48e3)},
	}
}

func wavCases() []formatCase {
	const sdrPlus, rate = "baseband_382087500Hz_12-00-05_01-03-2026.wav", 250000
	stereo, data := formatChunk(wavInteger, 2, 16, rate), chunk("data", asS16)
	plain := bareIQ("WAV s16", rate)
	systemTime := le([]uint16{2026, 3, 0, 1, 12, 0, 5, 0})
	auxi := chunk("auxi", le(systemTime, systemTime, uint32(460137500), make([]byte, 128)))
	extensible := le(formatBody(wavExtensible, 2, 32, rate), uint16(22), uint16(32), uint32(3),
		uint16(wavFloat), "\x00\x00\x00\x00\x10\x00\x80\x00\x00\xAA\x00\x38\x9B\x71")
	rf64 := le("RF64", uint32(math.MaxUint32), "WAVE", chunk("ds64", le(uint64(0), uint64(len(asS16)), uint64(2), uint32(0))),
		stereo, "data", uint32(math.MaxUint32), asS16, chunk("LIST", []byte("INFO")))
	doubled := le([]int16{1 << 14, 1 << 14, -1 << 14, -1 << 14, -1 << 15, -1 << 15, 1 << 13, 1 << 13})
	named := func(info Info, start time.Time) Info {
		info.CentreHz, info.Start = 382087500, start
		return info
	}
	return []formatCase{
		{entry{sdrPlus, wav(wavInteger, 2, 8, rate, asU8)}, Options{}, named(bareIQ("WAV u8", rate), localNoon)},
		{entry{sdrPlus, wav(wavInteger, 2, 16, rate, asS16)}, Options{}, named(plain, localNoon)},
		{entry{sdrPlus, wav(wavInteger, 2, 32, rate, asS32)}, Options{}, named(bareIQ("WAV s32", rate), localNoon)},
		{entry{sdrPlus, wav(wavFloat, 2, 32, rate, asF32)}, Options{}, named(bareIQ("WAV f32", rate), localNoon)},
		{entry{"SDRSharp_20260301_120005Z_382087500Hz_IQ.wav", riff(stereo, data)}, Options{}, named(plain, noon)},
		{entry{"SDRSharp_20260301_120005Z_382087.5kHz_IQ (1).wav", riff(stereo, data)}, Options{}, named(plain, noon)},
		{entry{"SDRSharp_20260301_120005Z_382087500Hz_AF.wav", wav(wavInteger, 2, 16, 48000, doubled)}, Options{}, named(audio("WAV s16", 48e3), noon)},
		{entry{"HDSDR_20260301_120005Z_382088kHz_RF.wav", riff(stereo, auxi, data)}, Options{}, iq("WAV s16", rate, 460137500, noon)},
		{entry{"options win.wav", riff(auxi, stereo, data)}, Options{Rate: 48e3, CentreHz: 1e8}, iq("WAV s16", 48e3, 1e8, noon)},
		{entry{"xml.wav", riff(stereo, chunk("auxi", []byte(strings.Repeat("<?xml ?>", 8))), data)}, Options{}, plain},
		{entry{"24.wav", wav(wavInteger, 2, 24, rate, asS24)}, Options{}, bareIQ("WAV s24", rate)},
		{entry{"64.wav", wav(wavFloat, 2, 64, rate, asF64)}, Options{}, bareIQ("WAV f64", rate)},
		{entry{"extensible.wav", riff(chunk("fmt ", extensible), chunk("data", asF32))}, Options{}, bareIQ("WAV f32", rate)},
		{entry{"rf64.wav", rf64}, Options{}, plain},
		{entry{"killed.wav", riff(stereo, le("data", uint32(0), asS16))}, Options{}, plain},
		{entry{"piped.wav", riff(stereo, le("data", uint32(math.MaxUint32), asS16))}, Options{}, plain},
		{entry{"tagged.wav", riff(stereo, data, chunk("LIST", []byte("INFOISFT")))}, Options{}, plain},
		{entry{"odd chunk.wav", riff(chunk("JUNK", []byte("abc")), stereo, data)}, Options{}, plain},
		{entry{"unpadded.wav", riff(stereo, le("JUNK", uint32(3), "abc"), data)}, Options{}, plain},
		{entry{"misnamed.cu8", riff(stereo, data)}, Options{}, plain},
		{entry{"tap.wav", wav(wavInteger, 1, 16, 44100, asS16)}, Options{}, audio("WAV s16", 44100)},
		{entry{"float tap.wav", wav(wavFloat, 1, 32, 96000, asF32)}, Options{Format: "disc"}, audio("WAV f32", 96000)},
		{entry{"stereo tap.wav", wav(wavInteger, 2, 16, 48000, doubled)}, Options{Format: "disc"}, audio("WAV s16", 48000)},
		{entry{"arecord.wav", riff(chunk("fmt ", le(uint16(wavInteger), uint16(1), uint32(48000), uint32(192000), uint16(4), uint16(24))), chunk("data", asS24In32))},
			Options{}, audio("WAV s24", 48000)},
	}
}

func archiveCases(t failer) []formatCase {
	description, samples := entry{"a/a.sigmf-meta", meta("ci16_le")}, entry{"a/a.sigmf-data", asS16}
	want := bareIQ("SigMF ci16", 48e3)
	return []formatCase{
		{entry{"a.sigmf", archive(t, description, samples)}, Options{}, want},
		{entry{"data first.sigmf", archive(t, samples, description)}, Options{}, want},
		{entry{"macOS.tar", archive(t, entry{"a/._a.sigmf-meta", []byte{0, 5}}, description, samples)}, Options{}, want},
	}
}

func expectLevels(t *testing.T, got outcome, want Info) {
	t.Helper()
	must(t, got.err)
	if diff := cmp.Diff(want, got.info); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	tolerance := 0.0
	if strings.HasSuffix(want.Format, "cu8") {
		tolerance = 1.0 / 128 // Its zero lies between two codes.
	}
	expectValues(t, got.values, levels, tolerance)
}

func TestEveryFormatAsAFileAndAsAStream(t *testing.T) {
	for _, c := range slices.Concat(rawCases(), sdriqCases(), wavCases(), archiveCases(t)) {
		t.Run(c.name, func(t *testing.T) {
			c.want.Name, c.want.Seekable = c.name, true
			expectLevels(t, drained(Open(saved(t, c.entry), c.options)), c.want)

			c.want.Length, c.want.Seekable = -1, false
			expectLevels(t, drained(OpenStream(iotest.OneByteReader(bytes.NewReader(c.content)), c.name, c.options)), c.want)
			expectLevels(t, drained(OpenStream(iotest.DataErrReader(bytes.NewReader(c.content)), c.name, c.options)), c.want)
		})
	}
}

func TestSigMFDatatypes(t *testing.T) {
	for datatype, c := range map[string]struct {
		data []byte
		want Info
	}{
		"cu8":     {asU8, bareIQ("SigMF cu8", 48e3)},
		"ci8":     {asS8, bareIQ("SigMF ci8", 48e3)},
		"ci16_le": {asS16, bareIQ("SigMF ci16", 48e3)},
		"CS16 ":   {asS16, bareIQ("SigMF ci16", 48e3)}, //nolint:gocritic // the space is the test
		"ci16_be": {[]byte{0x40, 0, 0xC0, 0, 0x80, 0, 0x20, 0}, bareIQ("SigMF ci16_be", 48e3)},
		"cu16_le": {le([]uint16{0xC000, 0x4000, 0, 0xA000}), bareIQ("SigMF cu16", 48e3)},
		"ci32_le": {asS32, bareIQ("SigMF ci32", 48e3)},
		"cu32_be": {be([]uint32{0xC0 << 24, 0x40 << 24, 0, 0xA0 << 24}), bareIQ("SigMF cu32_be", 48e3)},
		"cf32_le": {asF32, bareIQ("SigMF cf32", 48e3)},
		"cf32_be": {be(levels), bareIQ("SigMF cf32_be", 48e3)},
		"cf64_le": {asF64, bareIQ("SigMF cf64", 48e3)},
		"ri16_le": {asS16, audio("SigMF ri16", 48e3)},
		"rf32_le": {asF32, audio("SigMF rf32", 48e3)},
	} {
		t.Run(datatype, func(t *testing.T) {
			path := saved(t, entry{"a.sigmf-meta", meta(datatype)}, entry{"a.sigmf-data", c.data})
			c.want.Name, c.want.Seekable = "a.sigmf-meta", true
			expectLevels(t, drained(Open(path, Options{})), c.want)
		})
	}
}

func TestSigMFMetadataAsWritersLeaveIt(t *testing.T) {
	const global = `"global": {"core:datatype": "ci16_le", "core:sample_rate": 4.8e4`
	captured := func(datetime string) string {
		return `{` + global + `}, "captures": [{"core:frequency": 382087500.0, "core:datetime": ` + datetime + `}]}`
	}
	dated, undated, bare := iq("SigMF ci16", 48e3, 382087500, noon), iq("SigMF ci16", 48e3, 382087500, time.Time{}), bareIQ("SigMF ci16", 48e3)
	for name, c := range map[string]struct {
		text string
		data []byte
		want Info
	}{
		"by the book":          {captured(`"2026-03-01T12:00:05.000Z"`), asS16, dated},
		"from Notepad":         {"\ufeff" + captured(`"2026-03-01T12:00:05Z"`) + "\r\n", asS16, dated},
		"Beijing time":         {captured(`"2026-03-01T20:00:05+0800"`), asS16, dated},
		"a space and no zone":  {captured(`"2026-03-01 12:00:05"`), asS16, dated},
		"a number for a date":  {captured(`1772366405`), asS16, undated},
		"a global frequency":   {`{` + global + `, "core:frequency": 382087500}, "captures": [{}]}`, asS16, undated},
		"a quoted number":      {`{` + global + `}, "captures": [{"core:frequency": "382087500"}]}`, asS16, undated},
		"nulls":                {`{` + global + `, "core:num_channels": null}, "captures": null}`, asS16, bare},
		"a stale dataset name": {`{` + global + `, "core:dataset": "old.sigmf-data"}}`, asS16, bare},
		"headers and a trailer": {
			`{` + global + `, "core:trailing_bytes": 3}, "captures": [{"core:header_bytes": 5}, {"core:sample_start": 1, "core:header_bytes": 2}]}`,
			le("HEAD1", asS16[:4], "H2", asS16[4:], "END"), bare,
		},
	} {
		t.Run(name, func(t *testing.T) {
			path := saved(t, entry{"a.sigmf-meta", []byte(c.text)}, entry{"a.sigmf-data", c.data})
			c.want.Name, c.want.Seekable = "a.sigmf-meta", true
			expectLevels(t, drained(Open(path, Options{})), c.want)
		})
	}
}

func TestEveryNameOfASigMFPair(t *testing.T) {
	folder := filepath.Dir(saved(t,
		entry{"a.sigmf-meta", meta("ci8")}, entry{"a.sigmf-data", asS8},
		entry{"B.SIGMF-META", meta("ci8")}, entry{"B.SIGMF-DATA", asS8},
		entry{"c.sigmf-meta", meta("ci8", `"core:dataset": "../samples.dat"`)}, entry{"samples.dat", asS8}))
	for _, name := range []string{"a.sigmf-meta", "a.sigmf-data", "a.sigmf-", "a.sigmf", "a", "B.SIGMF-DATA", "B", "c.sigmf-meta"} {
		t.Run(name, func(t *testing.T) {
			got := drained(Open(filepath.Join(folder, name), Options{}))
			must(t, got.err)
			expectValues(t, got.values, levels, 0)
		})
	}
}

func TestAStaleWAVLengthIsNotBelieved(t *testing.T) {
	content := riff(formatChunk(wavInteger, 1, 16, 48000), le("data", uint32(len(asS16)), asS16, asS16, asS16))
	for _, got := range []outcome{
		drained(Open(saved(t, entry{"a.wav", content}), Options{})),
		drained(OpenStream(bytes.NewReader(content), "stdin", Options{})),
	} {
		must(t, got.err)
		expectValues(t, got.values, slices.Repeat(levels, 3), 0)
	}
}

func TestAWAVLengthThatWrapped(t *testing.T) {
	const size = 1<<32 + 8
	header := riff(formatChunk(wavInteger, 2, 16, 2400000), le("data", uint32(size%(1<<32))))
	path := saved(t, entry{"long.wav", header})
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	must(t, err)
	_, err = file.WriteAt(le(asS16, chunk("LIST", []byte("INFO"))), int64(len(header))+size-8) // leaves a hole
	must(t, err)
	must(t, file.Close())

	r, err := Open(path, Options{})
	must(t, err)
	must(t, r.SeekTo(size/4-2))
	got := drained(r, nil)
	if got.err != nil || got.info.Length != size/4 {
		t.Errorf("%d samples, %v", got.info.Length, got.err)
	}
	expectValues(t, got.values, levels, 0)
}
