package monitor

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
)

const (
	gridRowHeight = 33
	// maxGridRows holds the longest block.
	maxGridRows = 6
	unmarked    = -1
)

// bitGrid draws a PDU's bits in rows, with each field as a named band over them.
type bitGrid struct {
	widget.BaseWidget
	onTapped func(field)

	data     []byte
	fields   []field
	marked   int
	renderer kit.Renderer
}

func newBitGrid() *bitGrid {
	g := &bitGrid{marked: unmarked}
	g.renderer = kit.Renderer{Of: g, Place: g.place, Least: func() fyne.Size { return fyne.NewSize(0, float32(g.rows())*gridRowHeight) }}
	g.ExtendBaseWidget(g)
	return g
}

func (g *bitGrid) CreateRenderer() fyne.WidgetRenderer { return &g.renderer }

// across is 24, so that an address fills a row, unless the PDU is long.
func (g *bitGrid) across() int {
	if len(g.data) > 12 {
		return 32
	}
	return 24
}

func (g *bitGrid) rows() int { return min((8*len(g.data)+g.across()-1)/g.across(), maxGridRows) }

func (g *bitGrid) set(data []byte, fields []field) {
	g.data, g.fields = data, fields
	g.mark(unmarked)
}

func (g *bitGrid) mark(offset int) {
	g.marked = offset
	g.Refresh()
}

func (g *bitGrid) Tapped(e *fyne.PointEvent) {
	bit := int(e.Position.Y/gridRowHeight)*g.across() + int(e.Position.X/g.Size().Width*float32(g.across()))
	for _, f := range g.fields {
		if bit >= f.Offset && bit < f.Offset+f.Width {
			g.mark(f.Offset)
			g.onTapped(f)
		}
	}
}

func (g *bitGrid) place(size fyne.Size) {
	across, shown := g.across(), min(g.rows()*g.across(), 8*len(g.data))
	cell := size.Width / float32(across)
	var parts []fyne.CanvasObject
	put := func(part fyne.CanvasObject, bit, bits int, down, height float32) {
		left := float32(int(float32(bit%across) * cell))
		kit.Put(part, left, float32(bit/across)*gridRowHeight+down, float32(int(float32(bit%across+bits)*cell))-left-1, height)
		parts = append(parts, part)
	}
	for _, f := range g.fields {
		for bit, end := f.Offset, min(f.Offset+f.Width, shown); bit < end; {
			bits := min(end-bit, across-bit%across)
			band := canvas.NewRectangle(look.Mix(look.Colours.Panel, f.colour, 0.2))
			if f.Offset == g.marked {
				band.FillColor, band.StrokeColor, band.StrokeWidth = look.Mix(look.Colours.Panel, f.colour, 0.35), f.colour, 1.5
			}
			put(band, bit, bits, 0, gridRowHeight-2)
			put(kit.NewLine(f.label, f.colour).Sized(look.SmallSize).Aligned(fyne.TextAlignCenter), bit, bits, 0, 15)
			bit += bits
		}
	}
	for bit := range shown {
		digit := canvas.NewText("0", look.Colours.Muted)
		if g.data[bit/8]&(0x80>>(bit%8)) != 0 {
			digit.Text, digit.Color = "1", look.Colours.Text
		}
		digit.TextSize, digit.Alignment = 12, fyne.TextAlignCenter
		put(digit, bit, 1, 14, 17)
	}
	g.renderer.Parts = parts
	canvas.Refresh(g)
}
