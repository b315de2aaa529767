package kit

import (
	"image/color"
	"slices"

	"pdtdesk/app/internal/ui/look"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Column says how to show one aspect of a row.
type Column[T any] struct {
	Title string
	// Width is 0 for a column that shares what the others leave.
	Width float32
	Right bool
	Text  func(T) string
	// Colour may be nil, or return nil, for the row's own.
	Colour func(T) color.Color
}

// Table lists rows that keep changing. The selection and the view stay with their rows, by key.
type Table[T any] struct {
	widget.BaseWidget
	// Colour may be nil, or return nil, for that of text.
	Colour     func(T) color.Color
	OnSelected func(T)
	// OnEnd is called when the user scrolls to the last rows.
	OnEnd func()

	columns []Column[T]
	key     func(T) int64
	rows    []T
	empty   string
	// head is the height of the titles.
	head float32
	// first is the top row in view.
	first           int
	selected        int64
	chosen, focused bool
}

// NewTable returns an empty table. Key must tell its rows apart.
func NewTable[T any](key func(T) int64, columns ...Column[T]) *Table[T] {
	t := &Table[T]{key: key, columns: columns}
	if slices.ContainsFunc(columns, func(c Column[T]) bool { return c.Title != "" }) {
		t.head = rowHeight - 1
	}
	t.ExtendBaseWidget(t)
	return t
}

// SetRows replaces the rows. The text is shown where there are none.
func (t *Table[T]) SetRows(rows []T, whenEmpty string) {
	top := -1
	if t.first > 0 && t.first < len(t.rows) {
		key := t.key(t.rows[t.first])
		top = slices.IndexFunc(rows, func(row T) bool { return t.key(row) == key })
	}
	t.rows, t.empty = rows, whenEmpty
	t.scrollTo(top)
}

// Select marks the row with a key, and tells nobody.
func (t *Table[T]) Select(key int64) {
	if !t.chosen || t.selected != key {
		t.selected, t.chosen = key, true
		t.Refresh()
	}
}

// Keep follows a selection that is made elsewhere too: it selects a row, and scrolls to it if that is a change.
func (t *Table[T]) Keep(key int64) {
	changed := t.chosen && t.selected != key
	if t.Select(key); changed {
		t.Reveal()
	}
}

// Reveal scrolls to the selected row.
func (t *Table[T]) Reveal() {
	if i := t.selectedIndex(); i >= 0 {
		t.scrollTo(min(max(t.first, i-t.fit()+1), i))
	}
}

// ScrollToTop shows the first rows.
func (t *Table[T]) ScrollToTop() { t.scrollTo(0) }

// Unselect marks no row.
func (t *Table[T]) Unselect() {
	t.chosen = false
	t.Refresh()
}

func (t *Table[T]) selectedIndex() int {
	return slices.IndexFunc(t.rows, func(row T) bool { return t.chosen && t.key(row) == t.selected })
}

// fit returns how many rows are in view.
func (t *Table[T]) fit() int { return max(int((t.Size().Height-t.head)/rowHeight), 1) }

func (t *Table[T]) scrollTo(first int) {
	t.first = max(min(first, len(t.rows)-t.fit()), 0)
	t.Refresh()
}

func (t *Table[T]) choose(index int) {
	if len(t.rows) == 0 {
		return
	}
	row := t.rows[max(min(index, len(t.rows)-1), 0)]
	t.Select(t.key(row))
	t.Reveal()
	if t.OnSelected != nil {
		t.OnSelected(row)
	}
	t.noteEnd()
}

func (t *Table[T]) noteEnd() {
	if t.OnEnd != nil && t.first+2*t.fit() >= len(t.rows) {
		t.OnEnd()
	}
}

// Tapped selects a row, or moves the scroll bar.
func (t *Table[T]) Tapped(e *fyne.PointEvent) {
	Focus(t)
	if t.onBar(e.Position.X) {
		t.dragBarTo(e.Position.Y)
	} else if row := int((e.Position.Y - t.head) / rowHeight); e.Position.Y >= t.head && row < t.fit() && t.first+row < len(t.rows) {
		t.choose(t.first + row)
	}
}

func (t *Table[T]) onBar(x float32) bool {
	return len(t.rows) > t.fit() && x > t.Size().Width-2*barWidth
}

func (t *Table[T]) dragBarTo(y float32) {
	t.scrollTo(int((y-t.head)/(t.Size().Height-t.head)*float32(len(t.rows))) - t.fit()/2)
	t.noteEnd()
}

// Scrolled follows the wheel.
func (t *Table[T]) Scrolled(e *fyne.ScrollEvent) {
	rows := max(int(max(e.Scrolled.DY, -e.Scrolled.DY)/8), 1)
	if e.Scrolled.DY > 0 {
		t.scrollTo(t.first - rows)
	} else if e.Scrolled.DY < 0 {
		t.scrollTo(t.first + rows)
		t.noteEnd()
	}
}

// TypedKey moves the selection.
func (t *Table[T]) TypedKey(e *fyne.KeyEvent) {
	at := t.selectedIndex()
	if to, moves := map[fyne.KeyName]int{
		fyne.KeyUp: at - 1, fyne.KeyDown: at + 1, fyne.KeyPageUp: at - t.fit(), fyne.KeyPageDown: at + t.fit(),
		fyne.KeyHome: 0, fyne.KeyEnd: len(t.rows) - 1,
	}[e.Name]; moves {
		t.choose(to)
	} else {
		passTypedKey(t, e)
	}
}

// TypedRune is for Fyne.
func (t *Table[T]) TypedRune(r rune) { passRune(t, r) }

// KeyDown is for Fyne.
func (t *Table[T]) KeyDown(e *fyne.KeyEvent) { passKeyDown(t, e) }

// KeyUp is for Fyne.
func (t *Table[T]) KeyUp(e *fyne.KeyEvent) { passKeyUp(t, e) }

// FocusGained is for Fyne.
func (t *Table[T]) FocusGained() {
	t.focused = true
	t.Refresh()
}

// FocusLost is for Fyne.
func (t *Table[T]) FocusLost() {
	t.focused = false
	t.Refresh()
}

// Muted is the colour of a column that is muted in every row.
func Muted[T any](T) color.Color { return look.Colours.Muted }

// PaintedColumn is a column whose words and colour come from one place.
func PaintedColumn[T any](title string, width float32, describe func(T) (string, color.Color)) Column[T] {
	return Column[T]{
		Title: title, Width: width,
		Text:   func(row T) string { text, _ := describe(row); return text },
		Colour: func(row T) color.Color { _, colour := describe(row); return colour },
	}
}

// Undisturbed reports whether the user has neither scrolled down nor selected a row.
func (t *Table[T]) Undisturbed() bool { return t.first == 0 && !t.chosen }
