package messages

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
)

// page is how many messages are shown at first, and how many more each request adds.
const page = 50

// thread shows one conversation, and marks what it has shown as read.
type thread struct {
	desk          *desk.Desk
	scroll        *container.Scroll
	column        *fyne.Container
	earlier, none fyne.CanvasObject

	peer           post.Peer
	limit, version int
	loading        bool
	bubbles        []*bubble
}

func newThread(d *desk.Desk) *thread {
	t := &thread{desk: d, column: container.NewVBox()}
	t.earlier = container.NewCenter(&widget.Button{Text: words.T("Earlier messages"), Importance: widget.LowImportance, OnTapped: func() {
		t.limit, t.version = t.limit+page, -1
	}})
	t.none = kit.Padded(40, 0, kit.NewHeading(words.T("No messages yet. Write one below.")).Sized(13))
	t.scroll = container.NewVScroll(kit.Padded(8, 14, t.column))
	return t
}

func (t *thread) choose(peer post.Peer) {
	if peer != t.peer {
		t.peer, t.limit, t.version, t.bubbles = peer, page, -1, nil
		t.column.RemoveAll()
	}
}

func (t *thread) update(version int) {
	changed := false
	for _, b := range t.bubbles {
		changed = b.update() || changed
	}
	if changed {
		t.column.Refresh()
	}
	if version == t.version || t.loading {
		return
	}
	t.version, t.loading = version, true
	peer, limit, office := t.peer, t.limit, t.desk.Console.Post
	t.desk.Go(func() func() {
		messages, err := office.Thread(peer, limit+1)
		return func() {
			// The office's summary tells of a database that fails.
			if t.loading = false; peer == t.peer && err == nil {
				t.show(messages, len(messages) > limit)
			}
		}
	})
}

func (t *thread) show(messages []post.Message, more bool) {
	var objects []fyne.CanvasObject
	if more {
		objects, messages = append(objects, t.earlier), messages[1:]
	} else if len(messages) == 0 {
		objects = append(objects, t.none)
	}
	old, wasAtEnd := t.bubbles, t.scroll.Offset.Y+t.scroll.Size().Height >= t.scroll.Content.MinSize().Height-40
	t.bubbles = nil
	for _, m := range messages {
		var b *bubble
		if i := slices.IndexFunc(old, func(b *bubble) bool { return b.message.ID == m.ID && b.message.At.Equal(m.At) }); i >= 0 {
			b = old[i]
		} else {
			b = newBubble(t.desk, m.Sender == "")
		}
		b.message = m
		b.update()
		t.bubbles, objects = append(t.bubbles, b), append(objects, b.content)
	}
	t.column.Objects = objects
	t.column.Refresh()
	if t.scroll.Refresh(); len(messages) == 0 {
		return
	}
	last := messages[len(messages)-1]
	if wasAtEnd || len(old) == 0 || last.Sender == "" && !slices.Contains(old, t.bubbles[len(messages)-1]) {
		t.scroll.ScrollToBottom()
	}
	if slices.ContainsFunc(messages, func(m post.Message) bool { return m.Unread }) {
		t.desk.Go(func() func() {
			_ = t.desk.Console.Post.MarkRead(last.Peer, last.ID) // they stay unread
			return func() {}
		})
	}
}
