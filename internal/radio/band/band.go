// Package band finds every carrier in a stream of IQ samples, and gives each a receiver.
package band

import (
	"math"
	"slices"
	"time"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/stack/pdt/burst"
)

const (
	// MaxCarriers bounds the work. The whole ePDT allocation has 39.
	MaxCarriers = 96

	blockTime = 20 * time.Millisecond
	// lead is how many blocks the finder runs ahead, so that a new receiver hears a burst's start.
	lead     = 2
	idleTime = 3 * time.Second

	bankSpacingHz = 37_500
	// channelHz is the half width that reaches a receiver: a carrier and the range of its steering.
	channelHz = 9000
	// NarrowRate is the rate up to which a recording is taken to be centred on its carrier.
	NarrowRate = 100_000
)

// Config describes a stream.
type Config struct {
	Rate float64
	// Start is the time of the first sample.
	Start time.Duration
	// Syncs returns the sync words for a carrier at an offset.
	Syncs func(offsetHz float64) *burst.SyncWords
	// Emit takes each burst, in order of time. The burst is valid only during the call.
	Emit func(*Heard)
}

// Heard is a burst and where in the band it lay.
type Heard struct {
	modem.Burst
	// CarrierHz is the measured offset from the centre of the band.
	CarrierHz float64
	channel   *channel
}

type block struct {
	samples []complex64
	peaks   []peak
}

// Band decodes all the carriers of one stream.
type Band struct {
	config     Config
	finder     *finder
	bank       *dsp.Bank
	resampling *dsp.Resampling
	channels   []*channel
	sieve      sieve

	// blocks is a ring. The one at filling takes new samples, and the rest wait to be decoded.
	blocks    [lead + 1]block
	filling   int
	blockSize int
	decoded   int64
	// skipped counts the lost samples that were jumped over, and not made up with silence.
	skipped int64

	spike  spike
	budget budget

	trace     *modem.Trace
	watchedHz float64
}

// New returns a band for a stream.
func New(config Config) *Band {
	b := &Band{config: config, finder: newFinder(config.Rate), sieve: newSieve(), bank: dsp.NewBank(config.Rate, bankSpacingHz, channelHz)}
	bins := b.finder.spectrum.Bins()
	b.blockSize = int(math.Round(config.Rate*blockTime.Seconds()/float64(bins))) * bins
	for i := range b.blocks {
		b.blocks[i].samples = make([]complex64, 0, b.blockSize)
	}
	rate := config.Rate
	if b.bank != nil {
		rate = b.bank.OutRate()
	}
	narrowest := min(rate, modem.Rate)
	pass := min(channelHz, 0.42*narrowest)
	b.resampling = dsp.NewResampling(dsp.LowPass(pass, narrowest-pass, 70), rate, modem.Rate)
	if config.Rate <= NarrowRate {
		b.newChannel(0)
	}
	return b
}

func (b *Band) timeOf(samples int64) time.Duration {
	return b.config.Start + time.Duration(float64(samples+b.skipped)/b.config.Rate*float64(time.Second))
}

// Time returns how far the receivers have got.
func (b *Band) Time() time.Duration { return b.timeOf(b.decoded) }

// Watch keeps a receiver at an offset, however weak the signal there, and has it fill trace.
// A nil trace stops watching.
func (b *Band) Watch(offsetHz float64, trace *modem.Trace) { b.watchedHz, b.trace = offsetHz, trace }

// Process takes the next samples.
func (b *Band) Process(iq []complex64) {
	for len(iq) > 0 {
		next := &b.blocks[b.filling]
		had := len(next.samples)
		n := min(len(iq), b.blockSize-had)
		dsp.AppendTame(dsp.Floats(next.samples[had : had+n])[:0], dsp.Floats(iq[:n]))
		next.samples, iq = next.samples[:had+n], iq[n:]
		if len(next.samples) == b.blockSize {
			b.spike.learn(next.samples)
			dsp.Subtract(next.samples, b.spike.level)
			b.step()
		}
	}
}

// Skip takes note of lost samples. Receivers keep their timing, so only the bursts hit are lost.
func (b *Band) Skip(samples int64) {
	// Once silence has pushed all that came before through the receivers, their clocks can jump.
	silence := min(samples, int64((len(b.blocks)+2)*b.blockSize))
	for left := int(silence); left > 0; {
		next := &b.blocks[b.filling]
		for ; left > 0 && len(next.samples) < b.blockSize; left-- {
			next.samples = append(next.samples, b.spike.level)
		}
		if len(next.samples) == b.blockSize {
			dsp.Subtract(next.samples, b.spike.level)
			b.step()
		}
	}
	if samples > silence {
		before := b.Time()
		b.skipped += samples - silence
		for _, c := range b.channels {
			c.receiver.Skip(b.Time() - before)
		}
	}
}

// Flush decodes what is still buffered, at the end of the stream.
func (b *Band) Flush() {
	dsp.Subtract(b.blocks[b.filling].samples, b.spike.level)
	for range len(b.blocks) + 1 {
		next := &b.blocks[b.filling]
		next.samples = append(next.samples, make([]complex64, b.blockSize-len(next.samples))...)
		b.step()
	}
}

func (b *Band) step() {
	newest := &b.blocks[b.filling]
	newest.peaks = b.finder.find(newest.peaks[:0], newest.samples)
	for _, peak := range newest.peaks {
		if c := b.covering(peak.offsetHz); c != nil {
			c.active = b.Time()
		}
	}
	b.watch()

	b.filling = (b.filling + 1) % len(b.blocks)
	oldest := &b.blocks[b.filling]
	if b.bank != nil {
		b.bank.Push(oldest.samples)
	}
	b.budget.earn(b.timeOf(int64(len(oldest.samples))) - b.timeOf(0))
	effort := b.budget.effort(len(b.channels))
	for _, c := range b.channels {
		before := c.receiver.Passes()
		c.receiver.Effort = effort
		c.hint(oldest.peaks)
		c.process(oldest.samples)
		b.budget.passes -= float64(c.receiver.Passes() - before)
	}
	b.decoded += int64(len(oldest.samples))
	oldest.samples = oldest.samples[:0]
	for i, heard := 0, b.sieve.take(); i < len(heard); i++ {
		heard[i].channel.active = b.Time()
		b.config.Emit(&heard[i])
	}
	b.channels = slices.DeleteFunc(b.channels, func(c *channel) bool {
		return b.Time()-c.active > idleTime && (c.offsetHz != 0 || b.config.Rate > NarrowRate)
	})
}

// covering returns the channel for an offset, and starts one if there is room.
func (b *Band) covering(offsetHz float64) *channel {
	var nearest *channel
	for _, c := range b.channels {
		if c.covers(offsetHz) && (nearest == nil || math.Abs(c.carrierHz-offsetHz) < math.Abs(nearest.carrierHz-offsetHz)) {
			nearest = c
		}
	}
	if nearest == nil && len(b.channels) < MaxCarriers {
		return b.newChannel(offsetHz)
	}
	return nearest
}

func (b *Band) watch() {
	for _, c := range b.channels {
		c.receiver.Trace = nil
	}
	if b.trace == nil {
		return
	}
	if c := b.covering(b.watchedHz); c != nil {
		c.receiver.Trace, c.active = b.trace, b.Time()
	}
}
