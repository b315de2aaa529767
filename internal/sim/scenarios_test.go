package sim

import (
	"flag"
	"slices"
	"testing"

	"pdtdesk/internal/sim/scenario"
)

var (
	seeds        = flag.Uint64("seeds", 12, "how many seeds each scenario is run with, over a lossy air")
	monitorSeeds = flag.Uint64("monitor-seeds", 1, "how many seeds each scenario is monitored with")
)

func load(t testing.TB, name string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestEveryScenarioPassesWithATenthOfBurstsLost(t *testing.T) {
	for _, s := range scenario.BuiltIn() {
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			if result := New(s, Options{}).Run(); result.Err != nil || result.Checks == 0 {
				t.Fatalf("with no loss, after %d checks: %v", result.Checks, result.Err)
			}
			s.Network.Loss = 0.1
			for seed := range *seeds {
				if result := New(s, Options{Seed: seed}).Run(); result.Err != nil {
					t.Errorf("seed %d: %v", seed, result.Err)
				}
			}
		})
	}
}

func TestEveryFunctionHasAScenarioOfItsOwn(t *testing.T) {
	all := scenario.BuiltIn()
	for row := 1; row <= scenario.Functions; row++ {
		if !slices.ContainsFunc(all, func(s *scenario.Scenario) bool { return slices.Equal(s.Functions, []int{row}) }) {
			t.Errorf("none has row %d of table 1", row)
		}
	}
}

// Table 1 asks the same of a simulcast system and of a transportable site as of a trunked one.
func TestEachKindOfSiteHasTheFunctions(t *testing.T) {
	for _, kind := range []string{scenario.Simulcast, scenario.Transportable} {
		for _, s := range scenario.BuiltIn() {
			// Where that scenario cuts the link, a transportable site works on.
			if len(s.Functions) != 1 || len(s.Sites) == 0 || kind == scenario.Transportable && s.Name == "heartbeat" {
				continue
			}
			first := &s.Sites[0]
			if first.Kind, s.Network.Loss = kind, 0.1; kind == scenario.Simulcast {
				first.Masts = []scenario.Place{{first.Place[0], first.Place[1] + 20}}
			}
			if err := New(s, Options{Seed: 1}).Run().Err; err != nil {
				t.Errorf("%s on a %s site: %v", s.Name, kind, err)
			}
		}
	}
}
