package inspector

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

	// The parts are used again, because Fyne holds on to each that it has drawn for a minute.
	bands  []band
	digits []*kit.Line
}

type band struct {
	fill  *canvas.Rectangle
	label *kit.Line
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

// rows leaves the room to the list of fields, where a message of many blocks could never fit.
func (g *bitGrid) rows() int {
	if rows := (8*len(g.data) + g.across() - 1) / g.across(); rows <= maxGridRows {
		return rows
	}
	return 2
}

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

// put lays a part over a run of bits within one row.
func (g *bitGrid) put(part fyne.CanvasObject, bit, bits int, down, height float32) {
	across := g.across()
	cell := g.Size().Width / float32(across)
	left := float32(int(float32(bit%across) * cell))
	kit.Put(part, left, float32(bit/across)*gridRowHeight+down, float32(int(float32(bit%across+bits)*cell))-left-1, height)
	g.renderer.Parts = append(g.renderer.Parts, part)
}

func (g *bitGrid) place(fyne.Size) {
	across, shown := g.across(), min(g.rows()*g.across(), 8*len(g.data))
	g.renderer.Parts = g.renderer.Parts[:0]
	used := 0
	for _, f := range g.fields {
		for bit, end := f.Offset, min(f.Offset+f.Width, shown); bit < end; used++ {
			bits := min(end-bit, across-bit%across)
			g.placeBand(used, f, bit, bits)
			bit += bits
		}
	}
	for bit := range shown {
		if bit == len(g.digits) {
			g.digits = append(g.digits, kit.NewLine("", look.Colours.Text).Sized(12).Aligned(fyne.TextAlignCenter))
		}
		if g.put(g.digits[bit], bit, 1, 14, 17); g.data[bit/8]&(0x80>>(bit%8)) != 0 {
			g.digits[bit].Set("1", look.Colours.Text)
		} else {
			g.digits[bit].Set("0", look.Colours.Muted)
		}
	}
	canvas.Refresh(g)
}

func (g *bitGrid) placeBand(index int, f field, bit, bits int) {
	if index == len(g.bands) {
		g.bands = append(g.bands, band{&canvas.Rectangle{}, kit.NewHeading("")})
	}
	b := g.bands[index]
	b.fill.FillColor, b.fill.StrokeColor, b.fill.StrokeWidth = look.Mix(look.Colours.Panel, f.colour, 0.2), f.colour, 0
	if f.Offset == g.marked {
		b.fill.FillColor, b.fill.StrokeWidth = look.Mix(look.Colours.Panel, f.colour, 0.35), 1.5
	}
	g.put(b.fill, bit, bits, 0, gridRowHeight-2)
	g.put(b.label, bit, bits, 0, 15)
	b.label.Set(f.label, f.colour)
}
