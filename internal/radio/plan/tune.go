package plan

import (
	"math"
	"slices"
)

const (
	// DefaultRate is the highest at which an RTL-SDR reliably drops no samples.
	DefaultRate = 2.4e6
	// UsableShare is the part of the rate, about the centre, that the dongle's filter keeps free of aliases.
	UsableShare = 0.85

	// A spike at tightGuardHz lies just outside a channel. The others allow for a crystal's error.
	tightGuardHz = ChannelWidthHz / 2
	usualGuardHz = ChannelWidthHz
	ampleGuardHz = 4 * ChannelWidthHz
)

// Tuning says where to tune some dongles.
type Tuning struct {
	// CentresHz rise, one for each dongle that is needed. A spare dongle gets none.
	CentresHz          []float64
	Covered, Uncovered []int64
}

// Covers reports whether all of the channel at hz is in the usable band, and clear of the DC spike.
func Covers(centreHz, rate float64, hz int64) bool {
	offset := math.Abs(float64(hz) - centreHz)
	return offset >= tightGuardHz && offset <= reach(rate)
}

// reach is the farthest that a channel may lie from the centre.
func reach(rate float64) float64 { return math.Floor(rate*UsableShare/2) - ChannelWidthHz/2 }

// Tune covers as many channels as the dongles can, with every centre 12.5 kHz or more from every
// channel, or in a dense plan halfway between two. A rate of 0 means DefaultRate.
func Tune(channelsHz []int64, dongles int, rate float64) Tuning {
	if rate == 0 {
		rate = DefaultRate
	}
	channels := sortedSet(channelsHz)
	if dongles = min(dongles, len(channels)); dongles < 1 || !(reach(rate) >= tightGuardHz && rate < 1e12) {
		return Tuning{Uncovered: channels}
	}
	usual := tuner{channels, rate, int64(reach(rate)), usualGuardHz}.tune(dongles)
	tight := tuner{channels, rate, int64(reach(rate)), tightGuardHz}.tune(dongles)
	// Each tight centre crowds two channels, so it must gain more than those.
	if len(tight.Covered)-len(usual.Covered) > 2*len(tight.CentresHz) {
		return tight
	}
	return usual
}

type tuner struct {
	channels     []int64
	rate         float64
	reach, guard int64
}

func (t tuner) tune(dongles int) Tuning {
	// A dongle whose lowest channel is i takes those before ends[i].
	count := len(t.channels)
	ends := make([]int, count)
	for i, hz := range t.channels {
		if ends[i] = i; t.clearBelow(hz+t.reach) >= hz-t.reach {
			ends[i], _ = slices.BinarySearch(t.channels, t.clearBelow(hz+t.reach)+t.reach+1)
		}
	}
	// most[d][i] is how many channels from i onward d dongles can cover.
	most := [][]int{make([]int, count+1)}
	for d := 1; d <= dongles && most[d-1][0] < count; d++ {
		most = append(most, make([]int, count+1))
		for i := count - 1; i >= 0; i-- {
			most[d][i] = max(most[d][i+1], ends[i]-i+most[d-1][ends[i]])
		}
	}

	var tuning Tuning
	for d, i := len(most)-1, 0; d > 0 && i < count; {
		if end := ends[i]; end > i && most[d][i] == end-i+most[d-1][end] {
			tuning.CentresHz = append(tuning.CentresHz, float64(t.centre(t.channels[i], t.channels[end-1])))
			d, i = d-1, end
		} else {
			i++
		}
	}
	slices.Sort(tuning.CentresHz)
	for _, hz := range t.channels {
		if slices.ContainsFunc(tuning.CentresHz, func(centre float64) bool { return Covers(centre, t.rate, hz) }) {
			tuning.Covered = append(tuning.Covered, hz)
		} else {
			tuning.Uncovered = append(tuning.Uncovered, hz)
		}
	}
	return tuning
}

// clearBelow returns the highest centre up to hz that keeps the guard.
func (t tuner) clearBelow(hz int64) int64 {
	above, _ := slices.BinarySearch(t.channels, hz+t.guard)
	for i := above - 1; i >= 0 && t.channels[i] > hz-t.guard; i-- {
		hz = t.channels[i] - t.guard
	}
	return hz
}

// centre returns, of those that reach two channels, the one clearest of any channel and then nearest their middle.
func (t tuner) centre(lowest, highest int64) int64 {
	from, to, middle := highest-t.reach, lowest+t.reach, (lowest+highest)/2
	best := t.clearBelow(to)
	consider := func(hz int64) {
		hz = min(max(hz, from), to)
		if gain := t.clearance(hz) - t.clearance(best); gain > 0 || gain == 0 && distance(hz, middle) < distance(best, middle) {
			best = hz
		}
	}
	consider(middle)
	for i, hz := range t.channels {
		consider(hz - ampleGuardHz)
		consider(hz + ampleGuardHz)
		consider((hz + t.channels[max(i-1, 0)]) / 2)
	}
	return best
}

// clearance is the distance to the nearest channel, as far as it matters.
func (t tuner) clearance(hz int64) int64 {
	above, _ := slices.BinarySearch(t.channels, hz)
	below := max(above-1, 0)
	return min(ampleGuardHz, distance(hz, t.channels[below]), distance(hz, t.channels[min(above, len(t.channels)-1)]))
}
