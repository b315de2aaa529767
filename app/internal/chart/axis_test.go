package chart

import (
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

func TestMarksAreApartInRangeAndToldApart(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		low, span := rapid.Float64Range(-1e6, 5e8).Draw(t, "low"), rapid.Float64Range(10, 1e7).Draw(t, "span")
		axis, apart := Frequencies(low, low+span, rapid.Bool().Draw(t, "absolute")), rapid.Float64Range(0.03, 0.35).Draw(t, "apart")
		ticks, places := axis.Marks(apart)
		if len(ticks) == 0 {
			t.Fatal("no marks")
		}
		for i, tick := range ticks {
			if share := axis.Share(tick); share < -1e-6 || share > 1 {
				t.Fatalf("%v is off the axis", tick)
			}
			if i > 0 && (tick-ticks[i-1] < 0.999*apart*span || axis.Format(tick, places) == axis.Format(ticks[i-1], places)) {
				t.Fatalf("%v and %v run together", ticks[i-1], tick)
			}
		}
	})
}
