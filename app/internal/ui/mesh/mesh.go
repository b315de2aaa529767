// Package mesh is the Mesh screen: nodes of the broadband mesh on a simulated link, forming and healing.
package mesh

import (
	"fmt"
	"math"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim/meshsim"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/rrc"
)

// Screen is the Mesh screen. The mesh runs only while it is on show.
type Screen struct {
	*model
	content    fyne.CanvasObject
	tabs       *kit.Tabs
	pages      [][]func()
	summary    *kit.Line
	pause, cut *widget.Button
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	m := &model{desk: d}
	if m.run, _ = d.Kept["mesh"].(*run); m.run == nil {
		m.restart(firstNodes, meshsim.Grid, meshsim.Config{Retransmits: mac.MaxRetransmits})
	}
	m.look()
	s := &Screen{model: m, summary: kit.NewLine("", look.Colours.Text)}
	s.tabs = kit.NewTabs(s.Update)
	plan, small, strip, selected, happened := newTopology(m), newTopology(m), newFrames(m), newStation(m), newEvents(m)
	throughput, delay := newTrends(m)
	key := kit.NewLine(words.T("Blue is fixed, amber dynamic, and each has its node's number"), look.Colours.Muted).Sized(look.SmallSize).Fitted()
	above := container.NewBorder(nil, kit.Tight(kit.Space(0, kit.Gap), kit.Panel(kit.Title(words.T("Multiframe, 160 ms")), strip, key)), nil, nil,
		kit.Panel(kit.Title(words.T("Topology")), container.NewBorder(nil, s.newLink(), nil, nil, kit.Clipped(plan)), s.newTools()...))
	s.tabs.Add(words.T("Overview"), kit.Columns([]float32{66, 34},
		kit.Rows([]float32{75, 25}, above, kit.Columns([]float32{50, 50}, throughput.panel, delay.panel)),
		container.NewBorder(kit.Tight(selected.panel, kit.Space(0, kit.Gap)), nil, nil, nil, happened.panel)))
	sent := newPDUs(m, kit.Clipped(small))
	s.tabs.Add(words.T("PDUs"), sent.content)
	s.pages = [][]func(){{plan.Refresh, strip.Refresh, selected.update, happened.update, throughput.update, delay.update}, {small.Refresh, sent.update}}

	s.pause = kit.Tool("", nil, func() { m.paused = !m.paused })
	speed := kit.NewChoice([]float64{0.1, 1, 5, 20}, m.speed, func(times float64) string { return fmt.Sprint("×", times) }, nil)
	speed.OnChanged = func(string) { m.speed = speed.Value() }
	bar := container.NewBorder(nil, nil, s.tabs.Bar, container.NewHBox(s.pause, kit.Wide(84, speed.Select), kit.Tool(words.T("New mesh…"), theme.ViewRefreshIcon(), m.askNew),
		container.NewCenter(kit.Badge(words.T("SIMULATED"), look.Colours.Simulated))), kit.Padded(0, 12, s.summary))
	notice := kit.NewLine(words.T("Nothing is transmitted. The physical layer and the forwarding over several hops are stand-ins."), look.Colours.Simulated).Sized(look.SmallSize)
	s.content = container.NewBorder(kit.On(look.Colours.Panel, kit.Padded(2, 6, bar)), kit.On(look.Colours.Panel, kit.Padded(2, 8, notice)), nil, nil, s.tabs.Pages)
	return s
}

func (s *Screen) newTools() []fyne.CanvasObject {
	s.cut = kit.Tool("", theme.ContentCutIcon(), func() { s.Cut(s.Wall() == nil) })
	return []fyne.CanvasObject{
		kit.NewLine(words.T("Drag a node to move it"), look.Colours.Muted).Sized(look.SmallSize).Fitted(),
		kit.Tool(words.T("Add a node"), theme.ContentAddIcon(), func() { s.add(s.beside(), "") }),
		kit.Tool(words.T("Add one with a wrong key"), nil, func() { s.add(s.beside(), fmt.Sprint("wrong ", len(s.Stations))) }), s.cut,
	}
}

// newLink returns the sliders, which act at once.
func (s *Screen) newLink() fyne.CanvasObject {
	slider := func(least, most, step, now float64, caption func(float64) string, set func(float64)) fyne.CanvasObject {
		label := kit.NewLine(caption(now), look.Colours.Text)
		label.Width = 110
		return container.NewBorder(nil, nil, label, nil, &widget.Slider{Min: least, Max: most, Step: step, Value: now, OnChanged: func(value float64) {
			label.SetText(caption(value))
			set(value)
		}})
	}
	return container.NewGridWithColumns(2,
		slider(0, 60, 1, 100*s.Loss, func(v float64) string { return words.F("Loss: %.0f%%", v) }, func(v float64) { s.SetLink(v/100, s.Range) }),
		slider(1, 10, 0.1, s.Range, func(v float64) string { return words.F("Range: %.1f km", v) }, func(v float64) { s.SetLink(s.Loss, v) }))
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return s.content }

// Enter goes on from where the mesh was left.
func (s *Screen) Enter() { s.steppedAt = time.Now() }

// Update runs the mesh, and follows it.
func (s *Screen) Update() {
	s.step()
	s.summary.SetText(s.summarise())
	kit.Relabel(s.pause, map[bool]string{false: words.T("Pause"), true: words.Either("Go on", "继续")}[s.paused])
	kit.Relabel(s.cut, map[bool]string{false: words.T("Cut in two"), true: words.T("Mend the cut")}[s.Wall() != nil])
	for _, update := range s.pages[s.tabs.Shown] {
		update()
	}
}

// summarise tells why subnets that are in reach of each other do not merge at once.
func (s *Screen) summarise() string {
	var masters []rrc.Serial
	joined, peopled, wait, merging := 0, 0, time.Duration(0), ""
	for _, view := range s.views {
		if view.State != node.Connected {
			continue
		}
		if joined, wait = joined+1, max(wait, view.MeasuresIn*time.Duration(min(view.Members-1, 1))); !slices.Contains(masters, view.Master) {
			masters, peopled = append(masters, view.Master), peopled+min(view.Members-1, 1)
		}
	}
	if peopled > 1 && wait > 0 {
		merging = words.F("They look for each other in %.0f s", math.Ceil(wait.Seconds()))
	}
	return words.Join(kit.Clock(s.Now()), words.F("Joined: %d of %d", joined, len(s.views)), words.F("Subnets: %d", len(masters)), words.F("Collisions: %d", s.Collisions), merging)
}
