package recording

import (
	"bytes"
	"testing"

	"pdtdesk/internal/radio/dsp"
)

// dongleRate is the rate for which the benchmarks give a share of one core.
const dongleRate = 2.4e6

var iqFormats = []string{"cu8", "cs8", "cs16", "cf32"}

func TestDecodeCU8(t *testing.T) {
	src := noise(21)
	for size := range 13 {
		dst := make([]complex64, size)
		DecodeCU8(dst, src)
		want := make([]float32, 2*size)
		for i := range min(len(want), 20) {
			want[i] = float32(src[i])/127.5 - 1
		}
		expectValues(t, dsp.Floats(dst), want, 1e-6)
	}
}

// endlessStream repeats a block of samples.
type endlessStream struct {
	block []byte
	rest  bytes.Reader
}

func (s *endlessStream) Read(buf []byte) (int, error) {
	if s.rest.Len() == 0 {
		s.rest.Reset(s.block)
	}
	return s.rest.Read(buf)
}

func noiseSamples(count int) []complex64 {
	samples := make([]complex64, count)
	DecodeCU8(samples, noise(2*count))
	return samples
}

func openEndless(t testing.TB, format string) *Recording {
	layout, _ := rawType(format)
	block := make([]byte, blockBytes)
	layout.frame.encode(block, noiseSamples(blockBytes/(2*layout.frame.width)))
	r, err := OpenStream(&endlessStream{block: block}, "stdin", Options{Format: format, Rate: 48e3})
	must(t, err)
	return r
}

func TestReadingDoesNotAllocate(t *testing.T) {
	samples, sound := make([]complex64, 48000), make([]float32, 48000)
	for _, format := range append(iqFormats, formatDisc) {
		r := openEndless(t, format)
		read := func() (int, error) { return r.ReadIQ(samples) }
		if format == formatDisc {
			read = func() (int, error) { return r.ReadAudio(sound) }
		}
		allocations := testing.AllocsPerRun(20, func() {
			if n, err := read(); n == 0 || err != nil {
				t.Errorf("%s: %d samples, %v", format, n, err)
			}
		})
		if allocations > 0 {
			t.Errorf("%s: %v allocations", format, allocations)
		}
	}
}

func reportCoreShare(b *testing.B, samples int) {
	b.ReportMetric(100*b.Elapsed().Seconds()*dongleRate/float64(samples), "%core")
}

func BenchmarkReadIQ(b *testing.B) {
	for _, format := range iqFormats {
		b.Run(format, func(b *testing.B) {
			r, samples, total := openEndless(b, format), make([]complex64, 48000), 0
			for b.Loop() {
				n, err := r.ReadIQ(samples)
				if err != nil {
					b.Fatal(err)
				}
				total += n
			}
			reportCoreShare(b, total)
		})
	}
}

func BenchmarkEncode(b *testing.B) {
	for _, format := range iqFormats {
		b.Run(format, func(b *testing.B) {
			layout, _ := rawType(format)
			samples := noiseSamples(48000)
			raw := make([]byte, len(samples)*layout.frame.bytes())
			for b.Loop() {
				layout.frame.encode(raw, samples)
			}
			reportCoreShare(b, b.N*len(samples))
		})
	}
}
