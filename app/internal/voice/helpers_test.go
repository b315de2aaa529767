package voice

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func said(src numbering.Address, kind pdu.Vocoder, frames []link.VoiceFrames) (t monitor.Transmission) {
	t.Src, t.Vocoder, t.Frames = src, kind, frames
	return t
}

// clip is a built-in voice, enciphered where there is a key.
func clip(name, key string) monitor.Transmission {
	bursts, _ := vocoder.Clip(name, key != "")
	return onAir(pdu.Codec2, bursts, key)
}

func onAir(kind pdu.Vocoder, bursts []vocoder.Frames, key string) monitor.Transmission {
	t := said(7, kind, nil)
	cipher := security.NewEndToEnd(security.Derive(key), t.Src, 1000)
	for _, frames := range bursts {
		if t.Encrypted = key != ""; t.Encrypted {
			frames = cipher.SealSpeech(frames)
		}
		t.Frames = append(t.Frames, frames)
	}
	return t
}

func speechOf(t *testing.T, name string) []int16 {
	bursts, _ := vocoder.Clip(name, false)
	return audiotest.Decode(t, audiotest.Codec2(t), bursts, false)
}

// foreignFrames are what no vocoder here can read, like NVOC's.
func foreignFrames(count int) []link.VoiceFrames {
	all, random := make([]link.VoiceFrames, count), rand.NewChaCha8([32]byte{1})
	for i := range all {
		_, _ = random.Read(all[i][:])
	}
	return all
}

func expectSpeech(t *testing.T, want, heard []int16) {
	t.Helper()
	if likeness := audiotest.Likeness(want, heard); likeness < audiotest.Alike {
		t.Errorf("the likeness to what was said is %.2f", likeness)
	}
}

func expectReason(t *testing.T, why error, reason string) {
	t.Helper()
	if !errors.Is(why, ErrUnplayable) || !strings.Contains(why.Error(), reason) {
		t.Errorf("the reason is %v, not %q", why, reason)
	}
}
