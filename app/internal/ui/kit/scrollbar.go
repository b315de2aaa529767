package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/look"
)

// ScrollBar is the thumb of a widget that draws only its rows in view.
type ScrollBar struct {
	widget.BaseWidget
	dragTo func(y float32)
}

// NewScrollBar returns a bar that tells where in its widget it is dragged to.
func NewScrollBar(dragTo func(y float32)) *ScrollBar {
	b := &ScrollBar{dragTo: dragTo}
	b.ExtendBaseWidget(b)
	return b
}

// Place sets the bar at the right of its widget, below the head. It hides where all the rows fit.
func (b *ScrollBar) Place(size fyne.Size, head float32, first, fit, rows int) {
	if ShowIf(rows > fit, b); b.Visible() {
		track := size.Height - head
		length := max(track*float32(fit)/float32(rows), rowHeight)
		Put(b, size.Width-barWidth, head+(track-length)*float32(first)/float32(rows-fit), barWidth, length)
	}
}

// CreateRenderer is for Fyne.
func (b *ScrollBar) CreateRenderer() fyne.WidgetRenderer {
	thumb := canvas.NewRectangle(look.Mix(look.Colours.Rule, look.Colours.Muted, 0.4))
	thumb.CornerRadius = barWidth / 2.0
	return widget.NewSimpleRenderer(thumb)
}

// Dragged is for Fyne.
func (b *ScrollBar) Dragged(e *fyne.DragEvent) {
	top := fyne.CurrentApp().Driver().AbsolutePositionForObject(b).Y - b.Position().Y
	b.dragTo(e.AbsolutePosition.Y - top)
}

// DragEnd is for Fyne.
func (*ScrollBar) DragEnd() {}
