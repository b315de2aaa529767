package ui

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/recording"
)

// statusBar tells of the source, of the radio, and of what is being kept.
type statusBar struct {
	content                                fyne.CanvasObject
	source, radio, warnings, lost, keeping *kit.Line
}

func newStatusBar() *statusBar {
	line := func(width float32) *kit.Line {
		l := kit.NewLine("", look.Colours.Muted).Sized(12)
		l.Width = width
		return l
	}
	b := &statusBar{source: line(0), radio: line(330), warnings: line(96), lost: line(150), keeping: line(130).Aligned(fyne.TextAlignTrailing)}
	b.content = kit.On(look.Colours.Panel, kit.Padded(2, 8, container.NewBorder(nil, nil, nil, container.NewHBox(b.radio, b.warnings, b.lost, b.keeping), b.source)))
	return b
}

func (b *statusBar) update(d *desk.Desk) {
	state, colours := d.State, &look.Colours
	switch notice := d.Notice(); {
	case d.Opening != "":
		b.source.Set(words.F("Opening %s…", d.Opening), colours.Accent)
	case notice != "":
		b.source.Set(notice, colours.Accent)
	case d.Player == nil:
		b.source.Set(words.T("No source"), colours.Muted)
	default:
		b.source.Set(describeSource(d), colours.Muted)
	}
	if b.radio.Set(describeRadio(d)); kit.ShowIf(b.radio.Text() != "", b.radio) {
		b.content.Refresh()
	}
	count := func(line *kit.Line, text string, n int64) {
		switch {
		case d.Player == nil:
			line.SetText("")
		case n > 0:
			line.Set("! "+text, colours.Warning)
		default:
			line.Set(text, colours.Muted)
		}
	}
	count(b.warnings, words.F("Warnings: %d", len(state.Warnings)), int64(len(state.Warnings)))
	count(b.lost, words.F("Lost samples: %d", state.Lost()), state.Lost())
	switch {
	case d.Log == nil || state.StorageFault != nil:
		b.keeping.Set("! "+words.T("Not saving"), colours.Bad)
	case state.Recording:
		b.keeping.Set("• "+words.F("Recording %s", kit.Clock(state.Recorded)), colours.Bad)
	case d.Player != nil && state.Logging < 1:
		b.keeping.Set(words.F("Logging: %.0f%%", 100*state.Logging), colours.Accent)
	default:
		b.keeping.Set(words.T("Log is up to date"), colours.Muted)
	}
}

func describeRadio(d *desk.Desk) (string, color.Color) {
	var parts []string
	good, waiting := true, d.Console.Post.Summary().Waiting
	if r := d.Console.Radio; r.Held() {
		registration, fix := "", words.T("Position fixed")
		if registration, good = d.Registration(); r.Position == nil {
			fix = words.T("No position fix")
		}
		parts = append(parts, registration, fix)
	}
	if waiting > 0 {
		parts = append(parts, words.F("Waiting to be sent: %d", waiting))
	}
	if !good || waiting > 0 {
		return "! " + words.Join(parts...), look.Colours.Warning
	}
	return words.Join(parts...), look.Colours.Muted
}

func describeSource(d *desk.Desk) string {
	source := d.State.Source
	parts := []string{d.SourceName()}
	switch source.Kind {
	case recording.IQ:
		parts = append(parts, words.F("IQ, %s, %g kS/s", source.Format, source.Rate/1e3))
	case recording.Audio:
		parts = append(parts, words.F("discriminator audio, %g kS/s", source.Rate/1e3))
	default:
		parts = append(parts, words.T("demodulated bursts"))
	}
	for _, t := range d.State.Tuners {
		if t.CentreHz != 0 {
			parts = append(parts, words.F("centre %s", report.Frequency(int64(t.CentreHz))))
		}
	}
	if total := d.State.Plan.Len(); d.State.Live && d.State.PlanApplies {
		parts = append(parts, words.F("covers %d of %d channels", total-len(d.State.Uncovered), total))
	}
	return strings.Join(parts, report.Separator)
}
