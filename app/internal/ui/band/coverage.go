package band

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/radio/plan"
)

// coverage draws the whole plan, with the part that each tuner takes in. A click goes to a channel.
type coverage struct {
	widget.BaseWidget
	text   *kit.Line
	strip  *plot.Plot
	survey *workstation.Survey
	tune   func(hz, slackHz float64)
}

func newCoverage(tune func(hz, slackHz float64)) *coverage {
	c := &coverage{text: kit.NewLine("", look.Colours.Text), survey: &workstation.Survey{}, tune: tune}
	c.strip = plot.New(plot.SpectrumMargin, c.draw)
	c.strip.Y.Unit = words.T("Plan")
	c.ExtendBaseWidget(c)
	return c
}

func (c *coverage) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.strip) }

func (c *coverage) update(s *workstation.Survey) {
	before, text := c.survey, words.Coverage(s)
	c.survey = s
	kit.ShowIf(s.PlanApplies, c)
	if text == c.text.Text() && s.Source.CentreHz == before.Source.CentreHz {
		return
	}
	if c.text.SetText(text); s.PlanApplies {
		downlinks := s.Plan.Downlinks()
		low, high := float64(downlinks[0]), float64(downlinks[len(downlinks)-1])
		margin := 0.03*(high-low) + 2*plan.ChannelWidthHz
		c.strip.X = chart.Frequencies(low-margin, high+margin, true)
		c.strip.Refresh()
	}
}

// draw makes a covered channel tall, and one that is not short.
func (c *coverage) draw(sheet *plot.Sheet) {
	s := c.survey
	if sheet.Clear(); !s.PlanApplies {
		return
	}
	for _, t := range s.Tuners {
		half := s.Source.Rate * plan.UsableShare / 2
		sheet.Box(sheet.X(t.CentreHz-half), 0, sheet.X(t.CentreHz+half), sheet.Height, look.Colours.Accent, 0.2)
	}
	for _, channel := range s.Plan.Channels() {
		x, top, colour := sheet.X(float64(channel.DownlinkHz)), 3, look.Colours.Good
		if slices.Contains(s.Uncovered, channel) {
			top, colour = 2*sheet.Height/3, look.Colours.Warning
		}
		sheet.Box(x, top, x+1, sheet.Height, colour, 1)
	}
}

func (c *coverage) Tapped(e *fyne.PointEvent) {
	const slack = 6
	hz, s := c.strip.XAt(e.Position.X), c.survey
	if slices.ContainsFunc(s.Tuners, func(t workstation.Tuner) bool { return plan.Covers(t.CentreHz, s.Source.Rate, int64(hz)) }) {
		c.tune(hz, c.strip.XAt(slack)-c.strip.XAt(0))
	}
}
