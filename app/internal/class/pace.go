package class

import (
	"sync/atomic"
	"time"

	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// roundTrip is what a laptop always has, from one slot's air to its turn.
	roundTrip = sim.Lead * burst.SlotTime
	// Past that the class waits up to maxWait, out of a patience that it earns back at a tenth of
	// real time. Half of the patience is kept for radios that are sending.
	maxWait, maxPatience, patienceShare = 150 * time.Millisecond, 400 * time.Millisecond, 10
	// maxLag is how far the network may fall behind before it gives up catching up.
	maxLag = time.Second

	// These are in slots. A laptop that has lately been late is not waited for. One is cut off
	// when it is maxBehind, or has been late maxLate times more than it has been in time.
	lately, maxBehind, maxLate = 33, 100, 300
	// tellEvery paces the status and the laptops' notes.
	tellEvery = 8
)

// pace keeps the network's slots to real time.
type pace struct {
	start time.Time
	// sentAt holds when the air of the last slots went out.
	sentAt  [sim.Lead]time.Time
	spent   time.Duration
	stopped bool
	timer   *time.Timer
}

// turns follows one laptop's.
type turns struct {
	// invited is the last slot whose turn the laptop can know of.
	invited atomic.Int64
	// heard is the last turn that has come. LateAt is the last that came too late, and sentAt the last with a burst.
	heard, lateAt, sentAt int64
	lateness              int
	uplinks               [sim.Lead]*sim.Uplink
}

// begin allows for a laptop's having the scenario to read first.
func (t *turns) begin(slot int64) {
	t.heard, t.lateAt, t.sentAt = slot+sim.Lead-1, slot+sim.Lead, -lately
}

func (h *Host) takeTurn(m *member, slot int64, u *sim.Uplink) {
	if !m.isSeated() {
		return
	}
	if m.heard = slot; u != nil {
		m.sentAt = slot
	}
	if slot >= h.slot {
		m.uplinks[slot%sim.Lead] = u
	} else if u != nil {
		m.seat.lost, h.lost = m.seat.lost+1, h.lost+1
	}
}

func (h *Host) loop() {
	if h.listener != nil {
		h.accept()
		defer func() { _ = h.listener.Close() }() // it holds nothing
	}
	for h.ctx.Err() == nil {
		if h.pace.stopped {
			h.serveOne(time.Now().Add(time.Hour))
			continue
		}
		due := h.pace.start.Add(time.Duration(h.slot) * burst.SlotTime)
		if lag := time.Since(due); lag > maxLag {
			h.pace.start = h.pace.start.Add(lag)
		} else if lag < 0 {
			h.serveOne(due)
			continue
		}
		if r := h.run; h.awaitTurns() && r == h.run {
			h.step()
		}
	}
}

// serveOne does one thing from the inbox, and reports whether one came in time.
func (h *Host) serveOne(until time.Time) bool {
	p := &h.pace
	if p.timer == nil {
		p.timer = time.NewTimer(0)
	}
	p.timer.Reset(time.Until(until))
	select {
	case do := <-h.inbox:
		do()
		return true
	case <-p.timer.C:
	case <-h.ctx.Done():
	}
	return false
}

// awaitTurns reports whether the host still runs.
func (h *Host) awaitTurns() bool {
	p := &h.pace
	for range len(h.inbox) {
		(<-h.inbox)()
	}
	from := time.Now()
	if earliest := p.sentAt[h.slot%sim.Lead].Add(roundTrip); earliest.After(from) {
		from = earliest
	}
	for waiting := true; waiting; {
		var patience time.Duration
		if waiting = false; p.stopped {
			break
		}
		for _, m := range h.members {
			if m.heard < h.slot && h.slot-m.lateAt > lately {
				waiting, patience = true, max(patience, maxPatience/2)
				if h.slot-m.sentAt < lately {
					patience = maxPatience
				}
			}
		}
		waiting = waiting && h.serveOne(from.Add(min(max(patience-p.spent, 0), maxWait)))
	}
	p.spent = min(max(p.spent+max(time.Since(from), 0)-burst.SlotTime/patienceShare, 0), maxPatience)
	return !p.stopped && h.ctx.Err() == nil
}

func (h *Host) step() {
	partings := map[*member]Parting{}
	var events []*sim.Event
	var marks []marked
	h.with(func(run *sim.Sim) {
		h.peering.link.deliver()
		for _, m := range h.members {
			if why := h.putOnAir(m); why != "" {
				partings[m] = why
			}
		}
		run.Step()
		var arrivals []medium.Arrival
		for _, m := range h.members {
			arrivals = m.remote.Arrivals(arrivals[:0])
			if m.invited.Store(h.slot + sim.Lead); !m.conn.Send(wire.EncodeAir(h.slot, arrivals)) {
				partings[m] = Slow
			}
		}
		h.Emulation.Broadcast(func() []station.Transmission { return run.OnAir(nil) })
		events, marks, h.events, h.marks = h.events, h.marks, nil, nil
	})
	h.pace.sentAt[h.slot%sim.Lead] = time.Now()
	h.slot++
	for m, why := range partings {
		h.part(m, why)
	}
	if h.file(events, marks); h.slot%tellEvery == 0 {
		h.finishSpeech(false)
		h.publish()
		h.tellMembers()
		h.tendLink()
	}
}

func (h *Host) putOnAir(m *member) Parting {
	if m.lateness = max(m.lateness-1, 0); m.heard < h.slot {
		m.lateAt, m.lateness = h.slot, m.lateness+2
	}
	u := m.uplinks[h.slot%sim.Lead]
	if m.uplinks[h.slot%sim.Lead] = nil; h.slot-m.heard > maxBehind || m.lateness > maxLate {
		return Slow
	} else if u == nil {
		return ""
	} else if err := m.remote.Send(u); err != nil {
		return partingFor(err)
	}
	return ""
}
