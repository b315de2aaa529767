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

// mark begins each piece of a long text. It is plain text, so that any radio shows it.
var mark = regexp.MustCompile(`(?s)^\(([1-9]\d?)/([1-9]\d?)\)(.+)$`)

// Clean returns a text as it is sent: with plain line breaks, and nothing that could steer a display.
func Clean(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case r != '\n' && unicode.IsControl(r), r == 0xFFFF, r == 0xFFFE, r == 0xFEFF:
			return -1
		}
		return r
	}, text))
}

// onAir returns one of some pieces as it is sent. A lone one is marked only where it would pass for a part.
func onAir(pieces []string, i int) string {
	if len(pieces) == 1 && !mark.MatchString(pieces[0]) {
		return pieces[0]
	}
	return fmt.Sprintf("(%d/%d)%s", i+1, len(pieces), pieces[i])
}

// fromAir undoes onAir.
func fromAir(text string) (piece string, i, count int) {
	if m := mark.FindStringSubmatch(text); m != nil {
		n, _ := strconv.Atoi(m[1]) // the pattern takes only digits
		if count, _ = strconv.Atoi(m[2]); n <= count {
			return m[3], n - 1, count
		}
	}
	return text, 0, 1
}

// Split cuts a clean text into pieces, and tells how many bytes are left in the last.
func Split(text string, encrypted bool) (pieces []string, left int, err error) {
	room, runes := service.TextRoom(encrypted), []rune(text)
	tooLong := fault.New(ErrMessage, "the text is too long: it would take more than %d short messages", MaxPieces)
	if len(runes) > MaxPieces*room {
		return nil, 0, tooLong
	} else if left = room - service.TextSize(onAir([]string{text}, 0)); left >= 0 {
		return []string{text}, left, nil
	}
	// Ten pieces or more have a longer mark.
	if pieces = cut(runes, room, 9); len(pieces) > 9 {
		pieces = cut(runes, room, MaxPieces)
	}
	if len(pieces) > MaxPieces {
		return nil, 0, tooLong
	}
	return pieces, room - service.TextSize(onAir(pieces, len(pieces)-1)), nil
}

func cut(runes []rune, room, most int) (pieces []string) {
	for len(runes) > 0 {
		lead, n := fmt.Sprintf("(%d/%d)", len(pieces)+1, most), 1
		for n < len(runes) && service.TextSize(lead+string(runes[:n+1])) <= room {
			n++
		}
		// A receiver drops the blanks at the end of a message, so they begin the next.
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
		text.WriteString(piece)
	}
	return text.String()
}
