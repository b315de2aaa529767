// Package results turns the record of a class into each trainee's results and a timeline, as HTML or xlsx.
package results

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/voice"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
)

// Class is all of a record.
type Class struct {
	Start   time.Time
	Lessons []*Lesson
	// Damaged counts the lines that could not be read.
	Damaged int
}

// Lesson is one scenario of a class.
type Lesson struct {
	*record.Lesson
	Start    time.Time
	Results  []*Result
	Timeline []Moment

	// names holds who has each radio, as far as the record has been read.
	names map[string]string
}

// Result is one trainee's.
type Result struct {
	record.Trainee
	// Came is false for a listed person who never joined.
	Came  bool
	Marks []sim.Mark
	// Turns counts their presses of PTT, and Messages their texts and statuses by either bearer.
	Turns, Messages int
}

// Moment is a row of the timeline, in the language that was in use when it was read.
type Moment struct {
	At                 time.Time
	Who, What, Details string
	Urgent             bool
	// Recording is nil unless somebody spoke.
	Recording []byte
}

// Read returns a record's lessons, but for those that nobody came to.
func Read(path string) (c *Class, err error) {
	c = &Class{}
	c.Damaged, err = record.Read(path, func(e *record.Entry) {
		switch {
		case e.Class != nil:
			c.Start = e.At
		case e.Lesson != nil:
			l := &Lesson{Lesson: e.Lesson, Start: e.At, names: map[string]string{}}
			for _, t := range l.Listed {
				l.resultOf(t)
			}
			c.Lessons = append(c.Lessons, l)
		case len(c.Lessons) > 0:
			c.Lessons[len(c.Lessons)-1].take(e)
		}
	})
	c.Lessons = slices.DeleteFunc(c.Lessons, func(l *Lesson) bool { return !slices.ContainsFunc(l.Results, func(r *Result) bool { return r.Came }) })
	for _, l := range c.Lessons {
		slices.SortStableFunc(l.Timeline, func(a, b Moment) int { return a.At.Compare(b.At) })
		slices.SortStableFunc(l.Results, func(a, b *Result) int { return a.Seat - b.Seat })
	}
	return c, err
}

// resultOf gives a seat a new result when another name takes it.
func (l *Lesson) resultOf(t record.Trainee) *Result {
	l.names[t.Radio] = t.Name
	if i := slices.IndexFunc(l.Results, func(r *Result) bool { return r.Trainee == t }); i >= 0 {
		return l.Results[i]
	}
	l.Results = append(l.Results, &Result{Trainee: t, Marks: make([]sim.Mark, len(l.Tasks))})
	return l.Results[len(l.Results)-1]
}

// holder returns the result of a radio's present trainee, or one that is kept nowhere.
func (l *Lesson) holder(radio string) *Result {
	if i := slices.IndexFunc(l.Results, func(r *Result) bool { return r.Radio == radio && r.Name == l.names[radio] }); i >= 0 {
		return l.Results[i]
	}
	return &Result{}
}

func (l *Lesson) shown(name string) string {
	if name == scenario.TheNetwork {
		return words.T("exchange")
	}
	return cmp.Or(l.names[name], words.Either(name, l.Aliases[name]))
}

// NameOf names a trainee, who may have given no name.
func (l *Lesson) NameOf(t record.Trainee) string {
	return cmp.Or(t.Name, words.Either(t.Radio, l.Aliases[t.Radio]))
}

func (l *Lesson) take(e *record.Entry) {
	m := Moment{At: e.At}
	switch {
	case e.Presence != nil:
		if e.Presence.Radio != "" {
			l.resultOf(e.Presence.Trainee).Came = true
		}
		m.Who, m.What, m.Details = l.NameOf(e.Presence.Trainee), words.Change(e.Presence.Change), e.Presence.Number
	case e.Mark != nil && e.Mark.Task >= 0 && e.Mark.Task < len(l.Tasks):
		task := l.Tasks[e.Mark.Task]
		l.resultOf(e.Mark.Trainee).Marks[e.Mark.Task] = e.Mark.Value()
		m.Who, m.What, m.Details = l.NameOf(e.Mark.Trainee), words.Outcome(e.Mark.Outcome, task.Rule), words.Either(task.Title, task.TitleZH)
	case e.Speech != nil:
		l.holder(e.Speech.From).Turns++
		m.Who, m.What, m.Details = l.shown(e.Speech.From), words.T("Speaks"), words.Join("› "+l.shown(e.Speech.To), lengthOf(e.Speech.Recording))
		m.Urgent, m.Recording = e.Speech.Emergency, e.Speech.Recording
	case e.Event != nil:
		l.describe(e.Event, &m)
	case e.Begun && len(l.Tasks) > 0:
		m.What = words.T("The drill starts")
	case e.Resumed:
		m.What = words.T("The host has restarted")
	default:
		return
	}
	l.Timeline = append(l.Timeline, m)
}

func lengthOf(packed []byte) string {
	recording, err := voice.Unpack(packed)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%.1f s", (time.Duration(len(recording[0].Frames)) * burst.FrameTime).Seconds())
}

func (l *Lesson) describe(h *report.Happening, m *Moment) {
	if slices.Contains([]string{"message", "beidou", "received"}, h.Event) {
		l.holder(h.From).Messages++
	}
	var to, text string
	if h.To != "" {
		to = "› " + l.shown(h.To)
	}
	phrases := h.Phrases()
	if h.Event == "message" && h.Text == "" {
		status := *h
		status.Event, status.Value = "status", cmp.Or(h.Value, new(0))
		phrases = status.Phrases()
	} else if h.Words() != "" {
		text = "“" + report.Printable(h.Text) + "”"
	}
	m.Who, m.What, m.Urgent = l.shown(cmp.Or(h.From, h.Who)), words.EventTitle(h), h.Emergency
	m.Details = words.Join(to, text, words.Phrases(phrases))
}

// CheckName refuses a path whose ending names neither format.
func CheckName(path string) error {
	if ending := strings.ToLower(filepath.Ext(path)); ending != ".html" && ending != ".xlsx" {
		return fault.New(errors.ErrUnsupported, "the name must end in .html or .xlsx")
	}
	return nil
}

// Save writes the results of a record. The plug-in plays speech that is not Codec2, and may be empty.
func Save(ctx context.Context, recordPath, path, plugin string) error {
	if err := CheckName(path); err != nil {
		return err
	}
	c, err := Read(recordPath)
	switch {
	case err != nil:
		return err
	case len(c.Lessons) == 0:
		return fault.New(record.ErrRecord, "nobody has joined this class, so there are no results")
	case strings.EqualFold(filepath.Ext(path), ".xlsx"):
		return c.writeWorkbook(path)
	default:
		return c.writePage(ctx, path, plugin)
	}
}

// outcome tells how a task ended, or that it never did.
func (l *Lesson) outcome(r *Result, task int) string {
	if points, _ := record.Score(l.Tasks, r.Marks); !r.Came || points == 0 && l.Tasks[task].Rule && r.Marks[task].Outcome == "" {
		return words.Unknown
	}
	return words.Outcome(r.Marks[task].Outcome, l.Tasks[task].Rule)
}
