// Package espeak runs espeak-ng, for the demo's voices and for tests.
package espeak

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"

	"pdtdesk/internal/audio/resample"
)

// Mandarin names a voice. The plain cmn voice reads the tone numbers of its own pinyin aloud, in English.
const Mandarin = "cmn-latn-pinyin"

// Voice is a speaker. Pitch runs from 0 to 99, and Speed is in words a minute.
type Voice struct {
	Name         string
	Pitch, Speed int
}

// Say returns the words at 8 kHz, peaking at half of full scale, with no silence at either end.
func (v Voice) Say(words string) ([]int16, error) {
	const headerBytes, rateAt = 44, 24
	command := exec.Command("espeak-ng", "--stdout", "-b", "1", "-v", v.Name, "-p", strconv.Itoa(v.Pitch), "-s", strconv.Itoa(v.Speed))
	command.Stdin = strings.NewReader(words)
	wav, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("espeak-ng: %w", err)
	}
	if len(wav) <= headerBytes {
		return nil, errors.New("espeak-ng said nothing")
	}
	samples := make([]int16, (len(wav)-headerBytes)/2)
	if _, err := binary.Decode(wav[headerBytes:], binary.LittleEndian, samples); err != nil {
		return nil, err
	}
	rate := int(binary.LittleEndian.Uint32(wav[rateAt:]))
	return trim(normalise(resample.New(rate, 8000).Append(nil, samples))), nil
}

func normalise(samples []int16) []int16 {
	peak := 1
	for _, sample := range samples {
		peak = max(peak, int(sample), -int(sample))
	}
	for i, sample := range samples {
		samples[i] = int16(int(sample) * (1 << 14) / peak)
	}
	return samples
}

func trim(samples []int16) []int16 {
	quiet := func(sample int16) bool { return max(sample, -sample) < 150 }
	for len(samples) > 0 && quiet(samples[0]) {
		samples = samples[1:]
	}
	for len(samples) > 0 && quiet(samples[len(samples)-1]) {
		samples = samples[:len(samples)-1]
	}
	return samples
}
