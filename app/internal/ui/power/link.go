package power

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/grid"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/powermodem"
	"pdtdesk/internal/sim/powersim"
	"pdtdesk/internal/stack/power/burst"
)

// neededSNR is where each receiver loses 1% of its bursts in white noise, as `make bench-power` measures.
var neededSNR = map[burst.Width]float64{burst.Narrow: -2, burst.Medium: 8, burst.Wide: 11}

// linkPanel shows how the link is doing, and has the sliders that spoil it.
type linkPanel struct {
	screen                         *Screen
	panel                          fyne.CanvasObject
	verdict, measured, data, lost  *kit.Line
	use                            [2]*kit.Line
	snr, offset, echo              *widget.Slider
	snrText, offsetText, echoLevel *kit.Line
}

func newLinkPanel(screen *Screen) *linkPanel {
	l, form := &linkPanel{screen: screen, verdict: kit.NewLine("", look.Colours.Text).Bold()}, kit.NewForm()
	l.measured, l.lost, l.data = form.Line(words.Either("Measured", "实测")), form.Line(words.T("Bursts lost")), form.Line(words.Either("Throughput", "吞吐率"))
	l.use = [2]*kit.Line{form.Line(words.T("Downlink data")), form.Line(words.T("Uplink data"))}
	slider := func(caption string, low, high, step, value float64) (*widget.Slider, *kit.Line) {
		s, text := &widget.Slider{Min: low, Max: high, Step: step, Value: value, OnChanged: func(float64) { l.apply() }}, kit.NewLine("", look.Colours.Text)
		s.ExtendBaseWidget(s)
		text.Width = 92
		form.Row(caption, container.NewBorder(nil, nil, nil, text, s))
		return s, text
	}
	l.snr, l.snrText = slider(words.Either("Noise", "噪声"), -40, 8, 0.5, -28)
	l.offset, l.offsetText = slider(words.Either("Offset", "频偏"), -1500, 1500, 50, 0)
	l.echo, l.echoLevel = slider(words.Either("Echo", "回波"), powermodem.NoEcho, 0, 1, powermodem.NoEcho)
	l.panel = kit.Panel(kit.Title(words.Either("Link", "链路")), container.NewVScroll(kit.Padded(0, kit.Gap, kit.Tight(l.verdict, form.Container))))
	return l
}

// apply gives the simulated channel the sliders' values. Noise rises to the right, so its slider is the SNR negated.
func (l *linkPanel) apply() {
	c := powermodem.Conditions{SNR: 0 - l.snr.Value, OffsetHz: l.offset.Value, Echo: l.echo.Value}
	l.snrText.SetText(fmt.Sprintf("SNR %.1f dB", c.SNR))
	l.offsetText.SetText(fmt.Sprintf("%+.0f Hz", c.OffsetHz))
	if l.echoLevel.SetText(fmt.Sprintf("%.0f dB", c.Echo)); c.Echo == powermodem.NoEcho {
		l.echoLevel.SetText(words.Either("None", "无"))
	}
	if l.screen.session != nil {
		_ = l.screen.session.Act(func(n *powersim.Network) error { // it cannot fail
			n.Conditions = c
			return nil
		})
	}
}

func (l *linkPanel) update(v *grid.View, simulated bool) {
	kit.EnableIf(simulated, l.snr, l.offset, l.echo)
	kit.ShowIf(simulated, l.snrText, l.offsetText, l.echoLevel)
	l.verdict.Set(diagnose(&v.Figures))
	if l.measured.SetText(words.Unknown); v.Measured > 0 {
		echo := words.T("no echo")
		if v.Echo > -18 {
			echo = words.F("echo %.0f dB", v.Echo)
		}
		l.measured.SetText(words.Join(fmt.Sprintf("SNR %.1f dB", v.SNR), fmt.Sprintf("%+d Hz", int(math.Round(v.OffsetHz))), echo))
	}
	l.lost.SetText(words.F("%d of the last %d", v.Lost, v.Good+v.Lost))
	l.data.SetText(words.Join(fmt.Sprintf("%.1f kbit/s", v.BitRate/1000), words.F("%d of %d blocks resent", v.Counts.Resent, v.Counts.Blocks)))
	for way, line := range l.use {
		var slots []string
		for slot := range v.Width.Slots() {
			share := words.Unknown
			if v.Heard[way][slot] > 0 {
				share = fmt.Sprintf("%.0f%%", 100*min(v.Use[way][slot], 1))
			}
			slots = append(slots, fmt.Sprintf("TS%d %s", slot+1, share))
		}
		line.SetText(strings.Join(slots, "  "))
	}
}

// diagnose names the likeliest cause of a poor link, from what the receiver has measured.
func diagnose(f *grid.Figures) (string, color.Color) {
	margin, losing := f.SNR-neededSNR[f.Width], f.Lost*20 > f.Good
	switch {
	case f.Measured == 0:
		return words.T("No signal: too weak, or too far off frequency"), look.Colours.Bad
	case !losing && margin >= 3:
		return words.F("Good: %.0f dB above what %s needs", margin, f.Width.Modulation()), look.Colours.Good
	case !losing:
		return words.F("Marginal: %s needs an SNR of %.0f dB", f.Width.Modulation(), neededSNR[f.Width]), look.Colours.Warning
	case math.Abs(f.OffsetHz) > 700 && margin >= 3:
		return words.F("Poor: %.0f Hz off frequency", math.Abs(f.OffsetHz)), look.Colours.Bad
	case f.Echo > -10 && margin >= 0:
		return words.T("Poor: a strong echo; try turning the antenna"), look.Colours.Bad
	case margin < 3:
		return words.F("Poor: too much noise; %s needs an SNR of %.0f dB", f.Width.Modulation(), neededSNR[f.Width]), look.Colours.Bad
	}
	return words.T("Poor: strong bursts are lost to fades or collisions"), look.Colours.Warning
}
