package post

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/service"
)

// MaxPieces is the most short messages that one text is split into.
const MaxPieces = 30

// mark begins each piece of a long text, as in "(2/3k)". It is plain text, so that any radio shows
// it. The letter keeps two texts from being spliced where a piece is lost; a typed mark may lack it.
var mark = regexp.MustCompile(`(?s)^\(([1-9]\d?)/([1-9]\d?)([a-z]?)\)(.+)$`)

// part is a piece of a text, with its place among count of them.
type part struct {
	text, tag    string
	index, count int
}

// partOf returns the piece of a message that is to go next.
func partOf(m *Message) part {
	return part{m.Pieces[m.Gone], string(rune('a' + m.ID%26)), m.Gone, len(m.Pieces)}
}

// onAir marks a lone piece only where it would pass for one of several.
func (p part) onAir() string {
	if p.count == 1 && !mark.MatchString(p.text) {
		return p.text
	}
	return fmt.Sprintf("(%d/%d%s)%s", p.index+1, p.count, p.tag, p.text)
}

// OnAir returns the short messages that carry a text, for a sender that keeps no outbox. Two texts
// that follow each other need serials that differ.
func OnAir(text string, encrypted bool, serial int64) ([]string, error) {
	pieces, _, err := Split(text, encrypted)
	marked := make([]string, len(pieces))
	for i := range pieces {
		marked[i] = partOf(&Message{ID: serial, Pieces: pieces, Gone: i}).onAir()
	}
	return marked, err
}

// fromAir undoes onAir.
func fromAir(text string) part {
	if m := mark.FindStringSubmatch(text); m != nil {
		n, _ := strconv.Atoi(m[1]) // the pattern takes only digits
		if count, _ := strconv.Atoi(m[2]); n <= count {
			return part{m[4], m[3], n - 1, count}
		}
	}
	return part{text: text, count: 1}
}

// sizeOnAir is in bytes, which are the same for every tag.
func sizeOnAir(text string, index, count int) int {
	return service.TextSize(part{text, "a", index, count}.onAir())
}

// Clean returns a text as it is sent: with plain line breaks, and nothing that could steer a display.
func Clean(text string) string { return strings.TrimSpace(strings.Map(harmless, text)) }

func harmless(r rune) rune {
	switch {
	case r == '\t':
		return ' '
	case r != '\n' && unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == 0xFFFF, r == 0xFFFE, r == 0xFEFF:
		return -1
	}
	return r
}

// Split cuts a clean text into pieces, and tells how many bytes are left in the last.
func Split(text string, encrypted bool) (pieces []string, left int, err error) {
	room, runes := service.TextRoom(encrypted), []rune(text)
	tooLong := fault.New(ErrMessage, "the text is too long: it would take more than %d short messages", MaxPieces)
	if len(runes) > MaxPieces*room {
		return nil, 0, tooLong
	} else if left = room - sizeOnAir(text, 0, 1); left >= 0 {
		return []string{text}, left, nil
	}
	// Ten pieces or more have a longer mark.
	if pieces = cut(runes, room, 9); len(pieces) > 9 {
		pieces = cut(runes, room, MaxPieces)
	}
	if len(pieces) > MaxPieces {
		return nil, 0, tooLong
	}
	last := len(pieces) - 1
	return pieces, room - sizeOnAir(pieces[last], last, len(pieces)), nil
}

func cut(runes []rune, room, most int) (pieces []string) {
	for len(runes) > 0 {
		n := 1
		for n < len(runes) && sizeOnAir(string(runes[:n+1]), len(pieces), most) <= room {
			n++
		}
		// A receiver may drop the blanks at the end of a message, so they begin the next.
		if inked := len([]rune(strings.TrimRightFunc(string(runes[:n]), unicode.IsSpace))); inked > 0 {
			n = inked
		}
		pieces, runes = append(pieces, string(runes[:n])), runes[n:]
	}
	return pieces
}

// Text joins a message's pieces, and shows where any is missing.
func Text(m *Message) string {
	var text strings.Builder
	for _, piece := range m.Pieces {
		if piece == "" {
			piece = "[…]"
		}
		text.WriteString(strings.Map(harmless, piece))
	}
	return text.String()
}
