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
