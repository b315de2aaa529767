package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Remark is text that wraps, and takes no room while there is none.
type Remark struct{ widget.Label }

// NewRemark returns an empty remark.
func NewRemark(importance widget.Importance) *Remark {
	r := &Remark{}
	r.Wrapping, r.Importance, r.Hidden = fyne.TextWrapWord, importance, true
	r.ExtendBaseWidget(r)
	return r
}

// Say changes the text, and reports whether what is around it must be laid out again.
func (r *Remark) Say(text string) (changed bool) {
	if changed = text != r.Text; changed {
		r.SetText(text)
		ShowIf(text != "", r)
	}
	return changed
}
