package workshop

import (
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/wiring"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/at/host"
)

// traffic is the console: each line on the cable, and a field for a command of the user's.
type traffic struct {
	*wiring.Traffic
	desk    *desk.Desk
	command *kit.Entry
	send    *widget.Button
	problem *kit.Line
}

func newTraffic(d *desk.Desk) *traffic {
	t := &traffic{desk: d, command: kit.NewEntry("", words.T("A command, such as AT+CSQ?")), problem: kit.NewLine("", look.Colours.Warning).Sized(12)}
	t.send = &widget.Button{Text: words.T("Send"), OnTapped: t.submit}
	t.command.SubmitWith(t.submit)
	t.Traffic = wiring.NewTraffic(d, words.Either("Radio", "电台"), kit.Tight(container.NewBorder(nil, nil, nil, kit.Wide(80, t.send), t.command), t.problem))
	return t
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
	t.Table.ScrollToTop()
}

func (t *traffic) update() {
	var read func(int64, bool) []cable.Line
	if c := t.desk.Console.Handset.Cable(); c != nil {
		read = c.Traffic
	}
	kit.EnableIf(read != nil, t.send)
	t.Update(read, words.T("Connect a radio, and each line on its cable appears here."))
}
