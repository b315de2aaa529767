package bench

import (
	"fmt"
	"testing"
)

func expect(t *testing.T, c Condition, ebN0 float64, pdus int, least float64) {
	t.Helper()
	t.Run(fmt.Sprintf("%s at %g dB", c.Name, ebN0), func(t *testing.T) {
		trial := c.Trial(ebN0, pdus, 1)
		if trial.Scene.Rate > 1e6 {
			trial.PDUs /= 4
		}
		if score := trial.Run(); score.Share() < least || score.Wrong > 0 {
			t.Errorf("got %+v, want %g right and none wrong", score, least)
		}
	})
}

func TestWeakSignals(t *testing.T) {
	for _, c := range Steady {
		expect(t, c, 4.5, 120, 0.95)
		expect(t, c, 3, 120, 0.8)
	}
	expect(t, Steady[0], 2, 200, 0.9)
}

func TestImpairments(t *testing.T) {
	for _, c := range Impaired {
		expect(t, c, 12, 100, 0.95)
	}
}

func TestNothingWrongIsBelievedAtTheEdge(t *testing.T) {
	for _, c := range Steady {
		expect(t, c, 0.5, 200, 0.1)
	}
	for _, c := range Faded {
		expect(t, c, 9, 400, 0.4)
	}
}

func TestTheBaselineHasADiscriminatorsThreshold(t *testing.T) {
	if weak, fair := Discriminator(3, 200, 1).Share(), Discriminator(5.8, 200, 1).Share(); weak > 0.4 || fair < 0.88 {
		t.Errorf("the ideal discriminator gets %g at 3 dB and %g at 5.8 dB", weak, fair)
	}
}
