package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/look"
)

// Gap stands between panels.
const Gap = 5

// Title returns a panel's title.
func Title(text string) *Line { return NewLine(text, look.Colours.Text).Bold() }

// Panel is a titled part of a screen, with its tools at the right of the title.
func Panel(title fyne.CanvasObject, content fyne.CanvasObject, tools ...fyne.CanvasObject) fyne.CanvasObject {
	head := container.NewStack(Space(0, 26), container.NewBorder(nil, nil, nil, container.NewHBox(tools...), title))
	return On(look.Colours.Panel, Padded(3, 8, container.NewBorder(head, nil, nil, nil, content)))
}

// On puts an object on a colour.
func On(colour color.Color, object fyne.CanvasObject) *fyne.Container {
	return container.NewStack(canvas.NewRectangle(colour), object)
}

// Rounded is On with round corners.
func Rounded(colour color.Color, object fyne.CanvasObject) *fyne.Container {
	return container.NewStack(&canvas.Rectangle{FillColor: colour, CornerRadius: 8}, object)
}

// Padded leaves room above and below an object, and at its sides.
func Padded(vertical, horizontal float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), object)
}

// Tight stacks objects with no room between them.
func Tight(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(0), objects...)
}

// Space is empty room.
func Space(width, height float32) fyne.CanvasObject {
	space := canvas.NewRectangle(color.Transparent)
	space.SetMinSize(fyne.NewSize(width, height))
	return space
}

// Wide gives an object a least width.
func Wide(width float32, object fyne.CanvasObject) fyne.CanvasObject {
	return container.NewStack(Space(width, 0), object)
}

// Paragraph is muted text that wraps.
func Paragraph(text string) *widget.RichText {
	paragraph := widget.NewRichText(&widget.TextSegment{Text: text, Style: widget.RichTextStyle{ColorName: theme.ColorNamePlaceHolder}})
	paragraph.Wrapping = fyne.TextWrapWord
	return paragraph
}

// Columns sets objects side by side, with widths in the given proportions.
func Columns(shares []float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(proportional{shares, true}, objects...)
}

// Rows stacks objects, with heights in the given proportions.
func Rows(shares []float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(proportional{shares, false}, objects...)
}

type proportional struct {
	shares []float32
	across bool
}

// MinSize asks for little: panels cut their text rather than push the window off a small screen.
func (proportional) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(100, 40) }

func (p proportional) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var total, at float32
	for _, share := range p.shares {
		total += share
	}
	room := size.Height
	if p.across {
		room = size.Width
	}
	for i, object := range objects {
		length := float32(int((room - Gap*float32(len(objects)-1)) * p.shares[i] / total))
		if i == len(objects)-1 {
			length = room - at
		}
		if p.across {
			Put(object, at, 0, length, size.Height)
		} else {
			Put(object, 0, at, size.Width, length)
		}
		at += length + Gap
	}
}

// Clipped hides what an object draws outside its own room.
func Clipped(object fyne.CanvasObject) fyne.CanvasObject {
	// Fyne leaves a new clip unextended, and then ignores its first size.
	clip := container.NewClip(object)
	clip.ExtendBaseWidget(clip)
	return clip
}
