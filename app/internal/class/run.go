package class

import (
	"cmp"
	"crypto/rand"
	"encoding/binary"
	"slices"
	"time"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/station"
)

// plan is a scenario with the class seated in it. Source is the name that it was loaded by.
type plan struct {
	source, text string
	scenario     *scenario.Scenario
}

// run is the host's side of a lesson.
type run struct {
	Lesson
	plan
	id    uint64
	tasks []record.Task
	// slot is the next to be stepped.
	slot  int64
	begun bool
	// own is the user of this laptop's BeiDou terminal.
	own *scenario.User

	// The network calls back under the emulation's lock, from any goroutine, and that guards these.
	events []*sim.Event
	marks  []marked
	spoken spoken
}

type marked struct {
	radio string
	task  int
	sim.Mark
}

func random64() uint64 {
	var data [8]byte
	_, _ = rand.Read(data[:]) // it never fails
	return binary.BigEndian.Uint64(data[:])
}

func (h *Host) loadPlan(source string) (plan, error) {
	text, err := scenario.Text(source)
	if err != nil {
		return plan{}, err
	}
	return h.planOf(source, text)
}

func (h *Host) planOf(source, text string) (plan, error) {
	sc, err := scenario.Named(source, text)
	switch {
	case err != nil:
	case !h.alone():
		err = sc.Seat(h.class.Roster)
	case sc.Trainee == "":
		err = fault.New(scenario.ErrScenario, "%s is not a drill: it has no trainee", source)
	}
	return plan{source, text, sc}, err
}

func (h *Host) firstPlan(past *past) (plan, error) {
	if past == nil || past.lesson == nil || h.config.Scenario != "" && h.config.Scenario != past.lesson.Name {
		return h.loadPlan(cmp.Or(h.config.Scenario, Classroom))
	}
	return h.planOf(past.lesson.Name, past.lesson.Text)
}

func (h *Host) with(do func(*sim.Sim)) { h.Emulation.With(do) }

// teach starts a lesson.
func (h *Host) teach(p plan) {
	h.startRun(p)
	sc := p.scenario
	lesson := &record.Lesson{Name: p.source, Text: p.text, Title: sc.Title, TitleZH: sc.TitleZH, Tasks: h.tasks, Aliases: sc.Aliases()}
	for _, u := range sc.Users() {
		if u.Key != "" && !slices.Contains(lesson.Keys, u.Key) {
			lesson.Keys = append(lesson.Keys, u.Key)
		}
	}
	for _, s := range h.seats {
		if s.listed {
			lesson.Listed = append(lesson.Listed, s.Trainee)
		}
	}
	if h.keep(record.Entry{Lesson: lesson}); h.alone() {
		h.keep(record.Entry{Presence: &record.Presence{Trainee: h.seats[0].Trainee, Change: record.Joined}})
	}
	if h.alone() || len(sc.Tasks) == 0 {
		h.begin()
	}
}

// startRun has the class join again, since its clock and its keys start afresh.
func (h *Host) startRun(p plan) {
	if h.run != nil {
		h.dismissAll(Restarting)
		h.finishSpeech(true)
		h.Emulation.End()
	}
	sc := p.scenario
	r := &run{plan: p, id: random64(), tasks: record.TasksOf(sc), Lesson: Lesson{Radio: sc.Operator, Console: sc.Console}}
	if h.alone() {
		r.Radio = sc.Trainee
	}
	r.Emulation = workstation.Share(sim.New(sc, sim.Options{
		Seed: random64(), Endless: true, Charts: true, Held: true, Overhear: r.spoken.add,
		Emit:   func(e *sim.Event) { r.events = append(r.events, e) },
		Marked: func(radio string, task int, mark sim.Mark) { r.marks = append(r.marks, marked{radio, task, mark}) },
	}))
	users := sc.Users()
	r.own = users[slices.IndexFunc(users, func(u *scenario.User) bool { return u.Name == cmp.Or(r.Radio, r.Console) })]
	r.Sky = newSky(r.own, h.postOwn)
	h.run, h.pace = r, pace{start: time.Now()}
	h.arrangeSeats()
}

// file keeps what the network has reported since the last slot.
func (h *Host) file(events []*sim.Event, marks []marked) {
	for _, e := range events {
		if h.tells(e) {
			h.keep(record.Entry{Event: report.FromSim(e)})
		}
		if e.Kind == station.BeiDou {
			h.postScripted(e)
		}
	}
	for _, m := range marks {
		if s := h.seatOf(m.radio); s != nil {
			h.keep(record.Entry{Mark: &record.Mark{Trainee: s.Trainee, Task: m.task, Outcome: m.Outcome, Seconds: m.Took.Seconds(), Errors: m.Errors}})
		}
	}
}

// tells picks the events of the timeline: the exchange's own, and each message once.
func (h *Host) tells(e *sim.Event) bool {
	switch e.Kind {
	case station.Message:
		return true
	case station.Registered, station.Deregistered, station.Refused, station.Queued, station.Connected, station.Ended, station.HandedOver,
		station.Included, station.Forwarded, station.Fault, station.Cleared, station.Audit, station.BeiDou:
		return e.Who == scenario.TheNetwork
	case station.PTTReleased:
		return e.Who == scenario.TheNetwork && e.Cause != ""
	case station.Received:
		return (e.Encrypted || h.scenario.Network.AirEncryption) && !e.Group
	default:
		return false
	}
}
