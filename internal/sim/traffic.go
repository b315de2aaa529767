package sim

import (
	"fmt"
	"time"

	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/service"
)

const (
	// A random call is a press of PTT, an answer, and then the caller's hanging up.
	minTalk, maxTalk = 2 * time.Second, 6 * time.Second
	turnPause        = time.Second
	driveKmPerHour   = 60
)

// startTraffic sets going what the radios do at random.
func (s *Sim) startTraffic() {
	t := &s.Scenario.Traffic
	s.atRandom(t.GroupCalls, func(r *radio) {
		if r.Selected != 0 {
			s.converse(r, s.pick(func(other *radio) bool { return other != r && other.Selected == r.Selected }))
		}
	})
	s.atRandom(t.IndividualCalls, func(r *radio) {
		other := s.pick(func(other *radio) bool { return other != r })
		r.Call(other.spec.Party, service.Setup{})
		s.converse(r, other)
	})
	s.atRandom(t.Messages, func(r *radio) {
		const oneInSoManyToGroup = 10
		to := s.pick(func(other *radio) bool { return other != r }).spec.Party
		if r.Selected != 0 && s.random.IntN(oneInSoManyToGroup) == 0 {
			to = dial.Party{Address: r.Selected, Group: true}
		}
		_ = r.SendText(to, fmt.Sprintf("演练消息 %d", s.random.IntN(100_000))) // it fits, sealed or not
	})
	s.atRandom(t.Drives, func(r *radio) {
		to := point(s.pick(func(*radio) bool { return true }).spec.Place)
		s.travel(&r.body, to, time.Duration(r.at.Distance(to)/driveKmPerHour*float64(time.Hour)))
	})
}

// atRandom has an idle radio act, so many times an hour for each radio, until the run winds down.
func (s *Sim) atRandom(perHour float64, act func(*radio)) {
	if perHour == 0 || len(s.radios) == 0 {
		return
	}
	at, mean := s.Scenario.Traffic.StartUp, float64(time.Hour)/perHour/float64(len(s.radios))
	var plan func()
	plan = func() {
		at += time.Duration(min(s.random.ExpFloat64()*mean, float64(scenario.MaxTime)))
		s.timers.add(at, func() {
			if s.script.windingDown {
				return
			}
			if r := s.radios[s.random.IntN(len(s.radios))]; r.State().Activity == mobile.Idle && r.voice.operator == nil {
				act(r)
			}
			plan()
		})
	}
	plan()
}

// pick returns a radio that fits, or any where none does.
func (s *Sim) pick(fits func(*radio) bool) *radio {
	first := s.random.IntN(len(s.radios))
	for i := range s.radios {
		if r := s.radios[(first+i)%len(s.radios)]; fits(r) {
			return r
		}
	}
	return s.radios[first]
}

func (s *Sim) converse(caller, other *radio) {
	talk := func(r *radio) time.Duration {
		length := minTalk + time.Duration(s.random.Int64N(int64(maxTalk-minTalk)))
		r.Press()
		r.voice.talk(r.Mobile, length)
		return length + turnPause
	}
	s.timers.add(s.now+talk(caller), func() {
		var length time.Duration
		if state := other.State(); other.voice.operator == nil && state.Activity == mobile.InCall && state.Call.Src == caller.Address {
			length = talk(other)
		}
		s.timers.add(s.now+length, func() {
			if state := caller.State(); state.Call.Src == caller.Address || state.Activity == mobile.Asking {
				caller.HangUp()
			}
		})
	})
}
