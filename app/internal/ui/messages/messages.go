// Package messages is the screen of the operator's conversations.
package messages

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/latest"
)

// Screen is the Messages screen.
type Screen struct {
	desk    *desk.Desk
	content fyne.CanvasObject

	list     *list
	thread   *thread
	composer *composer

	title                             *kit.Line
	trouble                           *kit.Remark
	open, nothing, simulated, callKey fyne.CanvasObject
	body                              *fyne.Container
	// peer is the open conversation's, and zero for none.
	peer           post.Peer
	radioSimulated bool
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, radioSimulated: true, thread: newThread(d), composer: newComposer(d), title: kit.Title("").Sized(15), trouble: kit.NewRemark(widget.WarningImportance)}
	s.list = newList(d, s.show)
	s.callKey = kit.Tool(words.T("Call"), look.RadioIcon, s.call)
	s.simulated = kit.Badge(words.T("SIMULATED"), look.Colours.Simulated)
	s.open = kit.Panel(s.title, container.NewBorder(nil, s.composer.content, nil, nil, kit.On(look.Colours.Plot, s.thread.scroll)),
		s.simulated, s.callKey, kit.Tool(words.T("Delete…"), theme.DeleteIcon(), s.askToDelete))
	s.nothing = d.Invitation()
	s.body = container.NewBorder(s.trouble, nil, nil, nil, container.NewStack(s.open, s.nothing))
	s.content = kit.Columns([]float32{26, 74}, s.list.panel, s.body)
	return s
}

// call never has a real radio dial a drill's party, nor an emulated one a real party.
func (s *Screen) call() {
	if why := s.desk.WrongRadio(s.peer); why != "" {
		s.desk.Notify(why)
	} else {
		s.desk.Dial(keysOf(s.peer))
	}
}

func keysOf(p post.Peer) string { return desk.Keys(post.AddressOf(p.Address), p.Group) }

// numberOf is for the eye, and for a search.
func numberOf(p post.Peer) string {
	if p.Bearer == post.BeiDou {
		return strings.TrimPrefix(p.Address, "0")
	}
	return desk.Number(post.AddressOf(p.Address), p.Group)
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return s.content }

// Enter puts the cursor in the composer.
func (s *Screen) Enter() {
	if s.Update(); s.peer != (post.Peer{}) {
		s.desk.Window.Canvas().Focus(s.composer.entry)
	}
}

// Address opens the conversation with whoever some keys dial.
func (s *Screen) Address(keys string) {
	if peer, err := peerAt(s.desk, keys); err != nil {
		s.desk.Fail(words.T("No message can be sent there"), err)
	} else {
		s.show(peer)
	}
}

func (s *Screen) show(peer post.Peer) {
	s.choose(peer)
	s.Enter()
}

func (s *Screen) choose(peer post.Peer) {
	s.peer = peer
	s.list.choose(peer)
	s.thread.choose(peer)
	s.composer.choose(peer)
}

// Update follows the post.
func (s *Screen) Update() {
	summary := s.desk.Console.Post.Summary()
	s.list.update(&summary)
	// A radio of the other kind opens a conversation that it can carry.
	if simulated := s.desk.Console.Radio.Simulated; (s.peer == post.Peer{} || simulated != s.radioSimulated && s.peer.Bearer != post.BeiDou) && s.list.search.Text == "" {
		if i := slices.IndexFunc(s.list.rows, func(r row) bool { return r.peer.Simulated == simulated }); i >= 0 {
			s.choose(s.list.rows[i].peer)
		} else if s.peer == (post.Peer{}) && len(s.list.rows) > 0 {
			s.choose(s.list.rows[0].peer)
		}
		s.radioSimulated = simulated
	}
	chosen := s.peer != post.Peer{}
	changed := kit.ShowIf(chosen, s.open)
	if byRadio := kit.ShowIf(s.peer.Bearer != post.BeiDou, s.callKey); kit.ShowIf(s.peer.Simulated, s.simulated) || byRadio {
		s.open.Refresh()
	}
	if kit.ShowIf(!chosen, s.nothing); s.trouble.Say(s.describeTrouble(&summary)) || changed {
		s.body.Refresh()
	}
	if !chosen {
		return
	}
	if canvas := s.desk.Window.Canvas(); changed && canvas.Focused() == nil && canvas.Overlays().Top() == nil {
		canvas.Focus(s.composer.entry)
	}
	title := s.desk.PeerName(s.peer)
	if number := numberOf(s.peer); number != title {
		title = words.Join(title, number)
	}
	if s.peer.Bearer == post.BeiDou {
		title = words.Join(title, words.T("BeiDou"))
	}
	s.title.SetText(title)
	s.thread.update(summary.Version)
	s.composer.update()
}

// describeTrouble shows what has come and cannot be stored, so that it is at least read.
func (s *Screen) describeTrouble(summary *post.Summary) string {
	const shown = 5
	if summary.Fault == nil {
		return ""
	}
	text := "! " + words.F("Not everything is being saved: %s", words.Error(summary.Fault))
	for _, p := range latest.Of(summary.Unsaved, shown) {
		m := &post.Message{Peer: p.Peer, Sender: p.Sender, Kind: p.Kind, Pieces: []string{p.Text}, Status: p.Status, Reason: p.Unreadable}
		if p.Position != nil {
			m.Lat, m.Lon = &p.Position.Lat, &p.Position.Lon
		}
		text += "\n" + words.Join(words.T("Not saved yet"), senderOf(s.desk, m), s.desk.MessageText(m))
	}
	return text
}

func (s *Screen) askToDelete() {
	peer := s.peer
	kit.Ask(s.desk.Window, words.F("Delete the conversation with %s?", s.desk.PeerName(peer)),
		words.T("Messages that are still queued stay, and so does the Log."), words.T("Delete"), nil,
		func() error { return s.desk.Console.Post.Delete(peer) })
}
