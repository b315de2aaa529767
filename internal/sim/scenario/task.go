package scenario

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/fault"
)

const (
	// MaxTasks is more than a screen shows.
	MaxTasks = 50
	// maxTitle keeps a task to a few lines.
	maxTitle = 200
)

// Task is something that each trainee must do, or with a Never check a rule that they must keep.
type Task struct {
	origin
	Title   string `toml:"title"`
	TitleZH string `toml:"title_zh"`
	Points  int    `toml:"points"`
	// Stage holds the task back until so many next-stage steps have been taken.
	Stage int `toml:"stage"`
	// Within is the time allowed, and Attempts the number of answers. Zero is no limit.
	Within   time.Duration `toml:"within"`
	Attempts int           `toml:"attempts"`
	// Check is the event that decides. In it and in the steps below, the scenario's trainee stands for each.
	Check Step `toml:"check"`
	// Cue is taken as the task comes up, and Reply once it is done. Model is what a perfect trainee does.
	Cue   []Step `toml:"cue"`
	Reply []Step `toml:"reply"`
	Model []Step `toml:"model"`
}

func (t *Task) setDefaults() { t.Points = 10 }

// IsRule reports whether the task holds all through the drill.
func (t *Task) IsRule() bool { return t.Check.Never != "" }

func (c checker) checkTrainee() error {
	if c.Trainee == "" && len(c.Tasks) > 0 {
		return c.blame("tasks", fault.New(ErrScenario, "tasks need the key trainee, which names the radio that does them"))
	} else if c.Trainee == "" {
		return nil
	}
	radio, err := c.Find(c.Trainee, IsRadio)
	c.Trainee = radio.Name
	return c.blame("trainee", err)
}

func (c checker) checkTask(i int, t *Task) error {
	if t.Title = cmp.Or(t.Title, t.TitleZH); t.Title == "" || len([]rune(t.Title)) > maxTitle || len([]rune(t.TitleZH)) > maxTitle {
		return t.blame("title", fault.New(ErrScenario, "a task needs a title of at most %d characters", maxTitle))
	} else if t.Check.Expect+t.Check.Never == "" {
		return t.blame("check", fault.New(ErrScenario, "a task needs a check with expect or never"))
	} else if !t.IsRule() && slices.ContainsFunc(c.Tasks[:i], func(before Task) bool { return before.Stage > t.Stage }) {
		return t.blame("stage", fault.New(ErrScenario, "tasks must be in the order of their stages"))
	}
	if err := cmp.Or(ranged(&t.origin, "points", t.Points, 0, 100), ranged(&t.origin, "attempts", t.Attempts, 0, 100),
		ranged(&t.origin, "stage", t.Stage, 0, c.stages()), c.Check(&t.Check)); err != nil {
		return err
	}
	// A trainee's own laptop could report anything, so only others are believed.
	if t.Check.Who = cmp.Or(t.Check.Who, TheNetwork); t.Check.Who == c.Trainee || !c.IsTrainee(t.Check.From) && !c.IsTrainee(t.Check.To) {
		return t.blame("check", fault.New(ErrScenario, "a check is what the network or a partner reports, with the trainee as from or to"))
	}
	return cmp.Or(c.checkTaskSteps(t.Cue, false), c.checkTaskSteps(t.Reply, false), c.checkTaskSteps(t.Model, true))
}

func (c checker) checkTaskSteps(steps []Step, byTrainee bool) error {
	for i := range steps {
		step := &steps[i]
		if err := c.Check(step); err != nil {
			return err
		} else if !step.IsAction() || step.At != 0 {
			return step.blame("", fault.New(ErrScenario, "the steps of a task are actions, timed by after"))
		} else if !byTrainee && step.Who == c.Trainee && !step.IsFate() {
			return step.blame("who", fault.New(ErrScenario, "only model can work the trainee's radio"))
		}
	}
	return nil
}

func (c checker) stages() (count int) {
	for i := range c.Steps {
		if c.Steps[i].Do == "next-stage" {
			count++
		}
	}
	return count
}

// IsTrainee reports whether a name is that of the radio that stands for each trainee.
func (s *Scenario) IsTrainee(name string) bool {
	return s.Trainee != "" && nameKey(name) == nameKey(s.Trainee)
}

// For returns a step with one trainee's radio in place of the scenario's trainee.
func (s *Scenario) For(radio string, step Step) Step {
	for _, name := range []*string{&step.Who, &step.From, &step.To} {
		if s.IsTrainee(*name) {
			*name = radio
		}
	}
	return step
}

// IsAction reports whether a step does something at once, and waits for nothing.
func (step *Step) IsAction() bool {
	return step.Do != "" && !slices.Contains([]string{"wait", "settle", "await-trainees"}, step.Do)
}

// IsFate reports whether a step is what can befall a radio, whoever holds it.
func (step *Step) IsFate() bool {
	return slices.Contains([]string{"move", "lose-fix", "find-fix", "cut-power"}, step.Do)
}
