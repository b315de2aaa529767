package workstation

import (
	"cmp"
	"context"
	"sync"

	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/storage"
)

// archive logs a file once, whole and at full speed, however it is played.
type archive struct {
	mu sync.Mutex
	// left is the share that is still to do.
	left float64
	err  error
}

func (a *archive) progress() (done float64, err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	return 1 - a.left, a.err
}

func (a *archive) set(left float64, err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.left, a.err = left, err
}

func (a *archive) run(ctx context.Context, input Input, db *storage.DB) {
	a.set(0, a.log(ctx, input, db))
}

func (a *archive) log(ctx context.Context, input Input, db *storage.DB) error {
	source, err := Open(input)
	if err != nil {
		return err
	}
	defer source.Close()
	session := source.LogSource()
	session.Identity = source.identity()
	if logged, err := db.Logged(session.Identity); logged || err != nil {
		return err
	}
	logger, err := NewLogger(db, session)
	if err != nil {
		return err
	}
	pipeline := NewPipeline(source, func(event monitor.Event) {
		record := source.Record(event)
		logger.Add(event, record)
	})
	// A fault in the file is the player's to show. What came before it is all there is to log.
	var stopped error
	_ = pipeline.Run(func() error {
		a.set(1-pipeline.Time().Seconds()/source.Duration().Seconds(), nil)
		stopped = cmp.Or(ctx.Err(), logger.KeepUp())
		return stopped
	})
	return logger.Close(stopped == nil)
}
