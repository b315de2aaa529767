package plan

import (
	"fmt"
	"slices"
)

// The least spacings of clause 7.3.
const (
	CavitySpacingHz = 250_000
	SoftSpacingHz   = 50_000
)

// A product nearer than hitHz to a channel's centre falls in that channel.
const hitHz = ChannelWidthHz / 2

// Kind is the rule that a Conflict breaks.
type Kind string

// The kinds of conflict. A pair is reported as the first of Duplicate, Adjacent and TooClose that fits.
const (
	Duplicate Kind = "duplicate"
	Adjacent  Kind = "adjacent"
	TooClose  Kind = "too-close"
	// TwoTone is the product 2a − b.
	TwoTone Kind = "two-tone"
	// ThreeTone is the product a + b − c.
	ThreeTone Kind = "three-tone"
)

// Conflict is one breach of clause 7.3.
type Conflict struct {
	Kind Kind
	// Hz holds a pair, the lower first, or a product's a, b and any c.
	Hz []int64
	// VictimHz is the member that a product falls on, or the higher of a pair.
	VictimHz int64
}

// Formula returns the conflict as a sum, which reads the same in any language.
func (c Conflict) Formula() string {
	a, b := c.Hz[0], c.Hz[1]
	switch c.Kind {
	case TwoTone:
		return fmt.Sprintf("2 × %s - %s = %s MHz", Megahertz(a), Megahertz(b), Megahertz(2*a-b))
	case ThreeTone:
		return fmt.Sprintf("%s + %s - %s = %s MHz", Megahertz(a), Megahertz(b), Megahertz(c.Hz[2]), Megahertz(a+b-c.Hz[2]))
	default:
		return fmt.Sprintf("%s - %s = %g kHz", Megahertz(b), Megahertz(a), float64(b-a)/1e3)
	}
}

// Check returns every conflict in a group: the pairs, then the two-tone and three-tone products.
func Check(hz []int64, spacingHz int64) []Conflict {
	var conflicts []Conflict
	all, members := slices.Sorted(slices.Values(hz)), sortedSet(hz)
	for i, a := range members {
		if first, _ := slices.BinarySearch(all, a); first+1 < len(all) && all[first+1] == a {
			conflicts = append(conflicts, Conflict{Duplicate, []int64{a, a}, a})
		}
		for _, b := range members[i+1:] {
			if b-a <= ChannelWidthHz {
				conflicts = append(conflicts, Conflict{Adjacent, []int64{a, b}, b})
			} else if b-a < spacingHz {
				conflicts = append(conflicts, Conflict{TooClose, []int64{a, b}, b})
			}
		}
	}

	strike := func(kind Kind, product int64, sources ...int64) {
		i, _ := slices.BinarySearch(members, product-hitHz+1)
		for ; i < len(members) && members[i] < product+hitHz; i++ {
			// a + b − c falling on c is 2c − a falling on b, which is reported as that.
			if !slices.Contains(sources, members[i]) {
				conflicts = append(conflicts, Conflict{kind, slices.Clone(sources), members[i]})
			}
		}
	}
	for _, a := range members {
		for _, b := range members {
			if a != b {
				strike(TwoTone, 2*a-b, a, b)
			}
		}
	}
	for i, a := range members {
		for _, b := range members[i+1:] {
			for _, c := range members {
				if c != a && c != b {
					strike(ThreeTone, a+b-c, a, b, c)
				}
			}
		}
	}
	return conflicts
}
