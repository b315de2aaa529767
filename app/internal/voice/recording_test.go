package voice

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
)

// version1 is a stored recording. Never edit it: users hold such.
var version1, _ = hex.DecodeString("01" +
	"00000000" + "00102031" + "00" + "02" + "0001" + strings.Repeat("a5", 27) +
	"000005dc" + "00000007" + "c2" + "01" + "0002" + strings.Repeat("00", 27) + strings.Repeat("5a", 27))

func TestTheStoredFormatKeepsFramesUntouched(t *testing.T) {
	filled := func(b byte) link.VoiceFrames { return link.VoiceFrames(bytes.Repeat([]byte{b}, burstBytes)) }
	want := Recording{said(0x102031, pdu.Native, []link.VoiceFrames{filled(0xA5)}), said(7, pdu.Codec2, []link.VoiceFrames{{}, filled(0x5A)})}
	want[0].Scrambled, want[1].Encrypted, want[1].Start = true, true, 1500*time.Millisecond
	got, err := Unpack(version1)
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Fatal(diff, err)
	}
	want[0].Start, want[1].Start = time.Hour, time.Hour+want[1].Start
	if packed := want.Pack(); !bytes.Equal(packed, version1) {
		t.Errorf("it is packed as %x", packed)
	}
	var file bytes.Buffer
	if err := got.WriteFrames(&file); err != nil || file.String() != strings.Repeat("\xa5", 27)+strings.Repeat("\x00", 27)+strings.Repeat("\x5a", 27) {
		t.Errorf("the frames are written as %x: %v", &file, err)
	}
	if Recording(nil).Pack() != nil {
		t.Error("a call with no speech has a recording")
	}
}

func TestADamagedRecordingIsRefused(t *testing.T) {
	for name, packed := range map[string][]byte{
		"empty": nil, "no talker": {1}, "a cut header": version1[:9], "cut frames": version1[:len(version1)-1],
		"a later version": slices.Concat([]byte{2}, version1[1:]), "an unknown flag": slices.Concat(version1[:10], []byte{4}, version1[11:]),
	} {
		if r, err := Unpack(packed); !errors.Is(err, ErrRecording) || r != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzUnpack(f *testing.F) {
	f.Add(version1)
	f.Add(Recording{clip("copy", "key"), clip("copy", "")}.Pack()[:1+12+burstBytes])
	f.Fuzz(func(t *testing.T, packed []byte) {
		r, err := Unpack(packed)
		if err != nil {
			return
		}
		// Pack counts time from the first talker.
		if r[0].Start == 0 && !bytes.Equal(r.Pack(), packed) {
			t.Errorf("it is packed again as %x", r.Pack())
		}
		if samples, why := r.Sound(t.Context(), Means{Keys: []string{"key"}}); len(samples) == 0 && !errors.Is(why, ErrUnplayable) {
			t.Errorf("it is silent for no reason: %v", why)
		}
	})
}

func TestARecordingPlaysFromItsFirstWord(t *testing.T) {
	speech := speechOf(t, "mayday")
	for _, key := range []string{"", "right"} {
		samples, why := Recording{clip("mayday", key)}.Sound(t.Context(), Means{Keys: []string{"wrong", "right", "other"}})
		if why != nil || len(samples) != len(speech) || slices.Max(samples[:vocoder.BurstSamples]) == 0 {
			t.Fatalf("key %q: %d samples of %d, %v", key, len(samples), len(speech), why)
		}
		expectSpeech(t, speech, samples)
	}
}

func TestATalkerWhoBeginsInAFadeIsHeardAfterIt(t *testing.T) {
	speech := speechOf(t, "mayday")
	const faded = 30
	for _, key := range []string{"", "right"} {
		talker := clip("mayday", key)
		talker.Frames = append(foreignFrames(faded), talker.Frames...)
		samples, why := Recording{talker}.Sound(t.Context(), Means{Keys: []string{"right"}})
		if why != nil || slices.Max(samples[:faded*vocoder.BurstSamples]) != 0 {
			t.Fatalf("key %q: the fade is not silent: %v", key, why)
		}
		expectSpeech(t, speech, samples)
	}
}

func TestWhatCannotBePlayedGivesAReasonAndNoSound(t *testing.T) {
	audiotest.Codec2(t)
	sealed, brief, scrambled, nvoc := clip("mayday", "right"), clip("mayday", "right"), clip("mayday", ""), clip("mayday", "")
	brief.Frames, scrambled.Scrambled, nvoc.Vocoder = brief.Frames[:4], true, pdu.Native
	wrong := Means{Keys: []string{"wrong", "Right"}}
	for name, c := range map[string]struct {
		Recording
		Means
		reason string
	}{
		"no key":              {Recording{sealed}, Means{}, "none of your keys"},
		"wrong keys":          {Recording{sealed}, wrong, "none of your keys"},
		"wrong keys, briefly": {Recording{brief}, wrong, "none of your keys"},
		"another cipher":      {Recording{scrambled}, wrong, "a method that PDT Desk does not have"},
		"no plug-in":          {Recording{nvoc}, Means{}, "needs a licensed vocoder plug-in"},
		"a missing plug-in":   {Recording{nvoc}, Means{Plugin: filepath.Join(t.TempDir(), "absent")}, "cannot start"},
		"a test pattern":      {Recording{said(7, pdu.TestPattern, foreignFrames(50))}, Means{}, "test pattern"},
		"noise":               {Recording{said(7, pdu.Codec2, foreignFrames(500))}, Means{}, "does not accept"},
		"all lost":            {Recording{said(7, pdu.Codec2, make([]link.VoiceFrames, 50))}, Means{}, "too little"},
	} {
		t.Run(name, func(t *testing.T) {
			samples, why := c.Sound(t.Context(), c.Means)
			if expectReason(t, why, c.reason); len(samples) > 0 {
				t.Errorf("%d samples are played", len(samples))
			}
		})
	}
}

func TestAMissingCodec2IsNamed(t *testing.T) {
	t.Setenv(vocoder.LibraryVariable, filepath.Join(t.TempDir(), "absent"))
	_, why := Recording{clip("copy", "")}.Sound(t.Context(), Means{})
	expectReason(t, why, "install codec2")
}

func TestAReplayShortensPausesAndLeavesOutOnlyWhoCannotBePlayed(t *testing.T) {
	speech := speechOf(t, "copy")
	call := Recording{clip("copy", ""), clip("mayday", "secret"), clip("copy", "")}
	call[1].Start, call[2].Start = time.Minute, 2*time.Minute
	samples, why := call.Sound(t.Context(), Means{})
	if expectReason(t, why, "none of your keys"); len(samples) != 2*len(speech)+int(maxPause*vocoder.Rate/time.Second) {
		t.Errorf("%d samples are made of two times %d", len(samples), len(speech))
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if samples, why = call.Sound(ctx, Means{}); len(samples) > 0 || !errors.Is(why, context.Canceled) {
		t.Errorf("%d samples after cancelling: %v", len(samples), why)
	}
}

func TestAPluginPlaysItsOwnFramesAndNoOthers(t *testing.T) {
	speech, means := speechOf(t, "mayday"), Means{Plugin: audiotest.ExamplePlugin(t), Keys: []string{"right"}}
	plugin, err := vocoder.StartPlugin(means.Plugin, vocoder.Patience{Burst: time.Minute, Start: time.Minute, Hang: time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	defer plugin.Close()
	for _, key := range []string{"", "right"} {
		samples, why := Recording{onAir(pdu.Native, audiotest.Encode(t, plugin, speech, key != ""), key)}.Sound(t.Context(), means)
		if expectSpeech(t, speech, samples); why != nil {
			t.Error(why)
		}
	}
	samples, why := Recording{said(7, pdu.Native, foreignFrames(100))}.Sound(t.Context(), means)
	if expectReason(t, why, "does not accept"); len(samples) > 0 {
		t.Error("noise is played")
	}
}
