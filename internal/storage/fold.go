package storage

import (
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/width"
)

// fold removes the differences that a search ignores: case, and the full-width letters and digits
// that a Chinese input method types. Its output is stored, so changing it takes a migration.
func fold(text string) string {
	return cases.Fold().String(width.Fold.String(strings.ToValidUTF8(text, "\uFFFD")))
}
