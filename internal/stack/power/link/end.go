package link

import (
	"time"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/pdu"
)

const (
	// responseWait is T_AckWait on a traffic channel.
	responseWait = 6 * burst.FrameTime
	// maxTries is how many transmissions in a row may bring no progress.
	maxTries = 12
)

// Counts are of one end's sending.
type Counts struct {
	// Bytes have been acknowledged, or sent where they are not confirmed.
	Bytes, Blocks, Resent int
}

type outgoing struct {
	*Packet
	copies int
	done   func(ok bool)
}

// End is one end of a call on a traffic channel. It sends a fragment at a time, and answers the other end's.
type End struct {
	Width  burst.Width
	Counts *Counts
	// Deliver is given each new packet, and calls answer once it has taken or refused it.
	Deliver func(p *Packet, answer func(ok bool))

	queue             []outgoing
	bursts, response  []*burst.Burst
	blocks, wanted    [][]byte
	sequence          uint8
	started, awaiting bool
	tries, fewest     int
	deadline          time.Duration

	gatherer Gatherer
	// verdict is on the last fragment that was delivered. It is Selective while Deliver still considers it.
	verdict pdu.Answer
	last    *Packet
}

// Send queues a packet. One that is not confirmed goes in several copies.
func (e *End) Send(p *Packet, copies int, done func(ok bool)) {
	e.queue = append(e.queue, outgoing{p, copies, done})
}

// Busy reports whether anything is still to be sent or acknowledged.
func (e *End) Busy() bool { return len(e.queue)+len(e.bursts)+len(e.response) > 0 }

// Awaiting reports whether it is the response's hang time (8.7.4.5).
func (e *End) Awaiting() bool { return e.awaiting && len(e.bursts) == 0 }

// Defer starts the wait for a response again, while the other end is seen to be occupied.
func (e *End) Defer(now time.Duration) { e.deadline = now + responseWait }

// Abandon fails all that is queued.
func (e *End) Abandon() {
	for e.bursts, e.response = nil, nil; len(e.queue) > 0; {
		e.finish(false)
	}
}

func (e *End) finish(ok bool) {
	sent := e.queue[0]
	if e.queue, e.blocks, e.wanted, e.awaiting, e.tries = e.queue[1:], nil, nil, false, 0; ok {
		e.Counts.Bytes += len(sent.Data)
	}
	if sent.Format == pdu.Confirmed {
		e.sequence, e.started = (e.sequence+1)%8, ok
	}
	sent.done(ok)
}

// Next returns the burst for the next slot, or nil. Nothing interrupts a transmission.
func (e *End) Next(now time.Duration) *burst.Burst {
	if len(e.bursts) == 0 {
		if e.bursts, e.response = e.response, nil; len(e.bursts) == 0 {
			e.plan(now)
		}
	}
	if len(e.bursts) == 0 {
		return nil
	}
	b := e.bursts[0]
	e.bursts = e.bursts[1:]
	e.Defer(now)
	return b
}

func (e *End) plan(now time.Duration) {
	if len(e.queue) == 0 || e.awaiting && now < e.deadline {
		return
	}
	p := e.queue[0]
	if e.blocks == nil {
		e.blocks = p.blocks()
		e.wanted, e.fewest = e.blocks, len(e.blocks)
	}
	switch e.tries++; {
	case p.Format != pdu.Confirmed && e.tries > p.copies:
		e.finish(true)
		return
	case p.Format != pdu.Confirmed:
		p.First = e.tries == 1
	case e.tries > maxTries:
		e.Abandon() // what follows would only lack this fragment
		return
	case e.awaiting:
		// Either the header or the response was lost. One block draws an answer that tells which.
		e.wanted, p.First = e.wanted[:1], len(e.blocks) == 1
	default:
		p.First = len(e.wanted) == len(e.blocks)
	}
	if p.Format == pdu.Confirmed {
		p.Sequence, p.Resynchronise, p.WantsAnswer, e.awaiting = e.sequence, !e.started, true, true
		if e.tries > 1 {
			e.Counts.Resent += len(e.wanted)
		}
	}
	e.Counts.Blocks += len(e.wanted)
	e.bursts = p.transmission(e.Width, e.wanted)
}

// Take takes a transmission of the other end's.
func (e *End) Take(t *Transmission) {
	switch p := t.Whole(); {
	case t.Format == pdu.Confirmed:
		e.gather(t)
	case p == nil:
	case p.Format == pdu.Response:
		e.takeResponse(p)
	case p.Format == pdu.Unconfirmed && !p.IsCopyOf(e.last):
		e.last = p
		e.Deliver(p, func(bool) {})
	}
}

// IsCopyOf reports whether an unconfirmed packet repeats an earlier one, which may be nil (9.3.5.3).
func (p *Packet) IsCopyOf(earlier *Packet) bool {
	return earlier != nil && !p.First && p.Parties == earlier.Parties && string(p.Data) == string(earlier.Data)
}

func (e *End) gather(t *Transmission) {
	respond := func(answer pdu.Answer, flags []byte) {
		h := pdu.Header{Format: pdu.Response, Parties: pdu.Parties{To: t.From, From: t.To}, Answer: answer, Sequence: t.Sequence}
		e.response = (&Packet{Header: h, Data: flags}).Bursts(e.Width)
	}
	switch answer, p := e.gatherer.Add(t); {
	case p != nil:
		e.verdict = pdu.Selective
		e.Deliver(p, func(ok bool) {
			if e.verdict = pdu.Undeliverable; ok {
				e.verdict = pdu.Received
			}
			respond(e.verdict, nil)
		})
	case answer == pdu.Selective:
		respond(answer, e.gatherer.flags())
	case answer != pdu.Received:
		respond(answer, nil)
	case e.verdict != pdu.Selective:
		respond(e.verdict, nil)
	}
}

func (e *End) takeResponse(p *Packet) {
	if !e.awaiting || p.Sequence != e.sequence {
		return
	}
	switch e.awaiting = false; p.Answer {
	case pdu.Received:
		e.finish(true)
	case pdu.Selective:
		e.wanted = nil
		for i, block := range e.blocks {
			if i/8 >= len(p.Data) || p.Data[i/8]>>(i%8)&1 == 0 {
				e.wanted = append(e.wanted, block)
			}
		}
		if len(e.wanted) == 0 {
			e.wanted = e.blocks
		} else if len(e.wanted) < e.fewest {
			e.fewest, e.tries = len(e.wanted), 1
		}
	case pdu.Damaged, pdu.OutOfSequence:
		e.wanted = e.blocks
	default:
		e.Abandon()
	}
}
