package sim

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	echoPause = 500 * time.Millisecond
	maxEcho   = int(30 * time.Second / burst.FrameTime)
)

// echo is a terminal that gives back what it gets, with the frames untouched.
type echo struct {
	*voice
	terminal *terminal
	report   func(station.Event)

	talker pdu.Voice
	heard  []link.VoiceFrames
}

// Play is for the station.
func (e *echo) Play(talker pdu.Voice, frames link.VoiceFrames) {
	if e.voice.Play(talker, frames); talker != e.talker {
		e.talker, e.heard = talker, nil
	}
	if len(e.heard) < maxEcho {
		e.heard = append(e.heard, frames)
	}
}

// Quiet is for the station.
func (e *echo) Quiet() {
	t, talker, words := e.terminal, e.talker, e.heard
	if e.heard = nil; len(words) == 0 || e.isEcho(talker.Parties) {
		return
	}
	if talker.Vocoder == pdu.Codec2 {
		words = slices.Concat(words, clip(t.spec.Speech, talker.Encrypted))
	}
	e.sim.timers.add(e.sim.now+echoPause, func() {
		t.Encrypt = talker.Encrypted
		t.Press()
		e.say(t.Terminal, talker.Vocoder, func(bool) []link.VoiceFrames { return words })
	})
}

// isEcho keeps two echoes from answering each other for ever.
func (e *echo) isEcho(p pdu.Parties) bool {
	return slices.ContainsFunc(e.sim.terminals, func(t *terminal) bool { return t.spec.Echo && t.Party.Address == p.Src })
}

func (e *echo) hear(event station.Event) {
	if event.Kind == station.Ringing {
		e.sim.timers.add(e.sim.now+2*echoPause, e.terminal.Answer)
	}
	if e.report(event); event.Kind != station.Received || e.isEcho(event.Parties) {
		return
	}
	e.sim.timers.add(e.sim.now+echoPause, func() {
		e.terminal.Encrypt = event.Encrypted
		to := dial.Party{Address: event.Src}
		if event.Group {
			to = dial.Party{Address: event.Dst, Group: true}
		}
		_ = e.terminal.SendText(to, event.Text) // it fitted on its way here
	})
}
