// Package words puts the interface into the user's language. English text is its own key.
package words

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/assets/translations"
	"pdtdesk/internal/fault"
)

// The languages.
const (
	English = "en"
	Chinese = "zh"
)

var inChinese atomic.Bool

// Use sets the language of the whole program.
func Use(language string) { inChinese.Store(language == Chinese) }

// Language returns the one in use.
func Language() string {
	if inChinese.Load() {
		return Chinese
	}
	return English
}

// T translates text. The tests see that every literal given to T, F or fault.New has its Chinese.
func T(english string) string {
	if !inChinese.Load() {
		return english
	}
	return cmp.Or(translations.Chinese()[english], english)
}

// F is fmt.Sprintf with a translated format.
func F(format string, values ...any) string { return fmt.Sprintf(T(format), values...) }

// Error translates what it can of an error. The operating system's words stay as they are.
func Error(err error) string {
	var explained *fault.Error
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var lines []string
		for _, part := range joined.Unwrap() {
			lines = append(lines, Error(part))
		}
		return strings.Join(lines, "\n")
	} else if !errors.As(err, &explained) {
		return T(err.Error())
	}
	values := make([]any, len(explained.Args))
	for i, value := range explained.Args {
		if values[i] = value; isError(value) {
			values[i] = Error(value.(error))
		}
	}
	return strings.Replace(err.Error(), explained.Error(), F(explained.Format, values...), 1)
}

func isError(value any) bool {
	_, ok := value.(error)
	return ok
}

// Phrase translates fixed words, or one fixed word and a value.
func Phrase(phrase string) string {
	if inChinese.Load() {
		return translations.Phrase(phrase)
	}
	return phrase
}

// Join sets phrases in a row, without those that are empty.
func Join(phrases ...string) string {
	return strings.Join(slices.DeleteFunc(phrases, func(phrase string) bool { return phrase == "" }), report.Separator)
}

// Field translates the name of a PDU's field.
func Field(name string) string { return T(strings.ReplaceAll(name, "_", " ")) }

// Value writes the value of a PDU's field.
func Value(value any) string {
	text := fmt.Sprint(value)
	if number, err := strconv.ParseUint(text, 10, 64); err == nil && number > 9 {
		return fmt.Sprintf("%d (0x%X)", number, number)
	}
	switch value {
	case true:
		return T("yes")
	case false:
		return T("no")
	}
	return report.Printable(text)
}

// Details tells the rest of a record, after its title and parties. What people wrote stays as it is.
func Details(r *report.Record) string {
	var parts []string
	if text := r.Words(); text != "" && r.CallKeys == nil {
		parts = append(parts, text)
	}
	for _, phrase := range r.Phrases() {
		parts = append(parts, Phrase(phrase))
	}
	if alias := r.Words(); alias != "" && r.CallKeys != nil {
		parts = append(parts, "“"+alias+"”")
	}
	return strings.Join(parts, report.Separator)
}
