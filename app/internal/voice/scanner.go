package voice

import (
	"slices"
	"sync"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

const (
	// linger keeps a call through the pause before a reply.
	linger = 2 * time.Second
	// fade is when another site's copy of the same call is taken.
	fade = 4 * burst.FrameTime
)

// Rules say which calls a scanner plays. Addresses are those of talkgroups.
type Rules struct {
	On bool
	// Hold is the only group that is played, or zero.
	Hold            numbering.Address
	Muted, Priority []numbering.Address
}

// rank is zero for a call that is not played. A higher one cuts into a lower.
func (r *Rules) rank(call *monitor.Call) int {
	switch held := call.Group && call.Dst == r.Hold; {
	case !r.On, r.Hold != 0 && !held, !held && call.Group && slices.Contains(r.Muted, call.Dst):
		return 0
	case call.Emergency:
		return 3
	case call.Group && slices.Contains(r.Priority, call.Dst):
		return 2
	default:
		return 1
	}
}

// Scanner plays one of a monitor's calls at a time. Any goroutine may call it.
type Scanner struct {
	// Play is given the chosen bursts, and Unplayable tells whether the last could give no sound.
	Play       func(Burst)
	Unplayable func() bool

	mu    sync.Mutex
	rules Rules
	call  monitor.Call
	// heard is when the call's last burst came, and since when it was chosen.
	heard, since time.Duration
	// dumb is the last talker who could not be played. Any other call may cut in on that one.
	dumb monitor.Talker
}

// Follow changes the rules, at once.
func (s *Scanner) Follow(rules Rules) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rules = rules
}

// Playing returns the call that was being played at a time of the source.
func (s *Scanner) Playing(now time.Duration) (monitor.Call, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.call, s.holds(now)
}

func (s *Scanner) holds(now time.Duration) bool {
	return s.call.Parties != pdu.Parties{} && (now-s.heard).Abs() < linger && s.rules.rank(&s.call) > 0
}

// Hear takes a burst of any call.
func (s *Scanner) Hear(at time.Duration, call *monitor.Call, frames link.VoiceFrames) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if judged := s.holds(at) && s.heard-s.since > fade; judged && s.Unplayable() {
		s.dumb = s.call.Talker
	} else if judged && s.dumb == s.call.Talker {
		s.dumb = monitor.Talker{}
	}
	switch same := s.holds(at) && call.Freq == s.call.Freq && call.Slot == s.call.Slot && call.Dst == s.call.Dst; {
	case s.rules.rank(call) == 0, !same && !s.yieldsTo(at, call):
		return
	case !same || call.Talker != s.call.Talker:
		s.since = at
	}
	s.call, s.heard = *call, at
	s.call.Speech, s.call.Talkers = nil, nil
	s.Play(Burst{Talker: call.Talker, Frames: frames})
}

func (s *Scanner) yieldsTo(at time.Duration, call *monitor.Call) bool {
	switch {
	case !s.holds(at):
		return true
	case call.Dst == s.call.Dst && call.Group == s.call.Group:
		return at-s.heard > fade
	case call.Talker == s.dumb:
		return false
	default:
		return s.call.Talker == s.dumb || s.rules.rank(call) > s.rules.rank(&s.call)
	}
}
