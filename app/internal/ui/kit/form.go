package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/look"
)

// Form lays captions beside what they name.
type Form struct{ *fyne.Container }

// NewForm returns one with no rows.
func NewForm() Form { return Form{container.New(layout.NewFormLayout())} }

// Row adds a row.
func (f Form) Row(caption string, value fyne.CanvasObject) {
	f.Objects = append(f.Objects, Padded(0, 3, NewCaption(caption)), value)
}

// Line adds a row for a read-out.
func (f Form) Line(caption string) *Line {
	value := NewLine("", look.Colours.Text)
	f.Row(caption, value)
	return value
}

// Tool is a quiet button, for a panel's title.
func Tool(label string, icon fyne.Resource, act func()) *widget.Button {
	return &widget.Button{Text: label, Icon: icon, Importance: widget.LowImportance, OnTapped: act}
}

// Relabel changes a button's text, where that is a change.
func Relabel(button *widget.Button, text string) {
	if button.Text != text {
		button.SetText(text)
	}
}
