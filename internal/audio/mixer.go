package audio

import (
	"math"
	"slices"
	"sync"
	"time"

	"pdtdesk/internal/radio/dsp"
)

// mixer adds up all that is sounding. Its mutex also guards each Voice.
type mixer struct {
	mutex sync.Mutex
	gain  float32
	// voices holds only those that are playing.
	voices      []*Voice
	tones       [toneCount]playback
	replay, key playback

	sum     []float32
	meter   meter
	dropped int
}

// playback is a place in a stored sound.
type playback struct {
	samples []int16
	at      int
	repeats bool
}

func (p *playback) playing() bool { return p.at < len(p.samples) }

func (p *playback) addTo(sum []float32) {
	for i := 0; i < len(sum) && p.playing(); i++ {
		sum[i] += float32(p.samples[p.at])
		if p.at++; p.repeats && !p.playing() {
			p.at = 0
		}
	}
}

func (m *mixer) change(change func(*mixer)) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	change(m)
}

func (m *mixer) render(block []int16) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.sum = dsp.Resize(m.sum, len(block))
	clear(m.sum)
	for _, voice := range m.voices {
		voice.addTo(m.sum)
	}
	m.voices = slices.DeleteFunc(m.voices, func(v *Voice) bool { return !v.playing })
	for i := range m.tones {
		m.tones[i].addTo(m.sum)
	}
	m.replay.addTo(m.sum)
	m.key.addTo(m.sum)
	for i, sample := range m.sum {
		block[i] = limit(sample * m.gain)
	}
	m.meter.measure(block)
}

// limit rounds off the peaks of a loud mix, which clipping would make harsh.
func limit(sample float32) int16 {
	const knee, room = 24000, math.MaxInt16 - 24000
	over := dsp.Abs(sample) - knee
	if over <= 0 {
		return int16(sample)
	}
	return int16(math.Copysign(float64(knee+room*over/(room+over)), float64(sample)))
}

func (m *mixer) busy() bool {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return len(m.voices) > 0 || m.replay.playing() || m.key.playing() ||
		slices.ContainsFunc(m.tones[:], func(p playback) bool { return p.playing() })
}

// Replay plays a recording at 8 kHz, in place of any other. The samples must not change meanwhile.
func (e *Engine) Replay(samples []int16) {
	e.mixer.change(func(m *mixer) { m.replay = playback{samples: samples} })
}

// StopReplay ends the replay.
func (e *Engine) StopReplay() { e.Replay(nil) }

// Replaying tells how far the replay has got.
func (e *Engine) Replaying() (at, length time.Duration, playing bool) {
	e.mixer.change(func(m *mixer) {
		at, length, playing = durationOf(m.replay.at), durationOf(len(m.replay.samples)), m.replay.playing()
	})
	return at, length, playing
}

// Tone sounds a tone. Ringing and Alarm repeat until they are stopped.
func (e *Engine) Tone(tone Tone) {
	if sound := tone.playback(); sound.playing() {
		e.mixer.change(func(m *mixer) {
			if !m.tones[tone].repeats {
				m.tones[tone] = sound
			}
		})
	}
}

// StopTone silences a tone.
func (e *Engine) StopTone(tone Tone) {
	if tone < toneCount {
		e.mixer.change(func(m *mixer) { m.tones[tone] = playback{} })
	}
}
