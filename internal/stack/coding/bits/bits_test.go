package bits

import (
	"bytes"
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

type sample struct {
	Flag  bool
	Count uint16
	Rest  []byte
}

func (s *sample) layout(f *Fields) {
	f.Bool("flag", &s.Flag)
	f.Reserved(2)
	Uint(f, "count", 9, &s.Count)
	f.Bytes("rest", 1, &s.Rest)
}

func TestOneLayoutEncodesDecodesAndInspects(t *testing.T) {
	sent := sample{true, 0x155, []byte{0xC3}}
	data := make([]byte, 3)
	if err := Layout(sent.layout).Encode(data); err != nil || !bytes.Equal(data, []byte{0x95, 0x5C, 0x30}) {
		t.Fatalf("encoded %x, %v", data, err)
	}
	var got sample
	if err := Layout(got.layout).Decode(data); err != nil || !cmp.Equal(sent, got) {
		t.Fatalf("decoded %+v, %v", got, err)
	}
	want := []Field{
		{"flag", 0, 1, true}, {"reserved", 1, 2, uint64(0)}, {"count", 3, 9, uint16(0x155)}, {"rest", 12, 8, []byte{0xC3}},
	}
	if diff := cmp.Diff(want, Layout(got.layout).Inspect(data)); diff != "" {
		t.Error(diff)
	}
}

func TestLayoutErrors(t *testing.T) {
	if err := Layout(new(sample).layout).Decode([]byte{0, 0}); !errors.Is(err, ErrTruncated) {
		t.Errorf("short data: %v", err)
	}
	for _, s := range []sample{{Count: 512}, {Rest: []byte{1, 2}}} {
		if err := Layout(s.layout).Encode(make([]byte, 3)); !errors.Is(err, ErrRange) {
			t.Errorf("%+v: %v", s, err)
		}
	}
}

func TestPutChangesOnlyItsOwnBits(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		data := rapid.SliceOfN(rapid.Byte(), 12, 12).Draw(t, "data")
		offset, width := rapid.IntRange(0, 32).Draw(t, "offset"), rapid.IntRange(1, 64).Draw(t, "width")
		value := rapid.Uint64().Draw(t, "value") >> (64 - width)
		want := make(Unpacked, 96)
		want.Unpack(data)
		want[offset : offset+width].SetUint(value)

		Put(data, offset, width, value)
		got := make(Unpacked, 96)
		got.Unpack(data)
		if !bytes.Equal(got, want) || Get(data, offset, width) != value {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
