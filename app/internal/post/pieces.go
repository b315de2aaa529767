package post

import (
	"fmt"
	"regexp"
	"sort"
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

// OnAir returns the short messages that carry a text by radio, for a sender that keeps no outbox. Two
// texts that follow each other need serials that differ.
func OnAir(text string, encrypted bool, serial int64) ([]string, error) {
	pieces, err := RadioMeasure(encrypted).Split(text)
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

// Measure is how much one short message of a bearer holds, in that bearer's unit.
type Measure struct {
	Room int
	Size func(text string) int
	// Check may be nil. It refuses a text that the bearer cannot carry at all.
	Check func(text string) error
}

// RadioMeasure is in bytes.
func RadioMeasure(encrypted bool) Measure {
	return Measure{Room: service.TextRoom(encrypted), Size: service.TextSize}
}

// fits is the same for every tag.
func (m Measure) fits(text string, index, count int) bool {
	return m.Size(part{text, "a", index, count}.onAir()) <= m.Room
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

// Split cuts a clean text into pieces.
func (m Measure) Split(text string) (pieces []string, err error) {
	runes := []rune(text)
	tooLong := fault.New(ErrMessage, "the text is too long: it would take more than %d short messages", MaxPieces)
	switch {
	case len(runes) > MaxPieces*m.Room:
		return nil, tooLong
	case m.Check != nil && text != "" && m.Check(text) != nil:
		return nil, m.Check(text)
	case m.fits(text, 0, 1):
		return []string{text}, nil
	}
	// Ten pieces or more have a longer mark.
	if pieces = m.cut(runes, 9); len(pieces) > 9 {
		pieces = m.cut(runes, MaxPieces)
	}
	if len(pieces) > MaxPieces {
		return nil, tooLong
	}
	return pieces, nil
}

func (m Measure) cut(runes []rune, most int) (pieces []string) {
	for len(runes) > 0 && len(pieces) <= MaxPieces {
		n := 1 + sort.Search(min(len(runes)-1, m.Room), func(n int) bool { return !m.fits(string(runes[:n+2]), len(pieces), most) })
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
