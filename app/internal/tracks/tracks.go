// Package tracks gathers the log's positions and alarms by party, and exports them.
package tracks

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/content"
)

// Who tells parties apart. A radio in a drill is not the real one of that address.
type Who struct {
	Address   uint32
	Simulated bool
	// Card stands in place of the address, for a party of BeiDou's.
	Card string
}

// Fix is a reported position.
type Fix struct {
	At time.Time
	content.Position
}

// Party is what one radio has reported, oldest first.
type Party struct {
	Who
	// Number is empty for an address that has none.
	Number string
	Fixes  []Fix
	Alarms []time.Time
}

// Last returns the newest position, if there is one.
func (p Party) Last() (Fix, bool) {
	if len(p.Fixes) == 0 {
		return Fix{}, false
	}
	return p.Fixes[len(p.Fixes)-1], true
}

// Since returns the part from a time on, and whether there is any. An alarm keeps the last position,
// however old that is.
func (p Party) Since(from time.Time) (Party, bool) {
	firstAlarm, _ := slices.BinarySearchFunc(p.Alarms, from, time.Time.Compare)
	firstFix, _ := slices.BinarySearchFunc(p.Fixes, from, func(f Fix, t time.Time) int { return f.At.Compare(t) })
	if p.Alarms = p.Alarms[firstAlarm:]; len(p.Alarms) > 0 {
		firstFix = max(min(firstFix, len(p.Fixes)-1), 0)
	}
	p.Fixes = p.Fixes[firstFix:]
	return p, len(p.Fixes)+len(p.Alarms) > 0
}

// breakAfter is the silence after which a track is not joined up, since the way taken is unknown.
const breakAfter = 30 * time.Minute

// Legs returns the track in the parts that are joined up.
func (p Party) Legs() (legs [][]Fix) {
	start := 0
	for i := 1; i <= len(p.Fixes); i++ {
		if i == len(p.Fixes) || p.Fixes[i].At.Sub(p.Fixes[i-1].At) > breakAfter {
			legs, start = append(legs, p.Fixes[start:i]), i
		}
	}
	return legs
}

// WithAlarms returns the parties with the alarms of some others, such as emergency calls that have not
// ended and so are not in the log. One that a party already has is not counted twice.
func WithAlarms(parties, alarmed []Party) []Party {
	parties = slices.Clone(parties)
	for _, extra := range alarmed {
		i := slices.IndexFunc(parties, func(p Party) bool { return p.Who == extra.Who })
		if i < 0 {
			parties = append(parties, extra)
			continue
		}
		parties[i].Alarms = DistinctAlarms(slices.Concat(parties[i].Alarms, extra.Alarms))
	}
	return parties
}
