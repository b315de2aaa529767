package messages

import (
	"cmp"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/mobile"
)

const bubbleWidth = 480

// bubble is one message: the user's at the right, others' at the left.
type bubble struct {
	desk    *desk.Desk
	message post.Message
	content fyne.CanvasObject

	text   *widget.Label
	state  *kit.Line
	action *widget.Button
}

func newBubble(d *desk.Desk, own bool) *bubble {
	b := &bubble{desk: d, text: &widget.Label{Wrapping: fyne.TextWrapWord, Selectable: true}, state: kit.NewLine("", look.Colours.Muted).Sized(look.SmallSize)}
	b.action = &widget.Button{OnTapped: b.act}
	body := container.New(wrapping{}, b.text)
	if own {
		b.content = kit.Tight(container.NewHBox(layout.NewSpacer(), container.NewCenter(b.action), kit.Rounded(look.Colours.Selected, body)), b.state.Aligned(fyne.TextAlignTrailing))
	} else {
		b.content = kit.Tight(container.NewHBox(kit.Rounded(look.Colours.Raised, body)), b.state)
	}
	return b
}

// wrapping makes a label as wide as its text, up to bubbleWidth, and as tall as that then needs.
type wrapping struct{}

func (wrapping) MinSize(objects []fyne.CanvasObject) fyne.Size {
	label, width := objects[0].(*widget.Label), float32(0)
	for line := range strings.Lines(label.Text) {
		width = max(width, kit.TextWidth(strings.TrimSpace(line), look.TextSize, false))
	}
	width = min(width*1.03+2*theme.InnerPadding()+2, bubbleWidth)
	if label.Size().Width != width {
		label.Resize(fyne.NewSize(width, label.Size().Height))
	}
	return fyne.NewSize(width, label.MinSize().Height)
}

func (wrapping) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

// update reports whether the bubble's size may have changed.
func (b *bubble) update() (changed bool) {
	if text := textOf(b.desk, &b.message); text != b.text.Text {
		b.text.SetText(text)
		changed = true
	}
	b.state.Set(b.describe())
	action := map[string]string{post.Queued: words.T("Cancel"), post.Failed: words.T("Try again")}[b.message.State]
	if action != b.action.Text {
		b.action.SetText(action)
		changed = true
	}
	return kit.ShowIf(action != "", b.action) || changed
}

func (b *bubble) act() {
	do, id := b.desk.Console.Post.Cancel, b.message.ID
	if b.message.State == post.Failed {
		do = b.desk.Console.Post.Retry
	}
	b.desk.Go(func() func() {
		err := do(id)
		return func() { b.desk.Fail(words.T("The message is unchanged"), err) }
	})
}

func textOf(d *desk.Desk, m *post.Message) string {
	switch {
	case m.Status != nil:
		return d.StatusText(*m.Status, m.Simulated)
	case strings.Join(m.Pieces, "") == "":
		return words.Join(words.T("This message cannot be read"), words.T(m.Reason))
	}
	return post.Clean(post.Text(m))
}

func (b *bubble) describe() (string, color.Color) {
	m, c := &b.message, &look.Colours
	var encrypted, progress string
	if m.Encrypted {
		encrypted = words.T("encrypted")
	}
	if len(m.Pieces) > 1 {
		progress = words.F("%d of %d parts sent", m.Gone, len(m.Pieces))
	}
	stamp := words.Join(briefly(m.At), encrypted)
	switch m.State {
	case post.Queued:
		return words.Join(stamp, words.T("Queued"), progress, cmp.Or(b.holdUp(), words.T(m.Reason))), c.Warning
	case post.Failed:
		return words.Join(stamp, "! "+words.T("Failed"), progress, words.T(m.Reason)), c.Bad
	case post.Sent:
		return words.Join(stamp, words.T("Sent")), c.Muted
	case post.Delivered:
		return words.Join(stamp, words.T("Delivered")), c.Good
	}
	stamp = words.Join(b.desk.NameIn(m.Simulated, post.AddressOf(m.Sender), false), stamp)
	if len(m.Pieces) > 1 && slices.Contains(m.Pieces, "") {
		return words.Join(stamp, words.T("Some parts have not come")), c.Warning
	}
	return stamp, c.Muted
}

// holdUp tells why the radio takes no message now, if so.
func (b *bubble) holdUp() string {
	registration, good := b.desk.Registration()
	switch r := b.desk.Console.Radio; {
	case !r.Held():
		return words.T("No radio")
	case wrongRadio(b.desk, b.message.Peer) != "":
		return wrongRadio(b.desk, b.message.Peer)
	case b.desk.NetworkPaused():
		return words.T("The network is paused. Press Play.")
	case !good:
		return registration
	case r.Activity == mobile.InCall || r.Activity == mobile.Talking || r.Activity == mobile.Ringing:
		return words.T("It goes when the call ends")
	}
	return ""
}
