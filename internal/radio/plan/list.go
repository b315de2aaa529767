package plan

import (
	"regexp"
	"slices"
	"strings"

	"pdtdesk/internal/fault"
)

// MaxGroup is the size limit of a typed list and of a proposed group. Conflicts grow as its cube.
const MaxGroup = 64

var (
	looseUnit          = regexp.MustCompile(`(\d) +((?:[kmg]hz|[kmg]|hz)\b)`)
	commaBetweenDigits = regexp.MustCompile(`\d,\d`)
)

// ParseList reads typed frequencies and channel numbers of a plan, or of ePDT if p is nil.
// A whole number within the plan's range of numbers is a channel.
func ParseList(text string, p *Plan) ([]int64, error) {
	if p == nil {
		p = EPDT()
	}
	// The parts of 382,125 or 382,262,500 must not pass for whole megahertz.
	wholeMegahertz := !commaBetweenDigits.MatchString(text)
	words := strings.FieldsFunc(looseUnit.ReplaceAllString(fold(text), "$1$2"), func(r rune) bool {
		return strings.ContainsRune(" ,;、|/", r)
	})
	if len(words) == 0 || len(words) > MaxGroup {
		return nil, fault.New(ErrInput, "give from 1 to %d frequencies or channel numbers, not %d", MaxGroup, len(words))
	}
	list := make([]int64, len(words))
	for i, word := range words {
		var ok bool
		if list[i], ok = p.resolve(word, wholeMegahertz); !ok {
			return nil, fault.New(ErrInput, "%.40q is neither a channel of %s nor a frequency; write a frequency like 382.0875 or 382M", word, p.name)
		}
	}
	return list, nil
}

func (p *Plan) resolve(word string, wholeMegahertz bool) (int64, bool) {
	number, isNumber := parseNumber(word)
	switch {
	case !isNumber || strings.Contains(word, "."):
	case p.spans(number):
		return p.Downlink(number)
	case !wholeMegahertz || len(word) > 3:
		return 0, false // more likely a mistyped channel than a frequency in gigahertz
	}
	return parseHz(word, 0, carriers)
}

func (p *Plan) spans(number int) bool {
	return slices.ContainsFunc(p.channels, func(c Channel) bool { return c.Number >= number }) &&
		slices.ContainsFunc(p.channels, func(c Channel) bool { return c.Number != 0 && c.Number <= number })
}
