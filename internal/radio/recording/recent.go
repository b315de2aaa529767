package recording

import (
	"cmp"
	"io/fs"
	"sync"
	"time"

	"pdtdesk/internal/fault"
)

// Recent holds the end of a stream, so that it can be saved after something has happened. The
// samples are in a temporary file, not in memory. It is safe for concurrent use.
type Recent struct {
	capture Capture
	// ring and queue are nil where it could not start.
	ring  *ring
	queue *queue

	// mu is held through a whole Save or Close.
	mu sync.Mutex
	// unusable says why nothing can be saved any more.
	unusable error
}

// NewRecent starts a goroutine that runs until Close. The capture's Start is the time of the
// first sample that is written or skipped. If nothing can be kept, Save says why.
func NewRecent(c Capture, keep time.Duration) *Recent {
	f, err := c.frame()
	if err != nil {
		return &Recent{unusable: err}
	}
	file, err := createScratch()
	if err != nil {
		return &Recent{unusable: scratchFault(err)}
	}
	return startRecent(c, f, newRing(file, f, max(1, c.samples(keep))))
}

func startRecent(c Capture, f frame, r *ring) *Recent {
	return &Recent{capture: c, ring: r, queue: newQueue(c, f, r)}
}

// WriteIQ copies samples into a queue, without blocking or allocating. Those that find it full
// are dropped, and saved as a gap.
func (r *Recent) WriteIQ(samples []complex64) {
	if r.queue != nil {
		r.queue.write(samples)
	}
}

// Skip notes samples that the source lost.
func (r *Recent) Skip(samples int64) {
	if r.queue != nil {
		r.queue.skip(samples)
	}
}

// Dropped counts the samples that the disk was too slow for.
func (r *Recent) Dropped() int64 {
	if r.queue == nil {
		return 0
	}
	dropped, _ := r.queue.status()
	return dropped
}

// Save writes what is held as Create would, and returns the path of the metadata. The recording
// ends with the last sample received, even if the source has since gone quiet. Where the disk
// fills midway, the path and the length of what was kept come with the error.
func (r *Recent) Save(path string) (saved string, length time.Duration, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.unusable != nil {
		return "", 0, r.unusable
	}
	r.queue.flush()
	runs, err := r.ring.pin()
	if len(runs) == 0 {
		return "", 0, cmp.Or(err, fault.New(ErrEmpty, "there is nothing to save: no samples have arrived yet"))
	}
	defer r.ring.release(unknown)

	c := r.capture
	c.Start = c.timeOf(runs[0].index)
	w, err := Create(path, c)
	if err != nil {
		return "", 0, err
	}
	err = cmp.Or(r.ring.copyTo(w, runs), w.Close())
	return w.Path(), w.written(), err
}

// Close waits for a Save in progress, and frees the temporary file.
func (r *Recent) Close() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.unusable != nil {
		return nil
	}
	r.unusable = fault.New(fs.ErrClosed, "there is nothing to save: the source has been closed")
	r.queue.close()
	return scratchFault(r.ring.file.Close())
}
