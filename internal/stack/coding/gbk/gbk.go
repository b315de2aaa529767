// Package gbk is the coding of Chinese on serial lines. GB 2312 is the part of it that is in everyday use.
package gbk

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"
)

// Encode puts a question mark for each character that GBK lacks.
func Encode(text string) string {
	var encoded strings.Builder
	encoder := simplifiedchinese.GBK.NewEncoder()
	for _, r := range text {
		one, err := encoder.String(string(r))
		if err != nil {
			one = "?"
		}
		encoded.WriteString(one)
	}
	return encoded.String()
}

// Lacks returns the first character of a text that GBK cannot hold.
func Lacks(text string) (lacking rune, found bool) {
	for _, r := range text {
		if r >= utf8.RuneSelf && Encode(string(r)) == "?" {
			return r, true
		}
	}
	return 0, false
}

// Decode reports whether all of the data was valid. Most terminals now send UTF-8, so it takes that
// too, where it gives everyday Chinese and GBK does not.
func Decode(data string) (text string, valid bool) {
	if _, lacks := Lacks(data); !lacks && !IsGB2312(data) && IsGB2312(Encode(data)) && !strings.ContainsFunc(data, func(r rune) bool { return utf8.RuneLen(r) == 2 }) {
		return data, true
	}
	return DecodeStrictly(data)
}

// DecodeStrictly is Decode for data that can only be GBK.
func DecodeStrictly(data string) (text string, valid bool) {
	text, _ = simplifiedchinese.GBK.NewDecoder().String(data) // it replaces what is wrong
	return text, !strings.ContainsRune(text, utf8.RuneError)
}

// IsGB2312 reports whether data is ASCII and pairs of bytes from that standard's rows.
func IsGB2312(data string) bool {
	for i := 0; i < len(data); i++ {
		if data[i] < utf8.RuneSelf {
			continue
		} else if i++; i == len(data) || data[i-1] < 0xA1 || data[i-1] > 0xF7 || data[i] < 0xA1 {
			return false
		}
	}
	return true
}
