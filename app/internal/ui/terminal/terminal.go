// Package terminal is the BeiDou screen: SOS, the requests that are no text, and the terminal's set-up.
package terminal

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/wiring"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/beidou"
)

// part is a panel that follows the link.
type part interface{ update(satellite.State) }

// Screen is the BeiDou screen.
type Screen struct {
	desk  *desk.Desk
	tabs  *kit.Tabs
	pages [][]part
	badge fyne.CanvasObject
	bar   *fyne.Container
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, badge: kit.Badge(words.T("SIMULATED"), look.Colours.Simulated)}
	s.tabs = kit.NewTabs(s.Update)
	status, sos, beams, requests := newStatus(d), newSOS(d), newBeams(), newRequests(d)
	latest, members := newLatest(d), newMembers(d, requests.to.choose)
	s.tabs.Add(words.T("Operate"), kit.Columns([]float32{62, 38},
		kit.Rows([]float32{47, 53}, kit.Columns([]float32{50, 50}, status.panel, sos.panel), requests.panel),
		kit.Rows([]float32{32, 41, 27}, beams.panel, latest.panel, members.panel)))
	setup, place, drill, traffic := newSetup(d), newPlace(d), newDrill(d), newTraffic(d)
	s.tabs.Add(words.T("Set-up"), kit.Columns([]float32{50, 50}, setup.content, kit.Rows([]float32{50, 50}, place.panel, drill.panel)))
	s.tabs.Add(words.Either("Traffic", "收发记录"), traffic.Panel)
	s.pages = [][]part{{status, sos, beams, requests, latest, members}, {setup, place, drill}, {traffic}}
	s.bar = container.NewBorder(nil, nil, nil, container.NewCenter(s.badge), s.tabs.Bar)
	return s
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject {
	return container.NewBorder(kit.On(look.Colours.Panel, kit.Padded(2, 6, s.bar)), nil, nil, nil, s.tabs.Pages)
}

// Update follows the page on show.
func (s *Screen) Update() {
	state := s.desk.Console.Satellite.State()
	if kit.ShowIf(state.Terminal != nil && state.Simulated, s.badge) {
		s.bar.Refresh()
	}
	for _, p := range s.pages[s.tabs.Shown] {
		p.update(state)
	}
}

// Address shows a page.
func (s *Screen) Address(page string) {
	s.tabs.Show(map[string]int{desk.TerminalPage: 1}[page])
	s.Update()
}

// queue stores a request away from the screens.
func queue(d *desk.Desk, store func() error) {
	d.Go(func() func() {
		err := store()
		return func() { d.Fail(words.T("The message was not queued"), err) }
	})
}

// recipient takes a card or a telephone number, and offers those that are known.
type recipient struct {
	*widget.SelectEntry
	desk *desk.Desk
	// The options were made from these.
	contacts int
	cast     *words.Cast
	drill    bool
}

func newRecipient(d *desk.Desk) *recipient {
	r := &recipient{SelectEntry: widget.NewSelectEntry(nil), desk: d, contacts: -1}
	r.PlaceHolder = words.T("A card or a telephone number")
	return r
}

func (r *recipient) label(p post.Peer) string {
	if name := r.desk.PeerName(p); name != p.Address {
		return words.Join(p.Address, name)
	}
	return p.Address
}

func (r *recipient) choose(card beidou.Address) { r.SetText(r.label(r.desk.CardPeer(card))) }

// peer reads the number, and passes over the name behind it.
func (r *recipient) peer() (post.Peer, bool) {
	number, _, _ := strings.Cut(r.Text, strings.TrimSpace(report.Separator))
	card, err := beidou.ParseAddress(number)
	return r.desk.CardPeer(card), err == nil
}

// offer reports whether the terminal has changed from real to emulated, or back.
func (r *recipient) offer() (turned bool) {
	// A list that is longer is no help, and is slow to open.
	const most = 200
	d, drill := r.desk, r.desk.CardPeer(0).Simulated
	if turned = drill != r.drill || r.contacts < 0; turned || r.contacts != d.Book.Version() || r.cast != d.Cast() {
		r.contacts, r.cast, r.drill = d.Book.Version(), d.Cast(), drill
		var options []string
		for cards := d.Cards(); len(options) < min(len(cards), most); {
			options = append(options, r.label(cards[len(options)]))
		}
		r.SetOptions(options)
	}
	return turned
}

// firstOfDrill returns whom a drill offers at first, and nobody for a real terminal.
func (r *recipient) firstOfDrill() string {
	if cards := r.desk.Cards(); r.drill && len(cards) > 0 {
		return r.label(cards[0])
	}
	return ""
}

// traffic is the lines on the terminal's cable, with the count of those that were skipped.
type traffic struct {
	*wiring.Traffic
	desk   *desk.Desk
	counts *kit.Line
}

func newTraffic(d *desk.Desk) *traffic {
	t := &traffic{desk: d, counts: kit.NewLine("", look.Colours.Muted)}
	t.Traffic = wiring.NewTraffic(d, words.T("Terminal"), kit.Padded(4, 0, t.counts))
	return t
}

func (t *traffic) update(satellite.State) {
	var read func(int64, bool) []cable.Line
	if terminal := t.desk.Console.Satellite.Terminal(); terminal != nil {
		n := terminal.Status().Counts
		read = terminal.Traffic
		t.counts.SetText(words.F("Sentences read: %d. Skipped: %d with a wrong checksum, %d torn, %d malformed, %d unknown.", n.Good, n.BadChecksum, n.Torn, n.Malformed, n.Unknown))
	}
	t.Update(read, words.T("Each message, request and answer on the terminal's cable appears here."))
}
