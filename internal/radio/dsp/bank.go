package dsp

import "math"

// Bank is a polyphase filter bank that cuts a wide band into evenly spaced, overlapping channels.
// The filtering is done once for all of them. The last step, a row of a Fourier transform, is done
// only for the channels that are read.
type Bank struct {
	channels int
	rate     float64
	// taps holds each coefficient twice, for I and for Q.
	taps   []float32
	input  []float32
	frames []float32
	// made counts the frames since the start, those held included.
	made int64
}

// NewBank returns a bank whose channels are at least spacingHz apart. Each passes its own share of
// the band and marginHz either side, so a signal of that half width lies whole in the nearest one.
// It returns nil where the band is too narrow to be worth cutting.
func NewBank(rate, spacingHz, marginHz float64) *Bank {
	const multiple = lanes / 2
	channels := int(rate/spacingHz) / multiple * multiple
	if channels == 0 {
		return nil
	}
	spacing := rate / float64(channels)
	pulse := LowPass(spacing/2+marginHz, 1.5*spacing-marginHz, 75)
	width := int(math.Ceil(2*pulse.Reach*spacing)) * channels
	single := make([]float32, width)
	pulse.Sample(single, rate, float64(width/2))
	b := &Bank{channels: channels, rate: rate, input: make([]float32, width)}
	for _, tap := range single {
		b.taps = append(b.taps, tap, tap)
	}
	return b
}

// Hop returns the number of input samples for each output sample.
func (b *Bank) Hop() int { return b.channels / 2 }

// OutRate returns the sample rate of each channel: twice their spacing.
func (b *Bank) OutRate() float64 { return b.rate / float64(b.Hop()) }

// Done returns the input sample on which the next output will lie.
func (b *Bank) Done() int64 { return b.made * int64(b.Hop()) }

// Push filters the next block. Its outputs can be read until the next Push. Output 0 lies on input 0.
func (b *Bank) Push(iq []complex64) {
	frame := 2 * b.channels
	b.input = append(b.input, Floats(iq)...)
	count := max(len(b.input)-len(b.taps)+2*b.Hop(), 0) / (2 * b.Hop())
	b.frames, b.made = Resize(b.frames, count*frame), b.made+int64(count)
	for i := range count {
		fold(b.frames[i*frame:][:frame], b.input[2*i*b.Hop():], b.taps)
	}
	b.input = Drop(b.input, 2*count*b.Hop())
}

// Tap reads one channel of a bank.
type Tap struct {
	// CentreHz is the channel's offset from the centre of the band.
	CentreHz   float64
	bank       *Bank
	toRe, toIm []float32
	odd        bool
}

// Tap returns the channel nearest to an offset.
func (b *Bank) Tap(offsetHz float64) *Tap {
	index := math.Round(offsetHz / b.rate * float64(b.channels))
	t := &Tap{CentreHz: index * b.rate / float64(b.channels), bank: b, odd: int(index)%2 != 0}
	for i := range b.channels {
		sin, cos := math.Sincos(-2 * math.Pi * index * float64(i) / float64(b.channels))
		t.toRe, t.toIm = append(t.toRe, float32(cos), float32(-sin)), append(t.toIm, float32(sin), float32(cos))
	}
	return t
}

// Read appends the channel's part of the latest block.
func (t *Tap) Read(re, im []float32) ([]float32, []float32) {
	// Frames are half a transform apart, so an odd channel changes sign with each.
	negate := t.odd && (t.bank.made-int64(len(t.bank.frames)/len(t.toRe)))%2 == 1
	for frames := t.bank.frames; len(frames) > 0; frames = frames[len(t.toRe):] {
		x, y := dot2(frames[:len(t.toRe)], t.toRe, t.toIm)
		if negate {
			x, y = -x, -y
		}
		re, im, negate = append(re, x), append(im, y), negate != t.odd
	}
	return re, im
}
