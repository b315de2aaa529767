package handset

import (
	"errors"
	"slices"

	"pdtdesk/app/internal/post"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

// flight is the piece that the radio is sending.
type flight struct {
	post.Piece
	outcome chan post.Outcome
}

// passing lists the refusals that another try may get past.
var passing = []station.Cause{
	station.NoService, station.NoAnswer, station.Busy, station.PowerOff, station.SignalLost, station.Unplugged, station.NotSent,
	station.CauseOf(pdu.Transient), station.CauseOf(pdu.NetworkBusy), station.CauseOf(pdu.NotReady), station.CauseOf(pdu.UploadFailed),
	station.CauseOf(pdu.CalledBusy), station.CauseOf(pdu.CalledAway), station.CauseOf(pdu.MobileBusy), station.CauseOf(pdu.CallerUnregistered),
}

// Own is for the post.
func (h *Handset) Own() (own post.Peer) {
	h.locked(func() { own = h.peer(h.own(), false) })
	return own
}

// Carry is for the post. A radio takes only the messages of its own kind, real or a drill's, and only while it is idle.
func (h *Handset) Carry(p post.Piece) (outcome <-chan post.Outcome) {
	h.act(func(m radio) {
		if p.Peer.Simulated != h.inHand().simulated() || m.State().Activity != mobile.Idle {
			return
		}
		f := &flight{p, make(chan post.Outcome, 1)}
		h.locked(func() { h.flight, outcome = f, f.outcome })
		if cause := send(m, p); cause != "" {
			h.locked(func() { h.land(post.Outcome{State: post.Failed, Reason: string(cause)}) })
		}
	})
	return outcome
}

// send keeps to the secrecy that the message was written under, whatever the radio is set to now.
func send(m radio, p post.Piece) station.Cause {
	defer m.encrypt(m.State().Encrypt)
	if !m.encrypt(p.Encrypted) {
		return station.NoKey
	}
	var err error
	if to := (dial.Party{Address: post.AddressOf(p.Peer.Address), Group: p.Peer.Group}); p.Status != nil {
		err = m.SendStatus(to, *p.Status)
	} else {
		err = m.SendText(to, p.Text)
	}
	if errors.Is(err, at.ErrText) {
		return station.Unsendable
	} else if err != nil {
		return station.CauseOf(pdu.Unsupported)
	}
	return ""
}

func (h *Handset) land(outcome post.Outcome) {
	if h.flight != nil {
		h.flight.outcome <- outcome
		h.flight = nil
	}
}

func (f *flight) isAnsweredBy(e station.Event) bool {
	return f != nil && post.RadioPeer(e.Dst, e.Group, f.Peer.Simulated) == f.Peer && e.Text == f.Text && (f.Status == nil || *f.Status == e.Value)
}

// hearMessage reports whether the event was a message's.
func (h *Handset) hearMessage(e station.Event) bool {
	switch {
	case e.Kind == station.Sent && h.flight.isAnsweredBy(e):
		// Table 76 tells only that a message has gone.
		if e.Group || e.Cause == station.CauseOf(pdu.Stored) || h.cable != nil {
			h.land(post.Outcome{State: post.Sent})
		} else {
			h.land(post.Outcome{State: post.Delivered})
		}
	case e.Kind == station.Refused && h.flight.isAnsweredBy(e):
		if slices.Contains(passing, e.Cause) {
			h.land(post.Outcome{State: post.Queued, Reason: string(e.Cause)})
		} else {
			h.land(post.Outcome{State: post.Failed, Reason: string(e.Cause)})
		}
	case e.Kind == station.Received:
		h.arrive(e, post.Piece{Text: e.Text})
	case e.Kind == station.Status, e.Kind == station.CallBack, e.Kind == station.Alarm:
		h.arrive(e, post.Piece{Status: &e.Value})
	case e.Kind == station.Unreadable && e.Parties != h.talker.Parties:
		h.arrive(e, post.Piece{Unreadable: string(e.Cause)})
	default:
		return false
	}
	return true
}

func (h *Handset) arrive(e station.Event, p post.Piece) {
	p.Peer, p.Encrypted = h.peer(e.Src, false), e.Encrypted
	if p.Sender = p.Peer.Address; e.Group {
		p.Peer = h.peer(e.Dst, true)
	}
	if h.Arrive(p); e.Kind == station.Alarm {
		h.raise(e.Src)
	} else {
		h.sound.Tone(audio.Message)
	}
}
