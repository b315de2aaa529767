package beidou

import (
	"encoding/hex"
	"slices"
	"strings"
	"unicode/utf8"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/coding/gbk"
)

const (
	// MaxBits is the most in one message (table 14).
	MaxBits = 14000
	// CharacterBits is what a Chinese character takes on the air (3.1.6). On the line it takes 16.
	CharacterBits = 14

	mixedMark = "A4"
)

// Coding is that of a message's data.
type Coding int

// The codings. Only modules have the last two, which are carried but not unpacked.
const (
	Chinese Coding = iota
	Code
	Mixed
	CompressedChinese
	CompressedCode
)

func (c Coding) String() string {
	return [...]string{"chinese", "code", "mixed", "compressed-chinese", "compressed-code"}[c]
}

// Content is what a message holds: Text, or else the hexadecimal digits of Code.
type Content struct {
	Coding     Coding
	Text, Code string
}

// CheckText refuses a text that a terminal cannot carry.
func CheckText(text string) error {
	if r, lacks := gbk.Lacks(text); lacks {
		return fault.New(ErrUnsendable, "BeiDou cannot carry “%c”, which GBK lacks", r)
	} else if text == "" || strings.ContainsRune(text, 0) {
		return fault.New(ErrUnsendable, "a message needs some text, with no zero bytes")
	}
	return nil
}

// NewText chooses the shorter coding. Only Chinese goes as it is, so no text can end its sentence or start another.
func NewText(text string) Content {
	if gbk.IsGB2312(gbk.Encode(text)) && !strings.ContainsFunc(gbk.Encode(text), func(r rune) bool { return r < utf8.RuneSelf }) {
		return Content{Coding: Chinese, Text: text}
	}
	return Content{Coding: Mixed, Text: text}
}

// NewCode takes hexadecimal digits.
func NewCode(digits string) (Content, error) {
	if digits = strings.ToUpper(digits); !isHex(digits) || digits == "" {
		return Content{}, fault.New(ErrUnsendable, "code data is the digits 0 to 9 and A to F")
	}
	return Content{Coding: Code, Code: digits}, nil
}

func isHex(digits string) bool { return strings.Trim(digits, "0123456789ABCDEFabcdef") == "" }

// AirBits is what the content counts against a card's limit.
func (c Content) AirBits() int {
	if c.Coding == Chinese {
		return CharacterBits * utf8.RuneCountInString(c.Text)
	}
	return 4 * len(c.data())
}

func hexOf(text string) string { return strings.ToUpper(hex.EncodeToString([]byte(gbk.Encode(text)))) }

func (c Content) data() string {
	switch c.Coding {
	case Chinese:
		return gbk.Encode(c.Text)
	case Mixed:
		return mixedMark + hexOf(c.Text)
	default:
		return c.Code
	}
}

// TextOf reads hexadecimal digits as GBK. An odd count is padded at its high end (table 14).
func TextOf(digits string) (text string, valid bool) {
	data, err := hex.DecodeString(strings.Repeat("0", len(digits)%2) + digits)
	text, valid = gbk.DecodeStrictly(strings.Trim(string(data), "\x00"))
	return text, valid && err == nil
}

func (f *fields) coding(c *Content) {
	if f.dialect == Module {
		choice(f, &c.Coding, "1", "2", "3", "4", "5")
	} else {
		choice(f, &c.Coding, "0", "1", "2")
	}
}

// data takes every field that is left, but so many at the end.
func (f *fields) data(c *Content, after int) {
	data := c.data()
	if f.writing {
		if c.Coding == Chinese && NewText(c.Text).Coding != Chinese || c.Coding != Chinese && !isHex(data) || data == "" || c.lineBits() > MaxBits {
			f.fail(fault.New(ErrUnsendable, "the message does not fit its coding, or is over %d bits", MaxBits))
		} else if c.Text != "" {
			f.fail(CheckText(c.Text))
		}
		f.rest(&data)
		return
	}
	all := f.list
	f.list = all[:max(len(all)-after, f.at)]
	f.rest(&data)
	f.list = all
	c.take(f, data)
}

func (c *Content) take(f *fields, data string) {
	digits := strings.ToUpper(strings.TrimSpace(data))
	switch {
	case digits == "":
		f.fail(fault.New(ErrFormat, "the message has no data"))
	case c.Coding == Chinese:
		c.Text, _ = gbk.Decode(data)
	case c.Coding == CompressedChinese && !isHex(digits):
		c.Code = strings.ToUpper(hex.EncodeToString([]byte(data)))
	case !isHex(digits):
		f.fail(fault.New(ErrCharacter, "the message's data is not hexadecimal"))
	case c.Coding != Mixed:
		c.Code = digits
	default:
		// What is not text is kept as code, so that nothing of it is lost.
		var valid bool
		if c.Text, valid = TextOf(strings.TrimPrefix(digits, mixedMark)); !valid || c.Text == "" || !strings.HasPrefix(digits, mixedMark) {
			*c = Content{Coding: Code, Code: digits}
		}
	}
}

func (c Content) lineBits() int {
	if c.Coding == Chinese {
		return 8 * len(c.data())
	}
	return 4 * len(c.data())
}

// counted is a length in bits, and then the data. The text leaves open whether that counts the mark of mixed data.
func (f *fields) counted(c *Content) {
	stated := c.lineBits()
	integer(f, &stated, 4, MaxBits)
	f.data(c, 0)
	sizes := []int{c.lineBits(), c.AirBits()}
	if strings.HasPrefix(c.data(), mixedMark) {
		sizes = append(sizes, c.lineBits()-4*len(mixedMark))
	}
	if f.err == nil && !slices.ContainsFunc(sizes, func(size int) bool { return stated <= size && stated > size-8 }) {
		f.fail(fault.New(ErrLength, "the message has %d bits, and says that it has %d", c.lineBits(), stated))
	}
}
