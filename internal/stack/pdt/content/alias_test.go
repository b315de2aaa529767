package content

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/pdu"
)

func joinAlias(data []byte) (text string) {
	var alias Alias
	for i, part := range slices.Collect(slices.Chunk(data, aliasPartBytes)) {
		text = alias.Add(&pdu.AliasPart{Index: uint8(i), Data: part})
	}
	return text
}

func TestAliasesWorkedFromTheLayout(t *testing.T) {
	for hex, want := range map[string]string{
		"05 23480000 0000":                 "Hi",
		"48 636166e9 0000":                 "café",
		"8c e4bda0 e5a5bd":                 "你好", // the length in bytes
		"84 e4bda0 e5a5bd":                 "你好", // and in characters
		"c4 4f60 597d 0000":                "你好",
		"c4 604f 7d59 0000":                "你好",
		"ce 6d88 9632 4e00":                "消防一", // only the header has come
		"c8 6d88 9632 4e00 961f2020202020": "消防一队",
	} {
		if got := joinAlias(reference.Hex(t, hex)); got != want {
			t.Errorf("%s reads %q, want %q", hex, got, want)
		}
	}
}

func TestAliasPartsJoinInAnyOrder(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		format := AliasFormat(rapid.IntRange(0, 3).Draw(t, "format"))
		letters := []string{"AZaz09-", "AZé09", "A消防队", "A消防一队"}[format]
		text := rapid.StringOfN(rapid.SampledFrom([]rune(letters)), 1, []int{31, 27, 9, 13}[format], -1).Draw(t, "alias")
		parts, err := AliasParts(format, text)
		if err != nil {
			t.Fatal(err)
		}
		var alias Alias
		var got string
		for _, part := range rapid.Permutation(parts).Draw(t, "order") {
			got = alias.Add(part)
		}
		if got != text {
			t.Fatalf("got %q", got)
		}
	})
}

func TestLongAliasIsRefused(t *testing.T) {
	if _, err := AliasParts(AliasUTF16, strings.Repeat("队", 14)); !errors.Is(err, pdu.ErrTooLong) {
		t.Error(err)
	}
}
