package plan

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
)

// span is the range of a quantity in Hz. Its ends are less than a factor of 1000 apart, so the
// size of a bare number tells its unit.
type span struct{ low, high float64 }

var (
	carriers = span{24e6, 6e9}
	steps    = span{1e3, 999e3}
)

var (
	quantity = regexp.MustCompile(`^\+?(\d[\d.,' _]*?(?:e\+?\d{1,2})?) ?([kmg]?(?:hz)?)$`)
	// A spreadsheet shows a long number as 3.82088E+08, and saves what it shows.
	roundedByASpreadsheet = regexp.MustCompile(`^\d(?:[.,]\d{1,5})?e\+\d\d$`)
	groupedWithCommas     = regexp.MustCompile(`^[1-9]\d{0,2}(?:[,' _]\d{3})+(?:\.\d*)?$`)
	groupedWithPoints     = regexp.MustCompile(`^[1-9]\d{0,2}(?:[.' _]\d{3})+(?:,\d*)?$`)
	channelNumber         = regexp.MustCompile(`^(?:ch|信道)? ?0*(\d{1,4}|\d[,' ]\d{3})(?:[.,]0{1,2})?$`)

	units = map[string]float64{"hz": 1, "k": 1e3, "khz": 1e3, "m": 1e6, "mhz": 1e6, "g": 1e9, "ghz": 1e9}
	// A Chinese input method gives an ideographic full stop for the point.
	chinese = strings.NewReplacer("。", ".", "兆赫兹", "mhz", "兆赫", "mhz", "千赫兹", "khz", "千赫", "khz", "赫兹", "hz", "兆", "m", "’", "'")
)

// fold returns text trimmed, narrow and in lower case, with plain spaces and nothing invisible.
func fold(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Cf, r):
			return -1
		case unicode.IsSpace(r):
			return ' '
		}
		return unicode.ToLower(r)
	}, width.Fold.String(chinese.Replace(text))))
}

func splitUnit(folded string) (numeral string, unit float64, ok bool) {
	m := quantity.FindStringSubmatch(folded)
	if m == nil {
		return "", 0, false
	}
	return m[1], units[m[2]], true
}

// parseHz reads a quantity in its own unit, else in the unit given, else in that which puts it in
// range. Whether 382,100 has a decimal comma is settled the same way: only one reading is in range.
func parseHz(text string, unit float64, in span) (int64, bool) {
	numeral, ownUnit, ok := splitUnit(fold(text))
	if !ok || roundedByASpreadsheet.MatchString(numeral) {
		return 0, false
	}
	scales := []float64{1, 1e3, 1e6}
	if ownUnit != 0 {
		scales = []float64{ownUnit}
	} else if unit != 0 {
		scales = []float64{unit}
	}
	for _, reading := range readings(numeral) {
		value, err := strconv.ParseFloat(reading, 64)
		for _, scale := range scales {
			if hz := math.Round(value * scale); err == nil && hz >= in.low && hz <= in.high {
				return int64(hz), true
			}
		}
	}
	return 0, false
}

// readings returns the plain numerals that one with separators may stand for.
func readings(numeral string) []string {
	all := []string{strings.Replace(numeral, ",", ".", 1)}
	if groupedWithCommas.MatchString(numeral) {
		all = append(all, without(numeral, ",' _"))
	}
	if groupedWithPoints.MatchString(numeral) {
		all = append(all, strings.Replace(without(numeral, ".' _"), ",", ".", 1))
	}
	return all
}

func without(text, characters string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(characters, r) {
			return -1
		}
		return r
	}, text)
}

// parseNumber reads a channel number, or a count of channels.
func parseNumber(text string) (int, bool) {
	m := channelNumber.FindStringSubmatch(fold(text))
	if m == nil {
		return 0, false
	}
	number, _ := strconv.Atoi(without(m[1], ",' "))
	return number, number <= MaxChannels
}

// ParseSpacing reads a combiner's least spacing: "250k", "50 kHz", "250" or "250000".
func ParseSpacing(text string) (int64, error) {
	if hz, ok := parseHz(text, 0, span{steps.low, 10e6}); ok {
		return hz, nil
	}
	return 0, fault.New(ErrInput, "%.40q is not a spacing from 1 kHz to 10 MHz; write it like 250k or 50k", text)
}

// Megahertz writes a frequency with four decimals, as annex A does, or with more where it has them.
func Megahertz(hz int64) string {
	text := strconv.FormatFloat(float64(hz)/1e6, 'f', 6, 64)
	return strings.TrimSuffix(strings.TrimSuffix(text, "0"), "0")
}
