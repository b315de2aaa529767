package live

import (
	"context"
	"io"
	"sync"
	"time"
)

// readPatience is the longest that Read waits for samples.
const readPatience = 100 * time.Millisecond

// Status is a stream's health.
type Status struct {
	// Connected is false from an outage until samples come again.
	Connected bool
	// Trouble is the latest reason why they do not, and nil while connected.
	Trouble error
	// Lost counts the samples dropped because the reader fell behind.
	Lost    int64
	Outages int
	// Hardware names the dongle or server, and its tuner.
	Hardware string
}

// Stream is a running source. One goroutine reads it; any may call its other methods.
type Stream struct {
	ring      *ring
	readTimer *time.Timer
	cancel    context.CancelFunc
	closing   <-chan struct{}
	closed    chan struct{}

	mu       sync.Mutex
	hardware string
	outages  int
	trouble  error
	// troubleAt is how many samples had come by then. One more ends the outage.
	troubleAt int64
}

func start(source device, settings Settings, timing Timing) (*Stream, error) {
	ctx, cancel := context.WithCancel(context.Background())
	s := &Stream{
		readTimer: time.NewTimer(readPatience),
		cancel:    cancel, closing: ctx.Done(), closed: make(chan struct{}),
	}
	k := &keeper{stream: s, device: source, settings: settings, retry: timing.Retry}
	hardware, err := source.open(ctx)
	if err == nil {
		err = k.adopt(hardware)
	}
	if err != nil {
		cancel()
		return nil, err
	}
	s.ring = newRing(settings.Rate, timing.Buffer, time.Now)
	go func() {
		defer close(s.closed)
		k.run(ctx)
	}()
	return s, nil
}

// Read fills iq with up to len(iq) samples. lost counts those missing just before them, through
// overflow or an outage, so that the sum of both keeps to the clock.
// With no samples it returns zeros within about 100 ms. Its only error is io.EOF, after Close.
func (s *Stream) Read(iq []complex64) (n int, lost int64, err error) {
	s.readTimer.Reset(readPatience)
	for !s.isClosing() {
		if n, lost = s.ring.read(iq); n > 0 || len(iq) == 0 {
			return n, lost, nil
		}
		select {
		case <-s.ring.filled:
		case <-s.closing:
		case <-s.readTimer.C:
			return 0, 0, nil
		}
	}
	return 0, 0, io.EOF
}

// Status returns the stream's health now.
func (s *Stream) Status() Status {
	s.mu.Lock()
	defer s.mu.Unlock()
	stored, overflowed := s.ring.counts()
	status := Status{Lost: overflowed, Outages: s.outages, Hardware: s.hardware}
	if stored == s.troubleAt {
		status.Trouble = s.trouble
	}
	status.Connected = status.Trouble == nil && !s.isClosing()
	return status
}

// Close releases the device. It may be called more than once.
func (s *Stream) Close() error {
	s.cancel()
	<-s.closed
	return nil
}

func (s *Stream) isClosing() bool {
	select {
	case <-s.closing:
		return true
	default:
		return false
	}
}

func (s *Stream) noteTrouble(err error) {
	s.ring.pause()
	s.mu.Lock()
	defer s.mu.Unlock()
	stored, _ := s.ring.counts()
	if s.trouble == nil || stored > s.troubleAt {
		s.outages++
	}
	s.trouble, s.troubleAt = err, stored
}

func (s *Stream) noteHardware(hardware string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.hardware = hardware
}
