package workstation

import (
	"errors"
	"io"
	"math"
	"time"

	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/radio/plan"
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
	plan     *plan.Plan
	monitor  *monitor.Monitor
	carriers []*carrier
	start    time.Duration

	// feeds serve IQ. The rest serves audio or bursts, which position counts.
	feeds      []*feed
	receiver   *modem.Receiver
	audio      []float32
	audioScope *scope
	packed     [1][burst.Bytes]byte
	position   int64
}

// NewPipeline returns a pipeline that hands each event to emit.
func NewPipeline(source *Source, emit func(monitor.Event)) *Pipeline {
	return newPipeline(source, 0, emit)
}

// newPipeline starts at the sample, or burst, that the source will give next.
func newPipeline(source *Source, position int64, emit func(monitor.Event)) *Pipeline {
	p := &Pipeline{source: source, plan: source.Input.ChannelPlan(), monitor: monitor.New(source.CentreHz != 0, emit), position: position}
	if source.Input.Plan != nil {
		p.monitor.SetChannelPlan(func(channel uint16) (int64, bool) { return p.plan.Downlink(int(channel)) })
	}
	p.start = source.timeOf(position)
	size := int(math.Ceil(source.Rate * stepTime.Seconds()))
	for _, t := range source.tuners {
		f := &feed{tuner: t, rate: source.Rate, samples: make([]complex64, size), position: position, lastSamples: time.Now()}
		f.drift.settled = t.centreHz == 0 || source.Rate <= band.NarrowRate
		f.band = band.New(band.Config{
			Rate: source.Rate, Start: p.start,
			Syncs: func(offsetHz float64) *burst.SyncWords { return &p.profileAt(f.centreHz + offsetHz).Syncs },
			Emit:  func(h *band.Heard) { p.hearIQ(f, h) },
		})
		p.feeds = append(p.feeds, f)
	}
	if source.Kind == recording.Audio {
		p.audio = make([]float32, size)
		p.receiver = modem.NewAudioReceiver(&p.profileAt(source.CentreHz).Syncs, source.Rate, p.start, p.hearOnly)
	}
	return p
}

func (p *Pipeline) profileAt(hz float64) *profile.Profile {
	if p.source.Input.Profile != nil {
		return p.source.Input.Profile
	}
	return profile.ForFrequency(hz)
}

// Time returns how much of the source has been read.
func (p *Pipeline) Time() time.Duration {
	latest := p.source.timeOf(p.position)
	for _, f := range p.feeds {
		latest = max(latest, f.time())
	}
	return latest
}

// Step decodes a little more. At the end of the source, which is io.EOF or a fault, it first
// finishes all that was read.
func (p *Pipeline) Step() error { return p.decode(p.read()) }

// chunk is what one read left in a buffer.
type chunk struct {
	feed *feed
	n    int
	lost int64
	err  error
}

// read may block. It changes only the source and the buffers.
func (p *Pipeline) read() (c chunk) {
	switch p.source.Kind {
	case recording.IQ:
		c.feed = p.nextFeed()
		c.n, c.lost, c.err = c.feed.read(c.feed.samples)
	case recording.Audio:
		c.n, c.err = p.source.file.ReadAudio(p.audio)
	default:
		c.n, c.err = p.source.file.ReadBursts(p.packed[:])
	}
	return c
}

// nextFeed returns the one that is furthest behind, of those that are sending.
func (p *Pipeline) nextFeed() *feed {
	next, now := p.feeds[0], time.Now()
	for _, f := range p.feeds[1:] {
		if now.Before(f.restUntil) || now.Before(next.restUntil) {
			if f.restUntil.Before(next.restUntil) {
				next = f
			}
		} else if f.time() < next.time() {
			next = f
		}
	}
	return next
}

func (p *Pipeline) decode(c chunk) error {
	switch {
	case c.feed != nil:
		c.feed.process(c.n, c.lost)
		p.learnDrift(c.feed, false)
		if len(p.feeds) > 1 && c.n > 0 {
			c.feed.keepTo(p.source.Start)
		}
	case p.receiver != nil:
		if p.audioScope != nil {
			p.audioScope.addAudio(p.audio[:c.n])
		}
		p.receiver.Audio(p.audio[:c.n])
		p.position += int64(c.n)
	case c.n > 0:
		p.decodePacked()
	}
	p.monitor.Advance(p.slowest())
	if c.err != nil {
		p.Finish()
	}
	return c.err
}

// slowest returns the time that every sending tuner has reached.
func (p *Pipeline) slowest() time.Duration {
	if len(p.feeds) < 2 {
		return p.Time()
	}
	return p.nextFeed().time()
}

func (p *Pipeline) decodePacked() {
	var b modem.Burst
	b.DecodePacked(p.packed[0][:], &p.profileAt(p.source.CentreHz).Syncs)
	b.Time = time.Duration(p.position) * burst.FrameTime
	// Until a sync has been seen, what has none is not known to be a burst at all.
	if b.Kind != burst.VoiceEmbedded || len(p.carriers) > 0 || b.Framing.Flips == 0 && b.Colour != 0 {
		p.hearOnly(&b)
	}
	p.position++
}

// Finish decodes what is still buffered, and ends the calls in progress.
func (p *Pipeline) Finish() {
	for _, f := range p.feeds {
		f.band.Flush()
		p.learnDrift(f, true)
	}
	if p.receiver != nil {
		p.receiver.Audio(make([]float32, int(p.source.Rate*modem.Drain.Seconds())))
	}
	p.monitor.Flush()
}

// Run steps to the end of the source, or until proceed fails. It returns nil for a clean end, which
// proceed may ask for with io.EOF.
func (p *Pipeline) Run(proceed func() error) error {
	for {
		err := p.Step()
		if err == nil {
			if err = proceed(); err != nil {
				p.Finish()
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}
