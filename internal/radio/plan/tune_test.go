package plan

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

func expectHonest(t rapid.TB, tuning Tuning, channels []int64, dongles int, rate, guardHz float64) {
	t.Helper()
	if len(tuning.CentresHz) > dongles || !slices.Equal(sortedSet(channels), slices.Sorted(slices.Values(slices.Concat(tuning.Covered, tuning.Uncovered)))) {
		t.Fatalf("%+v does not account for %v with %d dongles", tuning, channels, dongles)
	}
	for _, hz := range channels {
		nearest := math.Inf(1)
		for _, centre := range tuning.CentresHz {
			nearest = min(nearest, math.Abs(centre-float64(hz)))
		}
		if inside := nearest+6250 <= rate*UsableShare/2; nearest < guardHz || inside != slices.Contains(tuning.Covered, hz) {
			t.Fatalf("%d is %.0f Hz from a centre in %+v", hz, nearest, tuning)
		}
	}
}

// bestWindow slides one dongle over the channels, a step at a time.
func bestWindow(channels []int64, rate float64) (most int) {
	for centre := channels[0] - 50_000; centre <= channels[len(channels)-1]+50_000; centre += 1250 {
		count := 0
		for _, hz := range channels {
			if distance(hz, centre) < 12_500 {
				count = 0
				break
			}
			if float64(distance(hz, centre)+6250) <= rate*UsableShare/2 {
				count++
			}
		}
		most = max(most, count)
	}
	return most
}

func TestAnnexAWithOneToFourDongles(t *testing.T) {
	channels := EPDT().Downlinks()
	for _, c := range []struct {
		rate    float64
		enough  int
		guardHz float64
	}{{DefaultRate, 2, 50_000}, {2.048e6, 2, 12_500}, {1.8e6, 3, 12_500}, {1.024e6, 4, 12_500}} {
		covered := 0
		for dongles := 1; dongles <= 4; dongles++ {
			tuning := Tune(channels, dongles, c.rate)
			expectHonest(t, tuning, channels, dongles, c.rate, 12_500)
			if want := bestWindow(channels, c.rate); dongles == 1 && len(tuning.Covered) != want {
				t.Errorf("one dongle at %g covers %d, want %d", c.rate, len(tuning.Covered), want)
			}
			if dongles <= c.enough && len(tuning.Covered) <= covered || (len(tuning.Uncovered) == 0) != (dongles >= c.enough) ||
				len(tuning.CentresHz) != min(dongles, c.enough) {
				t.Errorf("%d dongles at %g: %+v", dongles, c.rate, tuning)
			}
			covered = len(tuning.Covered)
		}
		expectHonest(t, Tune(channels, c.enough, c.rate), channels, c.enough, c.rate, c.guardHz)
	}
}

func TestAnyChannelsAreTunedWell(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		channels, dongles := someChannels(t, 30), rapid.IntRange(1, 4).Draw(t, "dongles")
		rate := rapid.SampledFrom([]float64{250e3, 1.024e6, DefaultRate}).Draw(t, "rate")
		tuning := Tune(channels, dongles, rate)
		expectHonest(t, tuning, channels, dongles, rate, 6250)
		if least := bestWindow(sortedSet(channels), rate); len(tuning.Covered) < least {
			t.Fatalf("%d covered, but one dongle can cover %d", len(tuning.Covered), least)
		}
	})
}

func TestADensePlanIsTunedBetweenTwoChannels(t *testing.T) {
	dense, err := Load("460M:12.5k:1:400")
	if err != nil {
		t.Fatal(err)
	}
	tuning := Tune(dense.Downlinks(), 1, 0)
	expectHonest(t, tuning, dense.Downlinks(), 1, DefaultRate, 6250)
	if len(tuning.Covered) != 162 {
		t.Errorf("%d channels in 2.04 MHz", len(tuning.Covered))
	}
}

func TestNothingToTune(t *testing.T) {
	one := downlinks(1927)
	for _, tuning := range []Tuning{Tune(nil, 1, 0), Tune(one, 0, 0), Tune(one, 1, 8000), Tune(one, 1, math.NaN()), Tune(one, 1, math.Inf(1))} {
		if len(tuning.CentresHz)+len(tuning.Covered) != 0 {
			t.Errorf("%+v", tuning)
		}
	}
}
