// Package at is what both ends of a radio's serial interface agree on (GA/T 1366 clause 8).
package at

import (
	"fmt"
	"strconv"
	"strings"
)

// DefaultRate is that of 8.2.7, in baud.
const DefaultRate = 57600

// Rates lists those of table 52, the likeliest first. Its 1834200 looks like a slip for 1843200, so both are here.
var Rates = []int{DefaultRate, 115200, 9600, 38400, 19200, 4800, 460800, 921600, 1843200, 1834200}

// The characters that end a message's data (8.1.3).
const (
	CtrlZ  = 0x1A
	Escape = 0x1B
)

// The final results (table 59).
const (
	OK         = "OK"
	Connect    = "CONNECT"
	Busy       = "BUSY"
	NoCarrier  = "NO CARRIER"
	NoDialTone = "NO DIAL TONE"
)

// Error is a code of table 55.
type Error int

// The errors. +LocationPOS has those of table 83 in their place.
const (
	Unsupported  Error = 0
	BadParameter Error = 1
	OutOfRange   Error = 34
	Forbidden    Error = 35
	TimedOut     Error = 36
	NoResult     Error = 37

	LocationSyntax Error = 35
	NoFix          Error = 50
)

// Error returns the line that tells of it.
func (e Error) Error() string { return fmt.Sprint("+CME ERROR:", int(e)) }

// What a radio of this project calls its maker and its model.
const (
	Maker         = "PDT Desk"
	EmulatedModel = "Emulated mobile station"
)

// Args are the values of a command or a reply.
type Args []string

// SplitArgs parts values at their commas, and drops the blanks and quotation marks around each.
func SplitArgs(text string) (args Args) {
	if strings.TrimSpace(text) == "" {
		return nil
	}
	for arg := range strings.SplitSeq(text, ",") {
		args = append(args, strings.Trim(arg, " \t\""))
	}
	return args
}

// Text returns a value, or "" where it is left out.
func (a Args) Text(index int) string {
	if index < 0 || index >= len(a) {
		return ""
	}
	return a[index]
}

// Number returns a value, or the fallback where it is left out or is no number.
func (a Args) Number(index, fallback int) int {
	if n, err := strconv.ParseUint(a.Text(index), 10, 31); err == nil {
		return int(n)
	}
	return fallback
}

// Join writes values with commas between them. A flag is 0 or 1.
func Join(values ...any) string {
	texts := make([]string, len(values))
	for i, value := range values {
		if flag, ok := value.(bool); ok {
			value = map[bool]int{true: 1}[flag]
		}
		texts[i] = fmt.Sprint(value)
	}
	return strings.Join(texts, ",")
}

// Upper raises the case of ASCII letters, and leaves every other byte as it is.
func Upper(text string) string {
	raised := []byte(text)
	for i, b := range raised {
		if b >= 'a' && b <= 'z' {
			raised[i] -= 'a' - 'A'
		}
	}
	return string(raised)
}

// AfterNoise returns what follows the last byte of a line that is not printable ASCII.
func AfterNoise(line string) string {
	for i := len(line) - 1; i >= 0; i-- {
		if b := line[i]; b != '\t' && (b < ' ' || b > '~') {
			return line[i+1:]
		}
	}
	return line
}
