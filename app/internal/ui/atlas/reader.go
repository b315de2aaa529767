package atlas

import (
	"context"
	"time"

	"pdtdesk/app/internal/tracks"
	"pdtdesk/internal/geo"
	"pdtdesk/internal/storage"
)

// filter chooses parties. The zero filter takes them all.
type filter struct {
	period    time.Duration
	simulated *bool
}

func (f filter) takes(simulated bool) bool { return f.simulated == nil || *f.simulated == simulated }

// party is a radio's reports within the filter. It is never changed.
type party struct {
	tracks.Party
	track
}

// track is a party's positions, projected once so that panning need not.
type track struct {
	legs   [][]geo.Point
	bounds geo.Bounds
}

func project(p tracks.Party) (t track) {
	for _, leg := range p.Legs() {
		points := make([]geo.Point, len(leg))
		for i, fix := range leg {
			points[i] = geo.Project(fix.Position)
		}
		t.legs, t.bounds = append(t.legs, points), t.bounds.With(points...)
	}
	return t
}

// reading is what the log holds at one moment.
type reading struct {
	parties []*party
	// hidden counts those that the filter leaves out.
	hidden int
}

// reader follows the log away from the screens, one reading at a time.
type reader struct {
	follower tracks.Follower
	last     map[tracks.Who]*party
}

// read adds to the log's parties some alarms that it may not hold yet. The log may be nil.
func (r *reader) read(ctx context.Context, log *storage.DB, f filter, live []tracks.Party) (found reading, err error) {
	var all []tracks.Party
	if log != nil {
		all, err = r.follower.Read(ctx, log)
	}
	var since time.Time
	if f.period > 0 {
		since = time.Now().Add(-f.period)
	}
	next := make(map[tracks.Who]*party, len(all))
	for _, whole := range tracks.WithAlarms(all, live) {
		part, within := whole.Since(since)
		if !within || !f.takes(part.Simulated) {
			found.hidden++
			continue
		}
		p := &party{Party: part}
		if old := r.last[p.Who]; old != nil && sameSlice(old.Fixes, p.Fixes) {
			p.track = old.track
		} else {
			p.track = project(part)
		}
		next[p.Who], found.parties = p, append(found.parties, p)
	}
	r.last = next
	return found, err
}

// sameSlice is enough to tell that nothing has changed, since the follower copies what it adds to.
func sameSlice(a, b []tracks.Fix) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }
