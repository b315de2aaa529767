package ui

import (
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/mobile"
)

// banner is what the radio must not let the user miss on any screen: an alarm, or a call that rings.
type banner struct {
	desk           *desk.Desk
	alarm, ringing fyne.CanvasObject
	raised, caller *kit.Line
	badges         []fyne.CanvasObject
}

func newBanner(d *desk.Desk) *banner {
	c, radio := &look.Colours, d.Console.Handset
	b := &banner{desk: d, raised: kit.NewLine("", c.Text).Sized(15).Bold(), caller: kit.NewLine("", c.Text).Sized(15).Bold()}
	button := func(label string, importance widget.Importance, act func()) fyne.CanvasObject {
		return &widget.Button{Text: label, Importance: importance, OnTapped: func() { d.Post(act) }}
	}
	strip := func(text *kit.Line, buttons ...fyne.CanvasObject) fyne.CanvasObject {
		b.badges = append(b.badges, kit.Badge(words.T("SIMULATED"), c.Simulated))
		return kit.Padded(3, 8, container.NewBorder(nil, nil, b.badges[len(b.badges)-1], container.NewHBox(buttons...), kit.Padded(0, 6, text)))
	}
	b.alarm = kit.On(look.Mix(c.Panel, c.Bad, 0.45), strip(b.raised,
		button(words.T("Show on the map"), widget.MediumImportance, func() { d.Visit("map", "") }), button(words.T("Acknowledge"), widget.DangerImportance, radio.Acknowledge)))
	b.ringing = kit.On(look.Mix(c.Panel, c.Accent, 0.3), strip(b.caller,
		button(words.T("Hang up"), widget.MediumImportance, radio.HangUp), button(words.T("Answer"), widget.HighImportance, radio.Answer)))
	kit.ShowIf(false, b.alarm, b.ringing)
	return b
}

// update reports whether the banner's height has changed.
func (b *banner) update(radioOnShow bool) (changed bool) {
	r := b.desk.Console.Radio
	var from []string
	drill := true
	for _, alarm := range slices.Backward(r.Alarms) {
		drill = drill && alarm.From.Simulated
		from = append(from, b.desk.PeerName(alarm.From)+" "+alarm.At.Format(time.TimeOnly))
	}
	b.raised.SetText(words.Join(words.T("EMERGENCY"), strings.Join(from, ", ")))
	b.caller.SetText(words.Join(words.T("Incoming call"), b.desk.Peer()))
	changed = kit.ShowIf(drill, b.badges[0])
	changed = kit.ShowIf(r.Simulated, b.badges[1]) || changed
	changed = kit.ShowIf(len(from) > 0, b.alarm) || changed
	return kit.ShowIf(r.Activity == mobile.Ringing && !radioOnShow, b.ringing) || changed
}

// monitoredEmergency tells of one that the receiver hears now. A recording's is long over.
func monitoredEmergency(d *desk.Desk) string {
	for _, l := range d.State.Calls {
		if r := l.Record; r.CallKeys != nil && r.Emergency && !d.State.Source.Seekable {
			return "! " + words.F("Emergency: %s to %s", d.From(r), d.To(r))
		}
	}
	return ""
}
