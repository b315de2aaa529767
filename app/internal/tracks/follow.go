package tracks

import (
	"bytes"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/storage"
)

const (
	// Each party keeps its newest positions and alarms, up to these.
	maxFixes, maxAlarms = 10_000, 100
	// alarmStatus is the emulated network's. On a real one the codes are the owner's to define.
	alarmStatus = 1
	// SameAlarm is how near in time an alarm's status and its emergency call are.
	SameAlarm = 5 * time.Second
)

// Follower reads the log a little at a time. The zero Follower starts at its beginning. Only one
// goroutine may use it at once.
type Follower struct {
	bookmark storage.Bookmark
	parties  map[Who]Party
}

// Read takes in the new rows, and returns every party. What it has returned is never changed.
func (f *Follower) Read(ctx context.Context, db *storage.DB) ([]Party, error) {
	touched := map[Who]*Party{}
	var err error
	f.bookmark, err = db.Follow(ctx, f.bookmark, []string{report.Position, report.Message, report.Call},
		func() { f.parties = map[Who]Party{} },
		func(row storage.Row) { f.take(row, touched) })
	for who, p := range touched {
		p.tidy()
		f.parties[who] = *p
	}
	return slices.Collect(maps.Values(f.parties)), err
}

func (f *Follower) take(row storage.Row, touched map[Who]*Party) {
	// Most calls and messages are no alarm, and are not worth decoding.
	if row.Kind == report.Call && !bytes.Contains(row.JSON, []byte(`"emergency":true`)) ||
		row.Kind == report.Message && !bytes.Contains(row.JSON, []byte(`"sos":true`)) && (!row.Simulated || !bytes.Contains(row.JSON, []byte(`"status":`))) {
		return
	}
	r, err := report.FromRow(row)
	if err != nil || r.Src == nil {
		return
	}
	isFix := r.Lat != nil && r.Lon != nil && isPlace(*r.Lat, *r.Lon)
	isAlarm := r.SOS || r.CallKeys != nil && r.Emergency || r.Simulated && r.Status != nil && *r.Status == alarmStatus
	if !isFix && !isAlarm {
		return
	}
	who := Who{Address: *r.Src, Simulated: row.Simulated}
	if r.Bearer != "" {
		who.Address, who.Card = 0, r.SrcNumber
	}
	p := touched[who]
	if p == nil {
		p = &Party{Who: who, Fixes: slices.Clone(f.parties[who].Fixes), Alarms: slices.Clone(f.parties[who].Alarms)}
		touched[who] = p
	}
	if p.Number = r.SrcNumber; isFix {
		p.Fixes = append(p.Fixes, Fix{row.At, content.Position{Lat: *r.Lat, Lon: *r.Lon}})
	}
	if isAlarm {
		p.Alarms = append(p.Alarms, row.At)
	}
	if len(p.Fixes) > 2*maxFixes {
		p.tidy()
	}
}

// isPlace is false for 0° 0°, which a receiver sends before it has a fix.
func isPlace(lat, lon float64) bool {
	return math.Abs(lat) <= 90 && math.Abs(lon) <= 180 && (lat != 0 || lon != 0)
}

func (p *Party) tidy() {
	slices.SortStableFunc(p.Fixes, func(a, b Fix) int { return a.At.Compare(b.At) })
	p.Fixes, p.Alarms = latest.Of(p.Fixes, maxFixes), DistinctAlarms(p.Alarms)
}

// DistinctAlarms sorts alarms in place, and keeps the newest, each once.
func DistinctAlarms(alarms []time.Time) []time.Time {
	slices.SortFunc(alarms, time.Time.Compare)
	kept := alarms[:0]
	for _, at := range alarms {
		if len(kept) == 0 || at.Sub(kept[len(kept)-1]) > SameAlarm {
			kept = append(kept, at)
		}
	}
	return latest.Of(kept, maxAlarms)
}
