package class

import (
	"maps"
	"slices"
	"time"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/internal/sim"
)

// past is what a record says of a class that has not ended.
type past struct {
	path    string
	class   record.Class
	door    record.Door
	claims  map[int]*record.Claim
	letters map[int64]*record.Letter
	// These are of the last lesson.
	lesson *record.Lesson
	begun  bool
	came   map[int]bool
	marks  []*record.Mark
}

// pastOf returns nil where there is no class to take up. A record that cannot be read is left as it is.
func pastOf(config Config) *past {
	if config.Fresh || config.Port == 0 {
		return nil
	}
	p := &past{claims: map[int]*record.Claim{}, letters: map[int64]*record.Letter{}, came: map[int]bool{}}
	if p.path = record.Latest(config.Folder, config.Port, time.Now().Add(-resumeTime)); p.path == "" {
		return nil
	}
	ended := false
	if _, err := record.Read(p.path, func(e *record.Entry) {
		ended = ended || e.Ended
		p.take(e)
	}); err != nil || ended || p.class.Code == "" {
		return nil
	}
	return p
}

// CanResume reports whether Hold would take a class up again.
func CanResume(config Config) bool { return pastOf(config) != nil }

func (p *past) take(e *record.Entry) {
	switch {
	case e.Class != nil:
		p.class = *e.Class
	case e.Door != nil:
		p.door = *e.Door
	case e.Claim != nil:
		if old := p.claims[e.Claim.Seat]; old != nil && old.Name != e.Claim.Name {
			p.marks = slices.DeleteFunc(p.marks, func(m *record.Mark) bool { return m.Seat == old.Seat })
		}
		p.claims[e.Claim.Seat] = e.Claim
	case e.Lesson != nil:
		p.lesson, p.begun, p.marks, p.came = e.Lesson, false, nil, map[int]bool{}
	case e.Begun:
		p.begun = true
	case e.Presence != nil:
		p.came[e.Presence.Seat] = e.Presence.Change != string(Removed)
	case e.Mark != nil:
		p.marks = append(p.marks, e.Mark)
	case e.Letter != nil:
		p.letters[e.Letter.ID] = e.Letter
	case e.Collected != 0:
		delete(p.letters, e.Collected)
	}
}

func (h *Host) resume(p *past, plan plan) {
	goesOn := p.lesson != nil && p.lesson.Name == plan.source
	if h.keep(record.Entry{Resumed: true}); goesOn {
		h.startRun(plan)
	} else {
		h.teach(plan)
	}
	for _, s := range h.seats {
		if claim := p.claims[s.Seat]; claim != nil {
			s.Name, s.ticket = claim.Name, claim.Ticket
		}
		if goesOn && p.came[s.Seat] {
			h.restoreMarks(s, p.marks)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(p.letters)) {
		if l := p.letters[id]; l.Seat >= 0 && l.Seat < len(h.seats) {
			h.seats[l.Seat].mailbox = append(h.seats[l.Seat].mailbox, &letter{ID: id, Sentence: l.Sentence, Waited: true})
		}
	}
	if h.begun = h.begun || goesOn && p.begun; h.begun {
		h.with((*sim.Sim).Begin)
	}
	if h.door.Peer != "" {
		h.keepLinked(nil)
	}
}

func (h *Host) restoreMarks(s *seat, all []*record.Mark) {
	marks := make([]sim.Mark, len(h.tasks))
	for _, m := range all {
		if m.Seat == s.Seat && m.Task >= 0 && m.Task < len(marks) {
			marks[m.Task] = m.Value()
		}
	}
	h.with(func(run *sim.Sim) { run.SetMarks(s.Radio, marks) })
}
