package network

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	laneHead, stepHeight = 30, 28
	// The room of the times at the left, and of the scroll bar at the right.
	timeWidth, barRoom = 50, 10
	labelSize          = 12
)

func (s *sequence) laneWidth() float32 {
	return (s.Size().Width - timeWidth - barRoom) / float32(max(len(s.lanes), 1))
}

func (s *sequence) laneX(index int) float32 {
	return float32(int(timeWidth + (float32(index)+0.5)*s.laneWidth()))
}

func (s *sequence) draw(size fyne.Size) {
	if s.first = min(s.first, s.lastFirst()); s.following {
		s.first = s.lastFirst()
	}
	rows, selected := s.chart.Rows[s.first:min(s.first+s.fit(), len(s.chart.Rows))], s.selectedIndex()-s.first
	s.sketch.Begin()
	if len(s.chart.Rows) == 0 {
		text := words.T("Make a call, or switch a radio on, to see its signalling.")
		width := min(kit.TextWidth(text, look.TextSize, false), size.Width)
		s.sketch.Label(text, (size.Width-width)/2, size.Height/2, width, look.TextSize, false, look.Colours.Muted)
	} else {
		s.drawLanes(size)
	}
	for i, row := range rows {
		top, ground := laneHead+float32(i)*stepHeight, look.Colours.Panel
		if i == selected {
			ground = look.Colours.Selected
			s.sketch.Box(0, top, size.Width-barRoom, stepHeight, 0, ground, nil)
		}
		time := fmt.Sprintf("%.2f", row.Time.Seconds())
		if s.sketch.Label(time, 2, top+8, timeWidth+8, look.SmallSize, false, look.Colours.Muted); row.PDU == nil {
			s.drawNote(row, top)
		} else {
			s.drawPDU(row, top, ground)
		}
	}
	s.bar.Place(size, laneHead, s.first, s.fit(), len(s.chart.Rows))
	s.renderer.Parts = append(append(s.renderer.Parts[:0], s.sketch.Parts()...), s.bar)
	canvas.Refresh(s)
}

func (s *sequence) drawLanes(size fyne.Size) {
	colours := &look.Colours
	s.sketch.Label(words.T("Time, s"), 2, 5, timeWidth, look.SmallSize, false, colours.Muted)
	for i, l := range s.lanes {
		edge := map[role]color.RGBA{asCaller: colours.Good, asOther: colours.Good, asSite: colours.Accent, asExchange: colours.Simulated, asGroup: colours.Muted}[l.role]
		x, title, width := s.laneX(i), l.title(s.names), min(s.laneWidth()-6, 110)
		line := look.Mix(colours.Rule, colours.Muted, 0.2)
		if s.focused {
			line = look.Mix(colours.Rule, colours.Accent, 0.35)
		}
		s.sketch.Box(x, laneHead-6, 1, size.Height-laneHead+4, 0, line, nil)
		s.sketch.Box(x-width/2, 2, width, laneHead-8, 3, look.Mix(colours.Panel, edge, 0.16), edge)
		needed := min(kit.TextWidth(title, labelSize, true), width-4)
		s.sketch.Label(title, x-needed/2, 5, needed, labelSize, true, colours.Text)
	}
}

// within moves something of a width sideways until it is on the chart, and cuts it if it must.
func (s *sequence) within(left, width float32) (float32, float32) {
	right := s.Size().Width - barRoom
	width = min(width, right-timeWidth)
	return max(min(left, right-width), timeWidth), width
}

func (s *sequence) drawNote(row *sim.Row, top float32) {
	const padding = 7
	e := row.Event
	index, _ := laneOf(s.lanes, row.From)
	_, phrases := report.Signal(row)
	var about string
	if e.From != s.chart.Start.From || e.Kind == station.PTTGranted || e.Kind == station.PTTReleased {
		about = s.names.Of(e.From)
	}
	text, edge := words.Join(eventTitle(e), about, words.Phrases(phrases)), look.Colours.Simulated
	if isRefusal(e) {
		text, edge = "! "+text, look.Colours.Warning
	}
	width := kit.TextWidth(text, labelSize, false) + 2*padding
	left, width := s.within(s.laneX(index)-width/2, width)
	s.sketch.Box(left, top+5, width, stepHeight-7, 3, look.Mix(look.Colours.Panel, edge, 0.16), look.Mix(look.Colours.Panel, edge, 0.6))
	s.sketch.Label(text, left+padding, top+7, width-2*padding+1, labelSize, false, look.Colours.Text)
}

func (s *sequence) drawPDU(row *sim.Row, top float32, ground color.Color) {
	from, ownFrom := laneOf(s.lanes, row.From)
	to, ownTo := laneOf(s.lanes, row.To)
	if row.To == "" {
		// A radio that has lost its site is drawn sending towards the first.
		to, ownTo = max(slices.IndexFunc(s.lanes, func(l lane) bool { return l.role == asSite }), 0), true
	}
	name, phrases := report.Signal(row)
	name, summary, colour := strings.TrimSpace(name+" "+kit.Repeats(row.Count)), words.Phrases(phrases), look.Colours.Accent
	if !ownFrom || !ownTo {
		summary = words.Join(between(s.names.Of(row.From), s.names.Of(row.To)), summary)
	}
	switch {
	case row.Lost:
		name, colour = words.F("%s, lost", name), look.Colours.Bad
	case row.Uplink:
		colour = look.Colours.Good
	}
	y := top + stepHeight - 6.5
	start, end := fyne.NewPos(s.laneX(from), y), fyne.NewPos(s.laneX(to), y)

	const gap = 6
	nameWidth := kit.TextWidth(name, labelSize, true) + gap
	left, width := s.within(min(start.X, end.X)+10, nameWidth+kit.TextWidth(summary, labelSize, false))
	s.sketch.Box(left-2, top+3, width+3, kit.LabelHeight-1, 0, ground, nil)
	s.sketch.Label(name, left, top+2, min(nameWidth, width), labelSize, true, colour)
	s.sketch.Label(summary, left+nameWidth, top+2, width-nameWidth+1, labelSize, false, look.Colours.Text)
	s.drawArrow(start, end, row.Lost, colour)
}

// drawArrow breaks the line of a lost PDU, and ends it short in a cross.
func (s *sequence) drawArrow(start, end fyne.Position, lost bool, colour color.Color) {
	back := float32(-8)
	if end.X < start.X {
		back = -back
	}
	if lost {
		end.X += 2 * back
		s.sketch.Dashes(start, end, 1.5, colour)
		s.sketch.Cross(end.AddXY(0, 1), 4, colour)
		return
	}
	s.sketch.Line(start, end, 1.5, colour)
	s.sketch.Line(end.AddXY(back, -3.5), end, 1.5, colour)
	s.sketch.Line(end.AddXY(back, 3.5), end, 1.5, colour)
}
