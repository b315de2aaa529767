package sim

import (
	"slices"
	"sort"
	"time"
)

type timer struct {
	at  time.Duration
	run func()
}

// timers is in order of time, and then of adding.
type timers []timer

func (t *timers) add(at time.Duration, run func()) {
	*t = slices.Insert(*t, sort.Search(len(*t), func(i int) bool { return (*t)[i].at > at }), timer{at, run})
}

func (t *timers) fire(now time.Duration) {
	for len(*t) > 0 && (*t)[0].at <= now {
		run := (*t)[0].run
		*t = (*t)[1:]
		run()
	}
}
