package sim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/site"
)

// ErrFailed means that a run did not go as its scenario expects.
var ErrFailed = errors.New("scenario failed")

const (
	// The defaults of an expectation's within, of a never's seconds, and of a settle's within.
	expectTime, neverTime, settleTime = 30 * time.Second, 5 * time.Second, 90 * time.Second
	// nearKm is how close a position must be to the place that is expected.
	nearKm     = 0.02
	maxBacklog = 20_000
	// drillTime is left to a model trainee after the last step.
	drillTime = 10 * time.Minute
	// tailTime follows the last call, so that its clear is on the air and in any recording.
	tailTime = 600 * time.Millisecond
)

// Result is the outcome of a run. It passed if Err is nil.
type Result struct {
	Err error
	// Line is that of the step that failed, if one did.
	Line int
	// Checks counts the expectations that were met.
	Checks int
}

// script takes the steps in order.
type script struct {
	sim  *Sim
	next int
	// zero is the start of this pass, and begun the end of the last step.
	zero, begun time.Duration
	// backlog holds the unclaimed events since the present run of actions began. Those before
	// scanned do not match the present step.
	backlog []*Event
	scanned int
	acting  bool

	checks  int
	stopped bool
	// windingDown is set once the steps are over and the duration has passed.
	windingDown bool
	quietSince  time.Duration
	result      *Result
}

func (c *script) note(e *Event) {
	if c.sim.Held || c.next >= len(c.sim.Scenario.Steps) {
		return
	}
	if c.backlog = append(c.backlog, e); len(c.backlog) > maxBacklog {
		c.backlog, c.scanned = slices.Clone(c.backlog[maxBacklog/2:]), 0
	}
}

// StopScript skips the remaining steps of an endless run, and lets go of every PTT that they hold.
func (s *Sim) StopScript() {
	s.script.stopped, s.script.next = true, len(s.Scenario.Steps)
	s.releaseAll()
}

func (c *script) step() {
	s := c.sim
	for c.next < len(s.Scenario.Steps) {
		step := &s.Scenario.Steps[c.next]
		start := max(c.zero+step.At, c.begun+step.After)
		if s.now < start {
			return
		}
		done, err := c.try(step, s.now-start)
		if err != nil {
			if c.conclude(step.Line(), fault.New(ErrFailed, "line %d: %v", step.Line(), err)); !s.Endless {
				return
			}
		} else if !done {
			return
		}
		c.next, c.begun, c.scanned = c.next+1, s.now, 0
	}
	c.finish()
}

func (c *script) try(step *scenario.Step, waited time.Duration) (done bool, err error) {
	switch s := c.sim; {
	case step.Do == "wait":
		return waited >= step.Seconds, nil
	case step.Do == "settle":
		if err = s.busy(); err == nil || waited > cmp.Or(step.Within, settleTime) {
			return true, err
		}
		return false, nil
	case step.Do == "await-trainees":
		return s.drill.stageIsOver() || step.Within > 0 && waited > step.Within, nil
	case step.Do != "":
		if !c.acting {
			c.backlog, c.acting = nil, true
		}
		return true, s.do(step)
	}
	c.acting = false
	found := c.claim(step)
	switch within := cmp.Or(step.Within, expectTime); {
	case step.Never != "" && found != nil:
		return true, fault.New(ErrFailed, "%s should never come, but did at %.2f s", describe(step), found.Time.Seconds())
	case step.Never != "" && waited < cmp.Or(step.Seconds, neverTime):
		return false, nil
	case step.Never != "" || found != nil:
		c.checks++
		return true, nil
	case waited > within:
		return true, fault.New(ErrFailed, "%s did not come within %v", describe(step), within)
	default:
		return false, nil
	}
}

// claim takes the first event that a step matches out of the backlog.
func (c *script) claim(step *scenario.Step) *Event {
	for ; c.scanned < len(c.backlog); c.scanned++ {
		if e := c.backlog[c.scanned]; c.sim.matches(step, e) {
			c.backlog = slices.Delete(c.backlog, c.scanned, c.scanned+1)
			return e
		}
	}
	return nil
}

func (s *Sim) matches(step *scenario.Step, e *Event) bool {
	is := func(wanted, got string) bool { return wanted == "" || wanted == got }
	if string(e.Kind) != step.Expect+step.Never || !is(step.Who, e.Who) {
		return false
	}
	flagged := func(wanted *bool, got bool) bool { return wanted == nil || *wanted == got }
	who, _ := s.Scenario.Find(cmp.Or(step.Who, scenario.TheNetwork), anyName)
	to := s.party(step.To, who)
	return is(step.Site, e.SiteName) && is(step.Text, e.Text) && is(step.Reason, string(e.Cause)) &&
		(step.From == "" || s.party(step.From, who).Address == e.Src) && (step.To == "" || to.Address == e.Dst && to.Group == e.Group) &&
		(step.Channel == 0 || step.Channel == e.Channel) && (step.Value == nil || *step.Value == e.Value) &&
		(step.Place == nil || e.Position != nil && s.pointOf(*e.Position).Distance(point(*step.Place)) < nearKm) &&
		flagged(step.Emergency, e.Emergency) && flagged(step.Encrypted, e.Encrypted) && flagged(step.Broadcast, e.Broadcast)
}

func describe(step *scenario.Step) string {
	var details []string
	for _, pair := range [][2]string{{"who", step.Who}, {"from", step.From}, {"to", step.To}, {"site", step.Site}, {"reason", step.Reason}, {"text", step.Text}} {
		if pair[1] != "" {
			details = append(details, fmt.Sprintf("%s = %.60q", pair[0], pair[1]))
		}
	}
	return strings.TrimSuffix(fmt.Sprintf("%q (%s)", step.Expect+step.Never, strings.Join(details, ", ")), " ()")
}

// finish lets the network come to rest, which every scenario must allow.
func (c *script) finish() {
	s := c.sim
	switch {
	case c.stopped, s.now < c.zero+s.Scenario.Duration:
	case s.Endless:
		if c.conclude(0, nil); s.Scenario.Repeat && s.now > c.zero {
			c.next, c.zero, c.begun = 0, s.now, s.now
		}
	case !s.drill.isOver() && s.now-c.begun < drillTime:
	case !s.drill.isOver() || s.drill.failure != nil:
		line, err := s.drill.verdict()
		c.conclude(line, err)
	case !c.windingDown:
		c.windingDown, c.begun, c.quietSince = true, s.now, s.now
		s.releaseAll()
	default:
		if err := s.busy(); err == nil && s.now-c.quietSince >= tailTime {
			c.conclude(0, nil)
		} else if err != nil && s.now-c.begun > s.exchanges[0].CallLimit+settleTime {
			c.conclude(0, fault.New(ErrFailed, "the network did not come to rest: %v", err))
		} else if err != nil {
			c.quietSince = s.now
		}
	}
}

// conclude keeps the first failure.
func (c *script) conclude(line int, err error) {
	if c.result == nil || c.result.Err == nil && (err != nil || c.result.Checks != c.checks) {
		c.result = &Result{Err: err, Line: line, Checks: c.checks}
	}
	if !c.sim.Endless {
		for _, x := range c.sim.exchanges {
			x.Finish()
		}
	}
}

func (s *Sim) releaseAll() {
	for _, r := range s.radios {
		if r.voice.held {
			r.Release()
		}
	}
	for _, t := range s.terminals {
		if t.voice.held {
			t.Release()
		}
	}
}

// busy returns what is not at rest, or nil.
func (s *Sim) busy() error {
	if s.now <= s.Scenario.Traffic.StartUp {
		return fault.New(ErrFailed, "the radios are still being switched on")
	}
	operated := slices.ContainsFunc(s.remotes, func(r *Remote) bool { return r.state.Call.Dst != 0 })
	for _, r := range s.radios {
		switch state := r.State(); state.Activity {
		case mobile.Off, mobile.Dead, mobile.Stunned, mobile.Idle:
		default:
			if r.voice.operator != nil && state.Call.Dst != 0 {
				operated = true
			} else if searching := state.Activity == mobile.Hunting || state.Activity == mobile.Registering; !searching || !state.OutOfService {
				return fault.New(ErrFailed, "the radio %s is still %q", r.spec.Name, state.Activity)
			}
		}
	}
	// A person's call holds up the steps only where it holds one of their radios.
	if operated {
		return nil
	}
	for _, b := range s.sites {
		for _, slot := range b.State().Slots {
			if slot.Use == site.Traffic || slot.Use == site.Clearing {
				return fault.New(ErrFailed, "slot %d of channel %d at %s is still in use", slot.Slot, slot.Channel, b.spec.Name)
			}
		}
	}
	for _, x := range s.exchanges {
		if !x.Idle() {
			return fault.New(ErrFailed, "the exchange still has work")
		}
	}
	for _, n := range s.relays {
		if !n.Idle() || !s.topology.told {
			return fault.New(ErrFailed, "the relay %s still has work", n.spec.Name)
		}
	}
	return nil
}
