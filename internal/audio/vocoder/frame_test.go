package vocoder

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/audio/dtmf"
	"pdtdesk/internal/stack/coding/seeded"
)

func flip(frames *Frames, frame, bit int) { frames[frame*frameBytes+bit/8] ^= 0x80 >> (bit % 8) }

func TestPayloadHoldsEveryBit(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		frame := codec2Frame(rapid.SliceOfN(rapid.Byte(), 6, 6).Draw(t, "frame"))
		if got := frame.payload().codec2(); got != frame {
			t.Fatalf("%x comes back as %x", frame, got)
		}
	})
}

func TestThreeErrorsInAWordAreCorrected(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		sealed := rapid.Bool().Draw(t, "sealed")
		sent := [burstFrames]payload(rapid.SliceOfN(rapid.Map(rapid.Uint64Max(1<<48-1), func(p uint64) payload { return payload(p) }), 3, 3).Draw(t, "payloads"))
		frames, frame := protect(sent, sealed), rapid.IntRange(0, 2).Draw(t, "frame")
		threeBits := rapid.SliceOfNDistinct(rapid.IntRange(0, 23), 0, 3, rapid.ID)
		for _, bit := range threeBits.Draw(t, "first") {
			flip(&frames, frame, bit)
		}
		if sealed {
			for i := range sent {
				sent[i] &^= 0xF
			}
		} else {
			for _, bit := range threeBits.Draw(t, "second") {
				flip(&frames, frame, []int{24, 56}[bit/12]+bit%12)
			}
		}
		if got, ok := correct(frames, sealed); !ok || got != sent {
			t.Fatalf("%x comes back as %x, %v", sent, got, ok)
		}
	})
}

func TestNoiseIsNotIntact(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for sealed, most := range map[bool]int{false: 0, true: 10} {
		passed := 0
		for range 200_000 {
			var frames Frames
			_, _ = random.Read(frames[:])
			if Intact(frames, sealed) {
				passed++
			}
		}
		if passed > most || Intact(Frames{}, sealed) {
			t.Errorf("sealed %v: %d random bursts pass; a lost one: %v", sealed, passed, Intact(Frames{}, sealed))
		}
	}
}

func TestKeysSurviveBitErrors(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		key, sealed := rapid.RuneFrom([]rune(dtmf.Keys)).Draw(t, "key"), rapid.Bool().Draw(t, "sealed")
		frames := protect(keyPayloads(key), sealed)
		for range 3 {
			flip(&frames, rapid.IntRange(0, 2).Draw(t, "frame"), rapid.IntRange(0, 71).Draw(t, "bit"))
		}
		if payloads, ok := correct(frames, sealed); !ok || keyOf(payloads) != key {
			t.Fatalf("%q arrives as %q", key, keyOf(payloads))
		}
	})
}

func FuzzFrames(f *testing.F) {
	clip, _ := Clip("copy", false)
	key := protect(keyPayloads('#'), true)
	f.Add(clip[9][:], false)
	f.Add(key[:], true)
	codec, err := OpenCodec2()
	if err != nil {
		f.Skip(err)
	}
	defer codec.Close()
	f.Fuzz(func(t *testing.T, data []byte, sealed bool) {
		var frames Frames
		var pcm PCM
		copy(frames[:], data)
		if err := codec.Decode(frames, sealed, &pcm); (err == nil) != Intact(frames, sealed) || err != nil && pcm != (PCM{}) {
			t.Fatalf("Decode (%v) and Intact disagree", err)
		}
		// With good FEC around them, any bits reach the library.
		var payloads [burstFrames]payload
		for i := range payloads {
			payloads[i] = (*codec2Frame)(frames[6*i:]).payload()
		}
		if err := codec.Decode(protect(payloads, sealed), sealed, &pcm); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzPluginLines(f *testing.F) {
	f.Add("PDT-VOCODER 1 both 声码器\x1b[0m")
	f.Add("FRAMES 00ff")
	f.Fuzz(func(t *testing.T, line string) {
		if info, ok := parseGreeting(line); ok && (info.Name == "" || len([]rune(info.Name)) > longestName) {
			t.Fatalf("the name %q is accepted", info.Name)
		}
		if data, ok := parseReply(line, "FRAMES", 2); ok && (len(data) != 2 || len(line) != len("FRAMES 00ff")) {
			t.Fatalf("%q is accepted", line)
		}
	})
}

// Keys are carried by number because of this.
func TestCodec2AloneLosesKeys(t *testing.T) {
	codec, err := OpenCodec2()
	if err != nil {
		t.Skip(err)
	}
	defer codec.Close()
	c, survived := codec.(*codec2), 0
	for _, key := range dtmf.Keys {
		samples := make([]int16, 4*BurstSamples)
		dtmf.Synthesise(samples[:2*BurstSamples], key, 0)
		for at := 0; at < len(samples); at += frameSamples {
			var frame codec2Frame
			c.encode(c.state, &frame, &samples[at])
			c.decode(c.state, &samples[at], &frame)
		}
		if string(new(dtmf.Detector).Feed(samples)) == string(key) {
			survived++
		}
	}
	if t.Logf("%d of 16 keys survive", survived); survived == len(dtmf.Keys) {
		t.Error("keys need no frames of their own")
	}
}
