package audio

import "math"

// Silence is the lowest level, in dBFS.
const Silence = -90

// meter follows peaks, and falls by 60 dB a second.
type meter struct{ peak float64 }

func (m *meter) measure(samples []int16) {
	const fall = 0.999137
	for _, sample := range samples {
		m.peak = max(m.peak*fall, math.Abs(float64(sample)))
	}
	if m.peak < 1 {
		m.peak = 0
	}
}

func (m *meter) level() float64 { return max(20*math.Log10(m.peak/(1<<15)), Silence) }

// speechDetector takes for speech what stands out from the quietest of the last two seconds.
type speechDetector struct {
	powers [200]float64
	frames int
	// loud counts the frames in a row that stood out, and hold those for which the verdict stands.
	loud, hold int
}

// hear takes 10 ms.
func (d *speechDetector) hear(frame []int16) {
	const (
		leastPower  = 100 * 100 // -50 dBFS
		aboveNoise  = 10
		onsetFrames = 3
		holdFrames  = 30
	)
	var sum, squares float64
	for _, sample := range frame {
		sum += float64(sample)
		squares += float64(sample) * float64(sample)
	}
	n := float64(len(frame))
	power := squares/n - sum*sum/(n*n)
	d.powers[d.frames%len(d.powers)] = power
	d.frames++
	noise := power
	for _, earlier := range d.powers[:min(d.frames, len(d.powers))] {
		noise = min(noise, earlier)
	}
	if d.loud++; power < max(leastPower, aboveNoise*noise) {
		d.loud = 0
	}
	if d.hold = max(d.hold-1, 0); d.loud >= onsetFrames {
		d.hold = holdFrames
	}
}

func (d *speechDetector) speech() bool { return d.hold > 0 }
