package look

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font/sfnt"

	"pdtdesk/internal/reference"
)

// Fyne looks for any other character in the system's fonts, and a machine may have none.
func TestTheBundledFontsHoldEveryCharacterOfTheInterface(t *testing.T) {
	var fonts []*sfnt.Font
	for _, resource := range []fyne.Resource{chinese, theme.DefaultTextFont()} {
		parsed, err := sfnt.Parse(resource.Content())
		if err != nil {
			t.Fatal(err)
		}
		fonts = append(fonts, parsed)
	}
	seen := map[rune]bool{}
	check := func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") {
			return err
		}
		text, err := os.ReadFile(path)
		for _, r := range string(text) {
			if !seen[r] && !unicode.IsSpace(r) && !slices.ContainsFunc(fonts, func(f *sfnt.Font) bool {
				glyph, _ := f.GlyphIndex(nil, r)
				return glyph != 0
			}) {
				t.Errorf("%s has %q", entry.Name(), r)
			}
			seen[r] = true
		}
		return err
	}
	for _, folder := range []string{"app/internal/ui", "app/internal/words", "internal/assets/translations"} {
		if err := filepath.WalkDir(filepath.Join(reference.Root(t), folder), check); err != nil {
			t.Fatal(err)
		}
	}
	if !seen['演'] {
		t.Error("no Chinese was read")
	}
}
