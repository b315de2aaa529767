package recording

import (
	"sync"
	"time"
)

const (
	// queueTime is the pause of the disk that a queue rides out, within these bounds of memory.
	queueTime                      = 2 * time.Second
	minQueueBlocks, maxQueueBlocks = 8, (16 << 20) / blockBytes
)

// sink is the slow side of a queue.
type sink interface {
	writeEncoded(raw []byte) error
	Skip(samples int64) error
}

// block is encoded samples, and the count of those lost after them.
type block struct {
	raw  []byte
	lost int64
}

// queue carries samples to a sink on its own goroutine. Adding to it neither waits for the sink
// nor allocates: samples that find no room become a gap. It is safe for concurrent use.
type queue struct {
	frame   frame
	stopped chan struct{}

	mu      sync.Mutex
	changed sync.Cond
	blocks  []block
	// Blocks are numbered as they are begun. Those from taken on can still be added to, and
	// those before stored are free again.
	begun, taken, stored int64
	dropped              int64
	err                  error
	closed               bool
}

func newQueue(c Capture, f frame, to sink) *queue {
	count := min(max(int(c.samples(queueTime))*f.bytes()/blockBytes, minQueueBlocks), maxQueueBlocks)
	q := &queue{frame: f, stopped: make(chan struct{}), blocks: make([]block, count)}
	q.changed.L = &q.mu
	for i := range q.blocks {
		q.blocks[i].raw = make([]byte, 0, blockBytes)
	}
	go q.drain(to)
	return q
}

func (q *queue) write(samples []complex64) {
	q.mu.Lock()
	defer q.mu.Unlock()
	size := q.frame.bytes()
	for len(samples) > 0 && q.accepting() {
		b := q.newest()
		if b == nil || b.lost > 0 || len(b.raw) == cap(b.raw) {
			if q.begun-q.stored == int64(len(q.blocks)) {
				// The sink takes one block at a time, so a full queue has a newest.
				q.dropped += int64(len(samples))
				q.newest().lost += int64(len(samples))
				break
			}
			b = q.begin()
		}
		held := len(b.raw)
		n := min(len(samples), (cap(b.raw)-held)/size)
		b.raw = b.raw[:held+n*size]
		q.frame.encode(b.raw[held:], samples[:n])
		samples = samples[n:]
	}
	q.changed.Broadcast()
}

func (q *queue) skip(samples int64) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if samples <= 0 || !q.accepting() {
		return
	}
	b := q.newest()
	if b == nil {
		b = q.begin()
	}
	b.lost += min(samples, maxOffset-b.lost)
	q.changed.Broadcast()
}

func (q *queue) accepting() bool { return !q.closed && q.err == nil }

func (q *queue) block(number int64) *block { return &q.blocks[number%int64(len(q.blocks))] }

// newest returns nil where the sink has taken every block.
func (q *queue) newest() *block {
	if q.taken == q.begun {
		return nil
	}
	return q.block(q.begun - 1)
}

func (q *queue) begin() *block {
	b := q.block(q.begun)
	b.raw, b.lost = b.raw[:0], 0
	q.begun++
	return b
}

func (q *queue) drain(to sink) {
	defer close(q.stopped)
	for b := q.take(); b != nil; b = q.take() {
		err := to.writeEncoded(b.raw)
		if err == nil {
			err = to.Skip(b.lost)
		}
		q.release(err)
	}
}

// take waits for the oldest block. It returns nil once the queue is closed and empty.
func (q *queue) take() *block {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.taken == q.begun {
		if q.closed {
			return nil
		}
		q.changed.Wait()
	}
	q.taken++
	return q.block(q.taken - 1)
}

func (q *queue) release(err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.stored++
	if q.err == nil {
		q.err = err
	}
	q.changed.Broadcast()
}

// flush waits until the sink has had all that was added before the call.
func (q *queue) flush() {
	q.mu.Lock()
	defer q.mu.Unlock()
	for wanted := q.begun; q.stored < wanted; {
		q.changed.Wait()
	}
}

func (q *queue) status() (dropped int64, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.dropped, q.err
}

// close waits for the sink to have everything. What is added later is ignored.
func (q *queue) close() {
	q.mu.Lock()
	q.closed = true
	q.changed.Broadcast()
	q.mu.Unlock()
	<-q.stopped
}
