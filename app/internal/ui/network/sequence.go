package network

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/internal/sim"
)

// sequence is a message sequence chart. Only its rows in view are drawn.
type sequence struct {
	widget.BaseWidget
	*model
	// onSelected is given nil when the chart is replaced.
	onSelected func(*sim.Row)

	chart sim.Chart
	lanes []lane
	// first is the top row in view. While following is set, the last row is kept in view instead.
	first     int
	following bool
	selected  *sim.Row
	focused   bool

	renderer kit.Renderer
	sketch   kit.Sketch
	bar      *kit.ScrollBar
}

func newSequence(m *model, onSelected func(*sim.Row)) *sequence {
	s := &sequence{model: m, onSelected: onSelected}
	s.bar = kit.NewScrollBar(func(y float32) {
		s.scrollTo(int((y-laneHead)/(s.Size().Height-laneHead)*float32(len(s.chart.Rows))) - s.fit()/2)
	})
	s.renderer = kit.Renderer{Of: s, Place: s.draw, Least: func() fyne.Size { return fyne.NewSize(100, laneHead+stepHeight) }}
	s.ExtendBaseWidget(s)
	return s
}

// CreateRenderer is for Fyne.
func (s *sequence) CreateRenderer() fyne.WidgetRenderer { return &s.renderer }

// set shows a chart: a new one from its start if it is over, and else as it grows.
func (s *sequence) set(chart sim.Chart) {
	if chart.ID != s.chart.ID {
		s.first, s.following, s.selected = 0, chart.End == nil, nil
		s.onSelected(nil)
	}
	s.chart, s.lanes = chart, lanesOf(&chart, s.emulation.Scenario)
	s.Refresh()
}

func (s *sequence) fit() int { return max(int((s.Size().Height-laneHead)/stepHeight), 1) }

func (s *sequence) lastFirst() int { return max(len(s.chart.Rows)-s.fit(), 0) }

func (s *sequence) scrollTo(first int) {
	s.first = max(min(first, s.lastFirst()), 0)
	s.following = s.first == s.lastFirst() && s.selected == nil
	s.Refresh()
}

// selectedIndex goes by what a row holds, because each reading of a chart has its own copies of them.
func (s *sequence) selectedIndex() int {
	return slices.IndexFunc(s.chart.Rows, func(row *sim.Row) bool {
		return s.selected != nil && row.PDU == s.selected.PDU && row.Event == s.selected.Event
	})
}

func (s *sequence) selectRow(index int) {
	if len(s.chart.Rows) == 0 {
		return
	}
	index = max(min(index, len(s.chart.Rows)-1), 0)
	s.selected = s.chart.Rows[index]
	s.scrollTo(min(max(s.first, index-s.fit()+1), index))
	s.onSelected(s.selected)
}

// Tapped selects a row.
func (s *sequence) Tapped(e *fyne.PointEvent) {
	kit.Focus(s)
	if row := int((e.Position.Y - laneHead) / stepHeight); e.Position.Y >= laneHead && row < s.fit() && s.first+row < len(s.chart.Rows) {
		s.selectRow(s.first + row)
	}
}

// Scrolled follows the wheel.
func (s *sequence) Scrolled(e *fyne.ScrollEvent) {
	if rows := max(int(max(e.Scrolled.DY, -e.Scrolled.DY)/12), 1); e.Scrolled.DY > 0 {
		s.scrollTo(s.first - rows)
	} else if e.Scrolled.DY < 0 {
		s.scrollTo(s.first + rows)
	}
}

// TypedKey moves the selection.
func (s *sequence) TypedKey(e *fyne.KeyEvent) {
	at := s.selectedIndex()
	if to, moves := map[fyne.KeyName]int{
		fyne.KeyUp: at - 1, fyne.KeyDown: at + 1, fyne.KeyPageUp: at - s.fit(), fyne.KeyPageDown: at + s.fit(),
		fyne.KeyHome: 0, fyne.KeyEnd: len(s.chart.Rows) - 1,
	}[e.Name]; moves {
		s.selectRow(to)
	}
}

// TypedRune is for Fyne.
func (*sequence) TypedRune(rune) {}

// FocusGained is for Fyne.
func (s *sequence) FocusGained() {
	s.focused = true
	s.Refresh()
}

// FocusLost is for Fyne.
func (s *sequence) FocusLost() {
	s.focused = false
	s.Refresh()
}
