package station

import (
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/keys"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

// member is what the base station knows of a terminal. It does one job with it at a time.
type member struct {
	Identity
	// groups are those that it may attach to.
	groups             []pdu.Address
	attached           pdu.Address
	registered, killed bool
	widths             pdu.Options
	key                keys.Key
	sequence           uint64

	jobs     []func()
	question *question
	// serving says that a request of its own is in hand.
	serving bool
}

// question is a signal that is sent until it is answered.
type question struct {
	signal
	// answer reports whether a PDU or a packet was what was wanted.
	answer   func(any) bool
	fail     func(pdu.Reason)
	tries    int
	deadline time.Duration
}

// Enrol lets a terminal register, and attach to some groups.
func (b *Base) Enrol(id Identity, groups ...pdu.Address) {
	b.members = append(b.members, &member{Identity: id, groups: groups, key: id.Secret})
}

func (b *Base) member(address pdu.Address) *member {
	if i := slices.IndexFunc(b.members, func(m *member) bool { return m.Address == address }); i >= 0 {
		return b.members[i]
	}
	return nil
}

// reach returns a registered terminal, or else why not.
func (b *Base) reach(address pdu.Address) (*member, pdu.Reason) {
	switch m := b.member(address); {
	case m == nil:
		return nil, pdu.NoSuchUser
	case !m.registered:
		return nil, pdu.CalledNotRegistered
	case len(m.jobs) >= maxRequests:
		return nil, pdu.Overloaded
	default:
		return m, pdu.Accepted
	}
}

func refusal(address pdu.Address, reason pdu.Reason) error {
	switch reason {
	case pdu.Overloaded:
		return fault.New(link.ErrLimit, "at most %d requests may wait for one terminal", maxRequests)
	case pdu.TerminalCannot:
		return fault.New(ErrRefused, "terminal %v cannot use a carrier of this width", address)
	}
	return fault.New(ErrRefused, "terminal %v is not registered", address)
}

// order queues a job for a registered terminal.
func (b *Base) order(address pdu.Address, job func(*member)) error {
	m, reason := b.reach(address)
	if m == nil {
		return refusal(address, reason)
	}
	m.jobs = append(m.jobs, func() { job(m) })
	return nil
}

// ask sends a signal until its answer, of type T, comes.
func ask[T any](b *Base, m *member, s signal, fail func(pdu.Reason), then func(T)) {
	s.reserve = max(s.reserve, 1)
	m.question = &question{signal: s, fail: fail, answer: func(heard any) bool {
		answer, ok := heard.(T)
		if ok {
			m.question = nil
			then(answer)
		}
		return ok
	}}
	b.advance(m)
}

func (b *Base) advance(m *member) {
	if m.question == nil && len(m.jobs) > 0 && b.callOf(m) == nil {
		job := m.jobs[0]
		m.jobs = m.jobs[1:]
		job()
	}
	q := m.question
	if q == nil || b.now < q.deadline {
		return
	}
	if q.tries++; q.tries > maxTries {
		m.question = nil
		q.fail(pdu.Unreachable)
		return
	}
	s := q.signal
	q.deadline, s.sent = never, func() { q.deadline = b.now + time.Duration(q.reserve+2)*burst.FrameTime }
	b.outbox = append(b.outbox, &s)
}

func (b *Base) answered(from pdu.Address, heard any) {
	m := b.member(from)
	if m == nil || m.question == nil {
		return
	}
	if q := m.question; !q.answer(heard) {
		if ack, ok := heard.(*pdu.Ack); ok && !ack.Reason.Good() {
			m.question = nil
			q.fail(ack.Reason)
		}
	}
}

// serve starts on a random access request.
func (b *Base) serve(r *pdu.Request) {
	m, gateway := b.member(r.From), r.To
	if r.Service == pdu.Registration {
		gateway = pdu.REGI
	}
	reply := func(reason pdu.Reason) { b.acknowledge(r.From, gateway, reason) }
	job := func(do func(done func(pdu.Reason))) {
		m.serving, m.jobs = true, append(m.jobs, func() {
			do(func(reason pdu.Reason) {
				m.serving = false
				reply(reason)
			})
		})
	}
	switch {
	case m == nil || m.killed:
		reply(pdu.RegistrationDenied)
	case m.serving:
		reply(pdu.Wait)
	case r.Service == pdu.Registration:
		job(func(done func(pdu.Reason)) { b.register(m, r, done) })
	case r.Service == pdu.Supplementary && isKeyGateway(r.To) && (m.registered || r.To == pdu.CKI):
		job(func(done func(pdu.Reason)) { b.deliverKey(m, r.To, done) })
	case !m.registered:
		reply(pdu.CallerNotRegistered)
	case r.Service == pdu.UnicastMessage || r.Service == pdu.MulticastMessage:
		job(func(done func(pdu.Reason)) { b.fetchMessage(m, r, done) })
	case r.Service == pdu.UnicastData || r.Service == pdu.MulticastData:
		b.requestCall(m, r)
	case r.Service == pdu.Cancel:
		for _, c := range b.calls {
			if c.From == r.From && c.slots == 0 {
				c.failure = pdu.TerminalRefuses
			}
		}
		reply(pdu.Accepted)
	default:
		reply(pdu.NotSupported)
	}
}
