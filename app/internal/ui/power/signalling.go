package power

import (
	"fmt"
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/grid"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/inspector"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/pdu"
)

type signalling struct {
	panel     fyne.CanvasObject
	table     *kit.Table[grid.Line]
	routine   *widget.Check
	inspector *inspector.Inspector
	// inspection scrolls, with room added for a PDU whose bits would crowd its fields out.
	inspection *container.Scroll
	room       fyne.CanvasObject
	newest     int64
}

// delivered tells what a message, a file or a position holds.
func delivered(r *report.Record) string {
	if r.Lat != nil {
		return report.Coordinates(*r.Lat, *r.Lon)
	}
	return report.Printable(r.Text)
}

func newSignalling(screen *Screen) *signalling {
	s := &signalling{inspector: inspector.New(), routine: widget.NewCheck(words.T("Beacons and blocks"), func(bool) { screen.choose() })}
	s.table = kit.NewTable(func(l grid.Line) int64 { return l.ID },
		kit.Column[grid.Line]{Title: words.Either("Time, s", "时间 s"), Width: 56, Right: true, Text: func(l grid.Line) string { return fmt.Sprintf("%.2f", l.At.Seconds()) }},
		kit.Column[grid.Line]{Title: "PDU", Width: 100, Text: func(l grid.Line) string {
			if l.PDU == nil {
				return words.Either("Delivered", "已送达")
			}
			return l.Record.Name
		}},
		kit.Column[grid.Line]{Title: words.Either("Details", "内容"), Text: func(l grid.Line) string {
			parties := l.Record.SrcNumber
			if l.Record.Dst != nil {
				parties = strings.TrimSpace(parties + " › " + l.Record.DstNumber)
			}
			return words.Join(parties, l.Record.Summary, delivered(l.Record))
		}})
	s.table.Colour = func(l grid.Line) color.Color {
		if l.PDU == nil {
			return look.Colours.Good
		}
		return nil
	}
	s.table.OnSelected, s.room = s.inspect, kit.Space(0, 460)
	s.room.Hide()
	s.inspection = container.NewVScroll(container.NewStack(s.room, s.inspector.Panel))
	s.panel = kit.Panel(kit.Title(words.Either("Signalling", "信令")), s.table, s.routine)
	return s
}

func (s *signalling) inspect(l grid.Line) {
	if l.PDU == nil {
		s.inspector.Clear()
	} else {
		s.inspector.ShowFields(l.Record, l.Bytes, pdu.Fields(l.PDU, l.Bytes))
	}
	if kit.ShowIf(len(l.Bytes) > burst.BlockBytes, s.room) {
		s.inspection.Refresh()
	}
}

func (s *signalling) reset() {
	s.newest = 0
	s.table.Unselect()
	s.table.SetRows(nil, words.T("No signalling has been heard yet."))
	s.inspector.Clear()
}

func (s *signalling) update(v *grid.View) {
	if len(v.Lines) > 0 && v.Lines[0].ID != s.newest {
		s.newest = v.Lines[0].ID
		s.table.SetRows(v.Lines, "")
	}
}
