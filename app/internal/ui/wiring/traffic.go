package wiring

import (
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

const clock = "15:04:05.000"

// Traffic shows each line on a cable, the newest first.
type Traffic struct {
	Panel fyne.CanvasObject
	Table *kit.Table[cable.Line]

	desk  *desk.Desk
	polls *widget.Check
	lines []cable.Line
}

// NewTraffic takes the name of the far end, and something to stand above the lines.
func NewTraffic(d *desk.Desk, device string, head fyne.CanvasObject) *Traffic {
	type column = kit.Column[cable.Line]
	t := &Traffic{desk: d, polls: widget.NewCheck(words.T("Show the polls"), nil)}
	t.Table = kit.NewTable(func(l cable.Line) int64 { return l.ID },
		column{Title: words.T("Time"), Width: 92, Colour: func(cable.Line) color.Color { return look.Colours.Muted }, Text: func(l cable.Line) string { return l.At.Format(clock) }},
		column{Title: words.Either("From", "来源"), Width: 76, Text: func(l cable.Line) string { return map[bool]string{true: words.T("Computer"), false: device}[l.Sent] }},
		column{Title: words.T("Text"), Text: func(l cable.Line) string { return report.Printable(l.Text) }})
	t.Table.Colour = func(l cable.Line) color.Color {
		switch {
		case strings.Contains(l.Text, "ERROR"):
			return look.Colours.Warning
		case l.Routine:
			return look.Colours.Muted
		case l.Sent:
			return look.Colours.Accent
		}
		return nil
	}
	t.Panel = kit.Panel(kit.Title(words.Either("Traffic", "收发记录")), container.NewBorder(head, nil, nil, nil, t.Table), t.polls, kit.Tool(words.T("Copy"), theme.ContentCopyIcon(), t.copy))
	return t
}

func (t *Traffic) copy() {
	var text strings.Builder
	for _, l := range slices.Backward(t.lines) {
		text.WriteString(l.At.Format(clock) + map[bool]string{true: " > ", false: " < "}[l.Sent] + l.Text + "\n")
	}
	fyne.CurrentApp().Clipboard().SetContent(text.String())
	t.desk.Notify(words.F("Copied %d lines", len(t.lines)))
}

// Update keeps the last traffic on show where read is nil, since the cable has been given up.
func (t *Traffic) Update(read func(after int64, polls bool) []cable.Line, whenEmpty string) {
	if read != nil {
		t.lines = read(0, t.polls.Checked)
		slices.Reverse(t.lines)
	}
	t.Table.SetRows(t.lines, whenEmpty)
}
