package terminal

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/sky"
)

// drill works the far side of a scenario's emulated terminal.
type drill struct {
	desk     *desk.Desk
	panel    fyne.CanvasObject
	fault    *widget.Select
	away     *widget.Check
	controls []fyne.Disableable
	sky      *cable.Sky
}

func newDrill(d *desk.Desk) *drill {
	r, form := &drill{desk: d}, kit.NewForm()
	with := func(do func(*sky.Sky)) {
		if r.sky != nil {
			r.sky.With(do)
		}
	}
	r.fault = kit.NewChoice(append([]sky.Fault{""}, sky.Faults...), "", faultName, func(fault sky.Fault) { with(func(s *sky.Sky) { s.Fault = fault }) }).Select
	r.away = widget.NewCheck(words.T("Switched on, and reading its mailbox"), func(on bool) { with(func(s *sky.Sky) { s.Switch(sky.Away, on) }) })
	r.controls = []fyne.Disableable{r.fault, r.away}
	button := func(label string, do func(*sky.Sky)) fyne.CanvasObject {
		b := widget.NewButton(label, func() { with(do) })
		r.controls = append(r.controls, b)
		return b
	}
	form.Row(words.T("Fault"), r.fault)
	form.Row(words.F("Card %d", uint32(sky.Away)), r.away)
	form.Row(words.F("Card %d", uint32(sky.Boat)), container.NewGridWithColumns(3,
		button(words.T("Writes"), func(s *sky.Sky) { s.Write(sky.Boat, beidou.NewText("演练：已到达南岸，人员安全")) }),
		button(words.T("Sends an SOS"), func(s *sky.Sky) { s.CallForHelp(sky.Boat, "演练：船只进水", false) }),
		button(words.T("Cancels it"), func(s *sky.Sky) { s.CallForHelp(sky.Boat, "", true) })))
	r.panel = kit.Panel(kit.Title(words.T("Emulated service")), container.NewVScroll(container.NewVBox(form.Container,
		kit.Paragraph(words.F("The demo and each scenario have an emulated terminal, while none is connected. It reaches no satellite. Card %d sends back whatever it gets.", uint32(sky.Echo))))))
	return r
}

func faultName(fault sky.Fault) string {
	reason := map[sky.Fault]beidou.Reason{
		sky.Suppressed: beidou.Suppressed, sky.Silenced: beidou.Silenced, sky.NoLock: beidou.NoLock,
		sky.NoPosition: beidou.NoPosition, sky.NoCard: beidou.NoCard, sky.NoPermission: beidou.NoPermission,
	}[fault]
	other := map[sky.Fault]string{"": words.T("None"), sky.NoFeedback: words.T("The terminal gives no feedback"), sky.Loss: words.T("Messages are lost on the way")}[fault]
	return cmp.Or(other, kit.Sentence(words.T(string(reason))))
}

func (r *drill) follow(now *cable.Sky) {
	if now == r.sky {
		return
	}
	fault, on := sky.Fault(""), false
	if r.sky = now; now != nil {
		now.With(func(s *sky.Sky) { fault, on = s.Fault, s.IsOn(sky.Away) })
	}
	r.fault.SetSelected(faultName(fault))
	r.away.SetChecked(on)
}

func (r *drill) update(satellite.State) {
	var now *cable.Sky
	if terminal := r.desk.Console.Satellite.Terminal(); terminal != nil {
		now = terminal.Sky
	}
	r.follow(now)
	kit.EnableIf(now != nil, r.controls...)
}
