package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// maxRounds bounds how often a group is sent its requests.
	maxRounds = 3
	// restartTime is left to radios that reboot, before they are polled.
	restartTime = 15 * time.Second
)

// Assignment says what to do to some radios over the air (GA/T 1366 7.2).
type Assignment struct {
	Radios []numbering.Address
	// Group, if set, is sent the requests first (annex D). Every radio that hears it is programmed.
	Group numbering.Address
	// Plug is nil to only read the Parts.
	Plug  *otap.Plug
	Parts []otap.Type
	// ReadBack compares what each radio then holds. Without it, the hash is the check.
	ReadBack, Reboot bool
	// Notice is shown by the radios as the work starts.
	Notice string
	// At goes into the hash.
	At time.Time
}

// Campaign is an assignment that is being carried out.
type Campaign struct {
	Assignment
	x        *Exchange
	requests []*otap.Message
	jobs     []*job

	// broadcast is the group's call, while there is one.
	broadcast *session
	rounds    int
	// gathering is set until the group has had its last round.
	gathering bool
}

// Program starts a campaign. It fails only for settings that no message can carry.
func (x *Exchange) Program(a Assignment) (c *Campaign, err error) {
	c = &Campaign{Assignment: a, x: x}
	if a.Plug != nil {
		if c.requests, err = otap.Requests(a.Plug, a.Parts, a.At, a.Reboot); err != nil {
			return nil, err
		}
	}
	c.gathering = a.Group != 0 && len(c.requests) > 0
	for _, radio := range a.Radios {
		j := &job{Progress: Progress{Radio: radio, Stage: Waiting}, campaign: c, user: x.radio(radio), since: x.now}
		if c.jobs = append(c.jobs, j); j.user == nil {
			j.fail(station.NoSuchUser)
		} else if a.Plug != nil && slices.Contains(a.Parts, otap.Groups) {
			x.allow(j.user, a.Plug)
		}
	}
	x.campaigns = append(x.campaigns, c)
	return c, nil
}

// allow lets a radio select the groups that it is being given, and creates those that the network lacks.
func (x *Exchange) allow(u *user, plug *otap.Plug) {
	for _, g := range otap.Filled(plug.Groups) {
		if _, known := x.Directory.Groups[g.Address]; !known {
			x.Directory.Groups[g.Address] = Group{}
		}
		if !slices.Contains(u.Allowed, g.Address) {
			u.Allowed = append(slices.Clip(u.Allowed), g.Address)
		}
	}
}

// Provision makes a radio's account fit the groups that it has been programmed with.
func (x *Exchange) Provision(radio numbering.Address, plug *otap.Plug) {
	if u := x.radio(radio); u != nil {
		x.allow(u, plug)
		u.Groups, u.Allowed = plug.Heard(), plug.Selectable()
	}
}

// Progress returns how each radio stands, in the assignment's order.
func (c *Campaign) Progress() []Progress {
	all := make([]Progress, len(c.jobs))
	for i, j := range c.jobs {
		all[i] = j.Progress
		all[i].Share = j.share()
	}
	return all
}

// Over reports whether every radio has come to an end.
func (c *Campaign) Over() bool {
	return !slices.ContainsFunc(c.jobs, func(j *job) bool { return !j.Stage.Final() })
}

// Cancel stops the work. A request that a radio has had stays written.
func (c *Campaign) Cancel() {
	for _, j := range c.jobs {
		if !j.Stage.Final() {
			j.fail(station.Withdrawn)
		}
	}
	if c.gathering = false; c.broadcast != nil {
		c.broadcast.end()
	}
}

func (c *Campaign) step() {
	if c.gathering {
		c.stepGroup()
		return
	}
	for _, j := range c.jobs {
		j.step()
	}
}

func (c *Campaign) notice(finished bool) *otap.Message {
	m := &otap.Message{Kind: otap.Notification, Coding: otap.Unicode, Finished: finished}
	if !finished && otap.FitsText(c.Notice, otap.MaxText) {
		m.Text = c.Notice
	}
	return m
}

// stepGroup follows D.1: send to all, poll each, and send to all again for as long as most lack it.
func (c *Campaign) stepGroup() {
	if s := c.broadcast; s != nil {
		if s.step(); s.over() {
			c.broadcast = nil
			c.eachAt(Broadcasting, (*job).pollGroupVersion)
		}
		return
	}
	c.eachAt(Checking, (*job).step)
	lacking, present := 0, 0
	for _, j := range c.jobs {
		switch {
		case j.Stage == Checking:
			return
		case j.user == nil || j.user.cell == nil:
		case j.written == 0 && !j.Stage.Final():
			lacking++
			fallthrough
		default:
			present++
		}
	}
	if c.gathering = c.rounds < maxRounds && 2*lacking > present && (lacking > 1 || c.rounds == 0); !c.gathering {
		return
	}
	c.rounds++
	c.broadcast = c.x.openSession(pdu.Parties{Dst: c.Group, Group: true}, nil)
	c.broadcast.queue = slices.Concat([]*otap.Message{c.notice(false)}, c.requests, []*otap.Message{c.notice(true)})
	c.broadcast.closing = true
	c.eachAt(Waiting, func(j *job) {
		if j.written == 0 && j.user.cell != nil {
			j.Stage = Broadcasting
		}
	})
}

func (c *Campaign) eachAt(stage Stage, do func(*job)) {
	for _, j := range c.jobs {
		if j.Stage == stage {
			do(j)
		}
	}
}
