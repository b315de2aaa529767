package classroom

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// Strip is what a trainee must see on every screen: the task, a lost class, and who wants their microphone.
type Strip struct {
	Content fyne.CanvasObject

	desk                *desk.Desk
	task, asked, open   fyne.CanvasObject
	text, limits        *kit.Line
	askedText, openText *kit.Line
}

// NewStrip returns one that takes no room outside a class.
func NewStrip(d *desk.Desk) *Strip {
	c, radio := &look.Colours, d.Console.Handset
	s := &Strip{
		desk: d, text: kit.NewLine("", c.Text).Bold(), limits: kit.NewLine("", c.Muted).Aligned(fyne.TextAlignTrailing),
		askedText: kit.NewLine("", c.Text).Bold(), openText: kit.NewLine("", c.Text).Sized(15).Bold(),
	}
	s.limits.Width = 210
	button := func(label string, importance widget.Importance, act func()) fyne.CanvasObject {
		return &widget.Button{Text: label, Importance: importance, OnTapped: func() { d.Post(act) }}
	}
	strip := func(tint color.RGBA, share float32, text *kit.Line, right ...fyne.CanvasObject) fyne.CanvasObject {
		row := kit.On(look.Mix(c.Panel, tint, share), kit.Padded(3, 12, container.NewBorder(nil, nil, nil, container.NewHBox(right...), text)))
		row.Hide()
		return row
	}
	s.task = strip(c.Simulated, 0.16, s.text, s.limits)
	s.asked = strip(c.Warning, 0.25, s.askedText,
		button(words.T("Refuse"), widget.MediumImportance, radio.HangUp), button(words.T("Open my microphone"), widget.WarningImportance, func() { radio.Allow(true) }))
	s.open = strip(c.Bad, 0.45, s.openText, button(words.T("Close it"), widget.DangerImportance, func() { radio.Allow(false) }))
	s.Content = kit.Tight(s.open, s.asked, s.task)
	s.Content.Hide()
	return s
}

// Update reports whether the strip's height has changed.
func (s *Strip) Update() (changed bool) {
	d, r := s.desk, s.desk.Console.Radio
	if listener := d.Name(r.Call.Src, false); r.Listening != handset.NotListening {
		s.askedText.SetText(words.F("%s asks to listen through your microphone. It stays closed unless you open it; then the class can hear it, and it is recorded.", listener))
		s.openText.SetText(words.F("YOUR MICROPHONE IS OPEN: %s is listening", listener))
	}
	text, limits, colour := s.describeTask()
	s.text.Set(text, colour)
	s.limits.SetText(limits)
	changed = kit.ShowIf(text != "", s.task)
	changed = kit.ShowIf(r.Listening == handset.Asked, s.asked) || changed
	changed = kit.ShowIf(r.Listening == handset.Allowed, s.open) || changed
	if kit.ShowIf(text != "" || r.Listening != handset.NotListening, s.Content); changed {
		s.Content.Refresh()
	}
	return changed
}

func (s *Strip) describeTask() (text, limits string, colour color.Color) {
	c, tasks := &look.Colours, s.desk.Class.Tasks()
	if guest := s.desk.Class.Guest; guest != nil && guest.Attendance().Trouble != nil {
		return "! " + describeTrouble(guest.Attendance()), "", c.Warning
	} else if tasks == nil || tasks.Count == 0 {
		return "", "", c.Text
	}
	limits = words.F("Points: %d of %d", tasks.Points, tasks.Most)
	switch now := tasks.Current(); {
	case now != nil:
		if now.SecondsLeft > 0 {
			limits = words.Join(words.F("%d s left", now.SecondsLeft), limits)
		} else if now.AttemptsLeft > 0 {
			limits = words.Join(words.F("Tries left: %d", now.AttemptsLeft), limits)
		}
		return words.Join(words.F("Task %d of %d", tasks.Over+1, tasks.Count), words.Either(now.Title, now.TitleZH)), limits, c.Text
	case !tasks.Begun:
		return words.T("Wait for the instructor to start the drill."), "", c.Text
	case tasks.Over == tasks.Count:
		return words.T("You have finished the drill. The Network screen lists your tasks."), limits, c.Good
	default:
		return words.T("Stand by for the next task."), limits, c.Text
	}
}
