package workstation

import (
	"sync"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/storage"
)

const (
	flushEvery = 250 * time.Millisecond
	flushAt    = 2000
	// maxWaiting bounds what is held for a database that refuses it.
	maxWaiting = 100_000
)

// Logger writes events to the log in batches, on a goroutine of its own.
type Logger struct {
	session    *storage.Session
	stop, done chan struct{}
	writing    sync.Mutex

	mu      sync.Mutex
	waiting []storage.Entry
	dropped int
	err     error
}

// NewLogger begins a session in the log.
func NewLogger(db *storage.DB, source storage.Source) (*Logger, error) {
	session, err := db.Begin(source)
	if err != nil {
		return nil, err
	}
	l := &Logger{session: session, stop: make(chan struct{}), done: make(chan struct{})}
	go func() {
		defer close(l.done)
		tick := time.NewTicker(flushEvery)
		defer tick.Stop()
		for {
			select {
			case <-tick.C:
				l.flush()
			case <-l.stop:
				return
			}
		}
	}()
	return l, nil
}

// Add queues an event. It never waits for the database.
func (l *Logger) Add(event monitor.Event, record *report.Record) {
	entry := report.Entry(event, record)
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.waiting) < maxWaiting {
		l.waiting = append(l.waiting, entry)
	} else {
		l.dropped++
	}
}

// KeepUp writes at once if much is waiting, for a caller that decodes faster than real time.
func (l *Logger) KeepUp() error {
	l.mu.Lock()
	behind := len(l.waiting) >= flushAt
	l.mu.Unlock()
	if behind {
		l.flush()
	}
	_, err := l.Trouble()
	return err
}

// Trouble returns how many events were dropped, and why the last write failed, if it did.
func (l *Logger) Trouble() (dropped int, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.dropped, l.err
}

// flush leaves a batch that fails in the queue, to be tried again.
func (l *Logger) flush() {
	l.writing.Lock()
	defer l.writing.Unlock()
	l.mu.Lock()
	batch := l.waiting
	l.mu.Unlock()
	if len(batch) == 0 {
		return
	}
	err := l.session.Add(batch)
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.err = err; err == nil {
		l.waiting = l.waiting[len(batch):]
	}
}

// Close writes what is left. Whole says that the source was decoded to its end.
func (l *Logger) Close(whole bool) error {
	close(l.stop)
	<-l.done
	l.flush()
	if dropped, err := l.Trouble(); err != nil || dropped > 0 || !whole {
		return err
	}
	return l.session.Finish()
}
