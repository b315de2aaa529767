package sim

import (
	"maps"
	"time"

	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Speech is a test pattern: each vocoder frame is random, but for 40 bits that tie it to its talker.
// So Heard shows that the talker's own frames arrived, deciphered and undamaged.
const (
	frameBits, saltBits, markBits = 72, 16, 40
	// Heard is reported after firstHeard good bursts, and then after each heardEvery more.
	firstHeard, heardEvery = 4, 32
	pauseTime              = 2 * time.Second
)

func mark(talker numbering.Address, salt uint64) uint64 {
	const goldenRatio = 0x9E3779B97F4A7C15
	return ((salt + 1) * goldenRatio >> (64 - markBits)) ^ uint64(talker)
}

func isFrom(talker numbering.Address, frames link.VoiceFrames) bool {
	for at := 0; at < 8*len(frames); at += frameBits {
		if bits.Get(frames[:], at+saltBits, markBits) != mark(talker, bits.Get(frames[:], at, saltBits)) {
			return false
		}
	}
	return true
}

func (s *Sim) audioFor(u *scenario.User) service.Audio {
	type hearing struct {
		voice pdu.Voice
		count int
		at    time.Duration
	}
	random, emit := s.newRandom(), s.reporter(u.Name)
	// A dispatcher hears several talkers at once.
	talkers := map[numbering.Address]hearing{}
	return service.Audio{
		Microphone: func() (frames link.VoiceFrames) {
			for i := range frames {
				frames[i] = byte(random.Uint32())
			}
			for at := 0; at < 8*len(frames); at += frameBits {
				bits.Put(frames[:], at+saltBits, markBits, mark(u.Party.Address, bits.Get(frames[:], at, saltBits)))
			}
			return frames
		},
		Speaker: func(voice pdu.Voice, frames link.VoiceFrames) {
			if !isFrom(voice.Src, frames) {
				return
			}
			h := talkers[voice.Src]
			if h.voice != voice || s.now-h.at > pauseTime {
				maps.DeleteFunc(talkers, func(_ numbering.Address, old hearing) bool { return s.now-old.at > pauseTime })
				h = hearing{voice: voice}
			}
			if h.count, h.at = h.count+1, s.now; h.count%heardEvery == firstHeard {
				emit(station.Event{Kind: station.Heard, Parties: voice.Parties, CallOptions: voice.CallOptions, Value: h.count})
			}
			talkers[voice.Src] = h
		},
	}
}
