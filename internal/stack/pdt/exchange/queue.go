package exchange

import (
	"slices"

	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

// rank orders calls for a channel: emergencies, then by priority.
func (c *call) rank() uint8 {
	if c.Emergency {
		return service.PreEmptive + 1
	}
	return c.Priority
}

// enqueue finds the call its channels, or a place in the queue (YJ/T 43.1 6.4.1.36).
func (c *call) enqueue() {
	x := c.x
	c.phase, c.since = queued, x.now
	if c.callee != nil {
		c.add(c.callee)
	}
	if x.serveQueue(); c.phase != queued {
		return
	}
	queue := x.queue()
	if len(queue) > x.QueueLength && c.rank() < service.PreEmptive {
		c.refuse(pdu.NetworkBusy)
		return
	}
	x.counters.Queued++
	e := c.event(station.Queued, "")
	e.Value = slices.Index(queue, c) + 1
	x.emit(e)
	c.answer(pdu.Queued)
}

// queue returns the calls that wait for a channel, the next one first.
func (x *Exchange) queue() (queue []*call) {
	for _, c := range x.calls {
		if c.phase == queued {
			queue = append(queue, c)
		}
	}
	slices.SortStableFunc(queue, func(a, b *call) int { return int(b.rank()) - int(a.rank()) })
	return queue
}

func (x *Exchange) serveQueue() {
	for _, c := range x.queue() {
		ready := c.phase == queued
		needs := c.needs()
		for _, at := range needs {
			count := len(slices.DeleteFunc(slices.Clone(needs), func(other *cell) bool { return other != at }))
			if ready && at.link.Room(c.TwoSlots) < count {
				ready = false
				c.preEmpt(at)
			}
		}
		if ready {
			c.connect()
		}
	}
}

// needs lists a site for each channel that the call cannot start without.
func (c *call) needs() (cells []*cell) {
	for _, u := range c.parties {
		if u.cell != nil && (c.Mode == service.Duplex || !slices.Contains(cells, u.cell)) && (!c.Group || u == c.caller) {
			cells = append(cells, u.cell)
		}
	}
	if c.Group && len(cells) == 0 {
		cells = c.audience()
		return cells[:min(len(cells), 1)]
	}
	return cells
}

// preEmpt frees a channel for an emergency or a pre-emptive call (6.4.1.11, 6.4.1.12).
func (c *call) preEmpt(at *cell) {
	if c.rank() < service.PreEmptive || len(at.legs) == 0 || at.link.Count(site.Clearing) > 0 {
		return
	}
	victim := slices.MinFunc(at.legs, func(a, b *leg) int { return int(a.call.rank()) - int(b.call.rank()) }).call
	if victim.rank() < c.rank() {
		c.x.counters.PreEmpted++
		victim.end(station.PreEmpted)
	}
}
