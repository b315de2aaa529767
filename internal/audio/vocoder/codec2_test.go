package vocoder_test

import (
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/dtmf"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/stack/pdt/security"
)

// expectSpeechSurvives sends speech clear, then through the real cipher, then with the wrong key.
func expectSpeechSurvives(t *testing.T, codec vocoder.Codec) {
	speech := audiotest.Speech(t, "救护车已出发，正在通过南桥")
	right, wrong := security.NewEndToEnd(security.Key{1}, 7, 0), security.NewEndToEnd(security.Key{2}, 7, 0)
	for _, sealed := range []bool{false, true} {
		bursts := audiotest.Encode(t, codec, speech, sealed)
		for i := 0; sealed && i < len(bursts); i++ {
			onAir := right.SealSpeech(bursts[i])
			bursts[i], _ = right.OpenSpeech(7, onAir)
			garbled, _ := wrong.OpenSpeech(7, onAir)
			pcm := vocoder.PCM{1}
			if err := codec.Decode(garbled, true, &pcm); !errors.Is(err, vocoder.ErrDamaged) || pcm != (vocoder.PCM{}) {
				t.Fatalf("burst %d plays with the wrong key: %v", i, err)
			}
		}
		likeness, delay := audiotest.Match(speech, audiotest.Decode(t, codec, bursts, sealed))
		if t.Logf("sealed %v: likeness %.2f after %v", sealed, likeness, delay); likeness < 0.85 {
			t.Error("the speech is spoilt")
		}
		if err := codec.Decode(vocoder.Frames{}, sealed, new(vocoder.PCM)); !errors.Is(err, vocoder.ErrDamaged) {
			t.Errorf("a lost burst gives %v", err)
		}
	}
	_ = codec.Close()
	if _, err := codec.Encode(new(vocoder.PCM), false); !errors.Is(err, vocoder.ErrClosed) {
		t.Errorf("a closed codec gives %v", err)
	}
}

func TestSpeechSurvivesCodec2(t *testing.T) { expectSpeechSurvives(t, audiotest.Codec2(t)) }

func TestKeysCrossCodec2(t *testing.T) {
	var dialled []int16
	for _, key := range dtmf.Keys {
		press := make([]int16, 3*vocoder.BurstSamples)
		dtmf.Synthesise(press[:2*vocoder.BurstSamples], key, 0)
		dialled = append(dialled, press...)
	}
	codec := audiotest.Codec2(t)
	for _, sealed := range []bool{false, true} {
		heard := audiotest.Decode(t, codec, audiotest.Encode(t, codec, dialled, sealed), sealed)
		if got := string(new(dtmf.Detector).Feed(heard)); got != dtmf.Keys {
			t.Errorf("sealed %v: heard %q", sealed, got)
		}
	}
}

func TestClipsNeedNoLibrary(t *testing.T) {
	t.Setenv(vocoder.LibraryVariable, filepath.Join(t.TempDir(), "absent"))
	if codec, err := vocoder.OpenCodec2(); codec != nil || !errors.Is(err, vocoder.ErrNoLibrary) {
		t.Errorf("a missing library gives %v", err)
	}
	want := []string{"ambulance", "answer", "ask-boat", "boat-reply", "copy", "mayday", "muster", "radio-check", "stand-down"}
	if !slices.Equal(vocoder.Clips(), want) {
		t.Errorf("the clips are %q", vocoder.Clips())
	}
	if _, ok := vocoder.Clip("absent", false); ok {
		t.Error("an unknown clip is found")
	}
	for _, name := range want {
		for _, sealed := range []bool{false, true} {
			bursts, _ := vocoder.Clip(name, sealed)
			if ms := 60 * len(bursts); ms < 1500 || ms > 3500 || slices.ContainsFunc(bursts, func(f vocoder.Frames) bool { return !vocoder.Intact(f, sealed) }) {
				t.Errorf("%s lasts %d ms, or is damaged", name, ms)
			}
		}
	}
}

func TestClipsAreSpeechAndNotKeys(t *testing.T) {
	for _, name := range vocoder.Clips() {
		bursts, _ := vocoder.Clip(name, true)
		speech := audiotest.Decode(t, audiotest.Codec2(t), bursts, true)
		if keys := new(dtmf.Detector).Feed(speech); len(keys) > 0 || slices.Max(speech) < 4000 {
			t.Errorf("%s peaks at %d, and dials %q", name, slices.Max(speech), keys)
		}
	}
}
