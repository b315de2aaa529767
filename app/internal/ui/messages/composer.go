package messages

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/service"
)

// composer writes to the open conversation, and keeps a draft for each of the others.
type composer struct {
	desk     *desk.Desk
	content  fyne.CanvasObject
	entry    *entry
	room     *kit.Line
	button   *widget.Button
	statuses fyne.CanvasObject

	peer      post.Peer
	encrypted bool
	// cabled says that the text will go down a cable, which takes only GBK on one line.
	cabled bool
	// sky is what BeiDou adds to the count, and skyRoom the length of its messages.
	sky     string
	skyRoom int
	// stored is closed once the message before has reached the outbox, so that they keep their order.
	stored chan struct{}
}

func newComposer(d *desk.Desk) *composer {
	c := &composer{desk: d, room: kit.NewLine("", look.Colours.Muted).Sized(12).Aligned(fyne.TextAlignTrailing), stored: make(chan struct{})}
	close(c.stored)
	c.entry = newEntry(c.send)
	c.entry.OnChanged = func(text string) {
		d.Drafts[c.peer] = text
		c.count()
	}
	c.button = &widget.Button{Text: words.T("Send"), Icon: theme.MailSendIcon(), Importance: widget.HighImportance, OnTapped: c.send}
	c.statuses = c.menu(words.T("Send a status"), c.statusItems)
	menus := container.NewHBox(c.menu(words.T("Canned text"), c.cannedItems), c.statuses)
	c.content = container.NewVBox(c.entry, container.NewBorder(nil, nil, menus, kit.Wide(96, c.button), kit.Padded(0, 8, c.room)), kit.Space(0, 0))
	c.count()
	return c
}

func (c *composer) menu(label string, items func() []*fyne.MenuItem) fyne.CanvasObject {
	button := &widget.Button{Text: label, Icon: theme.MenuDropUpIcon(), IconPlacement: widget.ButtonIconTrailingText}
	button.OnTapped = func() {
		edit := fyne.NewMenuItem(words.T("Edit this list…"), func() { c.desk.Visit("settings", desk.MessagesPage) })
		menu := widget.NewPopUpMenu(fyne.NewMenu("", append(items(), fyne.NewMenuItemSeparator(), edit)...), c.desk.Window.Canvas())
		menu.ShowAtRelativePosition(fyne.NewPos(0, -menu.MinSize().Height), button)
	}
	return button
}

func (c *composer) cannedItems() (items []*fyne.MenuItem) {
	for _, text := range c.desk.QuickTexts() {
		items = append(items, fyne.NewMenuItem(text, func() {
			c.entry.Append(text)
			c.entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyPageDown})
			kit.Focus(c.entry)
		}))
	}
	return items
}

func (c *composer) statusItems() (items []*fyne.MenuItem) {
	peer := c.peer
	for _, code := range slices.Sorted(maps.Keys(c.desk.StatusTexts(peer.Simulated))) {
		if peer.Simulated && (code == service.StatusAlarm || code == service.StatusWithdrawCallBack) {
			continue
		}
		items = append(items, fyne.NewMenuItem(c.desk.StatusText(code, peer.Simulated), func() {
			c.queue(func() error { return c.desk.Console.Post.SendStatus(peer, code) }, func() {})
		}))
	}
	return items
}

func (c *composer) choose(peer post.Peer) {
	c.peer = peer
	c.entry.SetText(c.desk.Drafts[peer])
	if c.count(); kit.ShowIf(peer.Bearer != post.BeiDou, c.statuses) {
		c.content.Refresh()
	}
}

func (c *composer) update() {
	r := c.desk.Console.Radio
	encrypted, cabled, sky, skyRoom := r.Encrypt, r.Cable != nil || !c.peer.Simulated, "", 0
	if c.peer.Bearer == post.BeiDou {
		encrypted, cabled, sky, skyRoom = false, false, cmp.Or(c.desk.TerminalObstacle(c.peer), c.desk.Countdown()), c.desk.Console.Satellite.State().Characters
	}
	if encrypted != c.encrypted || cabled != c.cabled || sky != c.sky || skyRoom != c.skyRoom {
		c.encrypted, c.cabled, c.sky, c.skyRoom = encrypted, cabled, sky, skyRoom
		c.count()
	}
}

// count tells the room that is left before the text takes one more short message.
func (c *composer) count() {
	text, measure := post.Clean(c.entry.Text), c.desk.Console.Post.MeasureFor(c.peer, c.encrypted)
	pieces, err := measure.Split(text)
	if c.peer.Bearer == post.BeiDou && numberOf(c.peer) == "" {
		err = fault.New(post.ErrMessage, "the service itself takes no messages")
	}
	if c.cabled {
		err = cmp.Or(err, at.CheckText(text))
	}
	if kit.EnableIf(err == nil && text != "", c.button); err != nil {
		c.room.Set("! "+kit.Sentence(words.Error(err)), look.Colours.Bad)
		return
	}
	room := func(letter string) int {
		return sort.Search(2*measure.Room, func(n int) bool {
			longer, err := measure.Split(text + strings.Repeat(letter, n+1))
			return err != nil || len(longer) > len(pieces)
		})
	}
	var parts, encrypted string
	if len(pieces) > 1 {
		parts = words.F("Sent in %d parts", len(pieces))
	}
	if c.encrypted {
		encrypted = kit.Sentence(words.T("encrypted"))
	}
	c.room.Set(words.Join(c.sky, encrypted, parts, words.F("Room for %d Chinese characters or %d letters", room("中"), room("a"))), look.Colours.Muted)
}

func (c *composer) send() {
	if c.button.Disabled() {
		return
	}
	peer, text, encrypted := c.peer, c.entry.Text, c.encrypted
	c.entry.SetText("")
	kit.Focus(c.entry)
	c.queue(func() error { return c.desk.Console.Post.SendText(peer, text, encrypted) }, func() {
		c.desk.Drafts[peer] = text + c.desk.Drafts[peer]
		c.choose(c.peer)
	})
}

func (c *composer) queue(store func() error, giveBack func()) {
	before, stored := c.stored, make(chan struct{})
	c.stored = stored
	c.desk.Go(func() func() {
		<-before
		err := store()
		close(stored)
		return func() {
			if c.desk.Fail(words.T("The message was not queued"), err); err != nil {
				giveBack()
			}
		}
	})
}

// entry sends on Enter, and breaks the line on Shift+Enter.
type entry struct {
	widget.Entry
	send    func()
	shifted bool
}

func newEntry(send func()) *entry {
	e := &entry{send: send}
	e.MultiLine, e.Wrapping, e.PlaceHolder = true, fyne.TextWrapWord, words.T("Write a message. Enter sends it, and Shift+Enter starts a new line.")
	e.ExtendBaseWidget(e)
	return e
}

// AcceptsTab leaves Tab to move the focus.
func (*entry) AcceptsTab() bool { return false }

// KeyDown is for Fyne.
func (e *entry) KeyDown(key *fyne.KeyEvent) {
	e.shifted = e.shifted || isShift(key)
	e.Entry.KeyDown(key)
}

// KeyUp is for Fyne.
func (e *entry) KeyUp(key *fyne.KeyEvent) {
	e.shifted = e.shifted && !isShift(key)
	e.Entry.KeyUp(key)
}

// FocusLost is for Fyne.
func (e *entry) FocusLost() {
	e.shifted = false
	e.Entry.FocusLost()
}

func isShift(key *fyne.KeyEvent) bool {
	return key.Name == desktop.KeyShiftLeft || key.Name == desktop.KeyShiftRight
}

// TypedKey is for Fyne.
func (e *entry) TypedKey(key *fyne.KeyEvent) {
	if !e.shifted && (key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter) {
		e.send()
	} else {
		e.Entry.TypedKey(key)
	}
}
