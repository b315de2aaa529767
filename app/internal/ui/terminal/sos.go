package terminal

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/beidou"
)

// sos calls for help, and follows the call until it is cancelled.
type sos struct {
	desk   *desk.Desk
	panel  fyne.CanvasObject
	column *fyne.Container
	to     *recipient
	note   *kit.Entry
	guard  *kit.Guard
	cancel *widget.Button
	state  *kit.Line
	remark *kit.Remark

	// explanation is the key's, while it is pointed at or has been let go too soon.
	explanation string
	open        *post.Message
}

func newSOS(d *desk.Desk) *sos {
	s := &sos{desk: d, to: newRecipient(d), state: kit.NewLine("", look.Colours.Muted).Bold(), remark: kit.NewRemark(widget.WarningImportance)}
	s.note = kit.NewEntry("", words.F("Optional: up to %d characters", satellite.MaxNote))
	s.to.OnChanged = func(string) { s.keepRecipient() }
	s.guard = kit.NewGuard(0, 44, s.obstacle, func(why string) { s.explanation = why }, s.send)
	s.guard.Key.TextSize = 16
	s.cancel = &widget.Button{Text: words.T("Cancel the SOS"), OnTapped: func() {
		if open := s.open; open != nil {
			queue(d, func() error { return d.Console.CancelSOS(*open) })
		}
	}}
	fields := kit.NewForm()
	fields.Row(words.T("Recipient"), s.to.SelectEntry)
	fields.Row(words.T("Note"), s.note)
	s.column = container.NewVBox(s.guard.Content, s.state, fields.Container, s.remark)
	s.panel = kit.Panel(kit.Title(words.T("Call for help")), container.NewVScroll(s.column), s.cancel)
	return s
}

// keepRecipient never lets a drill's take the place of the real one.
func (s *sos) keepRecipient() {
	if to, ok := s.to.peer(); ok && !to.Simulated && !s.to.drill && to.Address != s.desk.Settings.BeiDou.SOSTo {
		s.desk.Settings.BeiDou.SOSTo = to.Address
		s.desk.SaveSettings()
	}
}

// obstacle lets an SOS be queued for a terminal that does not answer yet.
func (s *sos) obstacle() string {
	if s.desk.Console.Satellite.Terminal() == nil {
		return words.T("Connect a BeiDou terminal first, under Set-up.")
	} else if _, ok := s.to.peer(); !ok {
		return words.T("Give the card of your rescue centre or your command post.")
	}
	return ""
}

// carriedNote leaves out what cannot be sent, since nothing in a note may hold an SOS up.
func (s *sos) carriedNote() string {
	note := []rune(strings.Map(func(r rune) rune {
		if beidou.CheckText(string(r)) != nil {
			return -1
		}
		return r
	}, post.Clean(s.note.Text)))
	return string(note[:min(len(note), satellite.MaxNote)])
}

func (s *sos) send() {
	if to, ok := s.to.peer(); ok {
		note := s.carriedNote()
		queue(s.desk, func() error { return s.desk.Console.SendSOS(to, note) })
	}
}

func (s *sos) update(state satellite.State) {
	d := s.desk
	if s.to.offer() {
		if card, err := beidou.ParseAddress(d.Settings.BeiDou.SOSTo); err == nil && !s.to.drill {
			s.to.choose(card)
		} else {
			s.to.SetText(s.to.firstOfDrill())
		}
	}
	last := d.Console.Post.Summary().SOS[s.to.drill]
	if s.open = nil; last != nil && (last.Kind == post.SOS && last.Reason != post.Cancelled || last.Kind == post.CancelSOS && last.State == post.Failed) {
		s.open = last
	}
	s.state.Set(s.describe(last))
	kit.EnableIf(s.open != nil, s.cancel)
	s.guard.Key.Set(words.T("SOS"), words.T("Press and hold"), false)
	if s.guard.Update(); s.remark.Say(s.warn(state)) {
		s.column.Refresh()
	}
}

func (s *sos) describe(last *post.Message) (string, color.Color) {
	if last == nil || last.Reason == post.Cancelled {
		return words.T("No SOS is open"), look.Colours.Muted
	}
	name := words.T("SOS")
	if last.Kind == post.CancelSOS {
		name = words.T("SOS cancelled")
	}
	state, colour := s.desk.MessageState(last)
	if last.State == post.Sent && !last.Mailbox {
		state, colour = words.T("Sent, not yet acknowledged"), look.Colours.Warning
	}
	return words.Join(name, last.At.Local().Format("15:04"), state), colour
}

func (s *sos) warn(state satellite.State) string {
	to, _ := s.to.peer()
	switch {
	case s.explanation != "":
		return s.explanation
	case s.obstacle() != "":
		return s.obstacle()
	case s.carriedNote() != post.Clean(s.note.Text):
		return words.F("Only this of the note is sent: %s", s.carriedNote())
	case state.Ready && (!state.Speaks(beidou.Standard) || post.CardOf(&post.Message{Peer: to}) > beidou.MaxCard):
		return words.T("This SOS goes as a plain message to that number, and not to the rescue service.")
	}
	return ""
}
