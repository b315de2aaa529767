package workstation

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/storage"
)

const (
	// runUp is decoded at once before a seek's target, so that the screen there is not empty.
	runUp = time.Second
	// maxLate is how far a slow computer may fall behind before the pace is reset.
	maxLate = 500 * time.Millisecond
	noSeek  = time.Duration(-1)
)

// Player decodes a source at the pace of real time, for screens that pull its state. Its methods
// may be called from any goroutine.
type Player struct {
	source *Source
	cancel context.CancelFunc
	wake   chan struct{}
	work   sync.WaitGroup
	// logger is nil where there is no log, or where an archive logs the file by itself.
	logger  *Logger
	archive *archive

	mu            sync.Mutex
	pipeline      *Pipeline
	journal       journal
	paused, ended bool
	fault         error
	// seekTo waits for the goroutine, and rushTo is the end of its run-up.
	seekTo, rushTo time.Duration
	watched        watched
	recordedFrom   time.Duration
	listener       monitor.Listener
}

// Play opens an input and starts it. The log may be nil.
func Play(input Input, log *storage.DB) (*Player, error) {
	source, err := Open(input)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	p := &Player{source: source, cancel: cancel, wake: make(chan struct{}, 1), seekTo: noSeek, recordedFrom: noSeek}
	p.startPipeline(0)
	if !source.Seekable {
		for _, f := range p.pipeline.feeds {
			f.recent = recording.NewRecent(p.pipeline.capture(f), RecentTime)
		}
	}
	if log != nil {
		p.archive = &archive{}
		if source.Seekable {
			p.archive.left = 1
			p.work.Go(func() { p.archive.run(ctx, input, log) })
		} else {
			p.logger, p.archive.err = NewLogger(log, source.LogSource())
		}
	}
	p.work.Go(func() { p.run(ctx) })
	return p, nil
}

// Input returns what is played.
func (p *Player) Input() Input { return p.source.Input }

// RecordOf returns the record of one of the source's events.
func (p *Player) RecordOf(event monitor.Event) *report.Record { return p.source.Record(event) }

// Emulation returns the network that is played, or nil for any other source.
func (p *Player) Emulation() *Emulation { return p.source.Emulation }

func (p *Player) startPipeline(position int64) {
	p.pipeline = newPipeline(p.source, position, p.emit)
	p.pipeline.Analyse()
	p.pipeline.monitor.Listen(p.hear)
	p.watch()
}

// Listen has the speech of every call handed to a listener, or with nil to none.
func (p *Player) Listen(listener monitor.Listener) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.listener = listener
}

func (p *Player) hear(at time.Duration, call *monitor.Call, frames link.VoiceFrames) {
	if p.listener != nil && at >= p.rushTo {
		p.listener(at, call, frames)
	}
}

func (p *Player) emit(event monitor.Event) {
	record := p.source.Record(event)
	if p.logger != nil {
		p.logger.Add(event, record)
	}
	// The lists would otherwise hold hours of speech.
	if call, ok := event.(*monitor.Call); ok {
		silent := *call
		silent.Speech, event = nil, &silent
	}
	p.journal.add(event, record)
}

func (p *Player) run(ctx context.Context) {
	// zero is when the source's time zero was, or would have been.
	zero, timer := time.Now(), time.NewTimer(0)
	defer timer.Stop()
	for ctx.Err() == nil {
		p.mu.Lock()
		p.jump()
		at := p.pipeline.Time()
		rushing := at < p.rushTo
		idle := p.ended || p.paused && !rushing
		p.mu.Unlock()

		early := time.Until(zero.Add(at))
		if rushing || early < -maxLate {
			zero, early = time.Now().Add(-at), 0
		}
		if timer.Stop(); !idle && (early <= 0 || p.source.setsPace()) {
			p.step()
			continue
		} else if !idle {
			timer.Reset(early)
		}
		select {
		case <-ctx.Done():
		case <-timer.C:
		case <-p.wake:
			zero = time.Now().Add(-at)
		}
	}
}

func (p *Player) step() {
	read := p.pipeline.read()
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.pipeline.decode(read); err != nil {
		if p.ended = true; !errors.Is(err, io.EOF) {
			p.fault = err
		}
	}
	p.keepTrace()
}

func (p *Player) jump() {
	if p.seekTo == noSeek {
		return
	}
	from := max(p.seekTo-runUp, 0)
	position := min(int64(from.Seconds()*p.source.Rate), p.source.Length)
	p.pipeline.monitor.Flush()
	p.journal.rewind(from)
	p.fault = p.source.file.SeekTo(position)
	p.startPipeline(position)
	p.rushTo, p.seekTo, p.ended = p.seekTo, noSeek, p.fault != nil
}

func (p *Player) change(apply func()) {
	p.mu.Lock()
	apply()
	p.mu.Unlock()
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

// Pause stops or resumes any source but a live one, which would lose its samples.
func (p *Player) Pause(paused bool) { p.change(func() { p.paused = paused && !p.source.setsPace() }) }

// SeekTo moves within a file.
func (p *Player) SeekTo(to time.Duration) {
	if p.source.Seekable {
		p.change(func() { p.seekTo = min(max(to, 0), p.source.Duration()) })
	}
}

// Close stops the player, and completes the log and any recording.
func (p *Player) Close() error {
	p.cancel()
	// Closing is what ends a read that waits on a silent pipe.
	err := p.source.Close()
	p.work.Wait()
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.ended {
		p.pipeline.Finish()
	}
	err = errors.Join(err, p.pipeline.StopRecording())
	for _, f := range p.pipeline.feeds {
		if f.recent != nil {
			err = errors.Join(err, f.recent.Close())
		}
	}
	if p.logger != nil {
		err = errors.Join(err, p.logger.Close(true))
	}
	return err
}
