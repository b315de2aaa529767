package recording

import (
	"sync"
	"time"
)

// QueuedWriter records a live stream, which must never wait for the disk. It is safe for
// concurrent use.
type QueuedWriter struct {
	writer *Writer
	queue  *queue
	finish func() error
}

// Queued takes over a Writer, and writes to it from a goroutine that runs until Close.
func Queued(w *Writer) *QueuedWriter {
	q := newQueue(w.capture, w.frame, w)
	return &QueuedWriter{w, q, sync.OnceValue(func() error {
		q.close()
		return w.Close()
	})}
}

// WriteIQ copies samples into the queue, without blocking or allocating. Those that find it full
// are dropped, and recorded as a gap. After a failure or Close it does nothing.
func (w *QueuedWriter) WriteIQ(samples []complex64) { w.queue.write(samples) }

// Skip notes samples that the source lost.
func (w *QueuedWriter) Skip(samples int64) { w.queue.skip(samples) }

// Err returns the failure that has stopped the recording, if any.
func (w *QueuedWriter) Err() error {
	_, err := w.queue.status()
	return err
}

// Dropped counts the samples that the disk was too slow for.
func (w *QueuedWriter) Dropped() int64 {
	dropped, _ := w.queue.status()
	return dropped
}

// Written returns the length of what has reached the file.
func (w *QueuedWriter) Written() time.Duration { return w.writer.written() }

// Path returns the path of the metadata.
func (w *QueuedWriter) Path() string { return w.writer.Path() }

// Close waits for the queue to empty, and closes the Writer.
func (w *QueuedWriter) Close() error { return w.finish() }
