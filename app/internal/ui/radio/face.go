package radio

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/mobile"
)

const sideWidth = 104

// face is the handset. PTT is at its upper left, and hang-up on the same side (5.1.7.1).
type face struct {
	desk    *desk.Desk
	panel   fyne.CanvasObject
	display *display
	keypad  *keypad

	owner, lampText    *kit.Line
	lamp               *canvas.Circle
	ptt, hangUp, power *kit.Key
	emergency          *kit.Guard
}

func newFace(d *desk.Desk) *face {
	f := &face{desk: d, display: newDisplay(d), owner: kit.Title(""), lamp: &canvas.Circle{}}
	tell, radio := f.display.tell, d.Console.Handset
	f.keypad = newKeypad(d, tell)
	f.lampText = kit.NewLine("", look.Colours.Muted).Sized(12).Bold()
	f.ptt = d.NewPTT(tell)
	f.ptt.TextSize = 24
	f.hangUp = kit.NewKey(words.T("Hang up"), d.RadioObstacle, tell, radio.HangUp)
	f.hangUp.TextSize, f.hangUp.Hint, f.hangUp.Tint = 15, "Esc", &look.Colours.Bad
	f.power = kit.NewKey("", f.cannotSwitch, tell, f.switchPower)
	f.emergency = kit.NewGuard(128, 42, d.RadioObstacle, tell, radio.Emergency)
	f.emergency.Key.TextSize = 14

	lamp := container.NewBorder(nil, nil, container.NewCenter(container.NewGridWrap(fyne.NewSquareSize(14), f.lamp)), nil, f.lampText)
	top := container.NewBorder(nil, nil, kit.Wide(sideWidth, kit.Padded(0, 4, lamp)), f.emergency.Content, kit.Padded(0, 2, f.owner))
	side := kit.Wide(sideWidth, kit.Rows([]float32{56.8, 25.8, 17.4}, f.ptt, f.hangUp, f.power))
	f.panel = kit.On(look.Colours.Panel, kit.Padded(6, 8, container.NewBorder(top, nil, side, nil,
		kit.Padded(0, 2, kit.Rows([]float32{56, 44}, f.display.content, f.keypad.content)))))
	return f
}

func (f *face) cannotSwitch() string {
	if f.desk.Console.Radio.Cable != nil {
		return ""
	}
	return f.desk.RadioObstacle()
}

// switchPower leads to the cable's page for a radio on one, which no command switches off.
func (f *face) switchPower() {
	if r := f.desk.Console.Radio; r.Cable != nil {
		f.desk.Visit("service", desk.SerialPage)
	} else {
		f.desk.Console.Handset.Power(r.Activity == mobile.Off)
	}
}

func (f *face) update() {
	d, r := f.desk, f.desk.Console.Radio
	switch {
	case r.Spec != nil:
		f.owner.Set(words.Join(d.Name(r.Own, false), r.Spec.Party.Number), look.Colours.Text)
	case r.Cable == nil:
		f.owner.SetText("")
	case r.Activity == mobile.Off:
		f.owner.Set(r.Cable.Port, look.Colours.Muted)
	case r.Simulated:
		f.owner.Set(words.Join(words.T("SIMULATED"), r.Cable.Port), look.Colours.Simulated)
	default:
		f.owner.Set(words.Join(words.T("REAL RADIO"), r.Cable.Port), look.Colours.Warning)
	}
	f.updateLamp()
	f.emergency.Update()
	f.ptt.Set("PTT", words.T("Hold Space"), r.Pressed)
	f.emergency.Key.Set(words.T("EMERGENCY"), words.T("Press and hold"), r.Emergency && r.Call.Src == r.Own)
	switch {
	case r.Cable != nil:
		f.power.Set(words.T("Cable…"), "", false)
	case r.Activity == mobile.Off:
		f.power.Set(words.T("Switch on"), "", false)
	default:
		f.power.Set(words.T("Switch off"), "", false)
	}
	for _, k := range []*kit.Key{f.ptt, f.hangUp, f.power} {
		k.Update()
	}
	f.keypad.update()
	f.display.update(f.keypad.keyed)
}

// updateLamp is 5.1.10.
func (f *face) updateLamp() {
	text, ink, lamp := words.T("Standby"), look.Colours.Muted, look.Colours.Rule
	if f.desk.Transmitting() {
		text, ink, lamp = words.T("Transmitting"), look.Colours.Bad, look.Colours.Bad
	} else if f.desk.Console.Radio.Talker != 0 {
		text, ink, lamp = words.T("Receiving"), look.Colours.Good, look.Colours.Good
	}
	if f.lampText.Set(text, ink); f.lamp.FillColor != lamp {
		f.lamp.FillColor = lamp
		f.lamp.Refresh()
	}
}
