package security

import (
	"bytes"
	"encoding/hex"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/station"
)

const radio numbering.Address = 0x100002

var key = Derive("radio")

func centreWith(k Key) *Centre {
	return NewCentre(func(numbering.Address) Key { return k }, rand.New(rand.NewPCG(1, 2)))
}

// The examples of GB/T 32905 and GB/T 32907, annex A.
func TestTheAlgorithmsAreSM3AndSM4(t *testing.T) {
	if got := Derive("abc"); hex.EncodeToString(got[:]) != "66c7f0f462eeedd9d1f2d46bdc10e4e2" {
		t.Errorf("SM3 gives %x", got)
	}
	example, _ := hex.DecodeString("0123456789abcdeffedcba9876543210")
	k, stream := Key(example), make([]byte, 16)
	if mask(k.block(), [16]byte(example), stream); hex.EncodeToString(stream) != "681edf34d206965e86b3e94f536e4246" {
		t.Errorf("SM4 gives %x", stream)
	}
}

func TestBothSidesProveThemselves(t *testing.T) {
	centre, module, airKey := centreWith(key), NewModule(radio, key), Derive("air")
	challenge := centre.Challenge(radio, &airKey)
	if bytes.Contains(challenge, airKey[:4]) {
		t.Error("the air key is in the clear")
	}
	for range 2 {
		answer, got, verdict := module.Answer(challenge)
		if verdict != Genuine || *got != airKey || centre.Check(radio, challenge, answer) != Genuine {
			t.Fatalf("the verdict is %d", verdict)
		}
	}
}

func TestAnyChangedBitIsRefused(t *testing.T) {
	centre := centreWith(key)
	challenge := centre.Challenge(radio, new(Derive("air")))
	answer, _, _ := NewModule(radio, key).Answer(challenge)
	flipped := func(data []byte, bit int) []byte {
		data = slices.Clone(data)
		data[bit/8] ^= 1 << (bit % 8)
		return data
	}
	for bit := range 8 * len(challenge) {
		if reply, _, verdict := NewModule(radio, key).Answer(flipped(challenge, bit)); verdict != Forged || reply != nil {
			t.Errorf("bit %d of the challenge is not guarded", bit)
		}
	}
	for bit := range 8 * len(answer) {
		if centre.Check(radio, challenge, flipped(answer, bit)) != Forged {
			t.Errorf("bit %d of the answer is not guarded", bit)
		}
	}
	if _, _, verdict := NewModule(radio+1, key).Answer(challenge); verdict != Forged {
		t.Error("another radio's challenge passes")
	}
	if centre.Check(radio, challenge, challenge[len(challenge)-macBytes:]) != Forged {
		t.Error("the network's own proof passes as the radio's")
	}
}

func TestReplaysAreRefusedOnBothSides(t *testing.T) {
	centre, module := centreWith(key), NewModule(radio, key)
	old := centre.Challenge(radio, nil)
	oldAnswer, _, _ := module.Answer(old)
	if centre.Check(radio, centre.Challenge(radio, nil), oldAnswer) != Forged {
		t.Error("a replayed answer passes")
	}
	module.Begin()
	if _, _, verdict := module.Answer(old); verdict != Stale {
		t.Errorf("a replayed challenge gets the verdict %d", verdict)
	}
}

func TestACentreThatIsBehindCatchesUp(t *testing.T) {
	first, module := centreWith(key), NewModule(radio, key)
	for range 5 {
		module.Answer(first.Challenge(radio, nil))
	}
	second := centreWith(key)
	for _, want := range []Verdict{Stale, Genuine} {
		challenge := second.Challenge(radio, nil)
		if answer, _, _ := module.Answer(challenge); second.Check(radio, challenge, answer) != want {
			t.Fatalf("the verdict is not %d", want)
		}
	}
}

func TestASignatureFitsOneOrder(t *testing.T) {
	module, signature := NewModule(radio, key), centreWith(key).Sign(radio, "stun", 7)
	if !module.Signed("stun", 7, signature) || module.Signed("kill", 7, signature) || module.Signed("stun", 8, signature) {
		t.Error("a signature does not tell orders and challenges apart")
	}
}

func TestSealedDataOpensOnlyUnchangedAndWithItsKey(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		data := rapid.SliceOfN(rapid.Byte(), 1, 200).Draw(t, "data")
		sender, reader := NewEndToEnd(key, radio, rapid.Uint64().Draw(t, "counter")), NewEndToEnd(key, radio+1, 0)
		sealed := sender.Seal(data)
		if got, ok := reader.Open(radio, sealed); !ok || !bytes.Equal(got, data) || len(sealed) != len(data)+SealOverhead {
			t.Fatalf("it opens as %x", got)
		}
		_, otherKey := NewEndToEnd(Derive("other"), radio, 0).Open(radio, sealed)
		_, otherSender := reader.Open(radio+1, sealed)
		sealed[rapid.IntRange(0, len(sealed)-1).Draw(t, "byte")] ^= 1
		if _, changed := reader.Open(radio, sealed); otherKey || otherSender || changed {
			t.Fatal(otherKey, otherSender, changed)
		}
	})
}

func TestNoKeystreamIsUsedTwice(t *testing.T) {
	seen := map[[16]byte]bool{}
	note := func(stream []byte) {
		if seen[[16]byte(stream)] {
			t.Fatalf("%x comes again", stream)
		}
		seen[[16]byte(stream)] = true
	}
	// Two radios share a key and a counter, which is about to wrap.
	for _, sender := range []numbering.Address{radio, radio + 1} {
		cipher := NewEndToEnd(key, sender, 1<<40-500)
		for range 500 {
			frames := cipher.SealSpeech(link.VoiceFrames{})
			note(frames[:])
			for block := range slices.Chunk(cipher.Seal(make([]byte, 64))[counterBytes:][:64], 16) {
				note(block)
			}
		}
	}
}

func TestEachBurstOfSpeechOpensByItself(t *testing.T) {
	sender, reader, stranger := NewEndToEnd(key, radio, 9), NewEndToEnd(key, radio+1, 0), NewEndToEnd(Derive("other"), radio+1, 0)
	var frames, kept link.VoiceFrames
	for i := range frames {
		if frames[i] = byte(i + 1); i%frameBytes < SealedFrameBytes {
			kept[i] = frames[i]
		}
	}
	fooled := 0
	for range 2560 {
		sealed := sender.SealSpeech(frames)
		if got, ok := reader.OpenSpeech(radio, sealed); !ok || got != kept {
			t.Fatalf("it opens as %x", got)
		}
		if _, ok := stranger.OpenSpeech(radio, sealed); ok {
			fooled++
		}
	}
	if fooled > 25 {
		t.Errorf("a wrong key fits %d bursts of 2560", fooled)
	}
}

func TestAirCipherHidesContentAndNotSignalling(t *testing.T) {
	air, f := NewAir(&key), station.Down(2191)
	for _, b := range []burst.Burst{{Kind: burst.VoiceSync}, burst.NewData(burst.RateHalf, nil), burst.NewData(burst.CSBK, nil)} {
		sent, later := b, b
		air.Apply(&sent, f, 0)
		air.Apply(&later, f, burst.SlotTime)
		if plain := b.Type == burst.CSBK; (sent == b) != plain || (sent == later) != plain {
			t.Errorf("%+v is sent as %+v", b, sent)
		}
		if got := air.Open(station.Reception{Received: &burst.Received{Burst: sent}, Frequency: f}); got.Burst != b {
			t.Errorf("it opens as %+v", got.Burst)
		}
	}
}

func FuzzNothingUnsignedPasses(f *testing.F) {
	f.Add(make([]byte, 22))
	f.Add(make([]byte, MaxAnswerBytes))
	f.Fuzz(func(t *testing.T, data []byte) {
		centre := centreWith(key)
		_, _, verdict := NewModule(radio, key).Answer(data)
		_, opened := NewEndToEnd(key, radio, 0).Open(radio, data)
		if verdict != Forged || opened || centre.Check(radio, centre.Challenge(radio, nil), data) != Forged {
			t.Errorf("%x passes", data)
		}
	})
}
