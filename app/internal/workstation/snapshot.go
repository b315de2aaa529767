package workstation

import (
	"cmp"
	"math"
	"slices"
	"time"

	"pdtdesk/internal/radio/modem"
)

// State is a player at one moment. It shares nothing that later changes.
type State struct {
	Survey
	Lists
	// Calls are those in progress.
	Calls []Line
	// Duration is 0 where it is unknown.
	Duration      time.Duration
	Paused, Ended bool
	// Fault is why the source ended early.
	Fault error

	Recording bool
	Recorded  time.Duration
	// Logging is the share of a file that has been logged, while that is under way, and else 1.
	Logging float64
	// StorageFault is why the log or the recording is not being written.
	StorageFault error
}

// State returns the player's state. It suits a few calls a second.
func (p *Player) State() *State {
	p.mu.Lock()
	defer p.mu.Unlock()
	// What has stopped is judged as a whole.
	s := &State{
		Survey: p.pipeline.Survey(Span(!p.ended)), Lists: p.journal.lists(), Duration: p.source.Duration(),
		Paused: p.paused, Ended: p.ended && p.seekTo == noSeek, Fault: p.fault, Logging: 1,
	}
	for i, call := range p.pipeline.monitor.Calls(nil) {
		record := p.source.Record(&call)
		s.Calls = append(s.Calls, Line{ID: -1 - i, Event: &call, Record: record, Repeats: 1})
	}
	if p.seekTo != noSeek {
		s.Time = p.seekTo
	} else if !p.ended {
		s.Time = max(s.Time, p.rushTo)
	}
	if s.Recording = p.recordedFrom != noSeek; s.Recording {
		s.Recorded, s.StorageFault = s.Time-p.recordedFrom, p.pipeline.RecordingFault()
	}
	var logFault error
	if p.logger != nil {
		_, logFault = p.logger.Trouble()
	} else if p.archive != nil {
		s.Logging, logFault = p.archive.progress()
	}
	s.StorageFault = cmp.Or(s.StorageFault, logFault)
	return s
}

// Frame is what the plots draw. A screen keeps one, and has it brought up to date.
type Frame struct {
	// Spectrum is that of the tuner nearest the watched frequency. Restarted says that its rows do
	// not follow on from the last ones.
	Spectrum
	Restarted bool
	// Traces are the watched carrier's latest bursts, oldest first. Retraced says that they have changed.
	Traces   []modem.Trace
	Retraced bool

	changes  int
	pipeline *Pipeline
	scope    *scope
}

// Update brings a frame up to date. It suits a call for each picture.
func (p *Player) Update(frame *Frame) {
	p.mu.Lock()
	defer p.mu.Unlock()
	shown := p.pipeline.audioScope
	if f := p.pipeline.feedFor(p.watched.hz); f != nil {
		shown = f.scope
	}
	if frame.Restarted = frame.pipeline != p.pipeline || frame.scope != shown; frame.Restarted {
		frame.pipeline, frame.scope, frame.Spectrum = p.pipeline, shown, Spectrum{}
	}
	if frame.Retraced = frame.Restarted || frame.changes != p.watched.changes; frame.Retraced {
		frame.Traces, frame.changes = append(frame.Traces[:0], p.watched.kept...), p.watched.changes
	}
	if shown != nil {
		shown.latest(&frame.Spectrum)
	}
}

func (p *Pipeline) feedFor(hz float64) *feed {
	if len(p.feeds) == 0 {
		return nil
	}
	return slices.MinFunc(p.feeds, func(a, b *feed) int { return cmp.Compare(math.Abs(a.centreHz-hz), math.Abs(b.centreHz-hz)) })
}

// Findings returns what a site report tells.
func (p *Player) Findings() *Findings {
	p.mu.Lock()
	defer p.mu.Unlock()
	findings := p.pipeline.Findings()
	for _, line := range p.journal.Traffic {
		findings.Note(line.Record)
	}
	return findings
}
