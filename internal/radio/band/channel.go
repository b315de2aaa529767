package band

import (
	"math"
	"time"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/modem"
)

// channel brings one carrier down to its own receiver.
type channel struct {
	offsetHz  float64
	tap       *dsp.Tap
	mixer     *dsp.Mixer
	resampler *dsp.Resampler
	receiver  *modem.Receiver

	// carrierHz is where the last burst lay, and active when energy or a burst was last seen.
	carrierHz float64
	active    time.Duration

	wideRe, wideIm, re, im []float32
}

func (b *Band) newChannel(offsetHz float64) *channel {
	c := &channel{offsetHz: offsetHz, carrierHz: offsetHz, resampler: b.resampling.NewResampler(), active: b.Time()}
	shift, rate, done := offsetHz, b.config.Rate, b.decoded
	if b.bank != nil {
		c.tap = b.bank.Tap(offsetHz)
		shift, rate, done = offsetHz-c.tap.CentreHz, b.bank.OutRate(), b.bank.Done()
	}
	c.mixer = dsp.NewMixer(-shift, rate)
	c.receiver = modem.NewReceiver(b.config.Syncs(offsetHz), b.timeOf(done), func(heard *modem.Burst) {
		c.carrierHz = offsetHz + float64(heard.OffsetHz)
		b.sieve.add(&Heard{*heard, c.carrierHz, c})
	})
	b.channels = append(b.channels, c)
	return c
}

// hint points the receiver at the strongest peak that it can reach.
func (c *channel) hint(peaks []peak) {
	var strongest peak
	for _, p := range peaks {
		if math.Abs(p.offsetHz-c.offsetHz) <= modem.MaxSteerHz && p.energy > strongest.energy {
			strongest = p
		}
	}
	if strongest.energy > 0 {
		c.receiver.Hint(strongest.offsetHz - c.offsetHz)
	}
}

func (c *channel) process(block []complex64) {
	c.wideRe, c.wideIm = c.wideRe[:0], c.wideIm[:0]
	if c.tap != nil {
		c.wideRe, c.wideIm = c.tap.Read(c.wideRe, c.wideIm)
	} else {
		for _, sample := range block {
			c.wideRe, c.wideIm = append(c.wideRe, real(sample)), append(c.wideIm, imag(sample))
		}
	}
	c.mixer.Mix(c.wideRe, c.wideIm)
	c.re, c.im = c.resampler.Complex(c.re[:0], c.im[:0], c.wideRe, c.wideIm)
	c.receiver.IQ(c.re, c.im)
}

// covers reports whether energy at an offset is this channel's to decode.
func (c *channel) covers(offsetHz float64) bool {
	return math.Abs(offsetHz-c.offsetHz) <= modem.MaxSteerHz || c.receiver.Locked() && math.Abs(offsetHz-c.carrierHz) < 6000
}
