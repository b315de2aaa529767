package handset

import (
	"slices"
	"time"

	"pdtdesk/app/internal/post"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const maxRecent, maxAlarms = 100, 20

// Call is one of the radio's recent calls.
type Call struct {
	ID int64
	At time.Time
	// Peer is the group, or the other party. Number is what was dialled for a telephone.
	Peer   numbering.Address
	Group  bool
	Number string

	Outgoing, Emergency, Connected bool
	Length                         time.Duration
	// Cause is why it failed or ended.
	Cause station.Cause
}

// Alarm is an emergency that the user has not acknowledged.
type Alarm struct {
	At   time.Time
	From post.Peer
}

// beginCall goes on with the present call, if that is with the same peer.
func (h *Handset) beginCall(p pdu.Parties, emergency, outgoing bool) {
	peer := p.Dst
	if !p.Group && !outgoing {
		peer = p.Src
	}
	if h.call != nil && (h.call.Peer != peer || h.call.Group != p.Group) {
		h.endCall(station.Event{})
	}
	if h.call == nil {
		h.call = &Call{ID: 1, At: time.Now(), Peer: peer, Group: p.Group, Outgoing: outgoing}
	}
	h.call.Emergency = h.call.Emergency || emergency
}

func (h *Handset) noteNumber(number string) {
	if h.call != nil {
		h.call.Number = number
	}
}

func (h *Handset) endCall(e station.Event) {
	if h.live || h.listening != NotListening {
		h.live, h.duplex, h.listening = false, false, NotListening
		h.setMicrophone()
	}
	c := h.call
	if h.call, h.progress, h.talker = nil, "", (pdu.Voice{}); c == nil {
		return
	}
	if c.Cause = e.Cause; c.Connected {
		c.Length = time.Since(c.At)
	}
	if len(h.recent) > 0 {
		c.ID = h.recent[0].ID + 1
	}
	h.recent = slices.Insert(h.recent[:min(len(h.recent), maxRecent-1)], 0, *c)
}

// hearCall reports whether the event was all a call's.
func (h *Handset) hearCall(e station.Event) bool {
	if e.Src == service.Programmer && (e.Kind == station.Connected || e.Kind == station.Ended) {
		return true
	}
	switch e.Kind {
	case station.Queued, station.Alerting:
		h.progress = e.Kind
	case station.Ringing:
		h.beginCall(e.Parties, e.Emergency, false)
		h.sound.Tone(audio.Ringing)
	case station.Connected:
		h.connect(e)
	case station.Ended:
		if h.sound.StopTone(audio.Ringing); h.call != nil {
			h.sound.Tone(audio.Released)
		}
		if h.endCall(e); !slices.Contains([]station.Cause{station.HungUp, station.Released, station.Silence}, e.Cause) {
			h.show(e)
		}
	case station.Refused:
		if c := h.call; e.Dst != 0 && e.Text == "" && e.Value == 0 && (c == nil || !c.Connected && c.Peer == e.Dst) {
			h.beginCall(e.Parties, e.Emergency, true)
			h.endCall(e)
		}
		return false
	default:
		return false
	}
	return true
}

func (h *Handset) connect(e station.Event) {
	if h.guarded && (e.Cause == station.Ambient || e.Cause == station.Duplex && h.call == nil && e.Src != h.own()) {
		h.listening = Asked
		h.sound.Tone(audio.Message)
	}
	if e.Cause == station.Ambient {
		return
	}
	h.sound.StopTone(audio.Ringing)
	// A call that was forwarded connects to another peer.
	if asked := h.call != nil && h.call.Outgoing && !h.call.Connected && e.Src == h.own() && !e.Group; !asked {
		h.beginCall(e.Parties, e.Emergency, e.Src == h.own())
	}
	if c := h.call; !c.Connected {
		c.Connected, c.At, h.progress = true, time.Now(), ""
		// The tones of the PTT's grant follow at once, and would only be held up.
		if h.pressed == 0 {
			h.sound.Tone(audio.CallConnected)
		}
	}
	if e.Cause == station.Duplex && h.listening == NotListening {
		h.live, h.duplex = true, true
		h.setMicrophone()
	}
	if e.Emergency && !h.call.Outgoing {
		h.raise(e.Src)
	}
}

func (h *Handset) raise(from numbering.Address) { h.addAlarm(h.peer(from, false)) }

// Raise sounds the alarm for an emergency that has not come by the radio.
func (h *Handset) Raise(from post.Peer) { h.locked(func() { h.addAlarm(from) }) }

func (h *Handset) addAlarm(from post.Peer) {
	if h.sound.Tone(audio.Alarm); !slices.ContainsFunc(h.alarms, func(a Alarm) bool { return a.From == from }) {
		h.alarms = latest.Append(h.alarms, maxAlarms, Alarm{time.Now(), from})
	}
}

// Acknowledge clears the alarms, and silences their tone.
func (h *Handset) Acknowledge() {
	h.locked(func() {
		h.alarms = nil
		h.sound.StopTone(audio.Alarm)
	})
}
