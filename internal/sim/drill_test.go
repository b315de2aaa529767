package sim

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/sim/scenario"
)

func outcomes(marks []Mark) (all []Outcome) {
	for _, m := range marks {
		all = append(all, m.Outcome)
	}
	return all
}

func TestAModelTraineePassesEachDrill(t *testing.T) {
	drills := scenario.Drills()
	if len(drills) != 5 {
		t.Fatalf("%d drills", len(drills))
	}
	for _, sc := range drills {
		points := 0
		for _, task := range sc.Tasks {
			if points += task.Points; task.TitleZH == "" || task.Title == task.TitleZH {
				t.Errorf("%s: %q is in one language", sc.Name, task.Title)
			}
		}
		if points != 100 {
			t.Errorf("%s has %d points", sc.Name, points)
		}
		for seed := range uint64(5) {
			if result := New(sc, Options{Seed: seed}).Run(); result.Err != nil || result.Checks < 3 {
				t.Errorf("%s, seed %d: %+v", sc.Name, seed, result)
			}
		}
	}
}

func TestADrillThatItsModelFailsNamesTheTask(t *testing.T) {
	text, _ := scenario.Text("fault-finding")
	sc, err := scenario.Parse(strings.Replace(text, `to = "dispatcher", text = "2203"`, `to = "dispatcher", text = "2191"`, 1))
	if err != nil {
		t.Fatal(err)
	}
	if result := New(sc, Options{Seed: 1}).Run(); result.Err == nil || !strings.Contains(result.Err.Error(), "too much deviation") {
		t.Errorf("%+v", result)
	}
}

func TestEachTraineeIsMarkedByWhatTheySent(t *testing.T) {
	r := newRoom(t, "fault-finding", scenario.Roster{Open: 3}, Options{Seed: 1, Held: true})
	good, guessing := r.join(r.provisionOf("trainee-1")), r.join(r.provisionOf("trainee-2"))
	r.join(r.provisionOf("trainee-3"))
	answer := func(l *laptop, texts ...string) {
		for _, text := range texts {
			l.do(t, scenario.Step{Do: "message", To: "dispatcher", Text: text})
			r.run(4 * time.Second)
		}
	}
	r.run(10 * time.Second)
	answer(good, "2221")
	r.Begin()
	r.run(time.Second)
	answer(good, " ２２２１。", "2191", "2203", "2207")
	answer(guessing, "2203", "2207", "2221 2203 2207")
	for radio, want := range map[string][]Outcome{"trainee-1": {Done, Done, Done}, "trainee-2": {Wrong, Current, ""}, "trainee-3": {Current, "", ""}} {
		if diff := cmp.Diff(want, outcomes(r.Marks(radio))); diff != "" {
			t.Errorf("%s: %s", radio, diff)
		}
	}
	if marks := r.Marks("trainee-1"); marks[0].Errors != 0 || marks[1].Errors != 1 {
		t.Errorf("the wrong answers: %+v", marks)
	}
	if last := good.events[len(good.events)-1]; !strings.Contains(last.Text, "检修") {
		t.Errorf("the partner's reply did not come: %+v", last)
	}
}

func TestRulesAreBrokenOnTheAir(t *testing.T) {
	r := newRoom(t, "group-discipline", scenario.Roster{Open: 2}, Options{Seed: 1})
	windbag := r.join(r.provisionOf("trainee-1"))
	r.join(r.provisionOf("trainee-2"))
	r.run(10 * time.Second)
	windbag.do(t, scenario.Step{Do: "talk", Seconds: 20 * time.Second})
	r.run(25 * time.Second)
	if diff := cmp.Diff([]Outcome{Current, "", "", "", Broken, Broken, "", Current, "", "", "", "", "", ""}, outcomes(append(r.Marks("trainee-1"), r.Marks("trainee-2")...))); diff != "" {
		t.Error(diff)
	}
}

func TestAStageWaitsForTheClassButNotForEver(t *testing.T) {
	r := newRoom(t, "beidou-fallback", scenario.Roster{Open: 2}, Options{Seed: 1})
	quick := r.join(r.provisionOf("trainee-1"))
	r.join(r.provisionOf("trainee-2"))
	r.run(10 * time.Second)
	quick.do(t, scenario.Step{Do: "message", To: "dispatcher", Text: "here"})
	if r.run(200 * time.Second); !r.State().Sites[0].State.On {
		t.Error("the site failed while a trainee had time left")
	}
	if r.run(50 * time.Second); r.State().Sites[0].State.On {
		t.Error("the site did not fail")
	}
	if diff := cmp.Diff([]Outcome{Done, Current, "", "", Missed, Current, "", ""}, outcomes(append(r.Marks("trainee-1"), r.Marks("trainee-2")...))); diff != "" {
		t.Error(diff)
	}
}
