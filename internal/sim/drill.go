package sim

import (
	"slices"
	"strings"
	"time"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
)

// Outcome is how a task stands. These words are stored.
type Outcome string

// The outcomes. A task that has not come up, and a rule that has not been broken, have none.
const (
	Current Outcome = "current"
	Done    Outcome = "done"
	Missed  Outcome = "missed"
	Wrong   Outcome = "wrong"
	Broken  Outcome = "broken"
)

// Mark is how one trainee stands with one task.
type Mark struct {
	Outcome Outcome
	// Took runs from when the task came up, and stops while the trainee is away.
	Took time.Duration
	// Errors counts the wrong answers.
	Errors int
}

// Over reports whether the mark will not change.
func (m Mark) Over() bool { return m.Outcome != "" && m.Outcome != Current }

type trainee struct {
	radio   string
	address numbering.Address
	present bool
	marks   []Mark
}

// drill follows each trainee through the scenario's tasks.
type drill struct {
	sim       *Sim
	trainees  []*trainee
	byAddress map[numbering.Address]*trainee
	stage     int
	// failure is the first task that a model trainee has not passed.
	failure *scenario.Task
}

// Begin lets the steps and the tasks of a held run start.
func (s *Sim) Begin() {
	if s.Held {
		s.Held, s.script.zero, s.script.begun = false, s.now, s.now
	}
}

// Attend says whether a radio's trainee is there. Their tasks wait while they are not.
func (s *Sim) Attend(radio string, present bool) {
	if t := s.drill.find(radio, present); t != nil {
		t.present = present
	}
}

func (d *drill) find(radio string, create bool) *trainee {
	r, err := d.sim.radioNamed(radio)
	if err != nil {
		return nil
	} else if known := d.byAddress[r.Address]; known != nil || !create {
		return known
	}
	t := &trainee{radio: r.spec.Name, address: r.Address, marks: make([]Mark, len(d.sim.Scenario.Tasks))}
	d.trainees, d.byAddress[r.Address] = append(d.trainees, t), t
	return t
}

// Marks returns a trainee's, in the order of the tasks, or nil for one who has never been there.
func (s *Sim) Marks(radio string) []Mark {
	if t := s.drill.find(radio, false); t != nil {
		return slices.Clone(t.marks)
	}
	return nil
}

// SetMarks gives a trainee those of an earlier run. With none, the radio has no trainee any more.
func (s *Sim) SetMarks(radio string, marks []Mark) {
	d := &s.drill
	if t := d.find(radio, marks != nil); t != nil && marks != nil {
		copy(t.marks, marks)
	} else if t != nil {
		d.trainees = slices.DeleteFunc(d.trainees, func(other *trainee) bool { return other == t })
		delete(d.byAddress, t.address)
	}
}

// due returns the index of a trainee's first open task, or -1.
func (d *drill) due(t *trainee) int {
	for i := range t.marks {
		if !t.marks[i].Over() && !d.sim.Scenario.Tasks[i].IsRule() {
			return i
		}
	}
	return -1
}

func (d *drill) step() {
	for _, t := range d.trainees {
		i := d.due(t)
		if i < 0 || !t.present {
			continue
		}
		switch task, mark := &d.sim.Scenario.Tasks[i], &t.marks[i]; {
		case task.Stage > d.stage:
		case task.Stage < d.stage, task.Within > 0 && mark.Took >= task.Within:
			d.conclude(t, i, Missed)
		case mark.Outcome == "":
			mark.Outcome = Current
			if d.take(t, task.Cue); !d.sim.Endless {
				d.take(t, task.Model)
			}
		default:
			mark.Took += burst.SlotTime
		}
	}
}

// take plans a task's steps. One that cannot be taken then is left out, since a person may have got in its way.
func (d *drill) take(t *trainee, steps []scenario.Step) {
	s, at := d.sim, d.sim.now
	for _, step := range steps {
		at += step.After
		s.timers.add(at, func() { _ = s.do(new(s.Scenario.For(t.radio, step))) })
	}
}

func (d *drill) conclude(t *trainee, index int, outcome Outcome) {
	s, task := d.sim, &d.sim.Scenario.Tasks[index]
	if t.marks[index].Outcome = outcome; outcome == Done {
		s.script.checks++
		d.take(t, task.Reply)
	} else if d.failure == nil {
		d.failure = task
	}
	if s.Marked != nil {
		s.Marked(t.radio, index, t.marks[index])
	}
}

func (d *drill) note(e *Event) {
	if d.sim.Held || len(d.trainees) == 0 {
		return
	}
	if t := d.byAddress[e.Src]; t != nil {
		d.judge(t, e)
	}
	if t := d.byAddress[e.Dst]; t != nil && !e.Group && e.Dst != e.Src {
		d.judge(t, e)
	}
}

func (d *drill) judge(t *trainee, e *Event) {
	s, due := d.sim, d.due(t)
	if due < 0 {
		return
	}
	for i := range s.Scenario.Tasks {
		task, mark := &s.Scenario.Tasks[i], &t.marks[i]
		if mark.Over() || !task.IsRule() && mark.Outcome != Current {
			continue
		}
		check := s.Scenario.For(t.radio, task.Check)
		text, value := check.Text, check.Value
		if check.Text, check.Value = "", nil; !s.matches(&check, e) {
			continue
		}
		switch right := (text == "" || sameAnswer(text, e.Text)) && (value == nil || *value == e.Value); {
		case task.IsRule() && right:
			d.conclude(t, i, Broken)
		case task.IsRule():
		case right:
			d.conclude(t, i, Done)
		default:
			if mark.Errors++; mark.Errors == task.Attempts {
				d.conclude(t, i, Wrong)
			}
		}
	}
}

// sameAnswer forgives letter case, full-width characters, spaces and a full stop.
func sameAnswer(a, b string) bool {
	plain := func(text string) string {
		return strings.TrimRight(strings.Join(strings.Fields(width.Fold.String(text)), ""), ".。")
	}
	return strings.EqualFold(plain(a), plain(b))
}

func (d *drill) stageIsOver() bool {
	return len(d.trainees) > 0 && !slices.ContainsFunc(d.trainees, func(t *trainee) bool {
		due := d.due(t)
		return due >= 0 && d.sim.Scenario.Tasks[due].Stage <= d.stage
	})
}

func (d *drill) isOver() bool {
	return !slices.ContainsFunc(d.trainees, func(t *trainee) bool { return d.due(t) >= 0 })
}

// verdict tells where a model trainee has failed.
func (d *drill) verdict() (line int, err error) {
	task := d.failure
	if task == nil {
		task = &d.sim.Scenario.Tasks[d.due(d.trainees[0])]
	}
	return task.Line(), fault.New(ErrFailed, "line %d: the model trainee did not pass the task %q", task.Line(), task.Title)
}

// doForEachTrainee takes a step that names the scenario's trainee.
func (s *Sim) doForEachTrainee(step *scenario.Step) error {
	for _, t := range s.drill.trainees {
		if !t.present {
			continue
		}
		if err := s.do(new(s.Scenario.For(t.radio, *step))); err != nil {
			return err
		}
	}
	return nil
}
