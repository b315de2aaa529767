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
	if o.locked(func() { live = o.live }); !live {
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

// Tell is for the radio. It sounds the prompts of 5.1.8 and 5.1.9.
func (o operator) Tell(event *sim.Event) {
	o.mu.Lock()
	defer o.mu.Unlock()
	e := event.Event
	if o.hearMessage(e) || o.hearGroupChange(e) || o.hearCall(e) {
		return
	}
	switch e.Kind {
	case station.Registered:
		o.sound.Tone(registeredTones[e.Cause])
		o.forgetRefusals()
	case station.OutOfService:
		o.sound.Tone(audio.OutOfService)
	case station.PTTGranted:
		o.live = true
		o.setMicrophone()
		o.sound.Tone(audio.PTTGranted)
		o.sound.Tone(either(e.Encrypted, audio.SendingCipher, audio.SendingClear))
	case station.PTTDenied, station.PTTRevoked:
		o.sound.Tone(audio.PTTDenied)
		o.show(e)
	case station.Talker:
		if talker := (pdu.Voice{Parties: e.Parties, CallOptions: e.CallOptions}); talker != o.talker {
			o.talker, o.noKey = talker, false
		}
		o.alias = e.Text
	case station.Unreadable:
		o.noKey = true
	case station.Refused:
		o.sound.Tone(audio.CallFailed)
		o.show(e)
	case station.Done, station.Sent, station.Regrouped, station.Stunned, station.Revived, station.Killed, station.HandedOver:
		o.show(e)
	}
}

func (h *Handset) show(e station.Event) { h.notice, h.noticedAt = &e, time.Now() }
