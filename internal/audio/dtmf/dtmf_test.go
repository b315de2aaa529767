package dtmf

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

func TestKeysAreDetectedHoweverTheStreamIsCut(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		keys := rapid.SliceOfN(rapid.RuneFrom([]rune(Keys)), 1, 6).Draw(t, "keys")
		var stream []int16
		for _, key := range keys {
			tone := make([]int16, rapid.IntRange(480, 2000).Draw(t, "tone"))
			Synthesise(tone, key, 0)
			stream = slices.Concat(stream, make([]int16, rapid.IntRange(480, 900).Draw(t, "gap")), tone)
		}
		var detector Detector
		var got []rune
		for part := range slices.Chunk(stream, rapid.IntRange(1, 700).Draw(t, "block")) {
			got = append(got, detector.Feed(part)...)
		}
		if !slices.Equal(got, keys) {
			t.Fatalf("%q is heard as %q", keys, got)
		}
	})
}

func TestTolerances(t *testing.T) {
	for name, c := range map[string]struct {
		lowHz, highHz, lowLevel, highLevel float64
		want                               rune
	}{
		"5":               {770, 1336, 5000, 5000, '5'},
		"#, quiet":        {941, 1477, 200, 200, '#'},
		"A, 1.5% sharp":   {697 * 1.015, 1633 * 1.015, 5000, 5000, 'A'},
		"*, 1.5% flat":    {941 * 0.985, 1209 * 0.985, 5000, 5000, '*'},
		"6 dB of twist":   {852, 1209, 5000, 2500, '7'},
		"12 dB of twist":  {852, 1209, 5000, 1250, 0},
		"3.5% sharp":      {770 * 1.035, 1336 * 1.035, 5000, 5000, 0},
		"a single tone":   {770, 1336, 5000, 0, 0},
		"two of the rows": {697, 941, 5000, 5000, 0},
	} {
		samples := make([]int16, 480)
		for i := range samples {
			angle := 2 * math.Pi * float64(i) / rate
			samples[i] = int16(c.lowLevel*math.Sin(angle*c.lowHz) + c.highLevel*math.Sin(angle*c.highHz))
		}
		if got := Held(samples); got != c.want {
			t.Errorf("%s is heard as %q", name, got)
		}
	}
}
