package sim

import (
	"maps"
	"math/rand/v2"
	"time"

	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

// In the test pattern each vocoder frame is random, but for 40 bits that tie it to its talker.
// So Heard shows that the talker's own frames arrived, deciphered and undamaged.
const (
	frameBits, saltBits, markBits = 72, 16, 40
	// Heard is reported after firstHeard good bursts, and then after each heardEvery more.
	firstHeard, heardEvery = 4, 32
	pauseTime              = 2 * time.Second
	// sayTime gives up words for which the floor never came.
	sayTime = time.Minute
)

func mark(talker numbering.Address, salt uint64) uint64 {
	const goldenRatio = 0x9E3779B97F4A7C15
	return ((salt + 1) * goldenRatio >> (64 - markBits)) ^ uint64(talker)
}

func intact(talker pdu.Voice, frames link.VoiceFrames) bool {
	if talker.Vocoder != pdu.TestPattern {
		return frames != link.VoiceFrames{} && (talker.Vocoder == pdu.Native || vocoder.Intact(frames, talker.Encrypted))
	}
	for at := 0; at < 8*len(frames); at += frameBits {
		if bits.Get(frames[:], at+saltBits, markBits) != mark(talker.Src, bits.Get(frames[:], at, saltBits)) {
			return false
		}
	}
	return true
}

func clip(name string, sealed bool) []link.VoiceFrames {
	frames, _ := vocoder.Clip(name, sealed)
	return frames
}

type hearing struct {
	voice pdu.Voice
	count int
	at    time.Duration
}

// voice is the audio of a scenario's radio or terminal, and the finger on its PTT.
type voice struct {
	sim     *Sim
	address numbering.Address
	random  *rand.Rand
	emit    func(station.Event)
	// operator is nil unless a person holds the radio.
	operator Operator

	// presses tells one press from the next, and held marks one that only a step ends.
	presses int
	held    bool
	// words is nil for the test pattern. Said counts its bursts that have gone, and finish follows the last.
	words   func(sealed bool) []link.VoiceFrames
	vocoder pdu.Vocoder
	said    int
	finish  func()

	// A dispatcher hears several talkers at once.
	talkers map[numbering.Address]hearing
}

func (s *Sim) newVoice(u *scenario.User) *voice {
	return &voice{sim: s, address: u.Party.Address, random: s.newRandom(), emit: s.reporter(u.Name), talkers: map[numbering.Address]hearing{}}
}

func (v *voice) hold() { v.presses, v.held, v.words = v.presses+1, true, nil }

// talk ends a press of PTT after a time, unless there has been another.
func (v *voice) talk(h handset, length time.Duration) {
	v.hold()
	press := v.presses
	v.held, v.finish = false, func() {
		if v.presses == press {
			v.presses++
			h.Release()
		}
	}
	v.sim.timers.add(v.sim.now+length, v.finish)
}

// say ends a press of PTT after some words.
func (v *voice) say(h handset, coded pdu.Vocoder, words func(sealed bool) []link.VoiceFrames) {
	v.talk(h, sayTime+time.Duration(len(words(false)))*burst.FrameTime)
	v.words, v.vocoder, v.said = words, coded, 0
}

// Vocoder is for the station.
func (v *voice) Vocoder() pdu.Vocoder {
	switch {
	case v.words != nil && v.said == 0:
		return v.vocoder
	case v.operator != nil:
		v.words = nil
		return v.operator.Vocoder()
	case v.words != nil:
		return v.vocoder
	default:
		return pdu.TestPattern
	}
}

// Capture is for the station.
func (v *voice) Capture(sealed bool) (frames link.VoiceFrames) {
	if v.words != nil {
		if words := v.words(sealed); v.said < len(words) {
			frames = words[v.said]
		} else {
			v.sim.timers.add(v.sim.now, v.finish)
		}
		v.said++
		return frames
	} else if v.operator != nil {
		return v.operator.Capture(sealed)
	}
	for i := range frames {
		frames[i] = byte(v.random.Uint32())
	}
	for at := 0; at < 8*len(frames); at += frameBits {
		bits.Put(frames[:], at+saltBits, markBits, mark(v.address, bits.Get(frames[:], at, saltBits)))
	}
	return frames
}

// Play is for the station.
func (v *voice) Play(talker pdu.Voice, frames link.VoiceFrames) {
	if v.operator != nil {
		v.operator.Play(talker, frames)
	}
	if v.sim.guest != nil && v.sim.Overhear != nil {
		v.sim.Overhear(talker, frames)
	}
	if !intact(talker, frames) {
		return
	}
	now, h := v.sim.now, v.talkers[talker.Src]
	if h.voice != talker || now-h.at > pauseTime {
		maps.DeleteFunc(v.talkers, func(_ numbering.Address, old hearing) bool { return now-old.at > pauseTime })
		h = hearing{voice: talker}
	}
	if h.count, h.at = h.count+1, now; h.count%heardEvery == firstHeard {
		v.emit(station.Event{Kind: station.Heard, Parties: talker.Parties, CallOptions: talker.CallOptions, Value: h.count})
	}
	v.talkers[talker.Src] = h
}

// Quiet is for the station.
func (v *voice) Quiet() {
	if v.operator != nil {
		v.operator.Quiet()
	}
}
