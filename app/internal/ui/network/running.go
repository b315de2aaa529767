package network

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/classroom"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
)

// The pages of a running network.
const (
	overviewPage = iota
	chartsPage
	cataloguePage
	classPage
)

// part is a panel that follows the model.
type part struct {
	panel  fyne.CanvasObject
	update func()
}

// running is all that shows one emulation.
type running struct {
	*model
	content  fyne.CanvasObject
	pages    *kit.Tabs
	script   part
	overview []part
	charts   *charts
	controls *controls
	class    *classroom.Page
}

func newRunning(m *model, c *catalogue, class *classroom.Page) *running {
	r := &running{model: m, charts: newCharts(m), controls: newControls(m), class: class}
	m.changed, class.OnSelected = r.update, m.chooseRadio
	r.pages = kit.NewTabs(r.update)
	r.pages.Add(words.T("Overview"), r.layOutOverview())
	r.pages.Add(words.T("Sequence charts"), r.charts.panel)
	r.pages.Add(words.T("Scenarios"), c.panel)
	r.pages.Add(words.T("Class"), class.Content)
	r.script = newScript(m, r.pages.Bar)
	r.content = container.NewBorder(r.script.panel, nil, nil, r.controls.panel, r.pages.Pages)
	return r
}

// layOutOverview gives each list the height that this network needs of it, within limits.
func (r *running) layOutOverview() fyne.CanvasObject {
	// A panel's title and headings take about as much as so many rows.
	const head = 3
	var lists []fyne.CanvasObject
	var shares []float32
	follow := func(p part) fyne.CanvasObject {
		r.overview = append(r.overview, p)
		return p.panel
	}
	list := func(p part, rows int) { lists, shares = append(lists, follow(p)), append(shares, float32(head+rows)) }
	s, carriers := r.emulation.Scenario, 0
	for _, site := range s.Sites {
		carriers += len(site.Channels)
	}
	if len(s.Sites) > 0 || len(s.Relays) == 0 {
		list(newSites(r.model), min(max(carriers, 2), 8))
	}
	if len(s.Relays) > 0 {
		list(newRelays(r.model), min(len(s.Relays), 6))
	}
	list(newRadios(r.model), min(max(len(s.Radios), 2), 7))
	list(newEvents(r.model), 5)
	side := kit.Rows([]float32{51, 29, 20}, follow(newPlan(r.model, r.controls.move)), follow(newCalls(r.model, r.charts.showCall)), follow(newAlarms(r.model)))
	return container.NewBorder(nil, follow(newCounters(r.model)), nil, nil, kit.Columns([]float32{61, 39}, kit.Rows(shares, lists...), side))
}

// keepPages lets a restart leave the user where they were.
func (r *running) keepPages(before *running) {
	if r.controls.pages.Show(before.controls.pages.Shown); before.pages.Shown != cataloguePage {
		r.pages.Show(before.pages.Shown)
	}
}

func (r *running) update() {
	r.state = r.emulation.State()
	r.script.update()
	r.controls.update()
	switch r.pages.Shown {
	case overviewPage:
		for _, p := range r.overview {
			p.update()
		}
	case chartsPage:
		r.charts.update()
	case classPage:
		r.class.Update()
	}
}
