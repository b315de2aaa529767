package content

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/pdu"
)

// unpadded drops the terminator and the filler that senders leave after a text.
func unpadded(text string) string {
	text, _, _ = strings.Cut(text, "\x00")
	return strings.TrimRight(text, "\uFFFF")
}

func decodeWith(charset encoding.Encoding, data []byte) string {
	// Decoders put U+FFFD for what they cannot read, and do not fail.
	text, _ := charset.NewDecoder().Bytes(data)
	return unpadded(string(text))
}

func encodeWith(charset encoding.Encoding, text string) ([]byte, error) {
	data, err := charset.NewEncoder().Bytes([]byte(text))
	if err != nil {
		return nil, fmt.Errorf("%q is %w", text, ErrCharacter)
	}
	return data, nil
}

// decodeUTF16 obeys a byte order mark over the order given.
func decodeUTF16(order binary.ByteOrder, data []byte) string {
	if rest, marked := bytes.CutPrefix(data, []byte{0xFE, 0xFF}); marked {
		order, data = binary.BigEndian, rest
	} else if rest, marked := bytes.CutPrefix(data, []byte{0xFF, 0xFE}); marked {
		order, data = binary.LittleEndian, rest
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return unpadded(string(utf16.Decode(units)))
}

func encodeUTF16(order binary.AppendByteOrder, text string) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

// guessUTF16 serves the formats whose byte order differs between manufacturers. It keeps to the
// usual order unless the other one reads as clearly more ordinary text.
func guessUTF16(usual, other binary.ByteOrder, data []byte) string {
	text, swapped := decodeUTF16(usual, data), decodeUTF16(other, data)
	if share := ordinaryShare(swapped); share > 0.7 && share > ordinaryShare(text) {
		return swapped
	}
	return text
}

// ordinaryShare is the part of a text that is Latin, Greek, Cyrillic, emoji or in GB 2312. Bytes in
// the wrong order land there about one time in eight.
func ordinaryShare(text string) float64 {
	var ordinary, all float64
	encoder := simplifiedchinese.GBK.NewEncoder()
	for _, r := range text {
		all++
		if r < 0x500 || r >= 0x1F300 && r < 0x1FB00 {
			if unicode.IsPrint(r) || unicode.IsSpace(r) {
				ordinary++
			}
		} else if gb, err := encoder.String(string(r)); err == nil && len(gb) == 2 && gb[0] > 0xA0 && gb[0] < 0xF8 && gb[1] > 0xA0 {
			ordinary++
		}
	}
	return ordinary / max(all, 1)
}

// decodeSeptets reads count characters of seven bits, from a bit offset.
func decodeSeptets(data []byte, offset, count int) string {
	text := make([]byte, count)
	for i := range text {
		text[i] = byte(bits.Get(data, offset+7*i, 7))
	}
	return strings.TrimRight(unpadded(string(text)), "\x7F")
}

func encodeSeptets(text string, offset int) (pdu.Payload, error) {
	size := offset + 7*len(text)
	data := make([]byte, (size+7)/8)
	for i, r := range text {
		if r > unicode.MaxASCII {
			return pdu.Payload{}, fmt.Errorf("%q is %w", text, ErrCharacter)
		}
		bits.Put(data, offset+7*i, 7, uint64(r))
	}
	return pdu.Payload{Data: data, Bits: size}, nil
}

const bcdDigits = "0123456789*#"

// Digits reads BCD.
func Digits(payload pdu.Payload) string {
	var text []byte
	for i := 0; i+4 <= payload.Bits; i += 4 {
		if digit := bits.Get(payload.Data, i, 4); digit < uint64(len(bcdDigits)) {
			text = append(text, bcdDigits[digit])
		}
	}
	return string(text)
}

func encodeBCD(text string) (pdu.Payload, error) {
	data := make([]byte, (len(text)+1)/2)
	for i, r := range text {
		digit := strings.IndexRune(bcdDigits, r)
		if digit < 0 {
			return pdu.Payload{}, fmt.Errorf("%q is %w", text, ErrCharacter)
		}
		bits.Put(data, 4*i, 4, uint64(digit))
	}
	return pdu.Payload{Data: data, Bits: 4 * len(text)}, nil
}
