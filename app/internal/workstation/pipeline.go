package workstation

import (
	"errors"
	"io"
	"math"
	"time"

	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/profile"
)

// stepTime is how much of the input one step takes.
const stepTime = 20 * time.Millisecond

// Pipeline decodes a source as fast as it is stepped.
type Pipeline struct {
	source   *Source
	monitor  *monitor.Monitor
	carriers []*carrier
	// position counts the samples, or bursts, before the next to be read.
	position int64

	band     *band.Band
	receiver *modem.Receiver
	// iq and audio hold the latest step's samples.
	iq     []complex64
	audio  []float32
	packed [1][burst.Bytes]byte
}

// NewPipeline returns a pipeline that hands each event to emit.
func NewPipeline(source *Source, emit func(monitor.Event)) *Pipeline {
	p := &Pipeline{source: source, monitor: monitor.New(source.CentreHz != 0, emit)}
	size := int(math.Ceil(source.Rate * stepTime.Seconds()))
	switch source.Kind {
	case recording.IQ:
		p.iq = make([]complex64, size)
	case recording.Audio:
		p.audio = make([]float32, size)
	}
	p.startReceivers()
	return p
}

func (p *Pipeline) profileAt(offsetHz float64) *profile.Profile {
	if p.source.Input.Profile != nil {
		return p.source.Input.Profile
	}
	return profile.ForFrequency(p.source.CentreHz + offsetHz)
}

func (p *Pipeline) startReceivers() {
	switch p.source.Kind {
	case recording.IQ:
		p.band = band.New(band.Config{
			Rate: p.source.Rate, Start: p.Time(),
			Syncs: func(offsetHz float64) *burst.SyncWords { return &p.profileAt(offsetHz).Syncs },
			Emit:  func(h *band.Heard) { p.hear(&h.Burst, h.CarrierHz) },
		})
	case recording.Audio:
		p.receiver = modem.NewAudioReceiver(&p.profileAt(0).Syncs, p.source.Rate, p.Time(), func(b *modem.Burst) { p.hear(b, 0) })
	}
}

// Time returns how much of the source has been read.
func (p *Pipeline) Time() time.Duration { return p.source.timeOf(p.position) }

// Step decodes a little more. At the end of the source, which is io.EOF or a fault, it first
// finishes all that was read.
func (p *Pipeline) Step() error {
	n, err := p.read()
	p.decode(n, err != nil)
	return err
}

// read may block. It touches only the source and the buffers.
func (p *Pipeline) read() (int, error) {
	switch p.source.Kind {
	case recording.IQ:
		return p.source.iq.ReadIQ(p.iq)
	case recording.Audio:
		return p.source.file.ReadAudio(p.audio)
	default:
		return p.source.file.ReadBursts(p.packed[:])
	}
}

func (p *Pipeline) decode(n int, last bool) {
	switch {
	case p.band != nil:
		p.band.Process(p.iq[:n])
	case p.receiver != nil:
		p.receiver.Audio(p.audio[:n])
	case n > 0:
		var b modem.Burst
		b.DecodePacked(p.packed[0][:], &p.profileAt(0).Syncs)
		b.Time = time.Duration(p.position) * burst.FrameTime
		// Until a sync has been seen, what has none is not known to be a burst at all.
		if b.Kind != burst.VoiceEmbedded || len(p.carriers) > 0 || b.Framing.Flips == 0 && b.Colour != 0 {
			p.hear(&b, 0)
		}
	}
	p.position += int64(n)
	p.monitor.Advance(p.Time())
	if last {
		p.Finish()
	}
}

// Finish decodes what is still buffered, and ends the calls in progress.
func (p *Pipeline) Finish() {
	if p.band != nil {
		p.band.Flush()
	}
	if p.receiver != nil {
		p.receiver.Audio(make([]float32, int(p.source.Rate*modem.Drain.Seconds())))
	}
	p.monitor.Flush()
}

// Run steps to the end of the source, or until proceed fails. It returns nil for a clean end.
func (p *Pipeline) Run(proceed func() error) error {
	for {
		if err := p.Step(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := proceed(); err != nil {
			p.Finish()
			return err
		}
	}
}

// seek moves a pipeline that has read nothing yet.
func (p *Pipeline) seek(to time.Duration) error {
	p.position = min(max(int64(to.Seconds()*p.source.Rate), 0), p.source.Length)
	p.startReceivers()
	return p.source.file.SeekTo(p.position)
}
