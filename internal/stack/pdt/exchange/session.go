package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// gatherTime lets a group's radios reach the channel, since none can ask for what it missed.
const gatherTime = 1500 * time.Millisecond

// session is a packet data call in which the programmer sends OTAP messages, and a radio answers.
type session struct {
	call *call
	// queue waits its turn, and sent counts the messages that have gone.
	queue []*otap.Message
	sent  int
	last  *service.Sender
	// closing ends the call once the queue is empty.
	closing bool
	hear    func(*otap.Message)
	// cause is why the call failed, if it did.
	cause station.Cause
}

// openSession calls a radio or a group. Each call has a programmer of its own, so that several can run.
func (x *Exchange) openSession(to pdu.Parties, hear func(*otap.Message)) *session {
	s := &session{hear: hear, cause: station.SignalLost}
	programmer := &user{x: x, address: service.Programmer, Account: &Account{Rights: DispatcherRights}, wire: &Terminal{}}
	to.Src = service.Programmer
	s.call = x.request(programmer, service.Setup{Parties: to, Mode: service.Packet}, "", func(reason pdu.Reason) {
		if !reason.Interim() && !reason.Granted() {
			s.cause = station.CauseOf(reason)
		}
	})
	if s.call != nil {
		s.call.session = s
	}
	return s
}

func (s *session) over() bool { return s.call == nil || s.call.phase == over }

func (s *session) end() {
	if !s.over() {
		s.call.end(station.Released)
	}
}

func (s *session) step() {
	c := s.call
	if s.over() || c.phase != active || c.Group && c.x.now-c.since < gatherTime {
		return
	}
	sending, failed := false, s.last != nil && !slices.ContainsFunc(c.legs, func(l *leg) bool { return l.outbound != nil })
	for _, l := range c.legs {
		if l.outbound != nil {
			over, sent := l.outbound.Outcome()
			sending, failed = sending || !over || l.circuits[0].Signalling(), failed || !sent
		}
	}
	switch {
	case failed:
		c.end(station.SignalLost)
	case sending:
	case len(s.queue) > 0:
		before := s.last
		for _, l := range c.legs {
			l.outbound, l.record.Heard = service.NewOTAP(c.Parties, s.queue[0], before), true
			s.last = l.outbound
		}
		s.queue, s.sent = s.queue[1:], s.sent+1
	case s.closing:
		s.end()
	}
}

func (s *session) take(d *service.Datagram) {
	if m, err := otap.Decode(d.Data); err == nil && !s.call.Group {
		s.hear(m)
	}
}
