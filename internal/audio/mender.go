package audio

import "math"

const (
	shortestPitch, longestPitch = 20, 140
	pitchWindow                 = 20 * millisecond
	historySamples              = 512
	// An invented sound holds its level for holdSamples, and has died away by fadeSamples.
	holdSamples, fadeSamples = 20 * millisecond, 100 * millisecond
	blendSamples             = 5 * millisecond
)

// mender hides gaps and cuts in speech, by repeating its last pitch period.
type mender struct {
	history [historySamples]int16
	next    int

	period   []int16
	room     [longestPitch]int16
	invented int
	// blend counts down the samples of the cross-fade back to real sound.
	blend int
}

// pass takes a real sample, and returns what to play.
func (m *mender) pass(sample int16) int16 {
	if m.blend > 0 {
		m.blend--
		sample = int16((int(m.repeat())*m.blend + int(sample)*(blendSamples-m.blend)) / blendSamples)
	}
	m.history[m.next] = sample
	m.next = (m.next + 1) % historySamples
	return sample
}

// invent returns a sample in place of one that is missing.
func (m *mender) invent() int16 {
	m.splice()
	return m.repeat()
}

// splice announces that the next real sample does not follow from the last.
func (m *mender) splice() {
	if m.blend == blendSamples {
		return
	}
	m.period, m.invented, m.blend = m.room[:m.pitch()], 0, blendSamples
	for i := range m.period {
		m.period[i] = m.past(len(m.period) - i)
	}
}

func (m *mender) repeat() int16 {
	left := min(max(fadeSamples-m.invented, 0), fadeSamples-holdSamples)
	sample := int(m.period[m.invented%len(m.period)]) * left / (fadeSamples - holdSamples)
	m.invented++
	return int16(sample)
}

func (m *mender) past(ago int) int16 { return m.history[(m.next-ago+historySamples)%historySamples] }

func (m *mender) pitch() int {
	best, bestScore := longestPitch, 0.0
	for lag := shortestPitch; lag <= longestPitch; lag++ {
		var product, energy float64
		for ago := 1; ago <= pitchWindow; ago++ {
			earlier := float64(m.past(ago + lag))
			product += float64(m.past(ago)) * earlier
			energy += earlier * earlier
		}
		if score := product / math.Sqrt(energy+1); score > bestScore {
			best, bestScore = lag, score
		}
	}
	return best
}
