package monitor

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
)

// maxSpeech is ten minutes, in bursts. A longer call keeps its start.
const maxSpeech = 10_000

// Talker is who is speaking, and how.
type Talker struct {
	pdu.Voice
	// Scrambled means that a privacy header came, so that more than the link control tells is encrypted.
	Scrambled bool
}

// Transmission is one talker's vocoder frames, untouched. Zeroes stand for each burst that was lost.
type Transmission struct {
	Talker
	Start  time.Duration
	Frames []link.VoiceFrames
}

// Listener is given each burst of speech in a known call, as it comes. It must not keep the call.
type Listener func(at time.Duration, call *Call, frames link.VoiceFrames)

// Listen sets the listener, which may be nil.
func (m *Monitor) Listen(hear Listener) { m.hear = hear }

func (m *Monitor) takeSpeech(l *lane, b *burst.Received) {
	call := l.call
	if call == nil || l.talker == 0 {
		return
	}
	if m.hear != nil {
		m.hear(b.Time, &call.Call, b.Voice)
	}
	if call.kept >= maxSpeech {
		return
	}
	lost := maxSpeech
	if n := len(call.Speech); n > 0 && call.Speech[n-1].Talker == l.speaking && call.Speech[n-1].Start >= l.runStart {
		last := &call.Speech[n-1]
		lost = int((b.Time-last.Start+burst.SlotTime)/burst.FrameTime) - len(last.Frames)
	}
	if lost < 0 || lost > int(fadePatience/burst.FrameTime) {
		call.Speech, lost = append(call.Speech, Transmission{Talker: l.speaking, Start: b.Time}), 0
	}
	last := &call.Speech[len(call.Speech)-1]
	last.Frames = append(append(last.Frames, make([]link.VoiceFrames, lost)...), b.Voice)
	call.kept += lost + 1
}
