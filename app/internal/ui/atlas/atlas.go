// Package atlas is the Map screen: the log's positions, tracks and alarms, and a coverage survey, on a
// grid or a base map.
package atlas

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/tracks"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

const (
	// The log is read only so often that it takes a small share of the time.
	readEvery, readShare = time.Second, 10
	// firstPeriod is the last 24 hours.
	firstPeriod = 2
	day         = 24 * time.Hour
)

// periods and origins go with the options of the two lists.
var (
	periods = []time.Duration{10 * time.Minute, time.Hour, day, 7 * day, 0}
	origins = []*bool{nil, new(false), new(true)}
)

// Screen is the Map.
type Screen struct {
	*model
	content, clip  fyne.CanvasObject
	period, origin *widget.Select
	export         *widget.Button
	surface        *surface
	banner         *banner
	vacancy        *vacancy
	list           *list
	detail         *detail

	reader  reader
	reading bool
	readAt  time.Time
	// sought is the address that another screen asked for, until the log has been read.
	sought  *book.Contact
	entered bool
}

// New returns the screen. It reads nothing until it is shown.
func New(d *desk.Desk) *Screen {
	s := &Screen{model: &model{desk: d, memory: loadMemory(d), onAir: map[tracks.Who]liveAlarm{}}}
	s.changed = s.refresh
	s.layer = newLayer(d, func() {
		s.content.Refresh()
		s.refresh()
	})
	s.surface = newSurface(s.model)
	s.clip = kit.Clipped(s.surface)
	s.banner, s.list, s.detail = newBanner(s.model, s.surface.approach), newList(s.model, s.surface.reveal), newDetail(s.model)
	s.vacancy = newVacancy(d, s.showEverything)
	s.period = kit.NewTextChoice(firstPeriod, s.read, words.T("Last 10 minutes"), words.T("Last hour"), words.T("Last 24 hours"), words.T("Last 7 days"), words.T("All times"))
	s.origin = kit.NewTextChoice(0, s.read, words.T("Real and simulated"), words.T("Real only"), words.T("Simulated only"))
	s.export = widget.NewButtonWithIcon(words.T("Export…"), theme.DocumentSaveIcon(), s.askExport)

	tools := container.NewBorder(nil, nil, container.NewHBox(kit.Wide(150, s.period), kit.Wide(170, s.origin)), container.NewHBox(
		widget.NewButtonWithIcon("", theme.ZoomOutIcon(), func() { s.surface.zoom(1.0 / zoomStep) }),
		widget.NewButtonWithIcon("", theme.ZoomInIcon(), func() { s.surface.zoom(zoomStep) }),
		widget.NewButtonWithIcon(words.T("Fit all"), theme.ViewFullScreenIcon(), s.surface.fitAll),
		widget.NewButtonWithIcon(words.T("Base map…"), look.MapIcon, s.surface.base.ask), s.export))
	chart := container.NewBorder(container.NewVBox(tools, s.layer.content, s.banner.content), nil, nil, nil, container.NewStack(s.clip, s.vacancy.content))
	side := container.NewBorder(nil, s.detail.panel, nil, nil, s.list.panel)
	s.content = kit.Columns([]float32{68, 32}, kit.On(look.Colours.Panel, kit.Padded(6, 8, chart)), side)
	return s
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return s.content }

// Enter reads the log afresh, and gives the map the keyboard.
func (s *Screen) Enter() {
	s.readAt = time.Time{}
	// After a minute out of sight, Fyne forgets what the clip holds until it is refreshed.
	s.clip.Refresh()
	s.desk.Window.Canvas().Focus(s.surface)
	if !s.entered {
		s.entered = true
		s.desk.Fail(words.T("The map's settings cannot be read"), s.memory.fault)
		s.surface.base.reopen()
	}
}

// Address shows where the radio that some keys dial last was, or a survey.
func (s *Screen) Address(keys string) {
	if number, ok := strings.CutPrefix(keys, desk.SurveyPrefix); ok {
		id, _ := strconv.ParseInt(number, 10, 64) // one that is no ID shows none
		s.layer.want(id)
		s.surface.fitAll()
		return
	}
	party, _ := book.Resolve(keys, "") // keys that name nobody are told of as one who has no position
	s.sought = &book.Contact{Number: keys, Address: party.Address}
	s.read()
}

// Update brings in new positions and alarms.
func (s *Screen) Update() {
	if s.hearAlarms() || time.Now().After(s.readAt) {
		s.read()
	}
}

func (s *Screen) filter() filter {
	return filter{periods[s.period.SelectedIndex()], origins[s.origin.SelectedIndex()]}
}

func (s *Screen) showEverything() {
	s.period.SetSelectedIndex(len(periods) - 1)
	s.origin.SetSelectedIndex(0)
}

func (s *Screen) read() {
	if s.readAt = (time.Time{}); s.reading {
		return
	}
	d, chosen, live, sought, started := s.desk, s.filter(), s.liveAlarms(), s.sought, time.Now()
	s.layer.read()
	s.reading, s.readAt = true, started.Add(readEvery)
	d.Go(func() func() {
		found, err := s.reader.read(d.Context, d.Log, chosen, live)
		return func() {
			// A zero time means that another reading was asked for meanwhile.
			if s.reading = false; !s.readAt.IsZero() {
				s.readAt = started.Add(max(readEvery, readShare*time.Since(started)))
			}
			if d.Log == nil {
				err = d.LogFault
			}
			if s.take(found, chosen, err); sought != nil && sought == s.sought {
				s.seek()
			}
			s.refresh()
		}
	})
}

// seek prefers a party of the open source's kind, where a real and a simulated one share the address.
func (s *Screen) seek() {
	address, simulated := uint32(s.sought.Address), s.desk.State.Source.Simulated
	name := s.desk.Party(&address, s.sought.Number, false)
	wanted := []tracks.Who{{Address: address, Simulated: simulated}, {Address: address, Simulated: !simulated}}
	if card, ok := desk.CardAt(s.sought.Number); ok {
		name, wanted = s.desk.PeerName(card), []tracks.Who{{Card: card.Address, Simulated: card.Simulated}}
	} else if known, _ := s.desk.Book.Find(s.sought.Address, false); known.Card != 0 {
		wanted = append(wanted, tracks.Who{Card: known.CardText(), Simulated: s.desk.CardPeer(0).Simulated})
	}
	s.sought = nil
	for _, who := range wanted {
		if i := slices.IndexFunc(s.marks, func(m *mark) bool { return m.party != nil && m.party.Who == who }); i >= 0 {
			s.surface.approach(s.marks[i])
			return
		}
	}
	s.desk.Notify(words.F("%s has reported no position in this time range.", name))
}

func (s *Screen) refresh() {
	s.list.update()
	s.detail.update()
	kit.EnableIf(slices.ContainsFunc(s.marks, func(m *mark) bool { return m.party != nil && m.placed }), s.export)
	if bannerChanged, vacancyChanged := s.banner.update(), s.vacancy.update(s.model); bannerChanged || vacancyChanged {
		s.content.Refresh()
	}
	s.surface.Refresh()
}

func (s *Screen) askExport() {
	var parties []tracks.Named
	for _, m := range s.marks {
		if m.party != nil {
			parties = append(parties, tracks.Named{Party: m.party.Party, Name: m.name})
		}
	}
	explanation := words.T("The positions, tracks and alarms that the filters choose are written. End the name in .gpx or .kml.")
	s.desk.AskExport(words.T("Export the map"), explanation, words.T("The map cannot be exported"), s.desk.Suggest("map", ".gpx"),
		tracks.CheckName, func(path string) error { return tracks.Export(path, parties) })
}
