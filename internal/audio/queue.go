package audio

import (
	"sync"

	"pdtdesk/internal/radio/dsp"
)

// queue hands samples over from a device's thread. When it is full it drops the oldest.
type queue struct {
	mutex   sync.Mutex
	samples []int16
	limit   int
	dropped int
}

// reset empties the queue, and sets its size. With a size of zero it takes nothing.
func (q *queue) reset(limit int) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.samples, q.limit = q.samples[:0], limit
}

func (q *queue) put(block []int16) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.limit == 0 {
		return
	}
	q.samples = append(q.samples, block...)
	if excess := len(q.samples) - q.limit; excess > 0 {
		q.samples = dsp.Drop(q.samples, excess)
		q.dropped += excess
	}
}

// drain appends all that waits, and tells how much was dropped since it was last called.
func (q *queue) drain(out []int16) (all []int16, dropped int) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	out, dropped = append(out, q.samples...), q.dropped
	q.samples, q.dropped = q.samples[:0], 0
	return out, dropped
}

// lowWater finds how much of a buffer was never needed, which is delay that can be shed.
type lowWater struct{ least, seen int }

// spare notes what is left in the buffer. At every window'th call it returns the least that it saw.
func (w *lowWater) spare(left, window int) int {
	if w.seen == 0 || left < w.least {
		w.least = left
	}
	if w.seen++; w.seen < window {
		return 0
	}
	w.seen = 0
	return w.least
}
