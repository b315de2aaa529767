package classroom

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/station"
)

// longestHold ends a press whatever becomes of its release.
const longestHold = time.Minute

// talkPanel lets the instructor hear any group, and speak to it over whoever is talking.
func (c *console) talkPanel() fyne.CanvasObject {
	d, lesson := c.desk, c.status.Lesson
	groups, choice := lesson.Emulation.Scenario.Groups, &widget.Select{PlaceHolder: words.T("No talkgroup")}
	for _, g := range groups {
		choice.Options = append(choice.Options, words.Join(d.Cast().Of(g.Name), g.Party.Number))
	}
	choice.SetSelectedIndex(0)
	do := func(step scenario.Step) {
		step.Who = lesson.Console
		d.Fail(words.T("Class"), lesson.Emulation.Do(step))
	}
	listen := widget.NewCheck(words.T("Listen"), nil)
	retune := func() {
		if do(scenario.Step{Do: "stop-monitoring"}); listen.Checked && len(groups) > 0 {
			do(scenario.Step{Do: "monitor", To: groups[choice.SelectedIndex()].Name})
		}
	}
	listen.OnChanged, choice.OnChanged = func(bool) { retune() }, func(string) { retune() }
	obstacle := func() string {
		if len(groups) == 0 {
			return words.T("No talkgroup")
		}
		return ""
	}
	ptt := kit.NewKey(words.T("Hold to talk"), obstacle, d.Notify, func() {
		g := groups[choice.SelectedIndex()]
		if slices.ContainsFunc(lesson.Emulation.State().Exchange.Calls, func(call exchange.CallState) bool {
			return call.Group && call.Dst == g.Party.Address && call.Stage == station.Connected && !call.Mode.IsData()
		}) {
			do(scenario.Step{Do: "interrupt", To: g.Name, Seconds: longestHold})
		} else {
			do(scenario.Step{Do: "call", To: g.Name})
			do(scenario.Step{Do: "talk", Seconds: longestHold})
		}
	})
	ptt.Release, ptt.Tint, ptt.Filled = func() { do(scenario.Step{Do: "release"}) }, &look.Colours.Good, true
	c.follow(func() {
		if ptt.Update(); d.Console.InstructorTalks() {
			ptt.Set(words.T("Speak now"), "", true)
		} else {
			ptt.Set(words.T("Hold to talk"), "", false)
		}
	})
	return kit.Panel(kit.Title(words.T("Hear and speak to a group")), kit.Tight(choice, kit.Space(0, 4), container.NewBorder(nil, nil, listen, nil, ptt)))
}
