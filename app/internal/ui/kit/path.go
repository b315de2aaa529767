package kit

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// NewPathEntry returns a field for a file that exists. Its button browses from the file's folder, or
// with none from the given one.
func NewPathEntry(window fyne.Window, path, hint, folder string) *Entry {
	e := NewEntry(path, hint)
	e.ActionItem = widget.NewButtonWithIcon("", theme.FolderOpenIcon(), func() {
		if typed := PathOf(e); filepath.IsAbs(typed) {
			folder = filepath.Dir(typed)
		}
		ChooseFile(window, folder, e.SetText)
	})
	return e
}

// PathOf returns a field's path without the quotation marks that Windows copies with it.
func PathOf(e *Entry) string { return strings.Trim(strings.TrimSpace(e.Text), `"`) }
