package post

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
)

// anyText mixes what takes one, two and four bytes with blanks and marks.
func anyText(most int) *rapid.Generator[string] {
	bit := rapid.OneOf(rapid.SampledFrom([]string{"河", "堤", "a", " ", "\n", "€", "𠮷", "😀", "(1/2)", "(2/3k)"}), rapid.StringN(1, 1, -1))
	return rapid.Map(rapid.SliceOfN(bit, 0, most), func(bits []string) string { return strings.Join(bits, "") })
}

// expectSurvivesTheAir sends a text through the real coding of short messages.
func expectSurvivesTheAir(t checker, text string, encrypted bool) {
	var cipher *security.EndToEnd
	if encrypted {
		cipher = security.NewEndToEnd(security.Derive("key"), 1, 0)
	}
	pieces, err := RadioMeasure(encrypted).Split(text)
	if text == "" || errors.Is(err, ErrMessage) && len(text) > 5*MaxPieces {
		return
	}
	must(t, err)
	texts := airTexts(7, pieces)
	heard := Message{Pieces: make([]string, len(pieces))}
	for _, sent := range texts {
		message, err := service.NewText(pdu.Parties{Src: 1, Dst: 2}, sent, cipher)
		must(t, err)
		piece := fromAir(message.Event(cipher).Text)
		same(t, piece.count, len(pieces))
		heard.Pieces[piece.index] = piece.text
	}
	same(t, Text(&heard), text)
}

func TestAnyTextIsSplitIntoPiecesThatSurviveTheAir(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		text := strings.Repeat(anyText(40).Draw(t, "text"), rapid.IntRange(1, 12).Draw(t, "times"))
		expectSurvivesTheAir(t, Clean(text), rapid.Bool().Draw(t, "encrypted"))
	})
}

func TestHowManyChineseCharactersFit(t *testing.T) {
	for _, c := range []struct {
		characters, pieces int
		encrypted          bool
	}{{23, 1, false}, {24, 2, false}, {180, 9, false}, {570, 30, false}, {571, 0, false}, {18, 1, true}, {19, 2, true}, {429, 30, true}, {430, 0, true}} {
		pieces, err := RadioMeasure(c.encrypted).Split(strings.Repeat("河", c.characters))
		if len(pieces) != c.pieces || errors.Is(err, ErrMessage) != (c.pieces == 0) {
			t.Errorf("%+v: %d pieces, %v", c, len(pieces), err)
		}
	}
}

func FuzzPieces(f *testing.F) {
	for _, seed := range []string{"收到", "(1/2)甲", "(99/99z)\n", "(3/2k)x", "(0/1)x", "(1/1)(1/2)x", "\xff", "a" + strings.Repeat(" ", 99) + "b", longText} {
		f.Add(seed, false)
	}
	f.Fuzz(func(t *testing.T, text string, encrypted bool) {
		p := fromAir(text)
		if p.index < 0 || p.index >= p.count || p.count > 99 || !strings.HasSuffix(text, p.text) || (p.text == "") != (text == "") {
			t.Fatalf("%+v", p)
		}
		if p.count > 1 {
			same(t, p.onAir(), text)
		}
		expectSurvivesTheAir(t, Clean(text), encrypted)
	})
}
