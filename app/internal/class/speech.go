package class

import (
	"slices"
	"time"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/voice"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
)

const (
	// pauseTime ends a transmission, and maxBursts cuts one that goes on, as in a duplex call.
	pauseTime = 700 * time.Millisecond
	maxBursts = int(time.Minute / burst.FrameTime)
)

type transmission struct {
	monitor.Transmission
	began, heard time.Time
}

// spoken holds the transmissions that are going on.
type spoken []*transmission

func (s *spoken) add(talker pdu.Voice, frames link.VoiceFrames) {
	now := time.Now()
	i := slices.IndexFunc(*s, func(t *transmission) bool { return t.Voice == talker && len(t.Frames) < maxBursts })
	if i < 0 {
		i, *s = len(*s), append(*s, &transmission{began: now})
		(*s)[i].Voice = talker
	}
	(*s)[i].Frames, (*s)[i].heard = append((*s)[i].Frames, frames), now
}

// finishSpeech records the transmissions that have ended, or all.
func (h *Host) finishSpeech(all bool) {
	h.with(func(s *sim.Sim) {
		h.spoken = slices.DeleteFunc(h.spoken, func(t *transmission) bool {
			if !all && time.Since(t.heard) < pauseTime {
				return false
			}
			h.keep(record.Entry{At: t.began, Speech: &record.Speech{
				From: s.Name(t.Src, false), To: s.Name(t.Dst, t.Group), Emergency: t.Emergency, Recording: voice.Recording{t.Transmission}.Pack(),
			}})
			return true
		})
	})
}
