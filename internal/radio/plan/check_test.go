package plan

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

// downlinks gives the frequencies of ePDT channel numbers, by formula 1 of clause 7.2.
func downlinks(numbers ...int) []int64 {
	hz := make([]int64, len(numbers))
	for i, n := range numbers {
		hz[i] = 358_000_000 + 12_500*int64(n)
	}
	return hz
}

// lawful is clause 7.3 by the textbook's rule: no two pairs of a group are equally far apart.
func lawful(group []int64, spacingHz int64) bool {
	var gaps []int64
	for i, a := range group {
		for _, b := range group[:i] {
			gap := distance(a, b)
			if gap < spacingHz || gap <= 12_500 || slices.ContainsFunc(gaps, func(other int64) bool { return distance(gap, other) < 6250 }) {
				return false
			}
			gaps = append(gaps, gap)
		}
	}
	return true
}

// someChannels draws from a raster, which may be so fine that products fall beside a channel's centre.
func someChannels(t *rapid.T, most int) []int64 {
	raster := rapid.SampledFrom([]int64{1250, 6250, 12_500, 25_000}).Draw(t, "raster")
	step := rapid.Map(rapid.Int64Range(0, 1_500_000/raster), func(n int64) int64 { return 382_000_000 + n*raster })
	return rapid.SliceOfN(step, 1, most).Draw(t, "channels")
}

var anySpacing = rapid.SampledFrom([]int64{1000, SoftSpacingHz, CavitySpacingHz})

func TestConflictsWorkedByHand(t *testing.T) {
	for _, c := range []struct {
		group   []int
		spacing int64
		want    []string
	}{
		{[]int{1927, 1967, 1989, 2019}, CavitySpacingHz, nil},
		{[]int{1985, 2005}, CavitySpacingHz, nil},
		{[]int{1985, 1989}, SoftSpacingHz, nil},
		{[]int{1985, 1989}, CavitySpacingHz, []string{"too-close 382.8625 - 382.8125 = 50 kHz"}},
		{[]int{1928, 1927}, 1000, []string{"adjacent 382.1000 - 382.0875 = 12.5 kHz"}},
		{[]int{1927, 1927, 1927}, SoftSpacingHz, []string{"duplicate 382.0875 - 382.0875 = 0 kHz"}},
		{[]int{2019, 2023, 2027}, SoftSpacingHz, []string{
			"two-tone 2 × 383.2875 - 383.2375 = 383.3375 MHz",
			"two-tone 2 × 383.2875 - 383.3375 = 383.2375 MHz",
		}},
		{[]int{1967, 1971, 1985, 1989}, SoftSpacingHz, []string{
			"three-tone 382.5875 + 382.8625 - 382.6375 = 382.8125 MHz",
			"three-tone 382.5875 + 382.8625 - 382.8125 = 382.6375 MHz",
			"three-tone 382.6375 + 382.8125 - 382.5875 = 382.8625 MHz",
			"three-tone 382.6375 + 382.8125 - 382.8625 = 382.5875 MHz",
		}},
	} {
		var got []string
		for _, conflict := range Check(downlinks(c.group...), c.spacing) {
			got = append(got, string(conflict.Kind)+" "+conflict.Formula())
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%v at %d Hz:\n%s", c.group, c.spacing, diff)
		}
	}
}

func TestEveryFourOfAnnexAAgreeWithTheTextbook(t *testing.T) {
	passed := 0
	for group := range subsets(EPDT().Downlinks(), 4) {
		want := lawful(group, SoftSpacingHz)
		if got := Check(group, SoftSpacingHz); (len(got) == 0) != want {
			t.Fatalf("%v: %v", group, got)
		}
		if want {
			passed++
		}
	}
	if all := 39 * 38 * 37 * 36 / 24; passed == 0 || passed >= all {
		t.Errorf("%d of %d passed", passed, all)
	}
}

func TestCheckAgreesWithTheTextbookOnAnyRaster(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		group, spacing := someChannels(t, 7), anySpacing.Draw(t, "spacing")
		conflicts := Check(group, spacing)
		if (len(conflicts) == 0) != lawful(group, spacing) {
			t.Fatalf("conflicts: %v", conflicts)
		}
		for _, c := range conflicts {
			if culprits := append(slices.Clone(c.Hz), c.VictimHz); c.Kind != Duplicate && lawful(sortedSet(culprits), spacing) {
				t.Fatalf("%v is no conflict", c)
			}
		}
		if diff := cmp.Diff(conflicts, Check(rapid.Permutation(group).Draw(t, "order"), spacing)); diff != "" {
			t.Fatal(diff)
		}
	})
}
