package terminal

import (
	"cmp"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/console"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/wiring"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/host"
)

// status tells whether a message could go now.
type status struct {
	desk                              *desk.Desk
	panel                             fyne.CanvasObject
	next, link, dialect, card, limits *kit.Line
	position                          *kit.Line
	wait                              *kit.Gauge
	silent                            *widget.Check
}

func newStatus(d *desk.Desk) *status {
	s, facts := &status{desk: d, next: kit.NewLine("", look.Colours.Text).Sized(20).Bold(), wait: kit.NewGauge(30, 0, 6)}, kit.NewForm()
	s.link, s.dialect, s.card = facts.Line(words.T("State")), facts.Line(words.T("Dialect")), facts.Line(words.T("My card"))
	s.limits, s.position = facts.Line(words.T("Limits")), facts.Line(words.T("Position"))
	s.silent = widget.NewCheck(words.T("Radio silence: send nothing but an SOS"), func(on bool) { d.Console.Satellite.SetSilent(on) })
	s.panel = kit.Panel(kit.Title(words.T("Terminal")), container.NewVScroll(container.NewVBox(s.next, s.wait, facts.Container, s.silent)),
		kit.Tool(words.T("Set up…"), look.SettingsIcon, func() { d.Visit("beidou", desk.TerminalPage) }))
	return s
}

func (s *status) update(state satellite.State) {
	s.next.Set(s.headline(state))
	s.wait.Set(state.Wait.Seconds()/state.Interval.Seconds(), look.Colours.Accent)
	s.link.Set(describeLink(state.Terminal))
	dialect, card := words.Unknown, words.Unknown
	if state.Ready {
		if dialect = dialectName(state.Terminal.Dialect); state.Terminal.Own != 0 {
			card = state.Terminal.Own.String()
		}
	}
	s.dialect.SetText(dialect)
	s.card.SetText(card)
	s.limits.SetText(words.F("%d characters each %d s", state.Characters, int(state.Interval.Seconds())))
	s.position.SetText(describeFix(s.desk))
	// Setting the field tells nobody.
	if kit.EnableIf(state.Terminal != nil, s.silent); s.silent.Checked != (state.Silent && state.Terminal != nil) {
		s.silent.Checked = !s.silent.Checked
		s.silent.Refresh()
	}
}

func (s *status) headline(state satellite.State) (string, color.Color) {
	switch c := &look.Colours; {
	case state.Terminal == nil:
		return words.T("No BeiDou terminal"), c.Muted
	case !state.Ready && state.Terminal.Trouble() == nil:
		return words.T("Looking for the terminal…"), c.Accent
	case !state.Ready:
		return "! " + words.T("No answer"), c.Bad
	case state.Silent:
		return words.T("Radio silence"), c.Warning
	case state.Refusal != "" && state.Refusal != beidou.TooSoon:
		return "! " + kit.Sentence(words.T(string(state.Refusal))), c.Warning
	case state.Wait > 0:
		return s.desk.Countdown(), c.Accent
	case state.Terminal.Card != nil && state.Terminal.Card.Number == 0:
		return "! " + kit.Sentence(words.T(string(beidou.NoCard))), c.Warning
	case state.Terminal.Beams != nil && len(state.Terminal.Beams.Beams) == 0:
		return "! " + kit.Sentence(words.T(string(beidou.NoLock))), c.Warning
	default:
		return words.T("Ready to send"), c.Good
	}
}

func describeLink(t *cable.TerminalStatus) (string, color.Color) {
	if t == nil {
		return wiring.Link{}.Describe()
	} else if t.Port == "" {
		return words.T("The drill's emulated terminal"), look.Colours.Simulated
	}
	return wiring.Link{Ready: t.Link == host.Ready, Searching: t.Link == host.Searching, Unplugged: t.Link == host.Unplugged, Emulated: t.Emulated, Rate: t.Rate}.Describe()
}

func dialectName(dialect beidou.Dialect) string {
	return cmp.Or(map[beidou.Dialect]string{
		beidou.Standard: "BD 430077.2", beidou.Module: words.T("BeiDou-3 module"), beidou.BD2: words.T("BeiDou-2, protocol 2.1"),
	}[dialect], words.T("Find it"))
}

// describeFix gives the position that an SOS would carry.
func describeFix(d *desk.Desk) string {
	fix := d.Console.Fix(d.CardPeer(0).Simulated)
	if fix == nil {
		return words.T("No position fix")
	}
	source := map[console.Source]string{
		console.FromReceiver: words.T("receiver"), console.FromTerminal: words.T("terminal"), console.FromRadio: words.T("radio"), console.Typed: words.T("typed in"),
	}[fix.Source]
	if fix.Simulated {
		source = words.T("SIM")
	}
	return words.Join(report.Coordinates(fix.Lat, fix.Lon), source)
}
