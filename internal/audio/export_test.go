package audio

import "time"

// NewPatientEngine never takes a system that is not being stepped for one that has gone.
func NewPatientEngine(system System) *Engine {
	return newEngine(system, pace{tick: time.Millisecond, stallTicks: 1 << 30, retry: time.Millisecond, idleScan: time.Millisecond})
}

// NewHastyEngine notices a failure within moments.
func NewHastyEngine(system System) *Engine {
	return newEngine(system, pace{tick: 5 * time.Millisecond, stallTicks: 40, retry: 10 * time.Millisecond, idleScan: 10 * time.Millisecond})
}
