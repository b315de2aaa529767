package exchange

import (
	"fmt"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Enrol opens a radio's account, or restores one that was suspended (YJ/T 43.1 6.4.1.31).
func (t *Terminal) Enrol(radio numbering.Address, account Account) {
	if on := (Target{Address: radio}); t.authorise(Manage, "enrol", on) {
		if known := t.x.Directory.Accounts[radio]; known != nil {
			known.Suspended = false
		} else {
			t.x.Directory.Accounts[radio] = &account
		}
		t.done("enrol", on)
	}
}

// Suspend takes a radio off the network until it is enrolled again.
func (t *Terminal) Suspend(radio numbering.Address) {
	if u := t.radioFor(Manage, "suspend", radio); u != nil {
		u.Suspended = true
		t.x.deregister(u, station.Disabled)
		t.done("suspend", Target{Address: radio})
	}
}

// SetRights gives a radio some rights, and takes others away.
func (t *Terminal) SetRights(radio numbering.Address, allow, deny Rights) {
	if u := t.radioFor(Manage, "set-rights", radio); u != nil {
		u.Rights = (u.Rights | allow) &^ deny
		t.done("set-rights", Target{Address: radio})
	}
}

// Configure changes the exchange's settings.
func (t *Terminal) Configure(change func(*Settings)) {
	if t.authorise(Manage, "configure", Target{}) {
		change(&t.x.Settings)
		t.done("configure", Target{})
	}
}

// Block takes a site's channel out of service for new calls, or puts it back.
func (t *Terminal) Block(lai uint16, channel numbering.Channel, blocked bool) {
	action := map[bool]string{true: "block", false: "unblock"}[blocked]
	if on := (Target{Channel: channel}); !t.authorise(Manage, action, on) {
		return
	} else if slices.ContainsFunc(t.x.cells, func(c *cell) bool { return c.link.LAI() == lai && c.link.Block(channel, blocked) }) {
		t.done(action, on)
	} else {
		t.refuse(station.CauseOf(pdu.NotReady))
	}
}

// Report gives the figures of performance management. The event's value is the number of calls.
func (t *Terminal) Report() {
	if c := t.x.counters; t.authorise(Manage, "report", Target{}) {
		t.emit(station.Event{Kind: station.Report, Value: c.Calls, Text: fmt.Sprintf(
			"registrations %d · calls %d · queued %d · refused %d · pre-empted %d · messages %d · failed-authentications %d · faults %d",
			c.Registrations, c.Calls, c.Queued, c.Refused, c.PreEmpted, c.Messages, c.FailedAuthentications, len(t.x.faults))})
	}
}

// CallState is a call as the exchange sees it.
type CallState struct {
	ID int
	service.Setup
	Ambient bool
	// Stage is Requested, Alerting, Queued or Connected.
	Stage station.Kind
	Since time.Duration
	// Place is the call's place in the queue, from 1, while it is queued.
	Place    int
	Talker   numbering.Address
	Channels []CallChannel
}

// CallChannel is a slot that a call holds.
type CallChannel struct {
	Site    uint16
	Channel numbering.Channel
	Slot    burst.Slot
}

// State is what an exchange shows of itself.
type State struct {
	Settings
	Counters
	Calls  []CallState
	Faults []Fault
}

// State returns the exchange's state.
func (x *Exchange) State() State {
	state, queue := State{Settings: x.Settings, Counters: x.counters, Faults: slices.Clone(x.faults)}, x.queue()
	stages := [...]station.Kind{asked: station.Requested, paging: station.Requested, ringing: station.Alerting, queued: station.Queued, active: station.Connected}
	for _, c := range x.calls {
		if c.phase == over {
			continue
		}
		s := CallState{ID: c.id, Setup: c.Setup, Ambient: c.ambient, Stage: stages[c.phase], Since: c.since, Place: slices.Index(queue, c) + 1}
		if len(c.speakers) > 0 {
			s.Talker = c.speakers[0].user.address
		}
		for _, l := range c.legs {
			s.Channels = append(s.Channels, CallChannel{l.cell.link.LAI(), l.record.Channel, l.record.Slot})
		}
		state.Calls = append(state.Calls, s)
	}
	return state
}
