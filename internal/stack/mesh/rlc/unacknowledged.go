package rlc

import "time"

// Entity is one end of a bearer, in either mode.
type Entity interface {
	// Step moves its timers on.
	Step(now time.Duration)
	// Ready reports whether it has anything to send.
	Ready() bool
	// Send returns a PDU of up to a size, or nil.
	Send(size int) []byte
	// Receive takes a PDU. Its bytes must not change afterwards.
	Receive([]byte) error
}

// timer runs while it holds the time at which it ends.
type timer time.Duration

func (t *timer) start(now, length time.Duration) { *t = timer(now + length) }

// expired stops a timer that has ended.
func (t *timer) expired(now time.Duration) bool {
	ended := *t != 0 && now >= time.Duration(*t)
	if ended {
		*t = 0
	}
	return ended
}

// Unacknowledged is both directions of a UM bearer (8.2.1.1). Its state variables count on past the modulus.
type Unacknowledged struct {
	format     Format
	reordering time.Duration
	upper      Upper
	now        time.Duration

	cutter cutter
	vtUS   int

	joiner           joiner
	held             map[int]*Data
	vrUR, vrUX, vrUH int
	tReordering      timer
}

// NewUnacknowledged takes the length of t_Reordering.
func NewUnacknowledged(format Format, reordering time.Duration, upper Upper) *Unacknowledged {
	return &Unacknowledged{format: format, reordering: reordering, upper: upper, held: map[int]*Data{}}
}

// Ready is for Entity.
func (u *Unacknowledged) Ready() bool { return len(u.cutter.rest) > 0 || u.upper.Waiting() > 0 }

// Send is for Entity.
func (u *Unacknowledged) Send(size int) []byte {
	d := u.cutter.fill(u.format, size, u.upper.Next)
	if d == nil {
		return nil
	}
	d.SN, u.vtUS = u.vtUS, (u.vtUS+1)%u.format.Modulus()
	return Encode(d)
}

// window is 8.4.2's.
func (u *Unacknowledged) window() int { return min(u.format.Modulus()/2, 256) }

// Receive is for Entity.
func (u *Unacknowledged) Receive(data []byte) error {
	p, err := Decode(u.format, data)
	if err != nil {
		return err
	}
	d, base := p.(*Data), u.vrUH-u.window()
	x := base + (d.SN-base)&(u.format.Modulus()-1)
	if x < u.vrUR || u.held[x] != nil {
		return nil
	}
	u.held[x], u.vrUH = d, max(u.vrUH, x+1)
	if u.advance(u.vrUH - u.window()); u.vrUX <= u.vrUR {
		u.tReordering = 0
	}
	u.watchGap()
	return nil
}

// advance delivers all that is below a number, and all that follows that with no gap.
func (u *Unacknowledged) advance(to int) {
	for ; u.vrUR < to || u.held[u.vrUR] != nil; u.vrUR++ {
		if d := u.held[u.vrUR]; d == nil {
			u.joiner = joiner{}
		} else {
			delete(u.held, u.vrUR)
			u.joiner.take(d, u.upper.Deliver)
		}
	}
}

func (u *Unacknowledged) watchGap() {
	if u.tReordering == 0 && u.vrUH > u.vrUR {
		u.tReordering.start(u.now, u.reordering)
		u.vrUX = u.vrUH
	}
}

// Step is for Entity.
func (u *Unacknowledged) Step(now time.Duration) {
	if u.now = now; u.tReordering.expired(now) {
		u.advance(u.vrUX)
		u.watchGap()
	}
}
