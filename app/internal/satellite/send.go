package satellite

import (
	"errors"
	"time"

	"pdtdesk/app/internal/post"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/host"
	"pdtdesk/internal/stack/pdt/content"
)

const (
	// MaxNote is in characters. It fits beside a position in the usual message, and in a rescue's data.
	MaxNote = 20
	// margin keeps a sending clear of the end of the terminal's own count.
	margin = 500 * time.Millisecond
)

// Unsendable is the reason of a message for which the terminal's dialect has no sentence, or no address.
const Unsendable = "this terminal cannot send that"

// Carry is for the post. The interval is stored as begun before the terminal is given anything.
func (l *Link) Carry(p post.Piece) <-chan post.Outcome {
	terminal, s := l.Terminal(), l.State()
	if !s.Ready || s.Simulated != p.Peer.Simulated {
		return nil
	}
	outcome := make(chan post.Outcome, 1)
	sentence, position := l.sentenceFor(p, s)
	if sentence == nil {
		outcome <- post.Outcome{State: post.Failed, Reason: string(beidou.NoPosition)}
		return outcome
	}
	l.locked(func() { l.holds[s.Simulated].set(s.Interval + margin) })
	l.Save()
	err := host.ErrBusy
	terminal.With(func(t *host.Terminal) {
		// Another terminal may have been plugged in meanwhile.
		if terminal.Status().Emulated == s.Simulated {
			err = t.Send(sentence, func(o host.Outcome) { outcome <- l.conclude(p, o.Feedback, s, position) })
		}
	})
	if err == nil {
		return outcome
	}
	if l.locked(func() { l.holds[s.Simulated].set(0) }); errors.Is(err, host.ErrBusy) {
		return nil
	}
	outcome <- post.Outcome{State: post.Failed, Reason: Unsendable}
	return outcome
}

// sentenceFor returns nil for a position report that has no position.
func (l *Link) sentenceFor(p post.Piece, s State) (beidou.Sentence, *content.Position) {
	to := post.CardOf(&post.Message{Peer: p.Peer})
	switch p.Kind {
	case post.SOS, post.CancelSOS, post.Position:
		return l.whereabouts(p, to, s)
	case post.Code:
		return &beidou.Request{To: to, Confirm: true, Content: beidou.Content{Coding: beidou.Code, Code: p.Text}}, nil
	case post.AskPosition:
		return &beidou.PositionQuery{Query: beidou.Query{About: to}}, nil
	case post.AskReceipts:
		return &beidou.ReceiptQuery{Query: beidou.Query{About: to}}, nil
	case post.PowerOn:
		return &beidou.PowerReport{Kind: beidou.PowerOn}, nil
	case post.PowerOff:
		return &beidou.PowerReport{Kind: beidou.PowerOff}, nil
	case post.Silence, post.EndSilence:
		return &beidou.Silence{End: p.Kind == post.EndSilence, Cards: []beidou.Address{to}}, nil
	default:
		return &beidou.Request{To: to, Confirm: true, Content: beidou.NewText(p.Text)}, nil
	}
}

// whereabouts falls back on a plain message: for the other dialects, for a telephone, and for an SOS
// that a terminal with no position has refused.
func (l *Link) whereabouts(p post.Piece, to beidou.Address, s State) (beidou.Sentence, *content.Position) {
	w := beidou.Whereabouts{Rescue: post.IsRescue(p.Kind), Kind: map[string]beidou.RescueKind{post.SOS: beidou.CallForHelp, post.CancelSOS: beidou.CancelCall}[p.Kind]}
	if place := l.Place(s.Simulated); place != nil {
		w.Position, w.Height = &place.Position, place.Height
	}
	note := []rune(p.Text)
	note = note[:min(len(note), MaxNote)]
	w.SetNote(string(note))
	if s.Terminal.Dialect == beidou.Standard && to <= beidou.MaxCard && (w.Position != nil || !w.Rescue || s.Refusal != beidou.NoPosition) {
		return &beidou.ReportRequest{To: to, Rate: 1, Whereabouts: w}, w.Position
	} else if w.Position == nil && !w.Rescue {
		return nil, nil
	}
	for len(note) > 0 && beidou.NewText(w.Plain()).AirBits() > s.Characters*beidou.CharacterBits {
		note = note[:len(note)-1]
		w.SetNote(string(note))
	}
	return &beidou.Request{To: to, Confirm: true, Content: beidou.NewText(w.Plain())}, w.Position
}

// conclude takes the terminal's word. With none the message may have gone, so the interval stands.
func (l *Link) conclude(p post.Piece, feedback *beidou.Feedback, s State, position *content.Position) post.Outcome {
	if feedback == nil {
		return post.Outcome{State: post.Unknown, Reason: post.NoFeedback}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	h := l.holds[s.Simulated]
	if h.refusal = feedback.Reason; feedback.Reason == "" {
		sent := sending{post.Confirmation{To: p.Peer, Sent: feedback.Time.Near(time.Now())}, p.Kind, time.Now()}
		l.last[p.Kind], l.latest = sent, sent
		h.set(max(s.Interval, feedback.Wait) + margin)
		return post.Outcome{State: post.Sent, Awaited: sent.Sent.Unix(), Position: position}
	}
	if h.set(0); feedback.Wait > 0 {
		h.set(feedback.Wait + margin)
	} else {
		h.refusedAt = time.Now()
	}
	hopeless := feedback.Reason == beidou.NoPermission || feedback.Reason == beidou.Refused
	if hopeless || feedback.Reason == beidou.NoPosition && !post.IsRescue(p.Kind) {
		h.refusal = ""
		return post.Outcome{State: post.Failed, Reason: string(feedback.Reason)}
	}
	return post.Outcome{State: post.Queued, Reason: string(feedback.Reason)}
}
