package audio

import (
	"slices"

	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/radio/dsp"
)

const (
	// voiceMargin is the sound that is kept in hand against a late burst.
	voiceMargin = 10 * millisecond
	// voiceWindow is how many bursts a delay must last before it is shed.
	voiceWindow = 16
	mostQueued  = 8 * vocoder.BurstSamples
	// longestStarved is how long a voice waits for a burst before it takes the talker to have gone.
	longestStarved = 500 * millisecond
)

// Voice is one stream of received speech in the mix. Its delay starts at the least, grows by just
// as much as a burst is late, and shrinks again when bursts have been on time for a second.
type Voice struct {
	mixer *mixer

	queued                 []voiceSample
	playing, ended, closed bool
	// wait counts down the margin at the start, and starved counts up while the queue is empty.
	wait, starved int
	water         lowWater
	mender        mender

	backgroundTone Tone
	background     playback
}

type voiceSample struct {
	value int16
	lost  bool
}

// NewVoice returns a silent stream.
func (e *Engine) NewVoice() *Voice { return &Voice{mixer: &e.mixer} }

// Play queues a burst. After End it begins a new transmission.
func (v *Voice) Play(pcm *vocoder.PCM) {
	v.mixer.change(func(*mixer) {
		if v.closed {
			return
		}
		v.prepare()
		for _, value := range pcm {
			v.queued = append(v.queued, voiceSample{value: value})
		}
	})
}

// Conceal stands in for a burst that was lost or damaged.
func (v *Voice) Conceal() {
	v.mixer.change(func(*mixer) {
		if v.closed {
			return
		}
		// Where the queue ran dry, that much of the burst has been concealed already.
		concealed := min(v.starved, vocoder.BurstSamples-voiceMargin)
		v.prepare()
		for range vocoder.BurstSamples - concealed {
			v.queued = append(v.queued, voiceSample{lost: true})
		}
	})
}

// prepare readies the queue for one more burst.
func (v *Voice) prepare() {
	if !v.playing {
		v.playing, v.wait, v.water, v.mender, v.background.at = true, voiceMargin, lowWater{}, mender{}, 0
		if !slices.Contains(v.mixer.voices, v) {
			v.mixer.voices = append(v.mixer.voices, v)
		}
	}
	v.ended, v.starved = false, 0
	skip := len(v.queued) + vocoder.BurstSamples - mostQueued
	if spare := v.water.spare(len(v.queued), voiceWindow); spare > 2*voiceMargin {
		skip = max(skip, spare-voiceMargin)
	}
	if skip > 0 {
		v.queued = dsp.Drop(v.queued, skip)
		v.mixer.dropped += skip
		v.water = lowWater{}
		v.mender.splice()
	}
}

// End marks the end of a transmission: what is queued plays out, and nothing is concealed after it.
func (v *Voice) End() { v.mixer.change(func(*mixer) { v.ended = true }) }

// SetBackground mixes a repeating tone into the speech (GA/T 1366 5.1.9), or none for NoTone.
func (v *Voice) SetBackground(tone Tone) {
	sound := tone.playback()
	sound.repeats = true
	v.mixer.change(func(*mixer) {
		if tone != v.backgroundTone {
			v.backgroundTone, v.background = tone, sound
		}
	})
}

// Close ends the stream for good: at once, or after End when what is queued has played.
func (v *Voice) Close() {
	v.mixer.change(func(*mixer) {
		if !v.ended {
			v.queued = nil
		}
		v.ended, v.closed = true, true
	})
}

func (v *Voice) addTo(sum []float32) {
	waited := min(v.wait, len(sum))
	v.wait -= waited
	sum = sum[waited:]
	used := min(len(sum), len(v.queued))
	for i, sample := range v.queued[:used] {
		if sample.lost {
			sum[i] += float32(v.mender.invent())
		} else {
			sum[i] += float32(v.mender.pass(sample.value))
		}
	}
	v.queued = dsp.Drop(v.queued, used)
	for ; used < len(sum); used++ {
		if v.ended || v.starved >= longestStarved {
			v.playing, v.starved = false, 0
			break
		}
		sum[used] += float32(v.mender.invent())
		v.starved++
	}
	v.background.addTo(sum[:used])
}
