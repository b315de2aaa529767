package audio_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"go.uber.org/goleak"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/memory"
	"pdtdesk/internal/audio/vocoder"
)

const burstTime = 60 * time.Millisecond

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// rig is an engine whose devices are open, and whose time the test steps.
type rig struct {
	*audio.Engine
	*memory.System
}

func newRig(t *testing.T, rate int) rig {
	system := memory.New(rate)
	r := rig{audio.NewPatientEngine(system), system}
	t.Cleanup(func() { _ = r.Engine.Close() })
	r.OpenMicrophone(true)
	r.awaitRunning(t, true, true)
	return r
}

func (r rig) awaitRunning(t *testing.T, input, output bool) {
	t.Helper()
	audiotest.Await(t, "the streams", func() bool {
		in, out := r.Running()
		return in == input && out == output
	})
}

func (r rig) listen(d time.Duration) []int16 {
	r.Step(d)
	return r.Played()
}

func (r rig) capture() []int16 {
	var pcm vocoder.PCM
	r.Capture(&pcm)
	return pcm[:]
}

func (r rig) talk(bursts int) (captured []int16) {
	for range bursts {
		r.Step(burstTime)
		captured = append(captured, r.capture()...)
	}
	return captured
}

// ramp gives each sample its own number, so that a delay can be read off.
func ramp(from, length int) []int16 {
	samples := make([]int16, length)
	for i := range samples {
		samples[i] = int16(from + i)
	}
	return samples
}

func steady(value int16) (pcm *vocoder.PCM) {
	pcm = new(vocoder.PCM)
	for i := range pcm {
		pcm[i] = value
	}
	return pcm
}

func noise(length int, level float64) []int16 {
	samples, random := make([]int16, length), rand.New(rand.NewPCG(1, 2))
	for i := range samples {
		samples[i] = int16(level * random.NormFloat64())
	}
	return samples
}

func decibels(samples []int16) float64 {
	var sum float64
	for _, sample := range samples {
		sum += float64(sample) * float64(sample)
	}
	return 10 * math.Log10(sum/float64(len(samples))+1e-3)
}

func silent(samples []int16) bool { return decibels(samples) < -29.9 }
