package workshop

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/mobile"
)

// counts are the superframes that a reading can take.
var counts = []int{1, 3, 10, 30}

// meter is the bit error test (GA/T 1366 8.6).
type meter struct {
	desk  *desk.Desk
	panel fyne.CanvasObject

	plot                      *plot.Plot
	count                     *widget.Select
	start                     *widget.Button
	latest, mean, worst, made *kit.Line
	readings                  []handset.BERReading
}

func newMeter(d *desk.Desk) *meter {
	m, facts := &meter{desk: d, count: &widget.Select{}}, kit.NewForm()
	for _, n := range counts {
		m.count.Options = append(m.count.Options, words.F("A reading each %.1f s", (time.Duration(n)*mobile.SuperframeTime).Seconds()))
	}
	m.count.Selected, m.plot = m.count.Options[1], plot.New(40, m.draw)
	m.start = &widget.Button{Importance: widget.HighImportance, OnTapped: m.toggle}
	m.latest, m.mean, m.worst, m.made = facts.Line(words.Either("Latest", "最新")).Sized(20).Bold(), facts.Line(words.T("Mean")), facts.Line(words.T("Worst")), facts.Line(words.T("Readings"))
	side := kit.Wide(290, container.NewVScroll(container.NewVBox(facts.Container,
		kit.Paragraph(words.T("The radio counts the wrong bits in the speech that it receives, so someone must be talking to it. The scenario drive-test does that.")))))
	m.panel = kit.Panel(kit.Title(words.T("Bit error test")), container.NewBorder(nil, nil, nil, side, m.plot), kit.Wide(190, m.count), kit.Wide(110, m.start))
	return m
}

func (m *meter) toggle() {
	d, superframes := m.desk, counts[m.count.SelectedIndex()]
	if _, running := d.Console.Handset.BER(); running > 0 {
		superframes = 0
	}
	d.Console.Handset.TestBER(superframes)
	m.update()
}

func percent(share float64) string { return fmt.Sprintf("%.2f%%", 100*share) }

func (m *meter) update() {
	readings, superframes := m.desk.Console.Handset.BER()
	running, obstacle := superframes > 0, m.desk.RadioObstacle()
	kit.Relabel(m.start, map[bool]string{false: words.T("Start the test"), true: words.T("Stop the test")}[running])
	kit.EnableIf(running || obstacle == "", m.start)
	kit.EnableIf(!running, m.count)
	var sum, worst, measured float64
	for _, r := range readings {
		if r.BER != mobile.Unmeasured {
			sum, worst, measured = sum+r.BER, max(worst, r.BER), measured+1
		}
	}
	empty, latest, mean, most := "", words.Unknown, words.Unknown, words.Unknown
	switch {
	case measured > 0:
		if last := readings[len(readings)-1].BER; last != mobile.Unmeasured {
			latest = percent(last)
		}
		mean, most = percent(sum/measured), percent(worst)
	case running:
		empty = cmp.Or(obstacle, words.T("Waiting for speech to measure…"))
	default:
		empty = cmp.Or(obstacle, words.T("Start the test to plot the radio's bit error rate."))
	}
	m.latest.SetText(latest)
	m.mean.SetText(mean)
	m.worst.SetText(most)
	m.made.SetText(words.F("%d, and %d with no speech", int(measured), len(readings)-int(measured)))
	if n := len(readings); empty != m.plot.Empty || n != len(m.readings) || n > 0 && readings[0] != m.readings[0] {
		m.readings, m.plot.Empty, m.plot.X, m.plot.Y = readings, empty, chart.Axis{}, chart.Axis{}
		if empty == "" {
			m.plot.X, m.plot.Y = chart.Axis{High: max(60, 30*math.Ceil(m.secondsAt(n-1)/30)), Unit: "s"}, chart.Axis{High: max(1, math.Ceil(110*worst)), Unit: "%"}
		}
		m.plot.Refresh()
	}
}

func (m *meter) secondsAt(i int) float64 { return m.readings[i].At.Sub(m.readings[0].At).Seconds() }

// draw shades the times with no speech.
func (m *meter) draw(sheet *plot.Sheet) {
	sheet.Clear()
	for i, r := range m.readings {
		from, to, before := m.secondsAt(max(i-1, 0)), m.secondsAt(i), m.readings[max(i-1, 0)].BER
		if r.BER == mobile.Unmeasured {
			sheet.Box(sheet.X(from)+1, 0, sheet.X(to), sheet.Height-1, look.Colours.Muted, 0.15)
			continue
		}
		if sheet.Dot(to, 100*r.BER, look.Colours.Accent, 1); before != mobile.Unmeasured {
			sheet.Line(from, 100*before, to, 100*r.BER, look.Colours.Accent, 1)
		}
	}
}
