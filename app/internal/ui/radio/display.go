package radio

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// fullScaleDB is how far above the receiver's sensitivity all the bars are lit.
	fullScaleDB = 45
	tellTime    = 8 * time.Second
)

// display shows every item of 5.1.6.
type display struct {
	desk    *desk.Desk
	content fyne.CanvasObject

	signal, battery              *kit.Gauge
	site, charge, peer, activity *kit.Line
	notice                       *widget.Label
	items                        [6]*kit.Line

	told   string
	toldAt time.Time
}

func newDisplay(d *desk.Desk) *display {
	line := func(size float32) *kit.Line { return kit.NewLine("", look.Colours.Text).Sized(size) }
	p := &display{
		desk: d, signal: kit.NewGauge(5, 28, 14), battery: kit.NewGauge(5, 28, 10), site: line(12), charge: line(12).Aligned(fyne.TextAlignTrailing),
		peer: line(28).Bold().Aligned(fyne.TextAlignCenter), activity: line(16).Aligned(fyne.TextAlignCenter),
		notice: &widget.Label{Wrapping: fyne.TextWrapWord, Alignment: fyne.TextAlignCenter},
	}
	p.signal.Rising, p.charge.Width = true, 96
	items := container.NewGridWithColumns(2)
	for i := range p.items {
		p.items[i] = line(12)
		items.Add(p.items[i])
	}
	head := kit.Tight(container.NewBorder(nil, nil, p.signal, container.NewHBox(p.charge, p.battery), kit.Padded(0, 3, p.site)), kit.Space(0, 26), p.peer, kit.Space(0, 2), p.activity)
	foot := kit.Tight(widget.NewSeparator(), kit.Space(0, 5), items)
	glass := &canvas.Rectangle{FillColor: look.Colours.Plot, StrokeColor: look.Colours.Rule, StrokeWidth: 1, CornerRadius: 6}
	p.content = container.NewStack(glass, kit.Padded(8, 10, container.NewBorder(head, foot, nil, nil, container.NewVScroll(p.notice))))
	return p
}

// tell shows why a key did nothing, for a while.
func (p *display) tell(why string) { p.told, p.toldAt = why, time.Now() }

func (p *display) update(keyed string) {
	r := p.desk.Console.Radio
	p.updateLevels(r)
	p.updateItems(r)
	if keyed != "" {
		const shown = 20
		p.peer.Set(keyed[max(len(keyed)-shown, 0):], look.Colours.Accent)
		p.activity.Set(p.preview(keyed), look.Colours.Muted)
	} else {
		p.peer.Set(cmp.Or(p.desk.Peer(), words.T("No radio")), look.Colours.Text)
		p.activity.Set(p.describe(r))
	}
	if text, importance := p.remark(r); text != p.notice.Text || importance != p.notice.Importance {
		p.notice.Importance = importance
		p.notice.SetText(text)
	}
}

// preview names whom the keys would reach so far.
func (p *display) preview(keyed string) string {
	c, err := p.desk.Console.Handset.Parse(keyed)
	if err != nil {
		return words.T("End with # or Enter")
	}
	party := c.To.Number
	if c.To.Address != 0 && c.To.Digits == "" {
		party = p.desk.Name(c.To.Address, c.To.Group)
	}
	return words.Join(kit.Sentence(words.T(string(c.Action))), party)
}

func (p *display) updateLevels(r *handset.State) {
	c, on := &look.Colours, r.Held() && r.Activity != mobile.Off && r.Activity != mobile.Dead
	switch {
	case on && r.Level() != nil:
		p.signal.Set(max((r.LevelDBm-station.SensitivityDBm)/fullScaleDB, 0.01), c.Text)
		p.site.SetText(words.Join(fmt.Sprintf("%.0f dBm", r.LevelDBm), p.desk.Cast().Site(r.Site)))
	case on && r.Cable != nil && !r.OutOfService:
		p.signal.Set(0, c.Text)
		p.site.SetText(words.T("Level not told"))
	case on && !r.Direct:
		p.signal.Set(0, c.Text)
		p.site.SetText(words.T("No signal"))
	default:
		p.signal.Set(0, c.Text)
		p.site.SetText("")
	}
	charge := words.F("Battery %.0f%%", 100*r.Battery)
	if r.Cable != nil && r.Cable.Battery != nil {
		charge = words.Battery(*r.Cable.Battery)
	}
	switch {
	case !on || r.Cable != nil && r.Cable.Battery == nil:
		p.battery.Set(0, c.Text)
		p.charge.SetText("")
	case r.Battery < handset.LowBattery:
		p.battery.Set(r.Battery, c.Bad)
		p.charge.Set("! "+charge, c.Bad)
	default:
		p.battery.Set(r.Battery, c.Text)
		p.charge.Set(charge, c.Text)
	}
}

type item struct {
	text string
	good bool
}

func either(good bool, yes, no string) item {
	if good {
		return item{yes, true}
	}
	return item{no, false}
}

func (p *display) updateItems(r *handset.State) {
	var registration item
	registration.text, registration.good = p.desk.Registration()
	link, level := either(r.Networked, words.T("Site networked"), words.T("Site standing alone")), item{kit.Sentence(words.T(string(r.Security))), r.Security == station.Mutual}
	if r.Site == 0 {
		link = item{text: words.T("No site")}
	}
	if r.Security == "" {
		level.text = words.T("Not authenticated")
	}
	cipher := either(r.Encrypt, words.T("End-to-end: encrypted"), words.T("End-to-end: clear"))
	if !r.HasKey {
		cipher.text = words.T("End-to-end: no key")
	}
	fix := either(r.Position != nil, words.T("Position fixed"), words.T("No position fix"))
	items := [len(p.items)]item{registration, link, level, either(r.HasModule, words.T("Security module ready"), words.T("No security module")), cipher, fix}
	if r.Cable != nil {
		// Clause 8 tells nothing of the rest.
		items = [len(p.items)]item{registration, {report.Printable(r.Cable.Model), true}, either(r.Encrypt, words.T("End-to-end: asked for"), words.T("End-to-end: clear")), fix}
	}
	for i, one := range items {
		switch {
		case !r.Held() || r.Activity == mobile.Off || one.text == "":
			p.items[i].SetText("")
		case one.good:
			p.items[i].Set("• "+one.text, look.Colours.Good)
		default:
			p.items[i].Set("– "+one.text, look.Colours.Muted)
		}
	}
}

// describe tells what the radio is doing. Ambient listening shows nothing, as on a real one.
func (p *display) describe(r *handset.State) (string, color.Color) {
	c := &look.Colours
	switch a := r.Activity; {
	case !r.Held():
		return words.T("Take one from the directory"), c.Muted
	case r.Cable != nil && a == mobile.Off:
		return "! " + words.T("No radio on the cable"), c.Warning
	case r.Programming:
		return words.T("Being programmed…"), c.Accent
	case a == mobile.Off:
		return kit.Sentence(words.T("switched off")), c.Muted
	case a == mobile.Dead, a == mobile.Stunned:
		return "! " + kit.Sentence(words.T(string(a))), c.Bad
	case r.OutOfService:
		return "! " + kit.Sentence(words.T("out of service")), c.Warning
	case a == mobile.Hunting, a == mobile.Registering:
		return words.T("Joining the network…"), c.Accent
	case a == mobile.Ringing:
		return words.T("Incoming call"), c.Accent
	case a == mobile.Asking && r.Call.Dst != 0:
		return cmp.Or(map[station.Kind]string{station.Queued: words.T("Waiting for a channel…"), station.Alerting: words.T("Ringing…")}[r.Progress], words.T("Calling…")), c.Accent
	case r.Ambient || a != mobile.InCall && a != mobile.Talking:
		return words.T("Hold PTT to talk"), c.Muted
	}
	text, ink := words.T("Hold PTT to talk"), c.Text
	if r.Activity == mobile.Talking {
		text, ink = words.T("Speak now"), c.Good
	} else if r.Talker != 0 {
		text, ink = words.F("%s is talking", p.talker(r)), c.Good
	}
	if r.Emergency {
		text, ink = words.Join(words.T("EMERGENCY"), text), c.Bad
	}
	if r.CallTime > 0 {
		text = words.Join(text, minutes(r.CallTime))
	}
	return text, ink
}

func (p *display) talker(r *handset.State) string {
	name := p.desk.Name(r.Talker, false)
	if name == desk.Number(r.Talker, false) && r.Alias != "" {
		return report.Printable(r.Alias)
	}
	return name
}

func minutes(d time.Duration) string {
	return fmt.Sprintf("%d:%02d", int(d.Minutes()), int(d.Seconds())%60)
}

// remark is the failure notice of 5.1.6, or else what is worth knowing of the call.
func (p *display) remark(r *handset.State) (string, widget.Importance) {
	dtmf, unplayable := p.desk.Console.Earpiece.Heard()
	mute := p.desk.Console.Sound.Status().InputFault
	switch {
	case p.told != "" && time.Since(p.toldAt) < tellTime:
		return p.told, widget.WarningImportance
	case p.desk.CableTrouble() != "":
		return p.desk.CableTrouble(), widget.WarningImportance
	case p.desk.NetworkPaused():
		return words.T("The network is paused. Press Play."), widget.WarningImportance
	case r.LacksKey:
		return words.T("The call is encrypted, and this radio's key does not fit."), widget.WarningImportance
	case r.Talker != 0 && unplayable != nil && r.Cable == nil:
		return kit.Sentence(words.Error(unplayable)), widget.WarningImportance
	case p.desk.Transmitting() && !p.desk.UsesMicrophone():
		return words.T("Speak into the radio's own microphone."), widget.MediumImportance
	case p.desk.Transmitting() && mute != nil:
		return kit.Sentence(words.Error(mute)), widget.WarningImportance
	case r.Talker != 0 && dtmf != "" && r.Cable == nil:
		return "DTMF " + dtmf, widget.MediumImportance
	case r.Talker != 0:
		return either(r.Sealed, words.T("Encrypted speech"), words.T("Clear speech")).text, widget.MediumImportance
	case r.Notice != nil:
		return p.explain(r.Notice)
	case r.Undisturbed:
		return words.T("Do not disturb"), widget.MediumImportance
	case r.Activity == mobile.Idle && r.Spec != nil && p.echoes(r.Selected):
		return words.T("This group plays back what you say."), widget.MediumImportance
	}
	return "", widget.MediumImportance
}

func (p *display) echoes(group numbering.Address) bool {
	s := p.desk.Emulation().Scenario
	return slices.ContainsFunc(s.Terminals, func(t scenario.Terminal) bool { return t.Echo && slices.Contains(s.Addresses(t.Hears...), group) })
}

func (p *display) explain(e *station.Event) (string, widget.Importance) {
	h := report.FromSim(&sim.Event{Event: *e})
	text := words.Join(kit.Sentence(words.T(h.Title())), words.Phrases(h.Phrases()))
	if e.Dst != 0 && (e.Kind == station.Refused || e.Kind == station.Regrouped) {
		text = words.Join(text, p.desk.Name(e.Dst, e.Group))
	}
	if e.Kind == station.Programming {
		return words.Join(text, h.Words()), widget.MediumImportance
	}
	if slices.Contains([]station.Kind{station.Done, station.Sent, station.HandedOver, station.Regrouped, station.Revived}, e.Kind) || e.Kind == station.Programmed && e.Cause == "" {
		return text, widget.MediumImportance
	}
	return "! " + text, widget.DangerImportance
}
