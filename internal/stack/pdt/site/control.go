package site

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
)

// Urgency orders the queue of a control channel.
type Urgency uint8

// The urgencies.
const (
	// Prompt is for answers and grants, which a radio is waiting for.
	Prompt Urgency = iota
	Routine
	Background
	urgencies
)

// Signal is a run of bursts for the control channel.
type Signal struct {
	Bursts  []burst.Burst
	Urgency Urgency
	// Reserve withdraws so many uplink slots after the last burst from random access, for the answer.
	Reserve int
	// Plain exempts it from air encryption.
	Plain bool
	// OnAir, if set, is called as the first burst goes out on a channel.
	OnAir func(numbering.Channel)

	done   bool
	doneAt time.Duration
}

// Answer returns the acknowledgement of a request.
func Answer(request *pdu.Request, reason pdu.Reason) *Signal {
	return &Signal{Bursts: []burst.Burst{Acknowledge(pdu.CAckD, request, reason)}}
}

// Acknowledge builds the acknowledgement of a request.
func Acknowledge(name string, request *pdu.Request, reason pdu.Reason) burst.Burst {
	ack := &pdu.Ack{Info: service.Tag(request), Reason: reason, Parties: pdu.Parties{Src: request.Dst, Dst: request.Src}}
	if request.Service == pdu.Registration {
		ack.Src = service.Registrar
	}
	return service.CSBK(name, ack)
}

// Done returns when the signal went out or was dropped, if either has happened.
func (s *Signal) Done() (time.Duration, bool) { return s.doneAt, s.done }

// Withdraw drops a signal that is still queued.
func (s *Signal) Withdraw() { s.done = true }

func (s *Signal) finish(now time.Duration) { s.done, s.doneAt = true, now }

const (
	maxQueued = 4096
	// Counted in frames: a hunting radio needs an aloha, and an idle one its neighbours.
	alohaEvery, announceEvery = 8, 16
	moveCopies                = 4
)

// controlChannel fills slot 1 of one carrier.
type controlChannel struct {
	site    *Site
	carrier *carrier

	contention contention
	queues     [urgencies][]*Signal
	sending    *Signal
	sent       int
	// reserved counts the uplink slots still withdrawn, and barred the frames until more may be.
	reserved, barred int

	sinceAloha, sinceAnnouncement, neighbour int
	aloha                                    pdu.Aloha
	alohaBurst                               burst.Burst
	// moveTo is where the control channel is about to go.
	moveTo *carrier
	moves  int
}

func (c *controlChannel) add(signal *Signal) {
	if queue := &c.queues[signal.Urgency]; len(*queue) < maxQueued {
		*queue = append(*queue, signal)
	} else {
		signal.finish(c.site.now)
	}
}

func (c *controlChannel) flush() {
	for _, signal := range slices.Concat(c.queues[Prompt], c.queues[Routine], c.queues[Background], []*Signal{c.sending}) {
		if signal != nil {
			signal.finish(c.site.now)
		}
	}
	c.queues, c.sending = [urgencies][]*Signal{}, nil
}

// next returns this frame's burst, and whether the uplink slot that answers it is withdrawn.
func (c *controlChannel) next() (b burst.Burst, withdrawn, plain bool) {
	c.sinceAloha, c.sinceAnnouncement, c.barred = c.sinceAloha+1, c.sinceAnnouncement+1, max(c.barred-1, 0)
	if c.sending == nil && c.sinceAloha <= alohaEvery && !c.moving() {
		c.sending, c.sent = c.choose(), 0
	}
	if signal := c.sending; signal == nil {
		b = c.beacon()
	} else {
		if c.sent == 0 && signal.OnAir != nil {
			signal.OnAir(c.carrier.channel)
		}
		b, plain = signal.Bursts[c.sent], signal.Plain
		if c.sent++; c.sent == len(signal.Bursts) {
			signal.finish(c.site.now)
			if c.sending = nil; signal.Reserve > 0 {
				// One slot stays open after each reservation, so that random access is never starved.
				c.reserved, c.barred = signal.Reserve, signal.Reserve+1
			}
		}
	}
	if withdrawn = c.reserved > 0; !withdrawn {
		c.contention.offer(c.site.now)
	}
	c.reserved = max(c.reserved-1, 0)
	return b, withdrawn, plain
}

// choose takes the first signal, by urgency, whose answer will not fall on another's.
func (c *controlChannel) choose() *Signal {
	for urgency, queue := range c.queues {
		for len(queue) > 0 && queue[0].done {
			queue = queue[1:]
		}
		i := slices.IndexFunc(queue, func(s *Signal) bool { return !s.done && (s.Reserve == 0 || len(s.Bursts) > c.barred) })
		if c.queues[urgency] = queue; i >= 0 {
			signal := queue[i]
			c.queues[urgency] = slices.Delete(queue, i, i+1)
			return signal
		}
	}
	return nil
}

// moving looks for a clean carrier while this one is jammed.
func (c *controlChannel) moving() bool {
	if c.moveTo == nil && c.carrier.jammed {
		if i := slices.IndexFunc(c.site.carriers, func(other *carrier) bool { return other.use(0) == Free }); i >= 0 {
			c.moveTo, c.moves = c.site.carriers[i], 0
		}
	}
	return c.moveTo != nil
}

func (c *controlChannel) beacon() burst.Burst {
	s, access := c.site, c.contention.access()
	if to := c.moveTo; to != nil {
		if c.moves++; c.moves == moveCopies {
			c.carrier, c.moveTo, c.contention = to, nil, contention{}
		}
		return service.CSBK(pdu.CMove, &pdu.Move{Access: access, Channel: to.channel})
	}
	if c.sinceAnnouncement >= announceEvery && len(s.Neighbours) > 0 && c.sinceAloha <= alohaEvery+1 {
		c.sinceAnnouncement, c.neighbour = 0, (c.neighbour+1)%len(s.Neighbours)
		return service.CSBK(pdu.CBcast, &pdu.Broadcast{Type: pdu.AnnounceAdjacentSite, Access: access, System: s.system, Site: s.Neighbours[c.neighbour]})
	}
	c.sinceAloha = 0
	if aloha := (pdu.Aloha{Version: 2, Networked: s.active == s.central, Wait: 6, Access: access, System: s.system}); aloha != c.aloha {
		c.aloha, c.alohaBurst = aloha, service.CSBK(pdu.CAloha, &aloha)
	}
	return c.alohaBurst
}
