package power

import (
	"fmt"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/grid"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/powermodem"
)

const constellationReach = 1.5

type constellation struct {
	panel fyne.CanvasObject
	plot  *plot.Plot
	evm   *kit.Line
	view  *grid.View
}

func newConstellation() *constellation {
	c := &constellation{view: &grid.View{}, evm: kit.NewLine("", look.Colours.Text).Aligned(fyne.TextAlignTrailing)}
	c.plot, c.evm.Width = plot.New(30, c.draw), 210
	c.panel = kit.Panel(kit.Title(words.T("Equalised constellation")), c.plot, c.evm)
	return c
}

func (c *constellation) update(v *grid.View) {
	// The axes keep to one scale, so that a circle is round.
	area, ticks := c.plot.Area(), []float64{-1, 0, 1}
	across := constellationReach * float64(max(area.Width, 1)/max(area.Height, 1))
	c.plot.X = chart.Axis{Low: -across, High: across, Unit: "I", Ticks: ticks}
	c.plot.Y = chart.Axis{Low: -constellationReach, High: constellationReach, Unit: "Q", Ticks: ticks}
	if c.view, c.plot.Empty = v, ""; len(v.Points) == 0 {
		c.plot.Empty = words.T("No burst is being found")
		c.evm.SetText("")
	} else if v.Measured > 0 {
		c.evm.SetText(words.Join(fmt.Sprint(int(v.Width), " kHz ", v.Width.Modulation()), fmt.Sprintf("EVM %.1f%%", 100*v.EVM)))
	}
	c.plot.Refresh()
}

func (c *constellation) draw(sheet *plot.Sheet) {
	const arm = 4
	sheet.Clear()
	for _, p := range c.view.Points {
		if x, y := float64(real(p)), float64(imag(p)); x > c.plot.X.Low && x < c.plot.X.High && y > c.plot.Y.Low && y < c.plot.Y.High {
			sheet.Dot(x, y, look.Colours.Accent, 0.45)
		}
	}
	for _, p := range powermodem.Points(c.view.Width) {
		x, y := sheet.X(real(p)), sheet.Y(imag(p))
		sheet.Box(x-arm, y, x+arm, y, look.Colours.Warning, 1)
		sheet.Box(x, y-arm, x, y+arm, look.Colours.Warning, 1)
	}
}
