// Package dtmf makes and detects the tone pairs of a telephone keypad, at 8 kHz.
package dtmf

import (
	"math"
	"strings"
)

// Keys is the keypad, by rows.
const Keys = "123A456B789C*0#D"

const (
	rate = 8000
	// frameSamples is 20 ms: just long enough to tell the closest rows apart.
	frameSamples = 160
	amplitude    = 6000
)

var (
	rowHz    = [4]float64{697, 770, 852, 941}
	columnHz = [4]float64{1209, 1336, 1477, 1633}
)

// Synthesise fills samples with a key's tones, as they are from sample number at. For what is not
// a key it gives silence.
func Synthesise(samples []int16, key rune, at int) {
	index := strings.IndexRune(Keys, key)
	if index < 0 {
		clear(samples)
		return
	}
	for i := range samples {
		angle := 2 * math.Pi * float64(at+i) / rate
		samples[i] = int16(amplitude * (math.Sin(angle*rowHz[index/4]) + math.Sin(angle*columnHz[index%4])))
	}
}

// Held returns the key that sounds throughout the samples, or zero.
func Held(samples []int16) (key rune) {
	for ; len(samples) >= frameSamples; samples = samples[frameSamples:] {
		next := keyIn(samples[:frameSamples])
		if next == 0 || key != 0 && next != key {
			return 0
		}
		key = next
	}
	return key
}

// Detector finds key presses in a stream. Its zero value is ready.
type Detector struct {
	frame      [frameSamples]int16
	filled     int
	last, down rune
}

// Feed takes the next samples, and returns the keys whose press began in them.
func (d *Detector) Feed(samples []int16) (pressed []rune) {
	for len(samples) > 0 {
		n := copy(d.frame[d.filled:], samples)
		samples = samples[n:]
		if d.filled += n; d.filled < frameSamples {
			break
		}
		d.filled = 0
		// A press, or a gap, counts once two frames agree.
		key := keyIn(d.frame[:])
		if key == d.last && key != d.down {
			if d.down = key; key != 0 {
				pressed = append(pressed, key)
			}
		}
		d.last = key
	}
	return pressed
}

func keyIn(frame []int16) rune {
	const (
		leastPower = 100 * 100
		// leastShare of the power must lie in the two tones, which speech does not manage.
		leastShare = 0.85
		mostTwist  = 6.3 // 8 dB
	)
	var power float64
	for _, sample := range frame {
		power += float64(sample) * float64(sample) / frameSamples
	}
	if power < leastPower {
		return 0
	}
	row, low := strongest(frame, rowHz)
	column, high := strongest(frame, columnHz)
	if low+high < leastShare*power || max(low, high) > mostTwist*min(low, high) {
		return 0
	}
	return rune(Keys[4*row+column])
}

func strongest(frame []int16, group [4]float64) (index int, power float64) {
	for i, hz := range group {
		// Senders may be 1.5% off.
		for _, detune := range [...]float64{0.988, 1, 1.012} {
			if p := powerAt(frame, hz*detune); p > power {
				index, power = i, p
			}
		}
	}
	return index, power
}

// powerAt is Goertzel's algorithm.
func powerAt(frame []int16, hz float64) float64 {
	coefficient := 2 * math.Cos(2*math.Pi*hz/rate)
	var a, b float64
	for _, sample := range frame {
		a, b = float64(sample)+coefficient*a-b, a
	}
	return 2 * (a*a + b*b - coefficient*a*b) / (frameSamples * frameSamples)
}
