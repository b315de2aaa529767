package plan

import (
	"math/rand/v2"
	"slices"

	"pdtdesk/internal/fault"
)

// Effort counts comparisons and not time, so that every computer gives the same answer.
const (
	stageEffort = 100_000_000
	drawEffort  = stageEffort / 200
	// stepEffort stands for the overhead of one step.
	stepEffort = 60
)

// Propose returns disjoint groups from a pool that Check finds no fault with. With groups 0 it
// returns as many as it can find. Its error is ErrImpossible where the search was complete, and
// ErrNotFound where it reached its limit.
func Propose(pool []int64, size, groups int, spacingHz int64) ([][]int64, error) {
	if size < 1 || size > MaxGroup || groups < 0 {
		return nil, fault.New(ErrInput, "a group has from 1 to %d channels, and the number of groups cannot be negative", MaxGroup)
	}
	pool = sortedSet(pool)
	s := &search{size: size, apart: max(spacingHz, ChannelWidthHz+1), effort: stageEffort}
	wanted := groups
	if groups == 0 {
		wanted = len(pool) / size
	}
	found := s.fill(pool, nil, wanted)
	for len(found) < wanted {
		more := s.pack(pool, len(found)+1)
		if more == nil {
			break
		}
		found = more
	}
	complete := s.effort > 0
	if !complete {
		found = s.reshuffle(pool, found, wanted)
	}

	if needed := max(groups, 1); len(found) < needed {
		return nil, shortfall(size, len(found), needed, complete || !s.roomFor(pool, needed))
	}
	slices.SortFunc(found, slices.Compare)
	return found, nil
}

type search struct {
	size   int
	apart  int64
	effort int
	// random picks each next member. Nil takes the lowest.
	random *rand.Rand
}

func shortfall(size, found, needed int, proved bool) error {
	switch {
	case !proved:
		return fault.New(ErrNotFound, "the search reached its limit with %d of %d groups of %d channels; more may exist, but try a smaller size or spacing", found, needed, size)
	case found == 0:
		return fault.New(ErrImpossible, "no such group of %d channels exists in this plan; try a smaller size or spacing", size)
	default:
		return fault.New(ErrImpossible, "%d such groups of %d channels do not exist in this plan; ask for %d, or try a smaller size or spacing", needed, size, found)
	}
}

// fill adds one group after another from the unused channels, and never undoes one.
func (s *search) fill(pool []int64, groups [][]int64, wanted int) [][]int64 {
	free := s.except(pool, sortedSet(slices.Concat(groups...)))
	for more := true; more && len(groups) < wanted; {
		more = s.extend(nil, free, func(group []int64) bool {
			groups, free = append(groups, group), s.except(free, group)
			return true
		})
	}
	return groups
}

// pack tries every way to make count groups, and returns nil if there is none or the effort is spent.
func (s *search) pack(free []int64, count int) (groups [][]int64) {
	if count == 0 {
		return [][]int64{}
	}
	// The lowest channel either starts a group or is not used.
	for ; groups == nil && s.effort > 0 && s.roomFor(free, count); free = free[1:] {
		s.extend(free[:1:1], s.compatible(free[:1], free[1:]), func(group []int64) bool {
			if others := s.pack(s.except(free, group), count-1); others != nil {
				groups = slices.Insert(others, 0, group)
			}
			return groups != nil
		})
	}
	return groups
}

// reshuffle redraws a few groups at a time and keeps any result that is no worse. It finds
// packings that lie too deep for pack.
func (s *search) reshuffle(pool []int64, groups [][]int64, wanted int) [][]int64 {
	s.random = rand.New(rand.NewPCG(1, 1))
	for left := stageEffort; left > 0 && len(groups) < wanted; left -= drawEffort - s.effort {
		s.effort = drawEffort
		s.random.Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
		kept := slices.Clone(groups[min(len(groups), 1+s.random.IntN(2)):])
		if redrawn := s.fill(pool, kept, wanted); len(redrawn) >= len(groups) {
			groups = redrawn
		}
	}
	return groups
}

// extend offers each group that adds candidates to chosen, and reports whether one was accepted.
func (s *search) extend(chosen, candidates []int64, accept func(group []int64) bool) bool {
	if len(chosen) == s.size {
		return accept(slices.Sorted(slices.Values(chosen)))
	}
	for s.effort > 0 && len(chosen)+s.spaced(candidates) >= s.size {
		next := candidates[0]
		if s.random == nil {
			candidates = candidates[1:]
		} else {
			i := s.random.IntN(len(candidates))
			next, candidates = candidates[i], slices.Concat(candidates[:i], candidates[i+1:])
		}
		longer := append(slices.Clip(chosen), next)
		if s.extend(longer, s.compatible(longer, candidates), accept) {
			return true
		}
	}
	return false
}

// compatible returns the candidates that still suit a group, now that it has its last member.
func (s *search) compatible(group, candidates []int64) []int64 {
	s.effort -= stepEffort
	if len(group) == s.size {
		return nil
	}
	newest, earlier := group[len(group)-1], group[:len(group)-1]
	barred := make([]int64, 0, 2*len(group)*len(group))
	for i, a := range earlier {
		for _, b := range group {
			barred = append(barred, newest+b-a)
		}
		for _, b := range earlier[i:] {
			barred = append(barred, a+b-newest)
		}
	}
	s.effort -= len(barred) + len(candidates)*(2+len(barred)+len(earlier))
	kept := make([]int64, 0, len(candidates))
	for _, hz := range candidates {
		if distance(hz, newest) >= s.apart && !hits(hz, barred) && !hits(2*hz-newest, earlier) {
			kept = append(kept, hz)
		}
	}
	return kept
}

func hits(hz int64, others []int64) bool {
	for _, other := range others {
		if uint64(hz-other+hitHz-1) < 2*hitHz-1 {
			return true
		}
	}
	return false
}

// spaced returns how many of the channels one group could take, by spacing alone and up to its size.
func (s *search) spaced(channels []int64) (count int) {
	var last int64
	for _, hz := range channels {
		if s.effort--; count == 0 || hz-last >= s.apart {
			if count, last = count+1, hz; count == s.size {
				break
			}
		}
	}
	return count
}

// roomFor reports whether spacing alone allows count groups: any stretch narrower than the
// spacing gives each group one channel at most.
func (s *search) roomFor(channels []int64, count int) bool {
	s.effort -= stepEffort + 2*len(channels)
	taken := make([]int64, 0, len(channels))
	for _, hz := range channels {
		if len(taken) < count || hz-taken[len(taken)-count] >= s.apart {
			taken = append(taken, hz)
		}
	}
	return len(taken)/s.size >= count
}

// except takes two sorted lists, the second a part of the first.
func (s *search) except(channels, used []int64) []int64 {
	s.effort -= stepEffort + 2*len(channels) + 8*len(used)
	rest := make([]int64, 0, len(channels)-len(used))
	for _, hz := range channels {
		if len(used) > 0 && used[0] == hz {
			used = used[1:]
		} else {
			rest = append(rest, hz)
		}
	}
	return rest
}
