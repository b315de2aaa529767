package coverage

import (
	"errors"
	"sync"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/storage"
)

// Source gives a reading, or false while it is not there at all. It is called from the goroutine that steps.
type Source func() (Reading, bool)

// State is a recorder at one moment.
type State struct {
	Running bool
	// Survey is the one that runs, or that last did.
	Survey Survey
	// Reading is nil while the source is away.
	Reading *Reading
	Fault   error
}

// Recorder stores one survey at a time, each point as it comes. Any goroutine may call it.
type Recorder struct {
	db *storage.DB

	mu      sync.Mutex
	state   State
	source  Source
	sampler *Sampler
	readAt  time.Time
}

// NewRecorder returns that of a database, which may be nil.
func NewRecorder(db *storage.DB) *Recorder { return &Recorder{db: db} }

// Start begins a survey, in place of any other.
func (r *Recorder) Start(s Survey, source Source) error {
	if r.db == nil {
		return fault.New(errors.ErrUnsupported, "a survey cannot be kept while the database is not open")
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	s.Start = time.Now()
	r.state, r.source, r.sampler = State{Running: true, Survey: s}, source, &Sampler{}
	return nil
}

// Stop ends the survey.
func (r *Recorder) Stop() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.state.Running, r.state.Reading = false, nil
}

// State never waits for the database.
func (r *Recorder) State() State {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.state
}

// Step takes a reading. One goroutine calls it, a few times a second.
func (r *Recorder) Step(now time.Time) {
	r.mu.Lock()
	state, source, sampler := r.state, r.source, r.sampler
	r.mu.Unlock()
	if !state.Running || now.Sub(r.readAt) < logEvery/4 {
		return
	}
	r.readAt = now
	reading, there := source()
	if state.Reading = nil; there {
		state.Reading = &reading
		if p, due := sampler.Take(now, reading); due {
			state.Fault = r.db.AddSurveyPoint(&state.Survey, p)
		}
	}
	if state.Survey.Points >= MaxPoints {
		state.Running, state.Fault = false, fault.New(errors.ErrUnsupported, "the survey has stopped at %d points; start another", MaxPoints)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.sampler == sampler {
		state.Running = state.Running && r.state.Running
		r.state = state
	}
}
