package workstation

import (
	"bytes"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/monitor"
)

// Four listed channels lie within this band.
const testRate, testCentreHz = 250_000, 382_550_000

var listed = []int64{382_587_500, 382_600_000, 382_612_500, 382_637_500}

// base is a busy base station, as a tuner that is so many ppm off shows it.
func base(hz int64, ppm float64) scene.Carrier {
	return scene.Carrier{Traffic: scene.Downlink(scene.ControlPDUs(uint64(hz))), OffsetHz: float64(hz)*(1+ppm/1e6) - testCentreHz, EbN0: 22}
}

func survey(t *testing.T, s scene.Scene, channels *plan.Plan) *Findings {
	t.Helper()
	var samples bytes.Buffer
	s.Rate = testRate
	if err := s.Start().WriteCU8(&samples, 1500*time.Millisecond); err != nil {
		t.Fatal(err)
	}
	source, err := Open(Input{Name: StandardInput, Stdin: &samples, Plan: channels, Options: recording.Options{Format: "cu8", Rate: testRate, CentreHz: testCentreHz}})
	if err != nil {
		t.Fatal(err)
	}
	defer source.Close()
	pipeline := NewPipeline(source, func(monitor.Event) {})
	pipeline.Analyse()
	if err := pipeline.Run(func() error { return nil }); err != nil {
		t.Fatal(err)
	}
	return pipeline.Findings()
}

func kinds(warnings []Warning) (all []WarningKind) {
	for _, w := range warnings {
		all = append(all, w.Kind)
	}
	return all
}

func TestEachFaultRaisesItsOwnWarning(t *testing.T) {
	for name, c := range map[string]struct {
		spoil func(*scene.Scene, *scene.Carrier)
		want  []WarningKind
	}{
		"none":           {func(*scene.Scene, *scene.Carrier) {}, nil},
		"off frequency":  {func(_ *scene.Scene, c *scene.Carrier) { c.OffsetHz += 1500 }, []WarningKind{OffFrequency}},
		"over deviated":  {func(_ *scene.Scene, c *scene.Carrier) { c.DeviationError = 0.15 }, []WarningKind{WrongDeviation}},
		"under deviated": {func(_ *scene.Scene, c *scene.Carrier) { c.DeviationError = -0.15 }, []WarningKind{WrongDeviation}},
		"weak":           {func(_ *scene.Scene, c *scene.Carrier) { c.EbN0 = 4.5 }, []WarningKind{HighBER}},
		"unlisted":       {func(_ *scene.Scene, c *scene.Carrier) { *c = base(382_500_000, 0) }, []WarningKind{Unlisted}},
		"clipping":       {func(s *scene.Scene, _ *scene.Carrier) { s.NoisePower = 0.04 }, []WarningKind{Clipping}},
	} {
		s := scene.Scene{Carriers: []scene.Carrier{base(listed[0], 0), base(listed[2], 0), base(listed[3], 0)}}
		c.spoil(&s, &s.Carriers[2])
		got := survey(t, s, nil)
		if name == "clipping" {
			// Clipping makes real products, which may raise more.
			got.Warnings = got.Warnings[:min(len(got.Warnings), 1)]
		}
		if !slices.Equal(kinds(got.Warnings), c.want) {
			t.Errorf("%s: %v", name, got.Warnings)
		}
	}
}

func TestTunerErrorIsLearntFromBaseStations(t *testing.T) {
	// From 17 ppm the error is over half a channel.
	for _, ppm := range []float64{0, 5, -12, 40, -75} {
		got := survey(t, scene.Scene{Carriers: []scene.Carrier{base(listed[0], ppm), base(listed[2], ppm), base(listed[3], ppm)}}, nil)
		var channels []int64
		for _, c := range got.Carriers {
			if channels = append(channels, c.Freq); len(c.Warnings) > 0 {
				t.Errorf("%v ppm is blamed on a base station: %v", ppm, c.Warnings)
			}
		}
		if diff := cmp.Diff([]int64{listed[0], listed[2], listed[3]}, channels); diff != "" {
			t.Errorf("%v ppm: %s", ppm, diff)
		}
		s := got.Spectra[0]
		level := func(hz int64) float32 { return s.Mean[int((float64(hz)-s.LowHz)/testRate*float64(len(s.Mean)))] }
		if level(listed[2]) < level(listed[1])+15 {
			t.Errorf("at %v ppm the spectrum has %v dB on a carrier, and %v dB between two", ppm, level(listed[2]), level(listed[1]))
		}
		if tuner := got.Tuners[0]; !tuner.PPMKnown || math.Abs(tuner.PPM-ppm) > 0.1 {
			t.Errorf("%v ppm is learnt as %+v", ppm, tuner)
		}
	}
}

func TestTunerErrorNeedsAMajorityAndStaysInBounds(t *testing.T) {
	for _, errorsHz := range [][]float64{{900}, {0, 1500}, {-2000, 0, 2000}, {50_000, 50_000, 50_000}} {
		var d drift
		if d.agree(errorsHz, testCentreHz); d.known {
			t.Errorf("%v gives %v ppm", errorsHz, d.ppm)
		}
	}
}

func TestSurveyShowsSlotUseAndCoverage(t *testing.T) {
	call := base(listed[1], 0)
	call.Traffic = scene.Downlink(scene.Repeat(nil, scene.Call(1001, 77, 20)))
	channels, err := plan.Load("382.6M:100k:7:3")
	if err != nil {
		t.Fatal(err)
	}
	got := survey(t, scene.Scene{Carriers: []scene.Carrier{call}}, channels)
	if len(got.Carriers) != 1 || len(got.Uncovered) != 2 || got.Uncovered[0].Number != 8 {
		t.Fatalf("%d carriers, and not covered: %v", len(got.Carriers), got.Uncovered)
	}
	c := got.Carriers[0]
	if first, second := c.SlotUse(0, got.Elapsed), c.SlotUse(1, got.Elapsed); first != 0 || second < 0.9 || c.Channel.Number != 7 || c.Colour != scene.Colour {
		t.Errorf("channel %d in colour %d uses %v and %v", c.Channel.Number, c.Colour, first, second)
	}
}
