package book

import (
	"path/filepath"
	"strings"

	"pdtdesk/internal/sheet"
)

// Export writes contacts to a .csv or .xlsx file that imports back unchanged.
func Export(path string, contacts []Contact) error {
	// An import takes one apostrophe from what looks guarded, so text that has its own is given another.
	text := func(cell string) string {
		if strings.EqualFold(filepath.Ext(path), ".csv") && guarded.MatchString(cell) {
			return "'" + cell
		}
		return cell
	}
	return sheet.Write(path, []string{"name", "number", "kind", "role", "note", "card"}, func(yield func([]any, error) bool) {
		for _, c := range contacts {
			if !yield([]any{text(c.Name), c.Number, string(c.Kind), string(c.Role), text(c.Note), c.CardText()}, nil) {
				return
			}
		}
	})
}
