package desk

import (
	"cmp"
	"image/color"
	"slices"
	"strings"
	"time"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/mobile"
)

// MessageText returns what a message says.
func (d *Desk) MessageText(m *post.Message) string {
	text := post.Clean(post.Text(m))
	switch {
	case m.Status != nil:
		return d.StatusText(*m.Status, m.Simulated)
	case m.Kind != "":
		var place string
		if p := post.PositionOf(m); p != nil {
			place = report.Coordinates(p.Lat, p.Lon)
		}
		return words.Join(kindName(m.Kind), place, text)
	case strings.Join(m.Pieces, "") == "":
		return words.Join(words.T("This message cannot be read"), words.T(m.Reason))
	}
	return text
}

func kindName(kind string) string {
	return cmp.Or(map[string]string{
		post.SOS: words.T("SOS"), post.CancelSOS: words.T("SOS cancelled"), post.Position: words.T("Position"), post.Code: words.T("Code message"),
		post.AskPosition: words.T("Position query"), post.AskReceipts: words.T("Receipt query"),
		post.PowerOn: words.T("Power-on report"), post.PowerOff: words.T("Power-off report"),
		post.Silence: words.T("Request for silence"), post.EndSilence: words.T("End of silence"),
	}[kind], kind)
}

// MessageState tells how far a message has come, and by which way.
func (d *Desk) MessageState(m *post.Message) (string, color.Color) {
	c := &look.Colours
	var way, progress string
	if post.BySatellite(m) {
		way = words.T("by BeiDou")
	}
	if len(m.Pieces) > 1 {
		progress = words.F("%d of %d parts sent", m.Gone, len(m.Pieces))
	}
	switch {
	case m.State == post.Queued:
		return words.Join(words.T("Queued"), way, progress, d.holdUp(m)), c.Warning
	case m.State == post.Failed:
		return words.Join("! "+words.T("Failed"), way, progress, words.T(m.Reason)), c.Bad
	case m.State == post.Unknown:
		return words.Join("! "+words.T("It may or may not have gone"), way, progress, words.T(m.Reason)), c.Warning
	case m.State == post.Sent && m.Mailbox:
		return words.Join(words.T("Waiting in the recipient's mailbox"), way), c.Warning
	case m.State == post.Sent:
		return words.Join(words.T("Sent"), way), c.Muted
	case m.State == post.Delivered && m.Kind != "" && m.Kind != post.Code:
		return words.Join(words.T("Acknowledged"), way), c.Good
	case m.State == post.Delivered && way != "":
		return words.T("Delivered by BeiDou"), c.Good
	case m.State == post.Delivered:
		return words.T("Delivered"), c.Good
	case len(m.Pieces) > 1 && slices.Contains(m.Pieces, ""):
		return words.Join(way, words.T("Some parts have not come")), c.Warning
	case m.Mailbox:
		return words.Join(way, words.T("from the mailbox")), c.Muted
	case m.Kind == post.SOS:
		return way, c.Bad
	}
	return way, c.Muted
}

// holdUp tells why a queued message has not gone.
func (d *Desk) holdUp(m *post.Message) string {
	if !post.BySatellite(m) {
		return words.Join(cmp.Or(d.radioHoldUp(m.Peer), words.T(m.Reason)), d.fallbackCountdown(m))
	}
	switch s := d.Console.Satellite.State(); {
	case m.Reason == post.Sending:
		return words.T(m.Reason)
	case d.TerminalObstacle(m.Peer) != "":
		return d.TerminalObstacle(m.Peer)
	case s.Silent && !post.IsRescue(m.Kind):
		return words.T("Radio silence")
	default:
		return words.Join(words.T(cmp.Or(m.Reason, string(s.Refusal))), d.Countdown())
	}
}

func (d *Desk) fallbackCountdown(m *post.Message) string {
	card, after := d.Console.Post.FallbackFor(m)
	left := after - time.Since(m.At)
	if card == 0 || left <= 0 || d.TerminalObstacle(m.Peer) != "" {
		return ""
	}
	return words.F("BeiDou takes it in %d s", int(left.Seconds())+1)
}

func (d *Desk) radioHoldUp(p post.Peer) string {
	registration, good := d.Registration()
	switch r := d.Console.Radio; {
	case !r.Held():
		return words.T("No radio")
	case d.WrongRadio(p) != "":
		return d.WrongRadio(p)
	case d.NetworkPaused():
		return words.T("The network is paused. Press Play.")
	case !good:
		return registration
	case r.Activity == mobile.InCall || r.Activity == mobile.Talking || r.Activity == mobile.Ringing:
		return words.T("It goes when the call ends")
	}
	return ""
}

// WrongRadio tells why the radio in hand cannot reach a peer, if so.
func (d *Desk) WrongRadio(p post.Peer) string {
	switch r := d.Console.Radio; {
	case !r.Held() || r.Cable != nil && r.Activity == mobile.Off || r.Simulated == p.Simulated:
		return ""
	case p.Simulated:
		return words.T("This is a drill's conversation, and needs an emulated radio")
	default:
		return words.T("This is a real conversation, and needs a real radio")
	}
}
