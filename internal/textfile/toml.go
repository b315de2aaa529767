package textfile

import (
	"regexp"
	"strings"

	"golang.org/x/text/width"
)

// ReadTOML is Read for a TOML file that was typed with a Chinese input method, or pasted from a page.
// Outside strings and comments, it turns wide punctuation, odd spaces and curly quotation marks into
// those that TOML wants, and drops a code fence. So valid TOML is unchanged, and lines keep their numbers.
func ReadTOML(path string) (string, error) {
	text, err := Read(path)
	return tomlPart.ReplaceAllStringFunc(text, plainTOML), err
}

// tomlPart matches the four kinds of string and a comment, and then what is to be changed.
var tomlPart = regexp.MustCompile(`"""(?s:\\.|[^\\])*?"{3,5}|'''(?s:.)*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*` +
	"|(?m:^```\\w*$)" + `|＃.*|[“”][^“”"\n]*[“”]|[^\x00-\x7F]`)

var (
	quotes      = strings.NewReplacer("“", `"`, "”", `"`)
	punctuation = strings.NewReplacer("【", "[", "】", "]", "\u00A0", " ")
)

func plainTOML(part string) string {
	switch {
	case strings.ContainsAny(part[:1], `"'#`):
		return part
	case part[0] == '`':
		return ""
	case strings.HasPrefix(part, "“"), strings.HasPrefix(part, "”"):
		return quotes.Replace(part)
	}
	return width.Fold.String(punctuation.Replace(part))
}
