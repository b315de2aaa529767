package messages

import (
	"image/color"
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
	if text := b.desk.MessageText(&b.message); text != b.text.Text {
		b.text.SetText(text)
		changed = true
	}
	b.state.Set(b.describe())
	action := map[string]string{post.Queued: words.T("Cancel"), post.Failed: words.T("Try again"), post.Unknown: words.T("Send again")}[b.message.State]
	if action != b.action.Text {
		b.action.SetText(action)
		changed = true
	}
	return kit.ShowIf(action != "", b.action) || changed
}

func (b *bubble) act() {
	do, id := b.desk.Console.Post.Cancel, b.message.ID
	if b.message.State != post.Queued {
		do = b.desk.Console.Post.Retry
	}
	b.desk.Go(func() func() {
		err := do(id)
		return func() { b.desk.Fail(words.T("The message is unchanged"), err) }
	})
}

func (b *bubble) describe() (string, color.Color) {
	m := &b.message
	var sender, encrypted string
	if m.Encrypted {
		encrypted = words.T("encrypted")
	}
	if m.Sender != "" {
		sender = senderOf(b.desk, m)
	}
	state, colour := b.desk.MessageState(m)
	return words.Join(sender, briefly(m.At), encrypted, state), colour
}

func senderOf(d *desk.Desk, m *post.Message) string {
	return d.PeerName(post.Peer{Bearer: m.Bearer, Address: m.Sender, Simulated: m.Simulated})
}
