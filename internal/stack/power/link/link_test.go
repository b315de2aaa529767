package link

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/pdu"
)

func TestFragmentsAreNumberedAsInTable7(t *testing.T) {
	packets, err := Fragments(pdu.Header{Format: pdu.Confirmed}, make([]byte, 12*MaxFragment))
	var got []byte
	for _, p := range packets {
		got = append(got, p.Fragment)
	}
	if err != nil || !bytes.Equal(got, []byte{0, 1, 2, 3, 4, 5, 6, 7, 1, 2, 3, 0b1100}) {
		t.Error(got, err)
	}
	var j Joiner
	for _, p := range slices.Delete(packets, 4, 5) {
		if j.Add(p) != nil {
			t.Error("a datagram with a fragment missing was delivered")
		}
	}
}

func TestBlocksAndFlagsFollowTheFigures(t *testing.T) {
	p := &Packet{Header: pdu.Header{Format: pdu.Confirmed}, Data: []byte("0123456789")}
	if got := p.blocks()[1]; !bytes.Equal(got, []byte{0x00, 0x20, '8', '9', 0x7F, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}) {
		t.Errorf("%x", got)
	}
	g := Gatherer{blocks: slices.Repeat([][]byte{{}}, 90)}
	g.blocks[1], g.blocks[87] = nil, nil
	if got := g.flags(); len(got) != 20 || got[0] != 0xFD || got[10] != 0x7F || bytes.Count(got, []byte{0xFF}) != 18 {
		t.Errorf("%x", got)
	}
}

func TestDatagramsCrossOnceAndInOrderThroughLoss(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		w, random := rapid.SampledFrom(burst.Widths).Draw(t, "width"), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		var ends [2]End
		var readers [2]Reader
		var sent, got [2][][]byte
		for i := range ends {
			var joiner Joiner
			ends[i] = End{Width: w, Counts: &Counts{}, Deliver: func(p *Packet, answer func(bool)) {
				if datagram := joiner.Add(p); datagram != nil {
					got[1-i] = append(got[1-i], datagram)
				}
				answer(true)
			}}
			for range 3 {
				tail := rapid.SliceOfN(rapid.SampledFrom([]byte{0, 0x7F, 0xFF}), 1, 12).Draw(t, "tail")
				sent[i] = append(sent[i], append(bytes.Repeat([]byte{1, 2, 3}, random.IntN(1000)), tail...))
				packets, _ := Fragments(pdu.Header{Format: pdu.Confirmed}, sent[i][len(sent[i])-1])
				for _, p := range packets {
					ends[i].Send(p, 1, func(bool) {})
				}
			}
		}
		for now := time.Duration(0); ends[0].Busy() || ends[1].Busy(); now += w.SlotTime() {
			for i, b := range []*burst.Burst{ends[0].Next(now), ends[1].Next(now)} {
				if random.Float64() < 0.1 {
					b = nil
				}
				if _, ended := readers[i].Read(w, b); ended != nil {
					ends[1-i].Take(ended)
				} else if readers[i].InPacket() || b != nil {
					ends[1-i].Defer(now)
				}
			}
		}
		if !slices.EqualFunc(sent[0], got[0], bytes.Equal) || !slices.EqualFunc(sent[1], got[1], bytes.Equal) {
			t.Fatalf("%d and %d of 3 arrived, or they differ", len(got[0]), len(got[1]))
		}
	})
}
