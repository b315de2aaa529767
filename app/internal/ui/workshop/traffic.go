package workshop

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
	"pdtdesk/internal/stack/pdt/at/host"
)

// traffic is the console: each line on the cable, the newest first, and a field for a command of the user's.
type traffic struct {
	desk    *desk.Desk
	panel   fyne.CanvasObject
	table   *kit.Table[cable.Line]
	polls   *widget.Check
	command *kit.Entry
	send    *widget.Button
	problem *kit.Line

	lines []cable.Line
}

func newTraffic(d *desk.Desk) *traffic {
	type column = kit.Column[cable.Line]
	t := &traffic{desk: d, command: kit.NewEntry("", words.T("A command, such as AT+CSQ?")), problem: kit.NewLine("", look.Colours.Warning).Sized(12)}
	t.table = kit.NewTable(func(l cable.Line) int64 { return l.ID },
		column{Title: words.T("Time"), Width: 92, Colour: muted[cable.Line], Text: func(l cable.Line) string { return l.At.Format("15:04:05.000") }},
		column{Title: words.T("From"), Width: 76, Text: sender},
		column{Title: words.T("Text"), Text: func(l cable.Line) string { return report.Printable(l.Text) }})
	t.table.Colour = func(l cable.Line) color.Color {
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
	t.polls, t.send = widget.NewCheck(words.T("Show the polls"), nil), &widget.Button{Text: words.T("Send"), OnTapped: t.submit}
	t.command.SubmitWith(t.submit)
	typing := kit.Tight(container.NewBorder(nil, nil, nil, kit.Wide(80, t.send), t.command), t.problem)
	t.panel = kit.Panel(kit.Title(words.T("Traffic")), container.NewBorder(typing, nil, nil, nil, t.table), t.polls, tool(words.T("Copy"), theme.ContentCopyIcon(), t.copy))
	return t
}

func sender(l cable.Line) string {
	if l.Sent {
		return words.T("Computer")
	}
	return words.Either("Radio", "电台")
}

func (t *traffic) submit() {
	c := t.desk.Console.Handset.Cable()
	if c == nil {
		return
	}
	var err error
	if c.With(func(r *host.Radio) { err = r.Command(t.command.Text, nil) }); err != nil {
		t.problem.SetText("! " + kit.Sentence(words.Error(err)))
		return
	}
	t.problem.SetText("")
	t.command.SetText("")
	t.table.ScrollToTop()
}

func (t *traffic) copy() {
	var text strings.Builder
	for _, l := range slices.Backward(t.lines) {
		text.WriteString(l.At.Format("15:04:05.000") + map[bool]string{true: " > ", false: " < "}[l.Sent] + l.Text + "\n")
	}
	fyne.CurrentApp().Clipboard().SetContent(text.String())
	t.desk.Notify(words.F("Copied %d lines", len(t.lines)))
}

// update keeps the last traffic on show once the cable has been given up.
func (t *traffic) update() {
	c := t.desk.Console.Handset.Cable()
	if kit.EnableIf(c != nil, t.send); c != nil {
		t.lines = c.Traffic(0, t.polls.Checked)
		slices.Reverse(t.lines)
	}
	t.table.SetRows(t.lines, words.T("Connect a radio, and each line on its cable appears here."))
}
