package beidou

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/content"
)

// fields is a layout's way through one sentence, to read it or to write it. It keeps the first fault.
type fields struct {
	dialect Dialect
	writing bool
	list    []string
	at      int
	err     error
	// failedAt is how far it had come by then.
	failedAt int
}

func (f *fields) fail(err error) {
	if f.err == nil {
		f.err, f.failedAt = err, f.at
	}
}

// left counts the fields that have not been read.
func (f *fields) left() int { return len(f.list) - f.at }

// field writes a text, or reads one that parse must accept.
func (f *fields) field(text string, parse func(string) bool) {
	if f.writing {
		if f.list = append(f.list, text); !parse(text) {
			f.fail(fault.New(ErrUnsendable, "field %d cannot be %.40q", len(f.list), text))
		}
		return
	} else if f.left() == 0 {
		f.fail(fault.New(ErrFormat, "the sentence has too few fields"))
		return
	}
	text, f.at = strings.TrimSpace(f.list[f.at]), f.at+1
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '}' || strings.ContainsRune(`\$*`, r) }) {
		f.fail(fault.New(ErrCharacter, "field %d has a character that is not allowed", f.at))
	} else if !parse(text) {
		f.fail(fault.New(ErrFormat, "field %d cannot be %.40q", f.at, text))
	}
}

// fixed writes a value that says nothing to this program, and reads any.
func (f *fields) fixed(texts ...string) {
	for _, text := range texts {
		f.field(text, func(string) bool { return true })
	}
}

var decimal = regexp.MustCompile(`^-?\d{1,15}(\.\d*)?$`)

func numberOf(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && decimal.MatchString(text)
}

type whole interface{ ~int | ~uint64 }

// integer takes an empty field for zero, where that is in range.
func integer[T whole](f *fields, value *T, least, most T) { padded(f, value, 1, least, most) }

func padded[T whole](f *fields, value *T, digits int, least, most T) {
	f.field(fmt.Sprintf("%0*d", digits, uint64(*value)), func(text string) bool {
		number, ok := numberOf(text)
		*value = T(number)
		return (ok || text == "") && number == math.Trunc(number) && number >= float64(least) && number <= float64(most)
	})
}

// address is zero only where a layout allows none.
func (f *fields) address(a *Address, least, most Address) {
	const bd2Digits, bd2Most = 7, 9_999_999
	if f.dialect == BD2 && f.writing {
		padded(f, a, bd2Digits, least, bd2Most)
	} else {
		integer(f, a, least, most)
	}
}

// choice is one of some texts, by its index.
func choice[T ~int](f *fields, value *T, texts ...string) {
	text := "?"
	if int(*value) >= 0 && int(*value) < len(texts) {
		text = texts[*value]
	}
	f.field(text, func(text string) bool {
		i := slices.IndexFunc(texts, func(one string) bool { return strings.EqualFold(one, text) || "0"+one == text })
		*value = T(max(i, 0))
		return i >= 0
	})
}

func (f *fields) flag(value *bool, no, yes string) {
	index := map[bool]int{true: 1}[*value]
	choice(f, &index, no, yes)
	*value = index == 1
}

func (f *fields) word(value *string) {
	f.field(*value, func(text string) bool {
		*value = strings.ToUpper(text)
		return text != "" && strings.Trim(*value, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
	})
}

// seconds is in units of so much.
func (f *fields) seconds(value *time.Duration, unit time.Duration, digits, most int) {
	count := int((*value + unit - 1) / unit)
	padded(f, &count, digits, 0, most)
	*value = time.Duration(count) * unit
}

// measure is nil for an empty field.
func (f *fields) measure(value **float64) {
	text := ""
	if *value != nil {
		text = strconv.FormatFloat(**value, 'f', -1, 64)
	}
	f.field(text, func(text string) bool {
		number, ok := numberOf(text)
		if *value = nil; ok {
			*value = &number
		}
		return ok || text == ""
	})
}

var timeOfDay = regexp.MustCompile(`^([01]\d|2[0-3])([0-5]\d)([0-6]\d(?:\.\d*)?)$`)

// clock takes all zeroes for no time, as a module does before it has one.
func (f *fields) clock(c *Clock, layout string) {
	f.field(time.Time{}.Add(c.Duration).Format(layout), func(text string) bool {
		parts := timeOfDay.FindStringSubmatch(text)
		if *c = (Clock{}); parts != nil {
			c.Duration, _ = time.ParseDuration(parts[1] + "h" + parts[2] + "m" + parts[3] + "s") // the pattern takes only numbers
			c.Known = c.Duration != 0
		}
		return parts != nil || text == ""
	})
}

// The layouts of a time (table 3).
const toSeconds, toHundredths = "150405", "150405.00"

// angle is degrees and minutes, and then a letter. It is nil where those are empty, or the letter is 0 (table 13).
func (f *fields) angle(value *float64, letters string, limit float64) (read *float64) {
	const places = 100_000
	text, letter := "", ""
	if value != nil {
		n := int(math.Round(math.Abs(*value) * 60 * places))
		digits := map[bool]int{true: 3, false: 2}[limit > 90]
		text, letter = fmt.Sprintf("%0*d%02d.%05d", digits, n/(60*places), n/places%60, n%places), letters[:1]
		if *value < 0 {
			letter = letters[1:]
		}
	} else if f.dialect != "" {
		text, letter = "0", "0"
	}
	f.field(text, func(text string) bool {
		number, ok := numberOf(text)
		if degrees := math.Floor(number / 100); ok {
			read = new(degrees + (number-100*degrees)/60)
			return number >= 0 && number-100*degrees < 60 && *read <= limit
		}
		return text == ""
	})
	f.field(letter, func(letter string) bool {
		switch letter = strings.ToUpper(letter); {
		case letter == "" || letter == "0":
			read = nil
		case letter == letters[1:] && read != nil:
			*read = -*read
		default:
			return letter == letters[:1] || letter == letters[1:]
		}
		return true
	})
	return read
}

// position takes 0° 0° for none, which is what a receiver with no fix may send.
func (f *fields) position(p **content.Position, longitudeFirst bool) {
	var lat, lon *float64
	if *p != nil {
		lat, lon = &(*p).Lat, &(*p).Lon
	}
	if longitudeFirst {
		lon = f.angle(lon, "EW", 180)
	}
	if lat = f.angle(lat, "NS", 90); !longitudeFirst {
		lon = f.angle(lon, "EW", 180)
	}
	if *p = nil; lat != nil && lon != nil && (*lat != 0 || *lon != 0) {
		*p = &content.Position{Lat: *lat, Lon: *lon}
	}
}

// list is a count, and then so many items.
func list[T any](f *fields, items *[]T, least, most int, item func(*T)) {
	count := len(*items)
	if integer(f, &count, least, most); f.err != nil {
		return
	} else if count > f.left() && !f.writing {
		f.fail(fault.New(ErrFormat, "the sentence has too few fields"))
		return
	}
	walked := make([]T, count)
	copy(walked, *items)
	for i := range walked {
		item(&walked[i])
	}
	if *items = nil; count > 0 {
		*items = walked
	}
}

// rest is the last field, which holds a user's data and so may hold anything.
func (f *fields) rest(data *string) {
	switch {
	case f.writing:
		f.list = append(f.list, *data)
	case f.left() == 0:
		f.fail(fault.New(ErrFormat, "the sentence has too few fields"))
	default:
		*data, f.at = strings.Join(f.list[f.at:], ","), len(f.list)
	}
}

// skipEmpty passes over the fields that a terminal may leave empty where the standard leaves them out.
func (f *fields) skipEmpty() {
	for !f.writing && f.left() > 0 && strings.TrimSpace(f.list[f.at]) == "" {
		f.at++
	}
}

// ignoreRest passes over what a maker adds.
func (f *fields) ignoreRest() { f.at = len(f.list) }
