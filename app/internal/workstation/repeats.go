package workstation

import (
	"maps"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/pdt/monitor"
)

// maxRepeats bounds the beacons remembered. A busy site has a few dozen at a time.
const maxRepeats = 4096

// Repeats recognises the events that a site sends over and over, and keeps a value for each.
type Repeats[T any] struct {
	seen map[string]*repeat[T]
}

type repeat[T any] struct {
	value   T
	expires time.Duration
}

// Note reports whether an event repeats an earlier one, and returns the value that they share.
// That is nil for an event of a kind that does not repeat.
func (r *Repeats[T]) Note(event monitor.Event) (shared *T, repeated bool) {
	key, gap := report.Repeat(event)
	if key == "" {
		return nil, false
	}
	now, earlier := event.Where().Time, r.seen[key]
	if repeated = earlier != nil && now <= earlier.expires; !repeated {
		if len(r.seen) >= maxRepeats {
			maps.DeleteFunc(r.seen, func(_ string, old *repeat[T]) bool { return now > old.expires })
		}
		if r.seen == nil || len(r.seen) >= maxRepeats {
			r.seen = map[string]*repeat[T]{}
		}
		earlier = &repeat[T]{}
		r.seen[key] = earlier
	}
	earlier.expires = now + gap
	return &earlier.value, repeated
}
