package satellite

import (
	"time"

	"pdtdesk/app/internal/post"
	"pdtdesk/internal/stack/beidou"
)

// confirmTime is how long after a sending the centre's word is taken to be of that one. Its serial
// number cannot say, since no sentence tells the computer a sending's.
const confirmTime = time.Minute

func (l *Link) hear(sentence beidou.Sentence, simulated bool) {
	var latest sending
	l.locked(func() { latest = l.latest })
	switch s := sentence.(type) {
	case *beidou.Delivery:
		l.hearMessage(s, post.CardPeer(s.From, simulated))
	case *beidou.Report:
		l.hearReport(s, post.CardPeer(s.From, simulated))
	case *beidou.Located:
		l.confirm(post.AskPosition, post.CardPeer(s.From, simulated))
		l.hearReport(&s.Report, post.CardPeer(s.From, simulated))
	case *beidou.Receipts:
		l.confirm(post.AskReceipts, post.CardPeer(s.To, simulated))
		for _, sent := range s.Sent {
			l.Office.Confirm(post.Confirmation{To: post.CardPeer(s.To, simulated), Sent: sent})
		}
	case *beidou.Confirmation:
		if l.isOwn(s.From) && latest.isAmong("", post.Code, post.SOS, post.CancelSOS, post.Position) {
			l.Office.Confirm(latest.Confirmation)
		}
	case *beidou.Acknowledgement:
		kinds := map[beidou.Subject][]string{
			beidou.OfPowerOn: {post.PowerOn}, beidou.OfSilence: {post.Silence, post.EndSilence}, beidou.OfRescue: {post.SOS, post.CancelSOS},
			beidou.OfUndelivered: {"", post.Code, post.SOS, post.CancelSOS, post.Position},
		}[s.Subject]
		if latest.Mailbox = s.Subject == beidou.OfUndelivered; l.isOwn(s.Card) && latest.isAmong(kinds...) {
			l.Office.Confirm(latest.Confirmation)
		}
	}
}

func (s sending) isAmong(kinds ...string) bool {
	for _, kind := range kinds {
		if s.kind == kind && time.Since(s.at) < confirmTime {
			return true
		}
	}
	return false
}

// isOwn is false for what a managing terminal hears of its subordinates.
func (l *Link) isOwn(card beidou.Address) bool {
	t := l.State().Terminal
	return t != nil && t.Own == card
}

// confirm marks the last sending of a kind as answered, if it was to a peer. With the zero one, to whom does not matter.
func (l *Link) confirm(kind string, to post.Peer) (awaited bool) {
	var last sending
	if l.locked(func() { last, awaited = l.last[kind] }); awaited && (to == post.Peer{} || to == last.To) {
		l.Office.Confirm(last.Confirmation)
		return true
	}
	return false
}

func (l *Link) hearMessage(d *beidou.Delivery, from post.Peer) {
	p := post.Piece{Peer: from, Sender: from.Address, Text: d.Text, Mailbox: d.Mailbox}
	if w, ok := beidou.ReadPlain(d.Text); ok {
		l.arrive(p, &w)
		return
	} else if d.Text == "" {
		p.Kind, p.Text = post.Code, d.Code
	}
	l.Office.Arrive(p)
}

// centreWords are the instructions of table 5, which come as messages from the centre.
var centreWords = []string{"", "[呼救回执]", "[入站发射控制指令]", "[反向身份鉴别]", "[呼救唤醒]"}

// hearReport takes what could be either the centre's word or another's call for the call, unless an SOS of the user's awaits it.
func (l *Link) hearReport(r *beidou.Report, from post.Peer) {
	p := post.Piece{Peer: from, Sender: from.Address}
	isCall := r.Kind == beidou.CallForHelp && r.Position != nil
	switch {
	case r.Instruction == beidou.RescueReceipt && isCall && l.confirm(post.SOS, from):
	case r.Instruction == beidou.RescueReceipt && !isCall && l.confirm(post.SOS, post.Peer{}):
	case r.Instruction != 0 && !isCall:
		p.Text = centreWords[r.Instruction] + r.Note()
		l.Office.Arrive(p)
	case r.Kind == beidou.Identify:
		p.Text = "[前向身份鉴别]" + r.Note()
		l.Office.Arrive(p)
	default:
		l.arrive(p, &r.Whereabouts)
	}
}

func (l *Link) arrive(p post.Piece, w *beidou.Whereabouts) {
	if p.Kind, p.Position, p.Text = post.Position, w.Position, w.Note(); p.Text == "" {
		p.Text = w.Data
	}
	if w.Rescue && w.Kind == beidou.CancelCall {
		p.Kind = post.CancelSOS
	} else if w.Rescue {
		p.Kind = post.SOS
		l.Alarm(p.Peer)
	}
	l.Office.Arrive(p)
}
