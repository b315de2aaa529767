package recording

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
)

// A comma must group thousands, so that the decimal comma of "2,4M" is refused and not misread.
var hertzPattern = regexp.MustCompile(
	`^\+?((?:[1-9]\d{0,2}(?:[,_ ]\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:e([+-]?\d{1,3}))?\s*([kmg]?)(?:hz|sps|s/s)?$`)

var (
	prefixExponents = map[string]int{"k": 3, "m": 6, "g": 9}
	ungroup         = strings.NewReplacer(",", "", "_", "", " ", "")
)

// ParseHz reads a frequency or a rate as people type it: "48000", "2.4e6", "2.4M", "48k",
// "382.0875 MHz" or "2,048,000", in narrow or full-width characters. It is never negative.
func ParseHz(text string) (float64, error) {
	// A Chinese input method gives an ideographic full stop for the point.
	narrow := width.Fold.String(strings.ReplaceAll(text, "。", "."))
	if m := hertzPattern.FindStringSubmatch(strings.ToLower(strings.TrimSpace(narrow))); m != nil {
		exponent, _ := strconv.Atoi(m[2])
		// Scaling in the text keeps 382.0875M exact, which a multiplication would not.
		scaled := ungroup.Replace(m[1]) + "e" + strconv.Itoa(exponent+prefixExponents[m[3]])
		if hz, err := strconv.ParseFloat(scaled, 64); err == nil {
			return hz, nil
		}
	}
	return 0, fault.New(strconv.ErrSyntax, "%q is not a frequency or a rate; write it like 48000, 2.4M or 382.0875 MHz", text)
}
