package resample

import (
	"math"
	"slices"
	"testing"
)

func TestSpeechPassesAndAliasesDoNot(t *testing.T) {
	for _, c := range []struct {
		from, to int
		hz, gain float64
	}{
		{48000, 8000, 300, 1}, {44100, 8000, 3300, 1}, {8000, 44100, 3300, 1}, {8000, 8000, 3900, 1},
		{48000, 8000, 4600, 0}, {44100, 8000, 15000, 0},
	} {
		in := make([]int16, c.from)
		for i := range in {
			in[i] = int16(10000 * math.Sin(2*math.Pi*c.hz*float64(i)/float64(c.from)))
		}
		converter := New(c.from, c.to)
		var out []int16
		for part := range slices.Chunk(in, 77) {
			out = converter.Append(out, part)
		}
		if held := c.to - len(out); held < 0 || held > c.to*3/1000 {
			t.Errorf("%v: %d samples are held back", c, held)
		}
		for i := c.to / 100; i < len(out); i++ {
			if want := c.gain * 10000 * math.Sin(2*math.Pi*c.hz*float64(i)/float64(c.to)); math.Abs(float64(out[i])-want) > 100 {
				t.Fatalf("%v: sample %d is %d, not %.0f", c, i, out[i], want)
			}
		}
	}
}
