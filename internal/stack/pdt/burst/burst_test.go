package burst_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/burst"
)

func softOf(packed []byte, count int) bits.Soft {
	soft := make(bits.Soft, count)
	soft.Unpack(packed)
	return soft
}

func softOfFragments(width int, fragments ...uint32) bits.Soft {
	packed := make([]byte, 4*len(fragments))
	for i, fragment := range fragments {
		bits.Put(packed, i*width, width, uint64(fragment))
	}
	return softOf(packed, width*len(fragments))
}

func TestKnownBursts(t *testing.T) {
	idle := burst.NewIdle()
	idle.Colour = 4
	trellis := burst.NewData(burst.RateThreeQuarters, reference.Hex(t, "01bf0001410048004f004a000000a197ccb4"))
	trellis.Colour = 5
	for want, b := range map[string]burst.Burst{
		"53c25eaba8671dc7383bd936126dff57d75df5d2d3f6e465171b48ca6d4fc610b4": idle,
		"252fe2b522b6f2e276d232e5960dff57d75df5dce31fefa1222f0302f22d7220e2": trellis,
		// QR(16,7) gives 0273 for colour 0 and a first fragment; here it straddles the sync.
		"000000000000000000000" + "1234" + "02" + "77d55f7dfd77" + "73" + "5678" + "000000000000000000000": {
			Kind: burst.Reverse, Origin: burst.Mobile, Part: burst.First, Fragment: 0x12345678,
		},
	} {
		if got := fmt.Sprintf("%x", b.Encode(syncs)); got != want {
			t.Errorf("encoded %s, want %s", got, want)
		}
		if got := decode(reference.Hex(t, want)).Burst; got != b {
			t.Errorf("decoded %+v, want %+v", got, b)
		}
	}
}

func TestRateOneIsSentPlainAroundItsPad(t *testing.T) {
	data := []byte("ABCDEFGHIJKLmnopqrstuvwx")
	b := burst.NewData(burst.RateOne, data)
	air := b.Encode(syncs)
	if !bytes.Equal(air[:12], data[:12]) || !bytes.Equal(air[21:], data[12:]) || air[12]>>6 != 0 || air[20]&3 != 0 {
		t.Errorf("sent %x", air)
	}
}

func TestSyncNamesOriginAndSlot(t *testing.T) {
	for word, want := range map[uint64]string{
		0x755FD7DF75F7: "1 0 0", 0xDFF57D75DF5D: "0 0 0", 0x7F7D5DD57DFD: "1 1 0", 0xD5D7F77FD757: "0 1 0",
		0x5D577F7757FF: "1 2 1", 0xF7FDD5DDFD55: "0 2 1", 0x7DFFD5F55D5F: "1 3 2", 0xD7557F5FF7F5: "0 3 2",
		0x77D55F7DFD77: "3 1 0", 0xDD7FF5D757DD: "2 0 0",
	} {
		kind, origin := syncs.Match(word ^ 0x800100200001)
		if got := fmt.Sprint(kind, origin, origin.Slot()); got != want {
			t.Errorf("%012X gives kind, origin and slot %s, want %s", word, got, want)
		}
	}
}

func TestKnownEmbeddedLC(t *testing.T) {
	fragments := []uint32{0x00001109, 0x0F129696, 0x090C3595, 0x84AA2BA5}
	message := reference.Hex(t, "03000000270630B43C D0")
	if got := burst.EmbeddedLC.Encode(message); !slices.Equal(got, fragments) {
		t.Errorf("encoded %08X", got)
	}
	if got, q := burst.EmbeddedLC.Decode(softOfFragments(32, fragments...)); !bytes.Equal(got, message) || q.Flips != 0 {
		t.Errorf("decoded %X, %+v", got, q)
	}
}

func TestDataSurvivesFourErrors(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		dataType := rapid.SampledFrom([]burst.DataType{burst.VoiceHeader, burst.CSBK, burst.DataHeader, burst.RateHalf}).Draw(t, "type")
		b := burst.NewData(dataType, rapid.SliceOfN(rapid.Byte(), 12, 12).Draw(t, "block"))
		b.Colour, b.Origin = rapid.Uint8Max(15).Draw(t, "colour"), burst.Origin(rapid.Uint8Max(3).Draw(t, "origin"))
		b.Restricted = rapid.Bool().Draw(t, "restricted")
		air := b.Encode(syncs)
		// The slot type corrects three, so the fourth error keeps clear of it. Bit 0 carries nothing.
		wrong := rapid.SliceOfNDistinct(rapid.IntRange(2, burst.Bits-1), 0, 3, rapid.ID).Draw(t, "errors")
		for _, i := range append(wrong, 1) {
			air[i/8] ^= 0x80 >> (i % 8)
		}
		if r := decode(air[:]); r.Burst != b || r.Errors != len(wrong)+1 || !r.Proven() {
			t.Fatalf("got %+v with %d errors, want %+v", r.Burst, r.Errors, b)
		}
	})
}

func TestSpreadSurvivesAnyOneError(t *testing.T) {
	for _, c := range []struct {
		code    *burst.Spread
		width   int
		message string
	}{
		{&burst.EmbeddedLC, 32, "0123456789abcdef01f8"}, {&burst.ShortLC, 17, "fedcba9870"}, {&burst.ReverseChannel, 32, "a5e0"},
	} {
		soft := softOfFragments(c.width, c.code.Encode(reference.Hex(t, c.message))...)
		for i := range soft {
			soft[i] *= -1
			if got, q := c.code.Decode(soft); fmt.Sprintf("%x", got) != c.message || q.Flips != 1 || !q.Sure() {
				t.Errorf("%s with bit %d wrong gives %x, %+v", c.message, i, got, q)
			}
			soft[i] *= -1
		}
	}
}

func TestNoiseIsNotProven(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		air := make([]byte, burst.Bytes)
		for i := range air {
			air[i] = byte(random.Uint32())
		}
		bits.Put(air, burst.SyncOffset, burst.SyncBits, syncs.Data[burst.Base])
		if decode(air).Proven() {
			t.Errorf("%x is proven", air)
		}
	}
}

// Whatever a burst decodes to must encode to a burst that decodes the same, without errors.
func FuzzDecodePacked(f *testing.F) {
	f.Add([]byte{})
	for dataType := range burst.DataType(16) {
		b := burst.NewData(dataType, []byte("any block at all"))
		air := b.Encode(syncs)
		f.Add(air[:])
	}
	f.Fuzz(func(t *testing.T, packed []byte) {
		r := decode(packed)
		air := r.Encode(syncs)
		// Correcting an EMB may bring the middle within reach of a sync.
		if again := decode(air[:]); again.Kind == r.Kind && (again.Burst != r.Burst || again.Errors != 0) {
			t.Errorf("%+v came back as %+v", r.Burst, again.Burst)
		}
	})
}

// The Hamming word takes the even bits, and its complement the odd ones, half a fragment later.
func TestReverseChannelOrder(t *testing.T) {
	const word = 0x8013
	var want uint32
	for i := range 16 {
		bit := uint32(word >> (15 - i) & 1)
		want |= bit<<(31-2*i) | (bit^1)<<(31-(2*i+17)%32)
	}
	if got := burst.ReverseChannel.Encode([]byte{0x80, 0})[0]; got != want {
		t.Errorf("sent %08x, want %08x", got, want)
	}
}
