package terminal

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/wiring"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/beidou"
)

// setup chooses the terminal's port, its card's limits, and the rule for a radio's messages.
type setup struct {
	desk            *desk.Desk
	content         fyne.CanvasObject
	column, rules   *fyne.Container
	port            *wiring.Port
	dialect         *widget.Select
	state           *kit.Line
	trouble, remark *kit.Remark
	// wrong holds what is wrong with each of the two limits.
	wrong [2]string
}

func newSetup(d *desk.Desk) *setup {
	s, kept := &setup{desk: d, trouble: kit.NewRemark(widget.WarningImportance), remark: kit.NewRemark(widget.WarningImportance)}, &d.Settings.BeiDou
	cable, card := kit.NewForm(), kit.NewForm()
	s.port = wiring.NewPort(d, cable, kept.Port, kept.Baud, beidou.Rates, s.toggle)
	s.dialect = kit.NewChoice(append([]beidou.Dialect{""}, beidou.Dialects...), beidou.Dialect(strings.ToLower(kept.Dialect)), dialectName, func(dialect beidou.Dialect) { kept.Dialect = string(dialect) }).Select
	cable.Row(words.T("Dialect"), s.dialect)
	s.state = cable.Line(words.T("State")).Bold()
	s.column = container.NewVBox(cable.Container, s.trouble,
		kit.Paragraph(words.T("The rate and the dialect are found by queries that send nothing to the satellites. No real terminal has been tried. For an emulated one, run pdtctl beidou emulate --pty and give the port that it prints.")))

	card.Row(words.T("Interval, in seconds"), s.limit(0, &kept.Interval, int(satellite.UsualInterval.Seconds()), 1, int(satellite.MaxInterval.Seconds())))
	card.Row(words.T("Length, in characters"), s.limit(1, &kept.Characters, satellite.UsualCharacters, satellite.LeastCharacters, satellite.MaxCharacters))
	rule := kept.Patience().String()
	if kept.NeverFallsBack() {
		rule = settings.Never
	} else if kept.Patience() == 0 {
		rule = settings.OnFailure
	}
	card.Row(words.T("Fall back to BeiDou"), kit.NewChoice([]string{settings.Never, settings.OnFailure, "10s", "30s", "2m0s", "10m0s"}, rule, ruleName, func(rule string) {
		kept.Fallback = rule
		d.ConfigureBeiDou()
	}).Select)
	s.rules = container.NewVBox(card.Container, s.remark,
		kit.Paragraph(words.T("The card's issuer gives both limits. A card that tells its interval is believed. A message falls back only to a contact who has a card, and never if it is for a group or encrypted.")))
	s.content = kit.Rows([]float32{50, 50},
		kit.Panel(kit.Title(words.T("Terminal")), container.NewVScroll(s.column)), kit.Panel(kit.Title(words.T("Card and outbox")), container.NewVScroll(s.rules)))
	return s
}

func ruleName(rule string) string {
	switch after, _ := time.ParseDuration(rule); { // the two words give none
	case rule == settings.Never:
		return words.T("Never")
	case after == 0:
		return words.T("When the radio has failed to deliver")
	default:
		return words.F("When the radio has failed, or after %d s", int(after.Seconds()))
	}
}

// limit returns a field that takes effect as soon as it holds a number within its range.
func (s *setup) limit(index int, setting *int, usual, least, most int) fyne.CanvasObject {
	field := kit.NewEntry(strconv.Itoa(cmp.Or(*setting, usual)), strconv.Itoa(usual))
	field.OnChanged = func(text string) {
		n, err := strconv.Atoi(cmp.Or(strings.TrimSpace(text), field.PlaceHolder))
		if s.wrong[index] = ""; err != nil || n < least || n > most {
			s.wrong[index] = "! " + words.F("Give a whole number from %d to %d.", least, most)
			return
		}
		*setting = n
		s.desk.ConfigureBeiDou()
	}
	return field
}

func (s *setup) toggle() {
	if kept := &s.desk.Settings.BeiDou; kept.Connected {
		kept.Connected = false
	} else if name, rate, ok := s.port.Chosen(words.T("The terminal cannot be connected")); ok {
		kept.Connected, kept.Port, kept.Baud = true, name, rate
	}
	s.desk.ConfigureBeiDou()
}

func (s *setup) update(state satellite.State) {
	s.port.Update(s.desk.Settings.BeiDou.Connected, s.dialect)
	text, colour := describeLink(state.Terminal)
	if state.Ready {
		text = words.Join(text, dialectName(state.Terminal.Dialect))
	}
	s.state.Set(text, colour)
	err := state.Fault
	if state.Terminal != nil {
		err = cmp.Or(state.Terminal.Trouble(), err)
	}
	if s.trouble.Say(warning(err)) {
		s.column.Refresh()
	}
	if s.remark.Say(cmp.Or(s.wrong[:]...)) {
		s.rules.Refresh()
	}
}

func warning(err error) string {
	if err == nil {
		return ""
	}
	return "! " + kit.Sentence(words.Error(err))
}
