package audiotest

import (
	"errors"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"pdtdesk/internal/audio/espeak"
	"pdtdesk/internal/audio/vocoder"
)

func need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
}

// Speech synthesises Mandarin or English at 8 kHz. It skips the test without espeak-ng.
func Speech(t testing.TB, words string) []int16 {
	t.Helper()
	need(t, "espeak-ng")
	voice := espeak.Voice{Name: "en-gb", Pitch: 50, Speed: 165}
	if strings.ContainsFunc(words, func(r rune) bool { return unicode.Is(unicode.Han, r) }) {
		voice.Name = espeak.Mandarin
	}
	samples, err := voice.Say(words)
	if err != nil {
		t.Fatal(err)
	}
	return samples
}

// Codec2 opens a codec for the length of the test. It skips the test without libcodec2.
func Codec2(t testing.TB) vocoder.Codec {
	t.Helper()
	codec, err := vocoder.OpenCodec2()
	if errors.Is(err, vocoder.ErrNoLibrary) {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = codec.Close() })
	return codec
}

// Encode turns speech into bursts.
func Encode(t testing.TB, codec vocoder.Codec, samples []int16, sealed bool) (bursts []vocoder.Frames) {
	t.Helper()
	for part := range slices.Chunk(samples, vocoder.BurstSamples) {
		var pcm vocoder.PCM
		copy(pcm[:], part)
		frames, err := codec.Encode(&pcm, sealed)
		if err != nil {
			t.Fatal(err)
		}
		bursts = append(bursts, frames)
	}
	return bursts
}

// Decode turns bursts, which must all be intact, into speech.
func Decode(t testing.TB, codec vocoder.Codec, bursts []vocoder.Frames, sealed bool) (samples []int16) {
	t.Helper()
	for i, frames := range bursts {
		var pcm vocoder.PCM
		if err := codec.Decode(frames, sealed, &pcm); err != nil {
			t.Fatalf("burst %d: %v", i, err)
		}
		samples = append(samples, pcm[:]...)
	}
	return samples
}

// ExamplePlugin builds the example vocoder plug-in, and returns its path.
func ExamplePlugin(t testing.TB) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "exampleplugin.exe")
	if output, err := exec.Command("go", "build", "-buildvcs=false", "-o", path, "pdtdesk/internal/audio/vocoder/exampleplugin").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return path
}
