package class

import (
	"cmp"
	"maps"
	"math"
	"net/netip"
	"reflect"
	"slices"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/mobile"
)

// Status is a class at one moment, as its host sees it. It never changes.
type Status struct {
	Lesson *Lesson
	// Source is what the lesson was loaded from, and Record the path of the class's.
	Source, Record string
	// Alone marks a drill for this laptop's user, and Resumed a class that has been taken up again.
	Alone, Resumed bool

	Code, LinkCode string
	Listening      string
	Addresses      []string
	Open, Locked   bool
	Prefix         int
	Begun          bool
	Tasks          []record.Task
	Seats          []SeatStatus
	// Names holds the trainees' own, by their radios.
	Names map[string]string
	Peer  PeerStatus
	// Lost counts the bursts that came too late for their slots.
	Lost int64
	// Fault is why not all is recorded, and TurnedAway why the last caller was.
	Fault, TurnedAway error
}

// SeatStatus is one trainee's. A visitor's has no radio.
type SeatStatus struct {
	record.Trainee
	// Claimed says that a laptop holds the seat, and Here that it is connected. Parting is why it is not.
	Claimed, Here bool
	Parting       Parting
	State         mobile.State
	// Marks is nil until the trainee has come to this lesson.
	Marks []sim.Mark
	Tasks *Tasks
	Lost  int64
}

// Status never waits.
func (h *Host) Status() *Status { return h.status.Load() }

func (h *Host) publish() {
	status := &Status{
		Lesson: &h.run.Lesson, Source: h.source, Record: h.record.Path, Alone: h.alone(), Resumed: h.resumed,
		Code: h.class.Code, LinkCode: h.class.LinkCode, Listening: joinAddress(h.door.Host, h.class.Port), Locked: h.door.Locked, Prefix: h.scenario.Prefix(),
		Begun: h.begun, Tasks: h.tasks, Names: map[string]string{}, Peer: h.peerStatus(), Lost: h.lost, Fault: h.record.Fault(), TurnedAway: h.turnedAway,
	}
	host, err := netip.ParseAddr(h.door.Host)
	status.Open = !h.alone() && (err != nil && h.door.Host != "localhost" || err == nil && !host.IsLoopback())
	// A laptop's address may change, but asking for it is slow.
	last := h.Status()
	if last != nil && last.Listening == status.Listening && h.slot%(64*tellEvery) != 0 {
		status.Addresses = last.Addresses
	} else if !h.alone() {
		status.Addresses = h.addresses()
	}
	h.with(func(run *sim.Sim) {
		for _, s := range slices.Concat(h.seats, h.peering.link.guests()) {
			one := SeatStatus{Trainee: s.Trainee, Claimed: s.ticket != nil, Here: s.member != nil || h.alone(), Parting: s.parting, Lost: s.lost}
			if s.member != nil {
				one.State = s.member.remote.State()
			}
			if s.Radio != "" {
				one.Marks = run.Marks(s.Radio)
				one.Tasks = h.tasksOf(one.Marks)
			}
			if status.Seats = append(status.Seats, one); s.Radio != "" && (s.ticket != nil || s.listed) {
				status.Names[s.Radio] = s.Name
			}
		}
	})
	if last != nil && maps.Equal(last.Names, status.Names) {
		status.Names = last.Names
	}
	h.status.Store(status)
}

func (h *Host) tasksOf(marks []sim.Mark) *Tasks {
	t := &Tasks{Begun: h.begun}
	t.Points, t.Most = record.Score(h.tasks, marks)
	for i, task := range h.tasks {
		var mark sim.Mark
		if i < len(marks) {
			mark = marks[i]
		}
		shown, spec := ShownTask{Task: task, Outcome: mark.Outcome, Errors: mark.Errors}, &h.scenario.Tasks[i]
		if mark.Outcome == sim.Current {
			shown.SecondsLeft, shown.AttemptsLeft = max(int(math.Ceil((spec.Within-mark.Took).Seconds())), 0), max(spec.Attempts-mark.Errors, 0)
		}
		if task.Rule || mark.Outcome != "" {
			t.Shown = append(t.Shown, shown)
		}
		if !task.Rule {
			t.Count++
		}
		if !task.Rule && mark.Over() {
			t.Over++
		}
	}
	return t
}

// tellMembers sends each laptop what has changed for it.
func (h *Host) tellMembers() {
	status, registered := h.Status(), 0
	for _, m := range h.members {
		var n note
		var fate sim.Fate
		h.with(func(*sim.Sim) { fate = m.remote.Fate() })
		if m.remote.State().Security != "" && m.seat.Radio != "" {
			registered++
		}
		if !reflect.DeepEqual(&fate, m.told.fate) {
			n.Fate, m.told.fate = &fate, &fate
		}
		if m.seat.Radio != "" && !reflect.DeepEqual(status.Seats[m.seat.Seat].Tasks, m.told.tasks) {
			n.Tasks, m.told.tasks = status.Seats[m.seat.Seat].Tasks, status.Seats[m.seat.Seat].Tasks
		}
		if !maps.Equal(status.Names, m.told.names) {
			n.Names, m.told.names = status.Names, status.Names
		}
		if status.Peer.Prefix != m.told.peer {
			n.Peer, m.told.peer = &status.Peer.Prefix, status.Peer.Prefix
		}
		if n.Fate != nil || n.Tasks != nil || n.Names != nil || n.Peer != nil {
			m.conn.Tell(n)
		}
	}
	if registered >= cmp.Or(h.config.StartAt, math.MaxInt) {
		h.begin()
	}
}
