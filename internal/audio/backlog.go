package audio

import (
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/radio/dsp"
)

const (
	// mostBacklog lets a caller that was held up take three bursts at once. With more than that
	// waiting, nobody was listening.
	mostBacklog = 200 * millisecond
	// backlogWindow is how many bursts a delay must last before it is shed.
	backlogWindow = 8
)

// backlog holds captured sound between the device's clock and the radio's, and as little as it can.
type backlog struct {
	samples []int16
	// running is set while the caller keeps up.
	running bool
	water   lowWater
	mender  mender
}

func (b *backlog) add(frame []int16) {
	b.samples = append(b.samples, frame...)
	if excess := len(b.samples) - mostBacklog; excess > 0 {
		b.samples, b.running = dsp.Drop(b.samples, excess), false
	}
}

// take fills a burst, and returns how many samples it skipped within a transmission.
func (b *backlog) take(pcm *vocoder.PCM) (skipped int) {
	left := max(len(b.samples)-len(pcm), 0)
	if !b.running {
		*b = backlog{samples: dsp.Drop(b.samples, left), running: true}
	} else if spare := b.water.spare(left, backlogWindow); spare > frameSamples {
		skipped = spare - frameSamples
		b.samples = dsp.Drop(b.samples, skipped)
		b.mender.splice()
	}
	// A shortfall is made up first, so that the sound runs on into the next burst, with that much in hand.
	short := max(len(pcm)-len(b.samples), 0)
	for i := range short {
		pcm[i] = b.mender.invent()
	}
	for i := range pcm[short:] {
		pcm[short+i] = b.mender.pass(b.samples[i])
	}
	b.samples = dsp.Drop(b.samples, len(pcm)-short)
	return skipped
}
