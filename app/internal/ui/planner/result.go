package planner

import (
	"fmt"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/plot"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/plan"
)

// result shows a group, its third-order products and its conflicts.
type result struct {
	panel     fyne.CanvasObject
	verdict   *kit.Line
	graph     *plot.Plot
	members   *kit.Table[int]
	conflicts *kit.Table[int]

	plan  *plan.Plan
	group []int64
	found []plan.Conflict
}

func newResult() *result {
	r := &result{verdict: kit.Title("")}
	r.graph = plot.New(0, r.draw)
	key := func(i int) int64 { return int64(i) }
	type column = kit.Column[int]
	r.members = kit.NewTable(key,
		column{Title: words.T("Channel"), Width: 56, Text: func(i int) string { return number(r.plan, r.group[i]) }},
		column{Title: "MHz", Width: 76, Text: func(i int) string { return plan.Megahertz(r.group[i]) }},
		column{Title: words.T("Conflicts"), Right: true, Text: func(i int) string { return fmt.Sprint(r.hits(r.group[i])) }})
	r.members.Colour = func(i int) color.Color { return r.colour(r.group[i]) }
	r.conflicts = kit.NewTable(key, column{Title: words.T("Conflicts, in MHz"), Text: func(i int) string { return describe(r.found[i]) }})
	legend := kit.NewHeading(words.T("Tall lines are carriers. Short lines are their third-order products, 2a – b and a + b – c."))
	r.panel = kit.Panel(r.verdict, kit.Rows([]float32{32, 68},
		container.NewBorder(nil, legend, nil, nil, r.graph), kit.Columns([]float32{28, 72}, r.members, r.conflicts)))
	return r
}

func describe(c plan.Conflict) string {
	mhz := func(i int) string { return plan.Megahertz(c.Hz[i]) }
	switch c.Kind {
	case plan.Duplicate:
		return words.F("%s is listed twice", mhz(0))
	case plan.Adjacent:
		return words.F("%s and %s are adjacent channels", mhz(0), mhz(1))
	case plan.TooClose:
		return words.F("%s and %s are only %g kHz apart", mhz(0), mhz(1), float64(c.Hz[1]-c.Hz[0])/1e3)
	case plan.TwoTone:
		return words.F("2 × %s – %s falls on %s", mhz(0), mhz(1), plan.Megahertz(c.VictimHz))
	default:
		return words.F("%s + %s – %s falls on %s", mhz(0), mhz(1), mhz(2), plan.Megahertz(c.VictimHz))
	}
}

// hits counts the conflicts that a member suffers.
func (r *result) hits(hz int64) (count int) {
	for _, c := range r.found {
		if c.VictimHz == hz || c.Kind != plan.TwoTone && c.Kind != plan.ThreeTone && c.Hz[0] == hz {
			count++
		}
	}
	return count
}

func (r *result) colour(hz int64) color.RGBA {
	if r.hits(hz) > 0 {
		return look.Colours.Bad
	}
	return look.Colours.Good
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

func (r *result) show(p *plan.Plan, group []int64, found []plan.Conflict, err error) {
	// The tables must not look at their old rows once those are gone.
	r.members.SetRows(nil, "")
	r.conflicts.SetRows(nil, "")
	r.plan, r.group, r.found = p, slices.Sorted(slices.Values(group)), found
	none := ""
	switch {
	case err != nil:
		r.verdict.Set("! "+kit.Sentence(words.Error(err)), look.Colours.Warning)
	case len(group) < 2:
		r.verdict.Set(words.T("Type two or more frequencies, or press Propose."), look.Colours.Text)
	case len(found) == 0:
		none = words.T("None")
		r.verdict.Set(words.T("Clean: the spacing holds, and no third-order product falls on a carrier."), look.Colours.Good)
	default:
		r.verdict.Set(words.F("Not usable. Conflicts: %d", len(found)), look.Colours.Bad)
	}
	r.members.SetRows(indices(len(group)), "")
	r.conflicts.SetRows(indices(len(found)), none)
	r.graph.Marks, r.graph.Empty = nil, words.T("No group yet")
	if len(group) > 0 {
		low, high := float64(r.group[0]), float64(r.group[len(group)-1])
		margin := 0.15*(high-low) + 4*plan.ChannelWidthHz
		r.graph.X, r.graph.Empty = chart.Frequencies(low-margin, high+margin, true), ""
	}
	for _, hz := range r.group {
		r.graph.Marks = append(r.graph.Marks, plot.Mark{X: float64(hz), Text: number(p, hz)})
	}
	r.graph.Refresh()
}

func (r *result) draw(sheet *plot.Sheet) {
	sheet.Clear()
	products := map[int]bool{}
	for i, a := range r.group {
		for _, b := range r.group[i:] {
			for _, c := range r.group {
				if c != a && c != b {
					products[sheet.X(float64(a+b-c))] = true
				}
			}
		}
	}
	for _, hz := range r.group {
		x := sheet.X(float64(hz))
		sheet.Box(x-1, sheet.Height/9, x+1, sheet.Height, r.colour(hz), 1)
	}
	for x := range products {
		sheet.Box(x, 2*sheet.Height/3, x, sheet.Height, look.Colours.Text, 0.8)
	}
}
