package mac

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/seeded"
)

func TestAnySDUsFillABlockOfAnySizeThatHoldsThem(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		sdus := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Part {
			return Part{LCID: rapid.IntRange(1, LastChannel).Draw(t, "lcid"), Data: bytes.Repeat([]byte{7}, rapid.SampledFrom([]int{1, 2, 127, 128, 3000}).Draw(t, "length"))}
		}), 1, 5).Draw(t, "sdus")
		size := Size(sdus) + rapid.IntRange(0, 6).Draw(t, "spare")
		pdu := Encode(sdus, size)
		h, err := Decode(pdu)
		if err != nil || len(pdu) != size {
			t.Fatal(err, len(pdu))
		}
		got := slices.DeleteFunc(h.Parts, func(p Part) bool { return p.LCID == Padding })
		if !slices.EqualFunc(got, sdus, func(a, b Part) bool { return a.LCID == b.LCID && bytes.Equal(a.Data, b.Data) }) {
			t.Fatal(got)
		}
	})
}

// The bytes are worked from 9.3.2.2 and 9.3.2.3: 0 1 000101, 0 00000000011, 00100001, 1111 0010 1000 0000, 0000.
func TestTheResponseAndTheRNTIs(t *testing.T) {
	data, err := bits.Layout((&Response{Preamble: 5, TimingAdvance: 3, Power: 33, RNTI: NodeRNTI(5)}).Layout).Marshal(ResponseSize)
	if err != nil || !bytes.Equal(data, []byte{0x45, 0x00, 0x32, 0x1F, 0x28, 0x00}) {
		t.Errorf("%x, %v", data, err)
	}
	if _, ok := BroadcastRNTI.Node(); ok || NodeRNTI(31) != 0xFF80 || AccessRNTI(2, 0) != 10 || AccessRNTI(3, 63) != 17 {
		t.Error("an RNTI is wrong")
	}
}

func TestSixteenProcessesEachSendAsOftenAsTheyMay(t *testing.T) {
	for retransmits := 1; retransmits <= MaxRetransmits; retransmits++ {
		h := HARQ{Retransmits: retransmits}
		for i := range Processes {
			if b := h.Start(0, NodeRNTI(1), []byte{byte(i)}); b.Process != i || !b.NDI {
				t.Fatalf("%+v", b)
			}
		}
		if _, ok := h.Repeat(Frame, 100); ok || h.Busy() != Processes {
			t.Fatal("a block went again before its feedback")
		}
		h.Feedback(^uint16(1 << 9))
		repeats := 0
		for i := range 10 {
			if b, ok := h.Repeat(time.Duration(i+1)*Multiframe, 100); ok && b.Data[0] == 9 && b.NDI {
				repeats++
			}
		}
		if next := h.Start(time.Minute, NodeRNTI(1), []byte{1}); repeats != retransmits || h.Busy() != 1 || next.NDI {
			t.Errorf("%d repeats of %d; %+v", repeats, retransmits, next)
		}
	}
}
