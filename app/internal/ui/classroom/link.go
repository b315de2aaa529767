package classroom

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// linkPanel joins the exchange to another host's. Its code stays out of sight, since this screen is shown to the class.
func (c *console) linkPanel() fyne.CanvasObject {
	own, state, counts := kit.NewLine("", look.Colours.Muted).Sized(12), kit.NewLine("", look.Colours.Text), kit.NewLine("", look.Colours.Muted).Sized(12)
	linked := func() bool { return c.status.Peer.Prefix != 0 || c.status.Peer.Wanted != "" }
	button := kit.Tool("", nil, func() {
		if linked() {
			c.act(c.host.Unlink)
		} else {
			c.askToLink()
		}
	})
	c.follow(func() {
		peer := c.status.Peer
		own.SetText(words.F("This network's numbers start with %d.", c.status.Prefix))
		counts.SetText("")
		switch kit.Relabel(button, map[bool]string{false: words.T("Link…"), true: words.T("Unlink")}[linked()]); {
		case peer.Prefix != 0:
			state.Set(words.F("Linked to %d at %s", peer.Prefix, peer.Address), look.Colours.Good)
			counts.SetText(words.F("RTP packets sent: %d, received: %d", peer.Sent, peer.Received))
		case peer.Trouble != nil:
			state.Set("! "+kit.Sentence(words.Error(peer.Trouble)), look.Colours.Warning)
		default:
			state.Set(words.T("Not linked"), look.Colours.Text)
		}
	})
	return kit.Panel(kit.Title(words.T("Another exchange")), kit.Tight(state, own, counts), button)
}

func (c *console) askToLink() {
	address, code := kit.NewEntry("", "192.168.1.21"), kit.NewEntry("", "1234 5678")
	kit.AskSlowly(c.desk.Window, words.T("Link two exchanges"),
		words.T("Calls, messages and roaming then pass between the two classes, by each number's prefix. One instructor types the other's address and link code. Keep link codes from trainees. The signalling is a stand-in for GA/T 1364."),
		words.T("Link"), []*widget.FormItem{
			widget.NewFormItem(words.T("Their address"), address), widget.NewFormItem(words.T("Their link code"), code),
			widget.NewFormItem(words.T("Your link code"), kit.Padded(0, 6, kit.NewLine(class.Spaced(c.status.LinkCode), look.Colours.Text).Sized(15).Bold())),
		}, func(done func(error)) {
			to, with := address.Text, code.Text
			c.desk.Go(func() func() {
				err := c.host.Link(to, with)
				return func() { done(err) }
			})
		})
}
