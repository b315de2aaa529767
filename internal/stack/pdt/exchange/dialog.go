package exchange

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

// How often a radio is asked. With one burst in ten lost, each fails about once in a million.
const (
	ahoyTries  = 9
	blockTries = 22
)

// dialog asks a radio something on the control channel, until it answers.
type dialog struct {
	ask func() *site.Signal
	// hear reports whether an answer ends the dialog.
	hear func(*link.Received) bool
	// fail, moot and held may be nil. Moot drops a dialog that is no longer wanted.
	fail  func()
	moot  func() bool
	limit int
	// cell is set where the radio is not yet registered.
	cell *cell

	// patience is how long the dialog waits for a radio that is in a call, or is not registered.
	// Held is called when it first has to.
	patience time.Duration
	held     func()

	begun  time.Duration
	tries  int
	signal *site.Signal
}

// ahoy returns the ask of a dialog that one burst answers.
func ahoy(a *pdu.Ahoy, urgency site.Urgency) func() *site.Signal {
	bursts := []burst.Burst{service.CSBK(pdu.CAhoy, a)}
	return func() *site.Signal { return &site.Signal{Bursts: bursts, Urgency: urgency, Reserve: 1} }
}

// onAck returns the hear of a dialog that any acknowledgement ends.
func onAck(then func(pdu.Reason)) func(*link.Received) bool {
	return func(r *link.Received) bool {
		ack, ok := r.Body.(*pdu.Ack)
		if ok {
			then(ack.Reason)
		}
		return ok
	}
}

func (u *user) converse(d *dialog) {
	d.begun = u.x.now
	if u.dialogs = append(u.dialogs, d); !slices.Contains(u.x.conversing, u) {
		u.x.conversing = append(u.x.conversing, u)
	}
}

func (x *Exchange) stepDialogs() {
	for _, u := range x.conversing {
		u.stepDialogs()
	}
	x.conversing = slices.DeleteFunc(x.conversing, func(u *user) bool { return len(u.dialogs) == 0 })
}

func (u *user) stepDialogs() {
	now := u.x.now
	if d := u.asking; d != nil {
		if d.moot != nil && d.moot() {
			d.signal.Withdraw()
		}
		at, done := d.signal.Done()
		if !done || now <= at+station.Turnaround+time.Duration(d.signal.Reserve)*burst.FrameTime {
			return
		}
		u.asking = nil
	}
	if len(u.dialogs) == 0 {
		return
	}
	// What cannot wait goes first.
	d := u.dialogs[max(slices.IndexFunc(u.dialogs, func(d *dialog) bool { return d.patience == 0 }), 0)]
	where := cmp.Or(d.cell, u.cell)
	waits := d.patience > 0 && (where == nil || u.engaged())
	switch {
	case d.moot != nil && d.moot():
		u.drop(d)
	case waits && now-d.begun < d.patience:
		u.hold()
	case waits || where == nil || d.tries >= d.limit:
		if u.drop(d); d.fail != nil {
			d.fail()
		}
	default:
		d.tries++
		d.signal, u.asking = where.link.Send(d.ask()), d
	}
}

func (u *user) hold() {
	for _, d := range u.dialogs {
		if d.tries = 0; d.held != nil {
			d.held()
			d.held = nil
		}
	}
}

func (u *user) drop(d *dialog) {
	u.dialogs = slices.DeleteFunc(u.dialogs, func(other *dialog) bool { return other == d })
	u.asking = nil
}

func (u *user) hearAnswer(from *cell, r *link.Received) {
	d := u.asking
	if d == nil || from != cmp.Or(d.cell, u.cell) || d.moot != nil && d.moot() {
		return
	}
	if _, sent := d.signal.Done(); sent && d.hear(r) {
		u.drop(d)
	}
}
