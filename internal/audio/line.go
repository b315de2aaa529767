package audio

import (
	"slices"

	"pdtdesk/internal/audio/resample"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/dsp"
)

const (
	// The line is played from a peak of -54 dBFS, and for hangBursts after, so that its hiss is not.
	lineThreshold = 64
	hangBursts    = 16
)

// SendLine passes the open microphone to the device that is wired to a radio, or silences that.
func (e *Engine) SendLine(on bool) { e.sending.Store(on) }

func (k *keeper) openLines() {
	open := func(p *port, present []string, open func(string) (Stream, error), connect func(int) func([]int16)) {
		if p.name == "" || !p.mayOpen(k.pace.retry) {
			return
		} else if !slices.Contains(present, p.name) {
			p.fail(fault.New(ErrDevice, "the radio's sound device %s is not there; plug it in, or choose another", p.name))
		} else if err := p.open(open, connect); err != nil {
			p.fail(fault.New(ErrDevice, "the radio's sound device %s does not open (%v)", p.name, err))
		}
	}
	open(&k.lineIn, k.inputs, k.system.OpenInput, k.engine.lineSink)
	open(&k.lineOut, k.outputs, k.system.OpenOutput, k.engine.lineFeed)
}

func (k *keeper) watchLines() {
	for _, p := range []*port{&k.lineIn, &k.lineOut} {
		if p.stalled(k.pace.stallTicks) {
			p.fail(fault.New(ErrDevice, "the radio's sound device %s has stopped; it resumes by itself when it is back", p.name))
		}
	}
}

// lineSink returns what plays the blocks that come from a radio at a rate.
func (e *Engine) lineSink(rate int) func([]int16) {
	converter, voice := resample.New(rate, vocoder.Rate), e.NewVoice()
	var heard []int16
	var pcm vocoder.PCM
	hang := 0
	return func(block []int16) {
		for heard = converter.Append(heard, block); len(heard) >= len(pcm); {
			if heard = dsp.Drop(heard, copy(pcm[:], heard)); slices.Max(pcm[:]) > lineThreshold {
				hang = hangBursts
			}
			if hang > 0 {
				voice.Play(&pcm)
				if hang--; hang == 0 {
					voice.End()
				}
			}
		}
	}
}

// lineFeed returns what fills the blocks that go to a radio at a rate.
func (e *Engine) lineFeed(rate int) func([]int16) {
	converter := resample.New(vocoder.Rate, rate)
	var ready []int16
	var pcm vocoder.PCM
	return func(block []int16) {
		if !e.sending.Load() {
			ready = ready[:0]
			clear(block)
			return
		}
		for len(ready) < len(block) {
			e.Capture(&pcm)
			ready = converter.Append(ready, pcm[:])
		}
		ready = dsp.Drop(ready, copy(block, ready))
	}
}
