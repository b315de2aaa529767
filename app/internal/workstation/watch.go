package workstation

import (
	"slices"

	"pdtdesk/internal/radio/modem"
)

// TracesKept is how many of the watched carrier's bursts the plots are given.
const TracesKept = 6

// watched is the frequency that the plots look at.
type watched struct {
	hz     float64
	chosen bool
	// filling is the receiver's, and kept holds its latest states, oldest first.
	filling modem.Trace
	kept    []modem.Trace
	// changes rises whenever kept does.
	changes int
}

// Watch tunes the plots to a frequency, and keeps a receiver there however weak the signal.
func (p *Player) Watch(hz float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if w := &p.watched; !w.chosen || hz != w.hz {
		*w = watched{hz: hz, chosen: true, changes: w.changes + 1}
		p.watch()
	}
}

func (p *Player) watch() {
	w := &p.watched
	if p.pipeline.receiver != nil {
		p.pipeline.receiver.Trace = &w.filling
	}
	nearest := p.pipeline.feedFor(w.hz)
	for _, f := range p.pipeline.feeds {
		if f.band.Watch(0, nil); f == nearest && w.chosen {
			f.band.Watch(w.hz+f.drift.errorAt(w.hz)-f.centreHz, &w.filling)
		}
	}
}

// keepTrace follows each step, which is shorter than a burst. It starts on the first carrier heard,
// since a short recording may end before a screen has chosen one.
func (p *Player) keepTrace() {
	w := &p.watched
	if !w.chosen && len(p.pipeline.carriers) > 0 {
		w.hz, w.chosen = float64(p.pipeline.carriers[0].Freq), true
		p.watch()
	}
	if n := len(w.kept); w.filling.Count > 0 && (n == 0 || w.kept[n-1].Count != w.filling.Count) {
		w.kept = append(slices.Delete(w.kept, 0, max(n+1-TracesKept, 0)), w.filling)
		w.changes++
	}
}
