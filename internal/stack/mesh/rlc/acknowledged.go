package rlc

import (
	"slices"
	"time"
)

const (
	modulus, window = 1024, 256
	// strayTime is longer than any status report can be on its way.
	strayTime = 3 * time.Second
)

// Config holds the timers and parameters of 8.4.3 and 8.4.4.
type Config struct {
	PollRetransmit, Reordering, StatusProhibit time.Duration
	MaxRetx, PollPDU, PollByte                 int
}

// Trouble is what an AM entity tells the layer above. After any, it is replaced by a new one.
type Trouble int

// The troubles.
const (
	None Trouble = iota
	// GaveUp is the indication of 8.2.2.1, which RRC takes for a failed link.
	GaveUp
	// OutOfStep asks for a reset (8.2.4.2.1), and PeerReset tells of the peer's (8.2.4.2.2).
	OutOfStep
	PeerReset
)

// unconfirmed is an AMD PDU that has been sent.
type unconfirmed struct {
	*Data
	confirmed bool
	// again holds what is to be retransmitted, and retx counts how often anything was.
	again []span
	retx  int
}

// Acknowledged is an AM entity (8.2.1.2, 8.2.2). Its state variables count on past the modulus.
type Acknowledged struct {
	Config
	receiver
	Trouble Trouble
	// Confirmed counts the SDUs that the peer has had, and Retransmitted the PDUs and segments that went again.
	Confirmed, Retransmitted int

	upper  Upper
	now    time.Duration
	cutter cutter
	// sent runs from VT(A) up to VT(S), and repeating counts those with anything to go again.
	sent                       []unconfirmed
	repeating                  int
	vtA, pollSN                int
	pdusUnpolled, dataUnpolled int
	pollDue                    bool
	tPollRetransmit            timer
	// strayAt is when the peer began to ask for what it has confirmed, or zero.
	strayAt time.Duration
}

// NewAcknowledged returns an entity in its first state.
func NewAcknowledged(c Config, upper Upper) *Acknowledged {
	return &Acknowledged{Config: c, upper: upper, receiver: receiver{held: map[int]*gathering{}, polledAt: -1}}
}

func (a *Acknowledged) hasNew() bool {
	return len(a.sent) < window && (len(a.cutter.rest) > 0 || a.upper.Waiting() > 0)
}

// Ready is for Entity.
func (a *Acknowledged) Ready() bool { return a.statusReady() || a.repeating > 0 || a.hasNew() }

// Idle reports whether all that it was given has been confirmed.
func (a *Acknowledged) Idle() bool { return len(a.sent) == 0 && !a.hasNew() }

// Send is for Entity. Status goes first, and then what has to go again (8.2.1.2.1.1).
func (a *Acknowledged) Send(size int) []byte {
	var d *Data
	switch {
	case a.statusReady():
		return a.status(size)
	case a.repeating > 0:
		d = a.retransmit(size)
	case a.hasNew():
		d = a.transmit(size)
	}
	if d == nil {
		return nil
	}
	if d.Poll = a.pollDue || a.repeating == 0 && !a.hasNew(); d.Poll {
		a.pollDue, a.pdusUnpolled, a.dataUnpolled, a.pollSN = false, 0, 0, a.vtA+len(a.sent)-1
		a.tPollRetransmit.start(a.now, a.PollRetransmit)
	}
	return Encode(d)
}

func (a *Acknowledged) transmit(size int) *Data {
	d := a.cutter.fill(AM, size, a.upper.Next)
	if d != nil {
		d.SN = (a.vtA + len(a.sent)) % modulus
		a.sent, a.pdusUnpolled, a.dataUnpolled = append(a.sent, unconfirmed{Data: d}), a.pdusUnpolled+1, a.dataUnpolled+len(d.Bytes)
		a.pollDue = a.pollDue || a.pdusUnpolled >= a.PollPDU || a.dataUnpolled >= a.PollByte
	}
	return d
}

func (a *Acknowledged) retransmit(size int) *Data {
	u := &a.sent[slices.IndexFunc(a.sent, func(u unconfirmed) bool { return len(u.again) > 0 })]
	d := u.Data
	if u.again[0] != (span{0, len(d.Bytes)}) || d.HeaderSize()+len(d.Bytes) > size {
		if d = d.segment(u.again[0], size); d == nil {
			return nil
		}
	}
	if u.again[0].start += len(d.Bytes); u.again[0].start == u.again[0].end {
		u.again = u.again[1:]
	}
	if a.Retransmitted++; len(u.again) == 0 {
		a.repeating--
	}
	return d
}

// consider marks some bytes for retransmission (8.2.2.1).
func (a *Acknowledged) consider(u *unconfirmed, s span) {
	if s.end = min(s.end, len(u.Bytes)); u.confirmed || s.start >= s.end {
		return
	}
	if len(u.again) == 0 {
		if a.repeating++; u.retx >= a.MaxRetx {
			a.Trouble = GaveUp
		}
		u.retx++
	}
	u.again = add(u.again, s)
}

// Receive is for Entity.
func (a *Acknowledged) Receive(data []byte) error {
	p, err := Decode(AM, data)
	switch p := p.(type) {
	case *Data:
		a.receiveData(p)
	case *Status:
		a.receiveStatus(p)
	case *Reset:
		a.Trouble = PeerReset
	}
	return err
}

func (a *Acknowledged) receiveStatus(s *Status) {
	ahead := func(sn int) int { return (sn - a.vtA) & (modulus - 1) }
	covered := ahead(s.Ack)
	if covered > len(a.sent) {
		// One from behind has been overtaken by a later report.
		if covered < modulus/2 {
			a.Trouble = OutOfStep
		}
		return
	}
	missing, stray := make([]bool, covered), false
	for _, n := range s.Nacks {
		i := ahead(n.SN)
		if stray = stray || i >= covered; i >= covered {
			continue
		} else if missing[i] = true; !n.Part {
			n.End = ToEnd
		}
		a.consider(&a.sent[i], span{n.Start, n.End + 1})
	}
	if a.watchStrays(stray); a.pollSN < a.vtA+covered {
		a.tPollRetransmit = 0
	}
	for i, lost := range missing {
		if u := &a.sent[i]; !lost {
			a.repeating -= min(len(u.again), 1)
			u.confirmed, u.again = true, nil
		}
	}
	for ; len(a.sent) > 0 && a.sent[0].confirmed; a.vtA++ {
		if a.Confirmed += len(a.sent[0].Lengths); !a.sent[0].Unfinished {
			a.Confirmed++
		}
		a.sent[0], a.sent = unconfirmed{}, a.sent[1:]
	}
	// A report that only repeats an old one must not leave the rest with no timer.
	if len(a.sent) > 0 && a.repeating == 0 && !a.hasNew() && a.tPollRetransmit == 0 {
		a.tPollRetransmit.start(a.now, a.PollRetransmit)
	}
}

// watchStrays finds a peer that has started afresh, and so goes on asking for what it once confirmed.
func (a *Acknowledged) watchStrays(stray bool) {
	switch {
	case !stray:
		a.strayAt = 0
	case a.strayAt == 0:
		a.strayAt = a.now
	case a.now-a.strayAt > strayTime:
		a.Trouble = OutOfStep
	}
}

// Step is for Entity.
func (a *Acknowledged) Step(now time.Duration) {
	a.now = now
	a.stepReceiver()
	if !a.tPollRetransmit.expired(now) || len(a.sent) == 0 {
		return
	}
	// 8.2.2.2.3 lets any unconfirmed PDU go again. The newest shows the peer every gap.
	if a.pollDue = true; a.repeating == 0 && !a.hasNew() {
		last := len(a.sent) - 1
		for a.sent[last].confirmed {
			last--
		}
		a.consider(&a.sent[last], span{0, ToEnd})
	}
}
