package network

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// newScript returns the bar that names the scenario, and tells how its steps are going.
func newScript(m *model, tabs fyne.CanvasObject) part {
	title, progress := kit.NewLine(words.F("Running: %s", words.ScenarioTitle(m.emulation.Scenario)), look.Colours.Muted), kit.NewLine("", look.Colours.Muted).Aligned(fyne.TextAlignTrailing)
	stop := kit.Tool(words.T("Stop the script"), theme.MediaStopIcon(), func() {
		m.emulation.StopScript()
		m.changed()
	})
	restart := kit.Tool(words.T("Restart"), theme.MediaReplayIcon(), m.desk.Restart)
	failure := &widget.Label{Wrapping: fyne.TextWrapWord}
	banner := kit.On(look.Mix(look.Colours.Panel, look.Colours.Bad, 0.25), failure)
	banner.Hide()
	bar := container.NewBorder(nil, nil, container.NewHBox(tabs, widget.NewSeparator()), container.NewHBox(stop, restart), kit.Padded(0, 10, kit.Columns([]float32{48, 52}, title, progress)))
	panel := kit.Tight(kit.On(look.Colours.Panel, container.New(fixedHeight(31), bar)), banner)
	return part{panel, func() {
		progress.Set(m.describeScript())
		changed := kit.ShowIf(m.scriptRuns(), stop)
		if result := m.state.Result; result != nil && result.Err != nil && failure.Text == "" {
			failure.SetText(kit.Sentence(words.Error(result.Err)))
			changed = kit.ShowIf(true, banner)
		}
		if changed {
			panel.Refresh()
		}
	}}
}

func (m *model) scriptRuns() bool {
	s := m.emulation.Scenario
	return !m.state.Stopped && !m.state.Held && len(s.Steps) > 0 && (s.Repeat || m.state.Step < len(s.Steps))
}

func (m *model) describeScript() (string, color.Color) {
	steps, result, colours := m.emulation.Scenario.Steps, m.state.Result, &look.Colours
	var progress string
	switch {
	case m.state.Held:
		return words.T("The drill has not started"), colours.Muted
	case len(steps) == 0 && len(m.emulation.Scenario.Tasks) > 0:
		return words.T("The drill is running"), colours.Text
	case len(steps) == 0:
		return words.T("No script: work the network by hand"), colours.Muted
	case m.state.Stopped:
		progress = words.T("Script stopped: work the network by hand")
	case m.state.Step < len(steps):
		progress = words.F("Step %d of %d, line %d", m.state.Step+1, len(steps), steps[m.state.Step].Line())
	case result == nil:
		progress = words.T("All steps taken")
	}
	switch {
	case result == nil:
		return progress, colours.Text
	case result.Err != nil:
		return words.Join("! "+words.F("Failed at line %d", result.Line), progress), colours.Bad
	default:
		return words.Join(words.F("Passed, checks met: %d", result.Checks), progress), colours.Good
	}
}

// fixedHeight is a layout that keeps its height whatever it holds, so that its neighbours never move.
type fixedHeight float32

func (h fixedHeight) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, float32(h)) }

func (fixedHeight) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	for _, object := range objects {
		kit.Put(object, 0, 0, size.Width, size.Height)
	}
}
