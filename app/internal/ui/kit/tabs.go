package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/look"
)

// Tabs shows one of several pages. Its bar and its pages can be placed apart.
type Tabs struct {
	Bar, Pages *fyne.Container
	// Shown is the index of the page on show.
	Shown int

	marks    []fyne.CanvasObject
	onChosen func()
}

// NewTabs returns tabs with no pages yet.
func NewTabs(onChosen func()) *Tabs {
	return &Tabs{Bar: container.NewHBox(), Pages: container.NewStack(), onChosen: onChosen}
}

// Add adds a page.
func (t *Tabs) Add(title string, page fyne.CanvasObject) {
	index := len(t.marks)
	mark := On(look.Colours.Selected, container.NewBorder(nil, On(look.Colours.Accent, Space(0, 2)), nil, nil))
	t.marks = append(t.marks, mark)
	t.Bar.Add(container.NewStack(mark, Wide(64, &widget.Button{Text: title, Importance: widget.LowImportance, OnTapped: func() {
		t.Show(index)
		t.onChosen()
	}})))
	t.Pages.Add(page)
	t.Show(t.Shown)
}

// Show shows a page, and tells nobody.
func (t *Tabs) Show(index int) {
	t.Shown = index
	for i, mark := range t.marks {
		ShowIf(i == index, mark, t.Pages.Objects[i])
	}
	t.Pages.Refresh()
	t.Bar.Refresh()
}
