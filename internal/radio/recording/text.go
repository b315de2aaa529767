package recording

import (
	"encoding/binary"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// textEvidence is how much of a stream is awaited while it still could be text.
const textEvidence = 512

// isText asks for more than printable bytes, which quiet 8-bit noise can be: the characters
// must also be laid out as writing is.
func isText(in *input) bool {
	head := in.headWhile(textEvidence, func(head []byte) bool { return len(readings(head)) > 0 })
	return slices.ContainsFunc(readings(head), isWriting)
}

// readings returns the characters of head in each encoding under which all are printable.
func readings(head []byte) [][]rune {
	var found [][]rune
	for _, decode := range []func([]byte) ([]rune, bool){asUTF8, asUTF16, asGB2312} {
		if runes, ok := decode(head); ok && !slices.ContainsFunc(runes, unprintable) {
			found = append(found, runes)
		}
	}
	return found
}

func unprintable(r rune) bool {
	return !unicode.IsGraphic(r) && !strings.ContainsRune("\t\r\n\x1b\ufeff", r)
}

func isWriting(runes []rune) bool {
	breaks, letters := 0, 0
	for _, r := range runes {
		switch {
		case strings.ContainsRune(" \t\n\"，。", r):
			breaks++
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			letters++
		}
	}
	return breaks > 0 && breaks >= len(runes)/128 && letters > len(runes)/8
}

// asUTF8, like the other decoders, ignores a last character that the end of head has cut.
func asUTF8(head []byte) (runes []rune, ok bool) {
	for utf8.FullRune(head) {
		r, size := utf8.DecodeRune(head)
		if r == utf8.RuneError {
			return nil, false
		}
		runes, head = append(runes, r), head[size:]
	}
	return runes, true
}

// asUTF16 needs the byte order mark, without which 16-bit samples would pass for text.
func asUTF16(head []byte) (runes []rune, ok bool) {
	if len(head) < 2 {
		return nil, len(head) == 1 && head[0] >= 0xFE
	}
	var order binary.ByteOrder = binary.LittleEndian
	if head[0] == 0xFE {
		order = binary.BigEndian
	}
	for ; len(head) >= 2; head = head[2:] {
		runes = append(runes, rune(order.Uint16(head)))
	}
	return runes, runes[0] == '\ufeff'
}

// asGB2312 takes only the common part of GBK, as the rest covers the codes of RTL-SDR noise.
// Which character a pair stands for does not matter here.
func asGB2312(head []byte) (runes []rune, ok bool) {
	for i := 0; i < len(head); i++ {
		switch {
		case head[i] < utf8.RuneSelf:
			runes = append(runes, rune(head[i]))
		case head[i] < 0xA1 || head[i] > 0xF7:
			return nil, false
		case i+1 < len(head):
			if i++; head[i] < 0xA1 || head[i] == 0xFF {
				return nil, false
			}
			runes = append(runes, '字')
		}
	}
	return runes, true
}
