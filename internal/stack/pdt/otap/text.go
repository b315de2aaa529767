package otap

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"pdtdesk/internal/stack/coding/bits"
)

// Coding is that of a message's texts (table 3).
type Coding uint8

// The codings that can hold text. Seven-bit characters take a byte each, since every field after them starts on one.
const (
	Binary  Coding = 0
	ISO7    Coding = 3
	ISO8    Coding = 4
	Unicode Coding = 7
	Bytes   Coding = 8
	GB2312  Coding = 10
)

func (c Coding) String() string {
	return nameOf(c, map[Coding]string{Binary: "BIN", 1: "MSN", 2: "BCD", ISO7: "ISO7", ISO8: "ISO8", 5: "NMEA", 6: "IP", Unicode: "UNICODE", Bytes: "BYT", GB2312: "GB"})
}

// charset also gives the size of the zero that ends a text.
func (c Coding) charset() (encoding.Encoding, int, error) {
	switch c {
	case Unicode:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2, nil
	case ISO7, ISO8:
		return charmap.ISO8859_1, 1, nil
	case GB2312, Binary, Bytes:
		return simplifiedchinese.GBK, 1, nil
	default:
		return nil, 0, fmt.Errorf("text in coding %d: %w", c, errType)
	}
}

func (c Coding) read(data []byte) (text string, size int, err error) {
	charset, unit, err := c.charset()
	if err != nil {
		return "", 0, err
	}
	for end := 0; end+unit <= len(data); end += unit {
		if data[end] == 0 && data[end+unit-1] == 0 {
			decoded, err := charset.NewDecoder().Bytes(data[:end])
			return string(decoded), end + unit, err
		}
	}
	return "", 0, bits.ErrTruncated
}

func (c Coding) write(text string) ([]byte, error) {
	charset, _, err := c.charset()
	if err != nil {
		return nil, err
	}
	data, err := charset.NewEncoder().Bytes([]byte(text + "\x00"))
	if err != nil || strings.ContainsRune(text, 0) {
		return nil, fmt.Errorf("%q in %v: %w", text, c, bits.ErrRange)
	}
	return data, nil
}

func (f walk) text(name string, value *string) {
	bits.Varying(f.Fields, name, value, f.coding.read, f.coding.write)
}

const (
	bcdDigits = "0123456789*#"
	bcdEnd    = 0xF
)

// readBCD reads a telephone number, which ends with a nibble of ones, and is padded with another (table 21).
func readBCD(data []byte) (digits string, size int, err error) {
	var text []byte
	for i := range 2 * len(data) {
		switch digit := bits.Get(data, 4*i, 4); {
		case digit == bcdEnd:
			return string(text), i/2 + 1, nil
		case digit >= uint64(len(bcdDigits)):
			return "", 0, bits.ErrRange
		default:
			text = append(text, bcdDigits[digit])
		}
	}
	return "", 0, bits.ErrTruncated
}

func writeBCD(digits string) ([]byte, error) {
	data := bytes.Repeat([]byte{0xFF}, len(digits)/2+1)
	for i := range len(digits) {
		digit := strings.IndexByte(bcdDigits, digits[i])
		if digit < 0 {
			return nil, fmt.Errorf("%q: %w", digits, bits.ErrRange)
		}
		data[i/2] ^= byte(bcdEnd^digit) << (4 * (1 - i%2))
	}
	return data, nil
}
