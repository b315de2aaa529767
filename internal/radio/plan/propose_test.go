package plan

import (
	"errors"
	"iter"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

func subsets(pool []int64, size int) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		if size == 0 {
			yield(nil)
			return
		}
		for i, hz := range pool {
			for rest := range subsets(pool[:i], size-1) {
				if !yield(append(rest, hz)) {
					return
				}
			}
		}
	}
}

// mostGroups tries every packing.
func mostGroups(pool []int64, size int, spacingHz int64) (most int) {
	if len(pool) < size {
		return 0
	}
	first, others := pool[0], pool[1:]
	for rest := range subsets(others, size-1) {
		if lawful(append(rest, first), spacingHz) {
			free := slices.DeleteFunc(slices.Clone(others), func(hz int64) bool { return slices.Contains(rest, hz) })
			most = max(most, 1+mostGroups(free, size, spacingHz))
		}
	}
	return max(most, mostGroups(others, size, spacingHz))
}

func expectSound(t rapid.TB, groups [][]int64, pool []int64, size int, spacingHz int64) {
	t.Helper()
	for _, group := range groups {
		if len(group) != size || !lawful(group, spacingHz) {
			t.Fatalf("%v is no lawful group of %d", group, size)
		}
	}
	used := slices.Concat(groups...)
	if len(sortedSet(used)) != len(used) || slices.ContainsFunc(used, func(hz int64) bool { return !slices.Contains(pool, hz) }) {
		t.Fatalf("%v shares a channel, or has one from outside the pool", groups)
	}
}

func TestProposeFindsAsManyAsBruteForce(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		pool, size, spacing := someChannels(t, 12), rapid.IntRange(1, 5).Draw(t, "size"), anySpacing.Draw(t, "spacing")
		most := mostGroups(sortedSet(pool), size, spacing)
		groups, err := Propose(pool, size, 0, spacing)
		if len(groups) != most || (err == nil) != (most > 0) {
			t.Fatalf("%d groups and %v, want %d", len(groups), err, most)
		}
		expectSound(t, groups, pool, size, spacing)
		if _, err := Propose(pool, size, most+1, spacing); !errors.Is(err, ErrImpossible) {
			t.Fatalf("one group too many: %v", err)
		}
	})
}

func TestGroupsFromAnnexA(t *testing.T) {
	pool := EPDT().Downlinks()
	for _, c := range []struct {
		size, groups int
		spacing      int64
	}{
		{2, 19, CavitySpacingHz}, {3, 13, CavitySpacingHz}, {4, 9, CavitySpacingHz}, {6, 5, CavitySpacingHz}, {8, 2, CavitySpacingHz},
		{4, 9, SoftSpacingHz}, {6, 6, SoftSpacingHz}, {8, 4, SoftSpacingHz},
	} {
		groups, err := Propose(pool, c.size, c.groups, c.spacing)
		if err != nil || len(groups) != c.groups {
			t.Errorf("%+v: %d groups, %v", c, len(groups), err)
		}
		expectSound(t, groups, pool, c.size, c.spacing)
	}
}

// Groups are Golomb rulers, whose least lengths are published: 25 for seven marks. Every second
// channel of the raster is used, so that none is adjacent.
func TestShortestRulerIsFoundAndNoShorterOne(t *testing.T) {
	var pool []int64
	for n := range 26 {
		pool = append(pool, downlinks(2000+2*n)...)
	}
	groups, err := Propose(pool, 7, 1, 25_000)
	if err != nil {
		t.Fatal(err)
	}
	expectSound(t, groups, pool, 7, 25_000)
	if _, err := Propose(pool[1:], 7, 1, 25_000); !errors.Is(err, ErrImpossible) {
		t.Errorf("length 24: %v", err)
	}
}

func TestRequestsThatCannotBeMet(t *testing.T) {
	wide, err := Load("400M:12.5k")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		plan         *Plan
		size, groups int
		want         error
	}{
		{EPDT(), 0, 1, ErrInput}, {EPDT(), MaxGroup + 1, 1, ErrInput}, {EPDT(), 4, -1, ErrInput},
		{EPDT(), 16, 1, ErrImpossible}, {EPDT(), 4, 10, ErrImpossible}, {wide, MaxGroup, 1, ErrNotFound},
	} {
		if groups, err := Propose(c.plan.Downlinks(), c.size, c.groups, CavitySpacingHz); !errors.Is(err, c.want) || groups != nil {
			t.Errorf("%d groups of %d: %v, %v", c.groups, c.size, groups, err)
		}
	}
}
