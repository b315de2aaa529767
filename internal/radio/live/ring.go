package live

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"pdtdesk/internal/radio/recording"
)

const (
	sampleBytes = 2
	maxGaps     = 64
)

// gap is a run of samples that are missing just before the one at a position.
type gap struct{ position, samples int64 }

// ring holds whole samples between a device and its reader, and knows where some are missing.
// Positions count the samples ever stored.
type ring struct {
	filled, emptied chan struct{}
	now             func() time.Time

	mu         sync.Mutex
	rate       float64
	data       []byte
	head, tail int64
	gaps       []gap
	// missing is the gap before the sample at head.
	missing    int64
	overflowed int64
	// newest is when the last sample came. After a pause the clock measures the gap from it.
	newest time.Time
	paused bool
}

func newRing(rate float64, length time.Duration, now func() time.Time) *ring {
	return &ring{
		filled: make(chan struct{}, 1), emptied: make(chan struct{}, 1), now: now, newest: now(),
		rate: rate, data: make([]byte, sampleBytes*max(2, int(rate*length.Seconds()))), gaps: make([]gap, 0, maxGaps),
	}
}

func (r *ring) capacity() int64 { return int64(len(r.data) / sampleBytes) }

// write stores whole samples and never waits. When full it drops the older half at once,
// since one long gap costs fewer bursts than many short ones.
func (r *ring) write(raw []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for raw = r.store(raw); len(raw) >= sampleBytes; raw = r.store(raw) {
		r.overflow(r.head + r.capacity()/2)
	}
}

// writePatiently is write for a source that can be kept waiting.
func (r *ring) writePatiently(ctx context.Context, raw []byte) {
	for {
		r.mu.Lock()
		raw = r.store(raw)
		r.mu.Unlock()
		if len(raw) < sampleBytes {
			return
		}
		select {
		case <-r.emptied:
		case <-ctx.Done():
			return
		}
	}
}

// store returns what does not fit.
func (r *ring) store(raw []byte) (rest []byte) {
	count := int64(len(raw) / sampleBytes)
	if count == 0 {
		return nil
	}
	now := r.now()
	if r.paused {
		r.paused = false
		r.addGap(int64(math.Round(now.Sub(r.newest).Seconds()*r.rate)) - count)
	}
	r.newest = now

	count = min(count, r.capacity()-(r.tail-r.head))
	fitting := raw[:count*sampleBytes]
	copied := copy(r.data[r.tail%r.capacity()*sampleBytes:], fitting)
	copy(r.data, fitting[copied:])
	r.tail += count
	signal(r.filled)
	return raw[len(fitting):]
}

func (r *ring) addGap(samples int64) {
	if samples <= 0 {
		return
	}
	if len(r.gaps) == maxGaps {
		r.overflow(r.gaps[0].position)
	}
	r.gaps = append(r.gaps, gap{r.tail, samples})
}

func (r *ring) overflow(position int64) {
	r.overflowed += position - r.head
	r.skipTo(position)
}

// skipTo counts everything before a position as missing.
func (r *ring) skipTo(position int64) {
	r.missing += position - r.head
	r.head = position
	for len(r.gaps) > 0 && r.gaps[0].position <= position {
		r.missing += r.gaps[0].samples
		r.gaps = slices.Delete(r.gaps, 0, 1)
	}
}

// read converts the oldest samples, as far as the next gap.
func (r *ring) read(iq []complex64) (n int, lost int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.skipTo(r.head)
	end := r.tail
	if len(r.gaps) > 0 {
		end = r.gaps[0].position
	}
	if n = int(min(int64(len(iq)), end-r.head)); n == 0 {
		return 0, 0
	}
	first := r.data[r.head%r.capacity()*sampleBytes:]
	beforeWrap := min(n, len(first)/sampleBytes)
	recording.DecodeCU8(iq[:beforeWrap], first[:beforeWrap*sampleBytes])
	recording.DecodeCU8(iq[beforeWrap:n], r.data[:(n-beforeWrap)*sampleBytes])
	r.head += int64(n)
	lost, r.missing = r.missing, 0
	signal(r.emptied)
	return n, lost
}

// pause says that the next sample does not follow the last.
func (r *ring) pause() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.paused = true
}

func (r *ring) counts() (stored, overflowed int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.tail, r.overflowed
}

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
