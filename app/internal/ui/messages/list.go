package messages

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/service"
)

// row is a conversation, or someone with whom one can start.
type row struct {
	peer             post.Peer
	name, last, when string
	unread           int
	failed           bool
}

// list holds the conversations, the latest first, and then the rest of the directory.
type list struct {
	desk   *desk.Desk
	panel  fyne.CanvasObject
	search *kit.Entry
	view   *widget.List
	none   *kit.Remark

	rows   []row
	chosen post.Peer
	// The rows were made from these.
	version, contacts int
	simulated         bool
	sky               post.Peer
	directory         []desk.Listing
}

func newList(d *desk.Desk, open func(post.Peer)) *list {
	l := &list{desk: d, search: kit.NewEntry("", words.T("Find a name, or key a number")), none: kit.NewRemark(widget.MediumImportance), version: -1}
	l.view = widget.NewList(func() int { return len(l.rows) }, newRowView, func(i int, view fyne.CanvasObject) {
		view.(*rowView).show(l.rows[i], l.rows[i].peer == l.chosen)
	})
	l.view.OnSelected = func(i int) {
		l.view.Unselect(i)
		open(l.rows[i].peer)
	}
	l.search.OnChanged = func(string) {
		l.version = -1
		l.update(new(d.Console.Post.Summary()))
	}
	l.search.SubmitWith(func() {
		if len(l.rows) > 0 {
			open(l.rows[0].peer)
		}
	})
	l.panel = kit.Panel(kit.Title(words.T("Conversations")), container.NewBorder(l.search, nil, nil, nil, container.NewStack(l.view, l.none)))
	return l
}

// peerAt takes a short number where the user holds a radio.
func peerAt(d *desk.Desk, keys string) (post.Peer, error) {
	if card, ok := desk.CardAt(keys); ok {
		return card, nil
	}
	command, err := d.Console.Handset.Parse(keys)
	to := command.To
	if !d.Console.Radio.Held() {
		to, err = book.Resolve(keys, "")
	}
	if err == nil && (to.Address == 0 || service.IsGateway(to.Address)) {
		err = fault.New(post.ErrMessage, "%s is not a radio, a dispatcher or a talkgroup", keys)
	}
	return post.RadioPeer(to.Address, to.Group, d.Console.Radio.Simulated), err
}

// keyedCard returns the zero peer unless there is a terminal, and the keys could be a card or a telephone.
func keyedCard(d *desk.Desk, keys string) post.Peer {
	const leastDigits = 5
	card, err := beidou.ParseAddress(keys)
	if err != nil || len(card.String()) < leastDigits || d.Console.Satellite.Terminal() == nil {
		return post.Peer{}
	}
	return d.CardPeer(card)
}

func (l *list) choose(peer post.Peer) {
	l.chosen, l.version = peer, -1
	l.search.SetText("")
}

func (l *list) update(summary *post.Summary) {
	d, directory, search := l.desk, l.desk.Directory(), strings.TrimSpace(l.search.Text)
	if summary.Version == l.version && d.Console.Radio.Simulated == l.simulated && d.CardPeer(0) == l.sky && d.Book.Version() == l.contacts && desk.SameDirectory(directory, l.directory) {
		return
	}
	l.version, l.simulated, l.directory, l.rows = summary.Version, d.Console.Radio.Simulated, directory, nil
	l.sky, l.contacts = d.CardPeer(0), d.Book.Version()
	dialled, dialErr := peerAt(d, search)
	card := keyedCard(d, search)
	seen := map[post.Peer]bool{{}: true}
	add := func(r row, number string) {
		if !seen[r.peer] && (dialErr == nil && r.peer == dialled || r.peer == card || book.Contact{Name: r.name, Number: number}.Matches(search)) {
			// Where the two kinds stand side by side, the one that is not its bearer's says so.
			if r.peer.Simulated != l.simulated && r.peer.Bearer != post.BeiDou || r.peer.Simulated != l.sky.Simulated && r.peer.Bearer == post.BeiDou {
				r.name = words.Join(map[bool]string{true: words.T("SIM"), false: words.T("Real")}[r.peer.Simulated], r.name)
			}
			l.rows, seen[r.peer] = append(l.rows, r), true
		}
	}
	for _, c := range summary.Conversations {
		last := strings.Join(strings.Fields(d.MessageText(&c.Last)), " ")
		add(row{c.Last.Peer, d.PeerName(c.Last.Peer), last, briefly(c.Last.At), c.Unread, c.Last.State == post.Failed || c.Last.State == post.Unknown}, numberOf(c.Last.Peer))
	}
	for _, one := range directory {
		if one.Address != 0 {
			add(row{peer: post.RadioPeer(one.Address, one.Group, l.simulated), name: one.Name, last: one.Number}, one.Number)
		}
	}
	for _, one := range d.Cards() {
		add(row{peer: one, name: d.PeerName(one), last: one.Address}, one.Address)
	}
	unlisted := l.chosen
	if dialErr == nil {
		unlisted = dialled
	}
	add(row{peer: unlisted, name: d.PeerName(unlisted), last: words.T("New conversation")}, "")
	add(row{peer: card, name: card.Address, last: words.T("New conversation")}, "")
	// Enter opens the first row, so that is the one whose number was keyed.
	if i := slices.IndexFunc(l.rows, func(r row) bool { return r.peer == dialled }); dialErr == nil && i > 0 {
		l.rows[0], l.rows[i] = l.rows[i], l.rows[0]
	}
	l.none.Say(l.explainEmpty(search, dialErr))
	l.view.Refresh()
}

func (l *list) explainEmpty(search string, dialErr error) string {
	switch {
	case len(l.rows) > 0:
		return ""
	case search == "":
		return words.T("Conversations and contacts appear here.")
	case strings.ContainsAny(search, "0123456789") && dialErr != nil:
		return kit.Sentence(words.Error(dialErr))
	}
	return words.T("Nobody matches.")
}

// briefly writes a time, with its day where that is not today.
func briefly(at time.Time) string {
	if at = at.Local(); at.Format(time.DateOnly) == time.Now().Format(time.DateOnly) {
		return at.Format("15:04")
	}
	return at.Format("01-02 15:04")
}

type rowView struct {
	widget.BaseWidget
	name, when, last, count *kit.Line
	mark, badge, content    fyne.CanvasObject
}

func newRowView() fyne.CanvasObject {
	c := &look.Colours
	v := &rowView{
		name: kit.Title(""), last: kit.NewLine("", c.Muted).Sized(12), when: kit.NewLine("", c.Muted).Sized(11).Aligned(fyne.TextAlignTrailing),
		count: kit.NewLine("", c.Plot).Sized(11).Bold().Aligned(fyne.TextAlignCenter), mark: kit.On(c.Selected, kit.Space(0, 0)),
	}
	v.when.Width, v.count.Width = 70, 26
	v.badge = kit.Rounded(c.Accent, v.count)
	v.content = container.NewStack(v.mark, kit.Padded(5, 8, container.NewVBox(
		container.NewBorder(nil, nil, nil, v.when, v.name), container.NewBorder(nil, nil, nil, container.NewStack(kit.Space(26, 0), v.badge), v.last))))
	v.ExtendBaseWidget(v)
	return v
}

// CreateRenderer is for Fyne.
func (v *rowView) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(v.content) }

func (v *rowView) show(r row, chosen bool) {
	if v.name.SetText(r.name); r.peer.Group {
		v.name.SetText(words.Join(r.name, words.T("Group")))
	} else if r.peer.Bearer == post.BeiDou {
		v.name.SetText(words.Join(r.name, words.T("BeiDou")))
	}
	if v.last.Set(r.last, look.Colours.Muted); r.failed {
		v.last.Set("! "+r.last, look.Colours.Bad)
	}
	v.when.SetText(r.when)
	v.count.SetText(fmt.Sprint(min(r.unread, 999)))
	if changed := kit.ShowIf(r.unread > 0, v.badge); kit.ShowIf(chosen, v.mark) || changed {
		v.content.Refresh()
	}
}
