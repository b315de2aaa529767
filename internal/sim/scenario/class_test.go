package scenario

import (
	"encoding/json"
	"strings"
	"testing"

	"pdtdesk/internal/assets/scenarios"
)

func TestAClassFitsIntoEveryScenarioInAnyArea(t *testing.T) {
	for _, sc := range append(append(BuiltIn(), Drills()...), loadAll(scenarios.Networks())...) {
		before := len(sc.Radios)
		if err := sc.Seat(Roster{Prefix: 512, Open: 3, People: []Listed{{Name: "A", Number: "51220201"}}, Groups: []Listed{{Name: "rescue", Number: "51220977"}}}); err != nil {
			t.Errorf("%s: %v", sc.Name, err)
			continue
		}
		if seats := sc.Radios[before:]; len(seats) != 4 || seats[0].Party.Number != "51220201" || !seats[3].Seat || sc.Prefix() != 512 {
			t.Errorf("%s: %+v", sc.Name, seats)
		}
		text, _ := json.Marshal(sc.Briefing())
		var briefing Scenario
		if _ = json.Unmarshal(text, &briefing); briefing.Adopt(sc.Radios[before]) != nil || len(briefing.Radios) != len(sc.Radios) {
			t.Errorf("%s: its briefing cannot be adopted", sc.Name)
		}
		for _, u := range sc.Users() {
			if strings.HasPrefix(u.Party.Number, "328") {
				t.Errorf("%s: %s is still %s", sc.Name, u.Name, u.Party.Number)
			}
		}
	}
}

func TestAWrongTaskIsRefusedWithItsLine(t *testing.T) {
	const check = `check = { expect = "registered", from = "trainee" }`
	for task, want := range map[string]string{
		check:         "line 2: a task needs a title",
		`title = "a"`: "line 2: a task needs a check",
		"title = 'a'\ncheck = { who = 'trainee', expect = 'received', to = 'trainee' }": "line 4: a check is what the network or a partner reports",
		"title = 'a'\ncheck = { expect = 'registered' }":                                "line 4: a check is what",
		"title = 'a'\nstage = 1\n" + check:                                              "line 4: stage runs from 0 to 0",
		"title = 'a'\ncue = [{ who = 'trainee', do = 'press' }]\n" + check:              "line 4: only model can work",
		"title = 'a'\nreply = [{ do = 'settle' }]\n" + check:                            "line 4: the steps of a task are actions",
	} {
		if _, err := Parse("extends = 'classroom'\n[[tasks]]\n" + task); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", task, err)
		}
	}
}

func FuzzBriefing(f *testing.F) {
	sc, _ := Load("classroom")
	_ = sc.Seat(Roster{Open: 1})
	own := sc.Radios[len(sc.Radios)-1]
	text, _ := json.Marshal(sc.Briefing())
	f.Add(text)
	f.Fuzz(func(t *testing.T, text []byte) {
		var briefing Scenario
		if json.Unmarshal(text, &briefing) != nil || briefing.Adopt(own) != nil {
			return
		}
		if _, err := briefing.Find(briefing.Operator, IsRadio); err != nil {
			t.Error(err)
		}
	})
}
