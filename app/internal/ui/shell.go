// Package ui is the window: its navigation, menu, tools and status around one screen at a time.
package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/atlas"
	"pdtdesk/app/internal/ui/band"
	"pdtdesk/app/internal/ui/contacts"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/history"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/mesh"
	"pdtdesk/app/internal/ui/messages"
	"pdtdesk/app/internal/ui/monitor"
	"pdtdesk/app/internal/ui/network"
	"pdtdesk/app/internal/ui/planner"
	"pdtdesk/app/internal/ui/power"
	"pdtdesk/app/internal/ui/preferences"
	"pdtdesk/app/internal/ui/radio"
	"pdtdesk/app/internal/ui/terminal"
	"pdtdesk/app/internal/ui/workshop"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

const (
	// drawEvery is a waterfall's row. Text changes more slowly, so that it can be read.
	drawEvery   = workstation.RowTime
	updateEvery = 250 * time.Millisecond
	// handsetEvery lets the radio's lamp and meters keep up with speech.
	handsetEvery = 80 * time.Millisecond
)

// place is an entry of the navigation.
type place struct {
	// name is the one that --screen takes.
	name, title string
	// key goes with Ctrl. It stays the same when a screen is added.
	key   fyne.KeyName
	icon  fyne.Resource
	build func(*desk.Desk) desk.Screen
}

func places() []place {
	return []place{
		{"monitor", words.T("Monitor"), fyne.Key1, look.MonitorIcon, func(d *desk.Desk) desk.Screen { return monitor.New(d) }},
		{"band", words.T("Band"), fyne.Key2, look.BandIcon, func(d *desk.Desk) desk.Screen { return band.New(d) }},
		{"planner", words.T("Planner"), fyne.Key3, look.PlannerIcon, func(d *desk.Desk) desk.Screen { return planner.New(d) }},
		{"network", words.T("Network"), fyne.Key6, look.NetworkIcon, func(d *desk.Desk) desk.Screen { return network.New(d) }},
		{"power", words.Either("Power", "电力"), fyne.KeyK, look.PowerIcon, func(d *desk.Desk) desk.Screen { return power.New(d) }},
		{"mesh", words.T("Mesh"), fyne.KeyM, look.MeshIcon, func(d *desk.Desk) desk.Screen { return mesh.New(d) }},
		{"radio", words.Either("Radio", "电台"), fyne.Key7, look.RadioIcon, func(d *desk.Desk) desk.Screen { return radio.New(d) }},
		{"messages", words.T("Messages"), fyne.Key8, look.MessagesIcon, func(d *desk.Desk) desk.Screen { return messages.New(d) }},
		{"beidou", words.T("BeiDou"), fyne.KeyG, look.BeiDouIcon, func(d *desk.Desk) desk.Screen { return terminal.New(d) }},
		{"map", words.T("Map"), fyne.Key9, look.MapIcon, func(d *desk.Desk) desk.Screen { return atlas.New(d) }},
		{"contacts", words.T("Contacts"), fyne.Key0, look.ContactsIcon, func(d *desk.Desk) desk.Screen { return contacts.New(d) }},
		{"service", words.Either("Service", "维护"), fyne.KeyT, look.ServiceIcon, func(d *desk.Desk) desk.Screen { return workshop.New(d) }},
		{"log", words.T("Log"), fyne.Key4, look.LogIcon, func(d *desk.Desk) desk.Screen { return history.New(d) }},
		{"settings", words.T("Settings"), fyne.Key5, look.SettingsIcon, func(d *desk.Desk) desk.Screen { return preferences.New(d) }},
	}
}

func screenNames() (names []string) {
	for _, p := range places() {
		names = append(names, p.name)
	}
	return names
}

// shell fills the window, and keeps it moving.
type shell struct {
	app  fyne.App
	desk *desk.Desk

	places   []place
	screens  []desk.Screen
	contents []fyne.CanvasObject
	shown    int
	rail     *rail
	tools    *toolbar
	status   *statusBar
	talk     talkKeys

	frame            workstation.Frame
	framed           *workstation.Player
	drawAt, updateAt time.Time
}

func newShell(app fyne.App, d *desk.Desk, screen string) *shell {
	s := &shell{app: app, desk: d, shown: max(slices.Index(screenNames(), screen), 0)}
	d.Restyle, d.Visit = s.build, s.visit
	d.Window.SetOnDropped(func(_ fyne.Position, files []fyne.URI) { d.OpenDropped(files) })
	s.watchKeys()
	s.build()
	return s
}

// build makes all of the window from the settings.
func (s *shell) build() {
	d := s.desk
	s.leave()
	s.letGo()
	look.Apply(s.app, d.Settings.Theme == settings.Light)
	translateFyne()
	s.places, s.screens, s.contents, s.framed = places(), nil, nil, nil
	for _, p := range s.places {
		screen := p.build(d)
		s.screens, s.contents = append(s.screens, screen), append(s.contents, screen.Content())
	}
	s.rail, s.tools, s.status = newRail(s.places, s.show), newToolbar(d), newStatusBar()
	work := container.NewBorder(s.tools.content, nil, nil, nil, container.NewStack(s.contents...))
	d.Window.SetMainMenu(s.menu())
	d.Window.SetContent(container.NewStack(kit.Space(1100, 600), container.NewBorder(nil, s.status.content, s.rail.content, nil, work)))
	s.show(s.shown)
}

func (s *shell) leave() {
	for _, screen := range s.screens {
		if left, ok := screen.(desk.Left); ok {
			left.Leave()
		}
	}
}

func (s *shell) showing(name string) bool { return s.places[s.shown].name == name }

func (s *shell) show(index int) {
	s.leave()
	s.shown = index
	s.rail.mark(index)
	s.desk.Window.Canvas().Unfocus()
	for i, content := range s.contents {
		kit.ShowIf(i == index, content)
	}
	if screen, ok := s.screens[index].(desk.Visited); ok {
		screen.Enter()
	}
	s.update()
}

func (s *shell) visit(name, keys string) {
	s.show(max(slices.Index(screenNames(), name), 0))
	if screen, ok := s.screens[s.shown].(desk.Addressed); ok && keys != "" {
		screen.Address(keys)
	}
}

// tick is called on Fyne's goroutine, as often as the window can be drawn.
func (s *shell) tick(now time.Time) {
	if s.followKeys(now, s.modifiers()); s.desk.RunPosted() || now.After(s.updateAt) {
		if s.updateAt = now.Add(updateEvery); s.showing("radio") || s.showing("beidou") || s.showing("power") {
			s.updateAt = now.Add(handsetEvery)
		}
		s.update()
	}
	if now.Before(s.drawAt) {
		return
	}
	if s.drawAt = s.drawAt.Add(drawEvery); s.drawAt.Before(now) {
		s.drawAt = now
	}
	s.draw()
}

func (s *shell) update() {
	d := s.desk
	d.Console.Watching = s.showing("monitor")
	d.Pull()
	s.tools.update(s.showing("radio"))
	s.rail.count(slices.Index(screenNames(), "messages"), d.Console.Post.Summary().Unread)
	s.status.update(d)
	s.screens[s.shown].Update()
	if title := words.Join(s.places[s.shown].title, d.SourceName(), "PDT Desk"); title != d.Window.Title() {
		d.Window.SetTitle(title)
	}
}

func (s *shell) draw() {
	player := s.desk.Player
	if player != s.framed {
		s.framed, s.frame = player, workstation.Frame{}
	}
	if player == nil {
		return
	}
	player.Update(&s.frame)
	for _, screen := range s.screens {
		if animated, ok := screen.(desk.Animated); ok {
			animated.Draw(&s.frame)
		}
	}
}
