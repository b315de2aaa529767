package service

import (
	"slices"
	"time"

	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/station"
)

// Stream makes the bursts of one transmission, as its speech comes.
type Stream struct {
	Voice pdu.Voice
	// Extras take turns in every second superframe: the parts of an alias, and a position.
	Extras []pdu.LinkControl

	lead       []burst.Burst
	superframe [burst.SuperframeBursts]burst.Burst
	sent       int
}

// NewStream starts a transmission. Under air encryption, a privacy header tells monitors so.
func NewStream(voice pdu.Voice, airEncrypted bool) *Stream {
	header := must(encoder.FullLC(burst.VoiceHeader, &voice))
	s := &Stream{Voice: voice, lead: []burst.Burst{header, header}}
	if airEncrypted {
		s.lead = append(s.lead, must(encoder.Opaque(burst.PrivacyHeader, nil)))
	}
	return s
}

// Next returns the next burst. It calls speech if the burst carries any.
func (s *Stream) Next(speech func() link.VoiceFrames) (b burst.Burst) {
	if len(s.lead) > 0 {
		b, s.lead = s.lead[0], s.lead[1:]
		return b
	}
	if s.CanEnd() {
		var lc pdu.LinkControl = &s.Voice
		if count := s.sent / burst.SuperframeBursts; count%2 == 1 && len(s.Extras) > 0 {
			lc = s.Extras[count/2%len(s.Extras)]
		}
		s.superframe = must(link.Superframe(lc, nil))
	}
	b = s.superframe[s.sent%burst.SuperframeBursts]
	b.Voice = speech()
	s.sent++
	return b
}

// CanEnd reports whether the stream is between superframes.
func (s *Stream) CanEnd() bool { return len(s.lead) == 0 && s.sent%burst.SuperframeBursts == 0 }

// Steer puts a reverse channel command into the burst just made, if that is a burst F.
func (s *Stream) Steer(b *burst.Burst, command uint8) bool {
	if b.Kind != burst.VoiceEmbedded || !s.CanEnd() {
		return false
	}
	b.Preemption, b.Fragment = true, must(encoder.ReverseFragment(&pdu.Reverse{Command: command}))
	return true
}

// Alias returns the extras that name a talker. A name too long for them is cut.
func Alias(name string) (extras []pdu.LinkControl) {
	for runes := []rune(name); len(runes) > 0 && extras == nil; runes = runes[:len(runes)-1] {
		parts, _ := content.AliasParts(content.AliasUTF16, string(runes))
		for _, part := range parts {
			extras = append(extras, part)
		}
	}
	return extras
}

// maxBacklog bounds the delay of a repeater, in bursts.
const maxBacklog = 16

// Repeater sends another station's speech on, under link controls of its own making. Frames of
// zeroes stand for those that were lost on the way to it.
type Repeater struct {
	*Stream
	waiting []link.VoiceFrames
	ending  bool
}

// Add queues the next speech.
func (r *Repeater) Add(frames link.VoiceFrames) {
	r.waiting = latest.Append(r.waiting, maxBacklog, frames)
}

// Embed takes up an alias part or a position that the talker sent.
func (r *Repeater) Embed(extra pdu.LinkControl) {
	i := slices.IndexFunc(r.Extras, func(old pdu.LinkControl) bool { return extraSlot(old) == extraSlot(extra) })
	if i < 0 {
		r.Extras = append(r.Extras, extra)
	} else {
		r.Extras[i] = extra
	}
}

func extraSlot(extra pdu.LinkControl) int {
	if part, ok := extra.(*pdu.AliasPart); ok {
		return int(part.Index)
	}
	return -1
}

// End lets the transmission finish once what is queued has gone.
func (r *Repeater) End() { r.ending = true }

// Over reports whether only the terminator is left to send.
func (r *Repeater) Over() bool { return r.ending && len(r.waiting) == 0 && r.CanEnd() }

// Next returns the next burst.
func (r *Repeater) Next() burst.Burst {
	return r.Stream.Next(func() (frames link.VoiceFrames) {
		if len(r.waiting) > 0 {
			frames, r.waiting = r.waiting[0], r.waiting[1:]
		}
		return frames
	})
}

// Audio is a terminal's microphone and loudspeaker, behind its vocoder.
type Audio interface {
	// Vocoder names what Capture will give.
	Vocoder() pdu.Vocoder
	Capture(sealed bool) link.VoiceFrames
	// Play is given zeroes for a burst that was lost, and Quiet follows the talker's last.
	Play(talker pdu.Voice, frames link.VoiceFrames)
	Quiet()
}

// Capture returns the next speech, sealed where there is a cipher.
func Capture(from Audio, cipher *security.EndToEnd) link.VoiceFrames {
	if cipher == nil {
		return from.Capture(false)
	}
	return cipher.SealSpeech(from.Capture(true))
}

const (
	// earPatience is the longest fade after which the talker is still taken to be the same.
	earPatience = 1500 * time.Millisecond
	// failuresToTell is how many bursts in a row must fail before the key is blamed.
	failuresToTell = 8
)

// Ear follows who is talking to a terminal, and plays what it can read of them.
type Ear struct {
	Audio  Audio
	Cipher *security.EndToEnd
	Emit   func(station.Event)

	voice   pdu.Voice
	heardAt time.Duration
	alias   content.Alias
	name    string
	// trusted is set once the key has fitted two bursts in a row, which chance almost never does.
	trusted          bool
	passes, failures int
}

// Talker returns who is talking, or zero.
func (e *Ear) Talker(now time.Duration) numbering.Address {
	if now-e.heardAt > earPatience {
		return 0
	}
	return e.voice.Src
}

// Begin notes a link control, which may be the present talker's again.
func (e *Ear) Begin(now time.Duration, voice *pdu.Voice) {
	if e.Talker(now) == 0 || *voice != e.voice {
		*e = Ear{Audio: e.Audio, Cipher: e.Cipher, Emit: e.Emit, voice: *voice}
		e.tell(station.Event{Kind: station.Talker})
	}
	e.heardAt = now
}

// End notes that the talker has stopped.
func (e *Ear) End() {
	if e.voice != (pdu.Voice{}) {
		e.voice = pdu.Voice{}
		e.Audio.Quiet()
	}
}

func (e *Ear) tell(event station.Event) {
	event.Parties, event.CallOptions = e.voice.Parties, e.voice.CallOptions
	e.Emit(event)
}

// Embedded takes an alias part or a position.
func (e *Ear) Embedded(now time.Duration, extra pdu.Body) {
	if e.Talker(now) == 0 {
		return
	}
	switch extra := extra.(type) {
	case *pdu.AliasPart:
		if name := e.alias.Add(extra); e.alias.Whole() && name != e.name {
			e.name = name
			e.tell(station.Event{Kind: station.Talker, Text: name})
		}
	case *pdu.TalkerPosition:
		e.tell(station.Event{Kind: station.Position, Position: &content.Position{Lat: extra.Lat, Lon: extra.Lon}})
	}
}

// Speech plays a burst, unless it cannot be deciphered.
func (e *Ear) Speech(now time.Duration, frames link.VoiceFrames) {
	if e.Talker(now) == 0 {
		return
	}
	if e.heardAt = now; e.voice.Encrypted && frames != (link.VoiceFrames{}) {
		var ok bool
		if frames, ok = e.Cipher.OpenSpeech(e.voice.Src, frames); !e.judgeKey(ok) {
			frames = link.VoiceFrames{}
		}
	}
	if e.trusted || !e.voice.Encrypted {
		e.Audio.Play(e.voice, frames)
	}
}

func (e *Ear) judgeKey(fitted bool) (play bool) {
	if fitted {
		e.passes++
		e.trusted = e.trusted || e.passes > 1
		return e.trusted
	}
	if e.passes, e.failures = 0, e.failures+1; e.failures == failuresToTell && !e.trusted {
		e.tell(station.Event{Kind: station.Unreadable, Cause: station.NoKey})
	}
	return false
}
