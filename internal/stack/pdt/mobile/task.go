package mobile

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// responseWait is how long an answer may take, and pollWait the one that follows an interim answer.
	responseWait = 6 * burst.FrameTime
	pollWait     = 2 * time.Second
	maxTries     = 14
	// The random pause before a retry grows to maxBackoff open slots, or to what the site asks for.
	// An urgent request keeps to its own.
	leastBackoff, maxBackoff, urgentBackoff = 4, 32, 16
	// maxBackoffCode bounds what a site can ask for.
	maxBackoffCode = 10
	// patience is how long a task lasts with no word from the network.
	patience = 30 * time.Second
	// rushTime is added for a registration, since a whole site may be asking at once.
	rushTime = 2 * time.Minute
	// maxTasks bounds what the user may have waiting.
	maxTasks = 64
)

// task is a request that the radio repeats, by random access, until it has a final answer.
type task struct {
	request pdu.Request
	upload  []burst.Burst
	// setup is set for a call.
	setup *service.Setup
	data  []byte
	// finish takes the final answer. With none, reason is zero and cause tells why.
	finish func(reason pdu.Reason, cause station.Cause)
	// An urgent task goes first, and backs off less.
	urgent bool

	started, sent    bool
	tries, skip      int
	retryAt, expires time.Duration
	interim          pdu.Reason
}

func (m *Mobile) newTask(kind pdu.Service, options uint8, parties pdu.Parties) *task {
	t := &task{request: pdu.Request{Service: kind, Options: options, Parties: parties}, expires: m.now + patience}
	t.finish = func(pdu.Reason, station.Cause) {}
	return t
}

func (t *task) track() service.Track { return service.TrackOf(&t.request) }

// attach gives a request its blocks.
func (t *task) attach(message *service.Message) {
	t.upload, t.request.Appended = message.Bursts(pdu.CUDTHU), uint8(message.Blocks()-1)
}

// reporting returns a finish that tells the user of success with an event, and of failure with Refused.
func (m *Mobile) reporting(success station.Event) func(pdu.Reason, station.Cause) {
	return func(reason pdu.Reason, cause station.Cause) {
		if success.Cause = cause; !reason.Granted() {
			success.Kind = station.Refused
		}
		m.emit(success)
	}
}

// queue adds a task of the user's. An urgent one goes ahead of all but a registration and other urgent ones.
func (m *Mobile) queue(t *task) {
	switch {
	case m.hunter.lost && m.site == nil:
		t.finish(0, station.NoService)
	case t.urgent:
		m.tasks = slices.Insert(m.tasks, m.leading(func(other *task) bool { return other.urgent }), t)
	case len(m.tasks) >= maxTasks:
		t.finish(0, station.Busy)
	case t.setup != nil:
		m.tasks = slices.Insert(m.tasks, m.leading(func(other *task) bool { return other.urgent || other.started }), t)
	default:
		m.tasks = append(m.tasks, t)
	}
}

func (m *Mobile) leading(ahead func(*task) bool) (count int) {
	for count < len(m.tasks) && ahead(m.tasks[count]) {
		count++
	}
	return count
}

// current returns the task that is being worked on, or nil.
func (m *Mobile) current() *task {
	switch {
	case m.call != nil:
		return m.call.task
	case m.registration.task != nil:
		return m.registration.task
	case m.registration.done && len(m.tasks) > 0:
		return m.tasks[0]
	default:
		return nil
	}
}

func (m *Mobile) forget(t *task) {
	m.tasks = slices.DeleteFunc(m.tasks, func(other *task) bool { return other == t })
	if m.call != nil && m.call.task == t {
		m.call.task = nil
	}
	if m.registration.task == t {
		m.registration.task = nil
	}
}

func (m *Mobile) conclude(t *task, reason pdu.Reason, cause station.Cause) {
	// The network may not have seen the flag flip, and would take the next request for an old one.
	if m.forget(t); reason == 0 && t.started && t.track() != service.NoTrack {
		m.registration.inDoubt = true
	}
	t.finish(reason, cause)
}

func (m *Mobile) dropTasks(cause station.Cause, drop func(*task) bool) {
	for _, t := range slices.Clone(m.tasks) {
		if drop(t) {
			m.conclude(t, 0, cause)
		}
	}
}

// prolong restarts the patience of every task.
func (m *Mobile) prolong() {
	for _, t := range m.tasks {
		t.expires = m.now + patience
	}
}

// access returns the request to send in this uplink slot, if it is time for one.
func (m *Mobile) access() (b burst.Burst, ok bool) {
	t := m.current()
	switch {
	case t == nil || m.now < t.retryAt:
		return b, false
	case t.tries >= maxTries || m.now > t.expires && (t != m.registration.task || m.now > t.expires+rushTime):
		if m.conclude(t, 0, station.NoAnswer); m.call == nil {
			m.leaveSite(shortBar)
		}
		return b, false
	case m.openAt != m.now:
		return b, false
	case !t.started:
		m.start(t)
	}
	// A pause that was drawn in a rush is drawn again once that is over.
	if window := m.window(t); t.skip >= 2*window {
		t.skip = m.Random.IntN(window)
	}
	if t.skip > 0 {
		t.skip--
		return b, false
	}
	t.sent, t.tries, t.retryAt = true, t.tries+1, m.now+responseWait
	t.skip = m.Random.IntN(m.window(t))
	return service.CSBK(pdu.CRand, &t.request), true
}

func (m *Mobile) window(t *task) int {
	if t.urgent {
		return min(leastBackoff<<(t.tries/4), urgentBackoff)
	}
	return max(min(leastBackoff<<(t.tries/2), maxBackoff), 1<<min(m.site.backoff, maxBackoffCode))
}

func (m *Mobile) start(t *task) {
	if window := m.window(t); window > leastBackoff {
		t.skip = m.Random.IntN(window)
	}
	if t.started = true; t.track() != service.NoTrack {
		m.toggles[t.track()] = !m.toggles[t.track()]
		t.request.Flag = m.toggles[t.track()]
	}
}

// progress notes that the network is working on the task.
func (m *Mobile) progress(t *task) {
	t.tries, t.retryAt, t.expires = 0, m.now+pollWait, m.now+patience
	m.prolong()
}

func (m *Mobile) hearAck(ack *pdu.Ack) {
	t := m.current()
	if t == nil || !t.sent || ack.Dst != m.Address || ack.Info != service.Tag(&t.request) ||
		ack.Src != t.request.Dst && t.request.Service != pdu.Registration {
		return
	}
	m.noteContact()
	switch reason := ack.Reason; {
	case reason.Interim():
		m.progress(t)
		if kind, told := map[pdu.Reason]station.Kind{pdu.Queued: station.Queued, pdu.MobileAlerting: station.Alerting}[reason]; told && reason != t.interim {
			m.emit(station.Event{Kind: kind, Parties: t.request.Parties})
		}
		t.interim = reason
	case reason == pdu.CallerUnregistered && m.call == nil:
		m.unregister()
	case reason == pdu.NotReady && m.call == nil && t != m.registration.task:
		m.leaveSite(shortBar)
	default:
		m.prolong()
		m.conclude(t, reason, station.CauseOf(reason))
	}
}
