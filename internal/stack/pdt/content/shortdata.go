package content

import (
	"bytes"
	"encoding/binary"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"pdtdesk/internal/stack/pdt/pdu"
)

// The codings of defined short data (ETSI TS 102 361-1 9.3.38) that need more than a character set.
const (
	// HyteraCoding is the code for BCD, under which Hytera radios send text.
	HyteraCoding  = 1
	codingSeptets = 2
	codingUTF16   = 19
	codingUTF16BE = 20
	codingUTF16LE = 21
)

var definedCharsets = map[uint8]encoding.Encoding{
	3: charmap.ISO8859_1, 4: charmap.ISO8859_2, 5: charmap.ISO8859_3, 6: charmap.ISO8859_4, 7: charmap.ISO8859_5,
	8: charmap.ISO8859_6, 9: charmap.ISO8859_7, 10: charmap.ISO8859_8, 11: charmap.ISO8859_9, 12: charmap.ISO8859_10,
	13: charmap.Windows874, 14: charmap.ISO8859_13, 15: charmap.ISO8859_14, 16: charmap.ISO8859_15, 17: charmap.ISO8859_16,
	18: unicode.UTF8BOM,
	22: utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	23: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	24: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
}

// hyteraLead is a 16-bit field before Hytera's text, most often zero or a counter.
const hyteraLead = 2

func readDefined(coding uint8, payload pdu.Payload) string {
	whole := payload.Data[:payload.Bits/8]
	// A zero would end a text, so at the start it can only be Hytera's lead.
	units := bytes.TrimPrefix(whole, make([]byte, hyteraLead))
	switch coding {
	case HyteraCoding:
		if text, ok := readHytera(whole); ok {
			return text
		}
		return Digits(payload)
	case codingSeptets:
		return decodeSeptets(payload.Data, 0, payload.Bits/7)
	case codingUTF16:
		return guessUTF16(binary.BigEndian, binary.LittleEndian, units)
	case codingUTF16BE:
		return decodeUTF16(binary.BigEndian, units)
	case codingUTF16LE:
		return decodeUTF16(binary.LittleEndian, units)
	}
	if charset, ok := definedCharsets[coding]; ok {
		return decodeWith(charset, whole)
	}
	return ""
}

// readHytera tells Hytera's text from real BCD by its frame, its digits and how ordinary it reads.
func readHytera(data []byte) (string, bool) {
	if len(data) <= hyteraLead || len(data)%2 != 0 {
		return "", false
	}
	text := decodeUTF16(binary.LittleEndian, data[hyteraLead:])
	framed := data[0] == 0 || bytes.HasSuffix(data, []byte{0, 0})
	notBCD := slices.ContainsFunc(data, func(b byte) bool { return int(max(b>>4, b&0xF)) >= len(bcdDigits) })
	ordinary := ordinaryShare(text) > 0.5
	return text, framed && (notBCD || ordinary) || notBCD && ordinary
}

// HyteraText returns a text as the payload of defined short data in HyteraCoding.
func HyteraText(text string) pdu.Payload {
	return pdu.Whole(append(make([]byte, hyteraLead), encodeUTF16(binary.LittleEndian, text+"\x00")...))
}
