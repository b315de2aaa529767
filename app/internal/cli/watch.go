package cli

import (
	"fmt"
	"io"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

// liveWatch tells on standard error what happens to live receivers, and gives each warning once.
type liveWatch struct {
	out      io.Writer
	pipeline *workstation.Pipeline
	live     bool
	next     time.Time
	// down holds the trouble that was last told of each tuner.
	down map[string]string
	told map[[2]string]string
}

func (s *session) newLiveWatch(pipeline *workstation.Pipeline, live bool) *liveWatch {
	w := &liveWatch{out: s.errOut, pipeline: pipeline, live: live, down: map[string]string{}, told: map[[2]string]string{}}
	if !live {
		return w
	}
	survey := pipeline.Survey(workstation.Lately)
	for _, t := range survey.Tuners {
		fmt.Fprintf(w.out, "%s is tuned to %s, at %.0f samples a second.\n", t.Name, report.Frequency(int64(t.CentreHz)), survey.Source.Rate)
	}
	if survey.PlanApplies {
		fmt.Fprintln(w.out, words.Coverage(&survey))
	}
	return w
}

func (w *liveWatch) poll() {
	if !w.live || time.Now().Before(w.next) {
		return
	}
	w.next = time.Now().Add(time.Second / 4)
	survey := w.pipeline.Survey(workstation.Whole)
	for _, t := range survey.Tuners {
		switch {
		case t.Trouble != nil && w.down[t.Name] != t.Trouble.Error():
			w.down[t.Name] = t.Trouble.Error()
			fmt.Fprintf(w.out, "warning: %v. Waiting for it to return.\n", t.Trouble)
		case t.Trouble == nil && w.down[t.Name] != "":
			delete(w.down, t.Name)
			fmt.Fprintf(w.out, "%s has resumed.\n", t.Name)
		}
	}
	for _, warning := range survey.Warnings {
		if w.told[[2]string{warning.Subject, string(warning.Kind)}] == "" {
			w.tell(warning)
		}
	}
}

// warn gives the warnings at the end, but for those already given in the same words.
func (w *liveWatch) warn(warnings []workstation.Warning) {
	for _, warning := range warnings {
		w.tell(warning)
	}
}

func (w *liveWatch) tell(warning workstation.Warning) {
	key := [2]string{warning.Subject, string(warning.Kind)}
	if text := warning.String(); warning.Kind != workstation.Disconnected && w.told[key] != text {
		w.told[key] = text
		fmt.Fprintln(w.out, "warning:", text)
	}
}
