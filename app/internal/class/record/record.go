// Package record keeps all that happens in a class, in a file that only grows: one JSON object a line.
// docs/class.md has the format.
package record

import (
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
)

// Version is that of the format. Its keys are a promise to users: add, never change.
const Version = 1

// Entry is one line. It has one of its parts.
type Entry struct {
	At time.Time `json:"at"`

	Class    *Class            `json:"class,omitempty"`
	Door     *Door             `json:"door,omitempty"`
	Claim    *Claim            `json:"claim,omitempty"`
	Presence *Presence         `json:"presence,omitempty"`
	Lesson   *Lesson           `json:"lesson,omitempty"`
	Mark     *Mark             `json:"mark,omitempty"`
	Event    *report.Happening `json:"event,omitempty"`
	Speech   *Speech           `json:"speech,omitempty"`
	Letter   *Letter           `json:"letter,omitempty"`
	// Collected is the ID of a letter that has reached its laptop.
	Collected int64 `json:"collected,omitempty"`
	// Begun starts the lesson's drill, Resumed follows a restart, and Ended closes the class for good.
	Begun   bool `json:"begun,omitempty"`
	Resumed bool `json:"resumed,omitempty"`
	Ended   bool `json:"ended,omitempty"`
}

// Class is the first entry. Its port is zero for a drill that was done alone.
type Class struct {
	Version  int             `json:"version"`
	Port     int             `json:"port"`
	Code     string          `json:"code,omitempty"`
	LinkCode string          `json:"link_code,omitempty"`
	Roster   scenario.Roster `json:"roster"`
}

// Door is who may connect, and to whom the host does.
type Door struct {
	// Host is the address that is listened on.
	Host     string `json:"host"`
	Locked   bool   `json:"locked,omitempty"`
	Peer     string `json:"peer,omitempty"`
	PeerCode string `json:"peer_code,omitempty"`
}

// Claim gives a seat to the laptop whose ticket has a hash, or with none frees it.
type Claim struct {
	Seat   int    `json:"seat"`
	Name   string `json:"name,omitempty"`
	Ticket []byte `json:"ticket,omitempty"`
}

// Trainee is one in the results.
type Trainee struct {
	Seat   int    `json:"seat"`
	Radio  string `json:"radio"`
	Number string `json:"number"`
	Name   string `json:"name,omitempty"`
}

// Presence is a trainee's coming or going.
type Presence struct {
	Trainee
	Change string `json:"change"`
}

// Joined is the change that makes a trainee take part.
const Joined = "joined"

// Lesson is a scenario that the class has started. It holds all that the results need of that.
type Lesson struct {
	Name    string `json:"name"`
	Text    string `json:"text"`
	Title   string `json:"title"`
	TitleZH string `json:"title_zh,omitempty"`
	Tasks   []Task `json:"tasks,omitempty"`
	// Aliases are the Chinese for the scenario's names, and Keys open its speech.
	Aliases map[string]string `json:"aliases,omitempty"`
	Keys    []string          `json:"keys,omitempty"`
	// Listed holds the people of the roster, who have a result even if they never come.
	Listed []Trainee `json:"listed,omitempty"`
}

// Task is one of a lesson's.
type Task struct {
	Title   string `json:"title"`
	TitleZH string `json:"title_zh,omitempty"`
	Points  int    `json:"points"`
	Rule    bool   `json:"rule,omitempty"`
}

// TasksOf returns a scenario's.
func TasksOf(sc *scenario.Scenario) (tasks []Task) {
	for i := range sc.Tasks {
		t := &sc.Tasks[i]
		tasks = append(tasks, Task{t.Title, t.TitleZH, t.Points, t.IsRule()})
	}
	return tasks
}

// Mark is how a task ended for a trainee.
type Mark struct {
	Trainee
	Task    int         `json:"task"`
	Outcome sim.Outcome `json:"outcome"`
	Seconds float64     `json:"seconds"`
	Errors  int         `json:"errors,omitempty"`
}

// Value returns the mark as a run holds it.
func (m *Mark) Value() sim.Mark {
	return sim.Mark{Outcome: m.Outcome, Took: time.Duration(m.Seconds * float64(time.Second)), Errors: m.Errors}
}

// Speech is one press of PTT, at whose start the entry is dated.
type Speech struct {
	From      string `json:"from"`
	To        string `json:"to"`
	Emergency bool   `json:"emergency,omitempty"`
	// Recording is packed as the log's are.
	Recording []byte `json:"recording"`
}

// Letter is a BeiDou sentence that waits for a seat's laptop.
type Letter struct {
	ID       int64  `json:"id"`
	Seat     int    `json:"seat"`
	Sentence []byte `json:"sentence"`
}

// Score returns a trainee's points, and the most that there are. A rule that was kept counts once a task has been done.
func Score(tasks []Task, marks []sim.Mark) (points, most int) {
	kept, worked := 0, false
	for i, task := range tasks {
		switch most += task.Points; {
		case i >= len(marks):
		case marks[i].Outcome == sim.Done:
			points, worked = points+task.Points, true
		case task.Rule && marks[i].Outcome != sim.Broken:
			kept += task.Points
		}
	}
	if worked {
		points += kept
	}
	return points, most
}
