// Package kit holds the widgets that the screens share.
package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/look"
)

// Line is one line of text that is cut to its room, and never asks for more. So a read-out can
// change without moving its neighbours.
type Line struct {
	widget.BaseWidget
	// Width is the least that it asks for.
	Width float32

	whole string
	text  *canvas.Text
}

// NewLine returns a line in a colour.
func NewLine(text string, colour color.Color) *Line {
	l := &Line{whole: text, text: canvas.NewText("", colour)}
	l.text.TextSize = look.TextSize
	l.ExtendBaseWidget(l)
	return l
}

// NewCaption returns a muted line that asks for the room of its first text.
func NewCaption(text string) *Line { return NewLine(text, look.Colours.Muted).Fitted() }

// NewHeading returns a small, muted line in the middle of its room.
func NewHeading(text string) *Line {
	return NewLine(text, look.Colours.Muted).Sized(look.SmallSize).Aligned(fyne.TextAlignCenter)
}

// Sized sets the size of the text.
func (l *Line) Sized(size float32) *Line {
	l.text.TextSize = size
	return l
}

// Bold makes the text bold.
func (l *Line) Bold() *Line {
	l.text.TextStyle.Bold = true
	return l
}

// Aligned sets the alignment.
func (l *Line) Aligned(alignment fyne.TextAlign) *Line {
	l.text.Alignment = alignment
	return l
}

// Fitted asks for the room of the present text.
func (l *Line) Fitted() *Line {
	l.Width = TextWidth(l.whole, l.text.TextSize, l.text.TextStyle.Bold)
	return l
}

// TextWidth returns the room that a line of a size needs.
func TextWidth(text string, size float32, bold bool) float32 {
	width, like := float32(1), canvas.Text{TextSize: size, TextStyle: fyne.TextStyle{Bold: bold}}
	for _, r := range text {
		width += runeWidth(r, &like)
	}
	return width
}

// Text returns the whole text.
func (l *Line) Text() string { return l.whole }

// SetText changes the text.
func (l *Line) SetText(text string) { l.Set(text, l.text.Color) }

// Set changes the text and its colour.
func (l *Line) Set(text string, colour color.Color) {
	if text != l.whole || colour != l.text.Color {
		l.whole, l.text.Color = text, colour
		l.Refresh()
	}
}

type glyph struct {
	r    rune
	size float32
	bold bool
}

// runeWidths spares shaping a whole text for every length tried.
var runeWidths = map[glyph]float32{}

func runeWidth(r rune, like *canvas.Text) float32 {
	key := glyph{r, like.TextSize, like.TextStyle.Bold}
	width, known := runeWidths[key]
	if !known {
		width = fyne.MeasureText(string(r), like.TextSize, like.TextStyle).Width
		runeWidths[key] = width
	}
	return width
}

func (l *Line) cutTo(room float32) string {
	var width float32
	fits, ellipsis := 0, runeWidth('…', l.text)
	for i, r := range l.whole {
		if width+ellipsis <= room {
			fits = i
		}
		if width += runeWidth(r, l.text); width > room && fits == 0 {
			return l.whole[:i]
		} else if width > room {
			return l.whole[:fits] + "…"
		}
	}
	return l.whole
}

// CreateRenderer is for Fyne.
func (l *Line) CreateRenderer() fyne.WidgetRenderer {
	return &Renderer{
		Parts: []fyne.CanvasObject{l.text},
		Least: func() fyne.Size { return fyne.NewSize(l.Width, l.text.TextSize*1.4) },
		Place: func(size fyne.Size) {
			l.text.Text = l.cutTo(size.Width)
			l.text.Resize(size)
			l.text.Refresh()
		},
		Of: l,
	}
}

// Renderer draws a widget whose refreshing is the same as laying it out.
type Renderer struct {
	Of    fyne.Widget
	Parts []fyne.CanvasObject
	Least func() fyne.Size
	Place func(fyne.Size)
}

// Destroy is for Fyne.
func (*Renderer) Destroy() {}

// Layout is for Fyne.
func (r *Renderer) Layout(size fyne.Size) { r.Place(size) }

// MinSize is for Fyne.
func (r *Renderer) MinSize() fyne.Size { return r.Least() }

// Objects is for Fyne.
func (r *Renderer) Objects() []fyne.CanvasObject { return r.Parts }

// Refresh is for Fyne.
func (r *Renderer) Refresh() { r.Place(r.Of.Size()) }

// Put moves and sizes an object.
func Put(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	object.Resize(fyne.NewSize(width, height))
}

// ShowIf shows or hides objects, and reports whether that changed any.
func ShowIf(shown bool, objects ...fyne.CanvasObject) (changed bool) {
	for _, object := range objects {
		if object.Visible() == shown {
			continue
		}
		if changed = true; shown {
			object.Show()
		} else {
			object.Hide()
		}
	}
	return changed
}

// EnableIf enables or disables a control, and leaves it alone where it is already so.
func EnableIf(enabled bool, controls ...fyne.Disableable) {
	for _, control := range controls {
		if enabled && control.Disabled() {
			control.Enable()
		} else if !enabled && !control.Disabled() {
			control.Disable()
		}
	}
}
