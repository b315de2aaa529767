package ui

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
)

// rail is the navigation at the left.
type rail struct {
	content fyne.CanvasObject
	marks   []fyne.CanvasObject
	counts  []*kit.Line
}

func newRail(places []place, choose func(int)) *rail {
	r, column := &rail{}, kit.Tight()
	for i, p := range places {
		mark := kit.On(look.Colours.Selected, container.NewHBox(kit.On(look.Colours.Accent, kit.Space(3, 0))))
		icon := canvas.NewImageFromResource(p.icon)
		icon.FillMode = canvas.ImageFillContain
		icon.SetMinSize(fyne.NewSquareSize(20))
		label := kit.NewLine(p.title, look.Colours.Text).Sized(12).Aligned(fyne.TextAlignCenter)
		button := &widget.Button{Importance: widget.LowImportance, OnTapped: func() { choose(i) }}
		if r.marks = append(r.marks, mark); i == len(places)-1 {
			column.Add(layout.NewSpacer())
		}
		r.counts = append(r.counts, kit.NewLine("", look.Colours.Accent).Sized(12).Bold().Aligned(fyne.TextAlignTrailing))
		column.Add(container.NewStack(kit.Space(66, 0), mark, button, kit.Padded(2, 0, kit.Tight(icon, label)), kit.Padded(2, 3, kit.Tight(r.counts[i]))))
	}
	r.content = kit.On(look.Colours.Panel, column)
	return r
}

func (r *rail) mark(index int) {
	for i, mark := range r.marks {
		kit.ShowIf(i == index, mark)
	}
}

// count shows a number beside an entry's icon, unless that is 0.
func (r *rail) count(index, n int) {
	if n == 0 {
		r.counts[index].SetText("")
	} else {
		r.counts[index].SetText(strconv.Itoa(min(n, 99)))
	}
}
