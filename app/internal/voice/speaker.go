package voice

import (
	"errors"
	"sync"
	"time"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
)

const (
	// backlog is how many bursts may wait for the vocoder. More would only be played late.
	backlog = 12
	// endAfter ends a transmission whose end was not told.
	endAfter = 400 * time.Millisecond
)

// Burst is 60 ms of a talker.
type Burst struct {
	Talker monitor.Talker
	Frames link.VoiceFrames
	// Opened says that a radio has deciphered the frames already.
	Opened bool
	// Background is mixed into the speech.
	Background audio.Tone
}

// Speaker plays one talker at a time. It decodes on a goroutine of its own, so that no method waits
// for a vocoder, and any goroutine may call them.
type Speaker struct {
	sound      *audio.Engine
	bursts     chan *Burst
	stop, done chan struct{}

	mu    sync.Mutex
	means *Means
	why   error
	keys  []rune
}

// NewSpeaker returns a speaker that holds no key and no plug-in.
func NewSpeaker(sound *audio.Engine) *Speaker {
	s := &Speaker{sound: sound, bursts: make(chan *Burst, backlog), stop: make(chan struct{}), done: make(chan struct{})}
	go s.run()
	return s
}

// Use changes the means, from the next burst on.
func (s *Speaker) Use(means Means) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.means = &means
}

// Play queues a burst.
func (s *Speaker) Play(b Burst) { s.queue(&b) }

// Quiet ends the transmission.
func (s *Speaker) Quiet() { s.queue(nil) }

func (s *Speaker) queue(b *Burst) {
	select {
	case s.bursts <- b:
	default:
	}
}

// Heard tells the DTMF keys of the last talker, and why that one could not be played, if so.
func (s *Speaker) Heard() (keys string, why error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.keys), s.why
}

// Close stops the speaker and its vocoders.
func (s *Speaker) Close() {
	close(s.stop)
	<-s.done
}

// playing is the state of the speaker's goroutine.
type playing struct {
	*decoder
	out      *audio.Voice
	dtmf     audio.DTMFDetector
	speaking bool
}

func (s *Speaker) run() {
	defer close(s.done)
	p, idle := &playing{decoder: newDecoder(Means{}, vocoder.RealTime), out: s.sound.NewVoice()}, time.NewTimer(endAfter)
	for {
		var b *Burst
		select {
		case b = <-s.bursts:
		case <-idle.C:
		case <-s.stop:
			p.out.Close()
			p.close()
			return
		}
		if b != nil {
			s.play(p, b)
			idle.Reset(endAfter)
		} else if p.speaking {
			p.speaking = false
			p.out.End()
		}
	}
}

func (s *Speaker) play(p *playing, b *Burst) {
	const maxKeys = 32
	s.mu.Lock()
	means, keys := s.means, s.keys
	s.means = nil
	s.mu.Unlock()
	if means != nil {
		p.close()
		p.decoder = newDecoder(*means, vocoder.RealTime)
	}
	if !p.speaking || b.Talker != p.talker {
		p.begin(b.Talker)
		p.out.SetBackground(b.Background)
		p.speaking, p.dtmf, keys = true, audio.DTMFDetector{}, nil
	}
	var pcm vocoder.PCM
	err := p.decode(b.Frames, b.Opened, &pcm)
	if err == nil {
		p.out.Play(&pcm)
		keys = append(keys, p.dtmf.Feed(pcm[:])...)
	} else if !errors.Is(err, ErrUnplayable) {
		if err = nil; p.played {
			p.out.Conceal()
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.why, s.keys = err, latest.Of(keys, maxKeys)
}
