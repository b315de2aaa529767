package terminal

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/beidou"
)

// latest lists the last message of each conversation, where that went or came by BeiDou.
type latest struct {
	desk  *desk.Desk
	panel fyne.CanvasObject
	table *kit.Table[*post.Message]
}

func newLatest(d *desk.Desk) *latest {
	type column = kit.Column[*post.Message]
	l := &latest{desk: d}
	l.table = kit.NewTable(func(m *post.Message) int64 { return m.ID },
		column{Title: words.T("Name"), Width: 110, Text: func(m *post.Message) string { return d.PeerName(m.Peer) }},
		column{Title: words.T("Message"), Text: func(m *post.Message) string { return strings.Join(strings.Fields(d.MessageText(m)), " ") }},
		column{Title: words.T("State"), Width: 104, Text: briefState, Colour: func(m *post.Message) color.Color {
			_, colour := d.MessageState(m)
			return colour
		}})
	l.table.OnSelected = func(m *post.Message) {
		if l.table.Unselect(); m.Bearer == post.BeiDou {
			d.Compose(desk.CardKeys(m.Peer))
		} else {
			d.Compose(desk.Keys(post.AddressOf(m.Address), false))
		}
	}
	l.panel = kit.Panel(kit.Title(words.T("Latest by BeiDou")), l.table)
	return l
}

func briefState(m *post.Message) string {
	if m.State == post.Sent && m.Mailbox {
		return words.T("In a mailbox")
	}
	return map[string]string{
		post.Queued: words.T("Queued"), post.Sent: words.T("Sent"), post.Delivered: words.T("Delivered"), post.Failed: "! " + words.T("Failed"),
		post.Unknown: "! " + words.T("Not known"), post.Received: words.Either("Received", "已收到"),
	}[m.State]
}

func (l *latest) update(satellite.State) {
	var rows []*post.Message
	conversations, drill := l.desk.Console.Post.Summary().Conversations, l.desk.CardPeer(0).Simulated
	for i := range conversations {
		if m := &conversations[i].Last; post.BySatellite(m) && m.Simulated == drill {
			rows = append(rows, m)
		}
	}
	l.table.SetRows(rows, words.T("Nothing has gone or come by BeiDou yet."))
}

// members lists the subordinates of a managing terminal. Choosing one makes it the recipient.
type members struct {
	panel fyne.CanvasObject
	table *kit.Table[beidou.Subordinate]
}

func newMembers(d *desk.Desk, choose func(beidou.Address)) *members {
	type column = kit.Column[beidou.Subordinate]
	m := &members{table: kit.NewTable(func(s beidou.Subordinate) int64 { return int64(s.Card) },
		column{Title: words.T("Name"), Text: func(s beidou.Subordinate) string { return d.PeerName(d.CardPeer(s.Card)) }},
		column{Title: words.T("BeiDou card"), Width: 110, Text: func(s beidou.Subordinate) string { return s.Card.String() }},
		column{Title: words.T("Kind"), Width: 104, Text: func(s beidou.Subordinate) string {
			return map[bool]string{true: words.T("BeiDou-3"), false: words.T("BeiDou-2")}[s.BeiDou3]
		}})}
	m.table.OnSelected = func(s beidou.Subordinate) { choose(s.Card) }
	m.panel = kit.Panel(kit.Title(words.T("Subordinate users")), m.table)
	return m
}

func (m *members) update(state satellite.State) {
	var rows []beidou.Subordinate
	if state.Ready {
		rows = state.Terminal.Subordinates
	}
	m.table.SetRows(rows, words.T("Only a managing terminal has any."))
}
