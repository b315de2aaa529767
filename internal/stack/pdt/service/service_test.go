package service

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/station"
)

var oneToTwo = pdu.Parties{Src: 0x100001, Dst: 0x100002}

// wire carries bursts through the real codes, a frame apart.
type wire struct {
	*link.Decoder
	now time.Duration
}

func newWire(hear func(*link.Received)) *wire {
	return &wire{Decoder: link.NewDecoder(Profile, func(r *link.Received) {
		if r.Check == link.OK {
			hear(r)
		}
	})}
}

func (w *wire) send(bursts ...burst.Burst) {
	for _, b := range bursts {
		var r burst.Received
		packed := b.Encode(&Profile.Syncs)
		r.DecodePacked(packed[:], &Profile.Syncs)
		r.Time, w.now = w.now, w.now+burst.FrameTime
		w.Decode(&r)
	}
}

func carry(m Message) (got []Message) {
	newWire(func(r *link.Received) {
		if message, ok := ReadMessage(r); ok {
			got = append(got, message)
		}
	}).send(m.Bursts(pdu.CUDTHD)...)
	return got
}

func TestAnyTextArrivesAsWrittenOrIsRefused(t *testing.T) {
	cipher := security.NewEndToEnd(security.Derive("key"), oneToTwo.Src, 0)
	seeded.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.StringN(0, 24, -1), rapid.StringOfN(rapid.RuneFrom([]rune("救护车a €😀，\n喆")), 0, 30, -1)).Draw(t, "text")
		sealer := rapid.SampledFrom([]*security.EndToEnd{nil, cipher}).Draw(t, "cipher")
		m, err := NewText(oneToTwo, text, sealer)
		if errors.Is(err, ErrMessage) {
			return
		}
		if got := carry(m); len(got) != 1 || got[0].Event(cipher).Text != text || got[0].Digest() != m.Digest() {
			t.Fatalf("it arrives as %+v", got)
		}
	})
}

func TestAMessageHoldsTwentyThreeCharacters(t *testing.T) {
	for text, fits := range map[string]bool{
		strings.Repeat("救", 23): true, strings.Repeat("救", 24): false, strings.Repeat("a", 46): true, strings.Repeat("a", 47): false,
		" ": false, "a\x00b": false, "a\r\x1a": true,
	} {
		if _, err := NewText(oneToTwo, text, nil); (err == nil) != fits {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestEveryStatusArrives(t *testing.T) {
	for status := range MaxStatus + 1 {
		m, _ := NewStatus(oneToTwo, status)
		if got := carry(m); len(got) != 1 || got[0].Event(nil).Value != status {
			t.Errorf("%d arrives as %+v", status, got)
		}
	}
	if _, err := NewStatus(oneToTwo, MaxStatus+1); err == nil {
		t.Error("128 is taken")
	}
}

func TestBlocksDoNotJoinAnotherMessagesHeader(t *testing.T) {
	first, _ := NewText(oneToTwo, "甲", nil)
	second, _ := NewText(pdu.Parties{Src: 7, Dst: 8}, "乙", nil)
	w := newWire(func(r *link.Received) {
		if m, ok := ReadMessage(r); ok {
			t.Errorf("%v is given %q", m.Parties, m.Content().Text)
		}
	})
	w.send(first.Bursts(pdu.CUDTHD)[0])
	w.now += 2 * burst.FrameTime
	w.send(second.Bursts(pdu.CUDTHD)[1])
}

func TestASetupSurvivesItsOptionBits(t *testing.T) {
	for kind := range pdu.Service(16) {
		for options := range uint8(128) {
			if setup, ok := ReadSetup(kind, options, oneToTwo); ok {
				gotKind, gotOptions := setup.Bits()
				if again, _ := ReadSetup(gotKind, gotOptions, oneToTwo); gotKind != kind || again != setup {
					t.Fatalf("%+v comes back as %+v", setup, again)
				}
			}
		}
	}
}

func TestAPacketCrossesALossyHopWhole(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		data := make([]byte, rapid.IntRange(1, 1500).Draw(t, "size"))
		for i := range data {
			data[i] = byte(random.Uint32())
		}
		sender, receiver := NewSender(NewDatagram(oneToTwo, data, nil)), Receiver{}
		var got [][]byte
		back := newWire(sender.Hear)
		forth := newWire(func(r *link.Received) {
			ack, whole := receiver.Hear(r)
			if ack != nil && random.IntN(5) > 0 {
				back.send(*ack)
			}
			if whole != nil {
				got = append(got, whole.Data)
			}
		})
		for over := false; !over; over, _ = sender.Outcome() {
			if b, ok := sender.Next(forth.now); ok && random.IntN(5) > 0 {
				forth.send(b)
			} else {
				forth.now += burst.FrameTime
			}
		}
		if _, sent := sender.Outcome(); !sent || len(got) != 1 || !bytes.Equal(got[0], data) {
			t.Fatalf("sent %v, and %d arrived", sent, len(got))
		}
	})
}

func TestASenderGivesUpOnSilence(t *testing.T) {
	sender := NewSender(NewDatagram(oneToTwo, []byte("x"), nil))
	for now := time.Duration(0); now < time.Minute; now += burst.FrameTime {
		sender.Next(now)
	}
	if over, sent := sender.Outcome(); !over || sent {
		t.Error(over, sent)
	}
}

func TestAGroupMessageIsTakenOnceHoweverItComes(t *testing.T) {
	m, _ := NewText(pdu.Parties{Src: 1, Dst: 9, Group: true}, "收到", nil)
	repeat := m
	repeat.Repeat = true
	var inbox Inbox
	// The same words are sent twice, and the second is missed.
	if !inbox.Fresh(&m) || inbox.Fresh(&repeat) || !inbox.Holds(m.Poll(2, true)) || !inbox.Holds(m.Poll(2, true)) {
		t.Error("the first is not held once")
	}
	if inbox.Holds(m.Poll(2, false)) || !inbox.Fresh(&repeat) || inbox.Fresh(&repeat) || !inbox.Holds(m.Poll(2, false)) {
		t.Error("the second is not fetched once")
	}
}

type silence struct {
	Audio
	*testing.T
}

func (s silence) Play(pdu.Voice, link.VoiceFrames) { s.Error("noise is played") }

func TestAnEarNeverPlaysWhatItCannotRead(t *testing.T) {
	sender := security.NewEndToEnd(security.Derive("one"), oneToTwo.Src, 0)
	for name, cipher := range map[string]*security.EndToEnd{"none": nil, "two": security.NewEndToEnd(security.Derive("two"), 2, 0)} {
		var kinds []station.Kind
		ear := Ear{
			Cipher: cipher, Emit: func(e station.Event) { kinds = append(kinds, e.Kind) },
			Audio: silence{T: t},
		}
		ear.Begin(0, &pdu.Voice{CallOptions: pdu.CallOptions{Encrypted: true}, Parties: oneToTwo})
		for i := range time.Duration(1000) {
			ear.Speech(i*burst.FrameTime, sender.SealSpeech(link.VoiceFrames{}))
		}
		if len(kinds) != 2 || kinds[1] != station.Unreadable {
			t.Errorf("with the key %s it tells %v", name, kinds)
		}
	}
}

func FuzzMessage(f *testing.F) {
	f.Add(uint8(1), false, []byte{0, 1, 2, 3, 4, 5, 6})
	f.Add(uint8(10), true, []byte("0123456789abc"))
	f.Fuzz(func(t *testing.T, format uint8, sealed bool, data []byte) {
		m := Message{Parties: oneToTwo, Format: Profile.TextFormats.Name(uint32(format)), Payload: pdu.Whole(data), Sealed: sealed}
		if m.Format == "" || len(data) == 0 || len(data) > MaxMessageBytes {
			return
		}
		got := carry(m)
		if len(got) != 1 || !bytes.Equal(got[0].Payload.Data, data) {
			t.Fatalf("it arrives as %+v", got)
		}
		if e := got[0].Event(nil); e.Parties != oneToTwo || len(got[0].Addresses()) > MaxRegroups || len(got[0].Digits()) > 2*MaxMessageBytes {
			t.Errorf("it reads as %+v", e)
		}
	})
}
