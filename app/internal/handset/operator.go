package handset

import (
	"time"

	"pdtdesk/app/internal/voice"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

// operator is the handset as the radio sees it.
type operator struct{ *Handset }

// Vocoder is for the radio.
func (o operator) Vocoder() pdu.Vocoder { return o.microphone.Vocoder() }

// Capture is for the radio.
func (o operator) Capture(sealed bool) link.VoiceFrames {
	var live bool
	if o.locked(func() { live = o.live || o.listening == Allowed }); !live {
		return link.VoiceFrames{}
	}
	return o.microphone.Capture(sealed)
}

// Play is for the radio. The background tone tells clear speech from cipher (GA/T 1366 5.1.9).
func (o operator) Play(talker pdu.Voice, frames link.VoiceFrames) {
	o.speaker.Play(voice.Burst{
		Talker: monitor.Talker{Voice: talker}, Frames: frames, Opened: true,
		Background: either(talker.Encrypted, audio.BackgroundCipher, audio.BackgroundClear),
	})
}

// Quiet is for the radio.
func (o operator) Quiet() {
	o.locked(func() { o.talker = pdu.Voice{} })
	o.speaker.Quiet()
}

func either(first bool, a, b audio.Tone) audio.Tone {
	if first {
		return a
	}
	return b
}

var registeredTones = map[station.Cause]audio.Tone{
	station.Open: audio.RegisteredOpen, station.FailSoft: audio.RegisteredFailSoft, station.Mutual: audio.RegisteredMutual,
}

// Tell is for the radio.
func (o operator) Tell(event *sim.Event) { o.tell(event.Event) }

// tell sounds the prompts of 5.1.8 and 5.1.9.
func (h *Handset) tell(e station.Event) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.hearMessage(e) || h.hearGroupChange(e) || h.hearCall(e) {
		return
	}
	switch e.Kind {
	case station.Registered:
		h.sound.Tone(registeredTones[e.Cause])
		h.forgetRefusals()
	case station.OutOfService:
		h.sound.Tone(audio.OutOfService)
	case station.PTTGranted:
		h.live = true
		h.setMicrophone()
		h.sound.Tone(audio.PTTGranted)
		h.sound.Tone(either(e.Encrypted, audio.SendingCipher, audio.SendingClear))
	case station.PTTDenied, station.PTTRevoked:
		h.sound.Tone(audio.PTTDenied)
		h.show(e)
	case station.Talker:
		if talker := (pdu.Voice{Parties: e.Parties, CallOptions: e.CallOptions}); talker != h.talker {
			h.talker, h.noKey = talker, false
		}
		h.alias = e.Text
	case station.Programming:
		if e.Text != "" {
			h.show(e)
		}
	case station.Unreadable:
		h.noKey = true
	case station.Refused:
		h.sound.Tone(audio.CallFailed)
		h.show(e)
	case station.Done, station.Sent, station.Regrouped, station.Stunned, station.Revived, station.Killed, station.HandedOver, station.Programmed:
		h.show(e)
	}
}

func (h *Handset) show(e station.Event) { h.notice, h.noticedAt = &e, time.Now() }
