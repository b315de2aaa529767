package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Entry is a field for one line of text, which leaves Escape to the window.
type Entry struct{ widget.Entry }

// NewEntry returns a field with its text, and a hint for when it is empty.
func NewEntry(text, hint string) *Entry {
	e := &Entry{}
	e.Text, e.PlaceHolder, e.Wrapping = text, hint, fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

// SubmitWith says what Enter does.
func (e *Entry) SubmitWith(submit func()) { e.OnSubmitted = func(string) { submit() } }

// TypedKey is for Fyne.
func (e *Entry) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeyEscape {
		CloseDialog()
	} else {
		e.Entry.TypedKey(event)
	}
}
