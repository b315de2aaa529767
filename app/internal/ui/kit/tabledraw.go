package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"pdtdesk/app/internal/ui/look"
)

const (
	rowHeight = 21
	barWidth  = 7
	cellGap   = 8
)

// tableDrawing has cells only for the rows in view.
type tableDrawing[T any] struct {
	Renderer
	table           *Table[T]
	heads           []*Line
	cells           [][]*Line
	rule, selection *canvas.Rectangle
	bar             *ScrollBar
	empty           *Line
}

// CreateRenderer is for Fyne.
func (t *Table[T]) CreateRenderer() fyne.WidgetRenderer {
	d := &tableDrawing[T]{
		table: t, rule: canvas.NewRectangle(look.Colours.Rule), selection: canvas.NewRectangle(look.Colours.Selected),
		empty: NewLine("", look.Colours.Muted).Aligned(fyne.TextAlignCenter), bar: NewScrollBar(t.dragBarTo),
	}
	d.Renderer = Renderer{Of: t, Parts: []fyne.CanvasObject{d.selection, d.rule, d.bar, d.empty}, Place: d.place}
	d.Least = func() fyne.Size { return fyne.NewSize(60, t.head+rowHeight) }
	d.heads = d.newRow(look.SmallSize)
	for i, column := range t.columns {
		d.heads[i].Set(column.Title, look.Colours.Muted)
	}
	return d
}

func (d *tableDrawing[T]) newRow(textSize float32) (row []*Line) {
	for _, column := range d.table.columns {
		cell := NewLine("", look.Colours.Text).Sized(textSize)
		if column.Right {
			cell.Aligned(fyne.TextAlignTrailing)
		}
		row, d.Parts = append(row, cell), append(d.Parts, cell)
	}
	return row
}

func (d *tableDrawing[T]) placeRow(row []*Line, y, width float32) {
	left, sharing := width-barWidth, float32(0)
	for _, column := range d.table.columns {
		if left -= column.Width; column.Width == 0 {
			sharing++
		}
	}
	x := float32(cellGap / 2)
	for i, column := range d.table.columns {
		if column.Width == 0 {
			column.Width = float32(int(left / sharing))
		}
		Put(row[i], x, y, max(min(column.Width-cellGap, width-x), 0), rowHeight)
		x += column.Width
	}
}

func (d *tableDrawing[T]) place(size fyne.Size) {
	t := d.table
	t.first = max(min(t.first, len(t.rows)-t.fit()), 0)
	d.placeRow(d.heads, -1, size.Width)
	ruleColour := look.Colours.Rule
	if t.focused {
		ruleColour = look.Colours.Accent
	}
	if Put(d.rule, 0, t.head-1, size.Width, 1); d.rule.FillColor != ruleColour {
		d.rule.FillColor = ruleColour
		d.rule.Refresh()
	}
	for len(d.cells) < t.fit() {
		d.cells = append(d.cells, d.newRow(look.TextSize))
	}
	selected := -1
	for i, cells := range d.cells {
		d.placeRow(cells, t.head+float32(i)*rowHeight, size.Width)
		if i >= t.fit() || t.first+i >= len(t.rows) {
			for _, cell := range cells {
				cell.SetText("")
			}
			continue
		}
		row := t.rows[t.first+i]
		if d.fill(cells, row); t.chosen && t.key(row) == t.selected {
			selected = i
		}
	}
	ShowIf(selected >= 0, d.selection)
	Put(d.selection, 0, t.head+float32(selected)*rowHeight, size.Width, rowHeight)

	ShowIf(len(t.rows) == 0, d.empty)
	d.empty.SetText(t.empty)
	Put(d.empty, 0, t.head, size.Width, size.Height-t.head)

	d.bar.Place(size, t.head, t.first, t.fit(), len(t.rows))
}

func (d *tableDrawing[T]) fill(cells []*Line, row T) {
	or := func(pick func(T) color.Color, otherwise color.Color) color.Color {
		if pick != nil {
			if colour := pick(row); colour != nil {
				return colour
			}
		}
		return otherwise
	}
	rowColour := or(d.table.Colour, look.Colours.Text)
	for i, column := range d.table.columns {
		cells[i].Set(column.Text(row), or(column.Colour, rowColour))
	}
}
