package audio_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/memory"
)

// The memory system's line is a loop, so what goes to the radio comes back as its sound.
func TestSpeechGoesDownTheLineOnlyWhileSending(t *testing.T) {
	const rate = 48000
	r := newRig(t, rate)
	r.Configure(audio.Settings{Volume: 1, LineIn: memory.Line, LineOut: memory.Line})
	tone := make([]int16, rate/2)
	for i := range tone {
		tone[i] = int16(8000 * math.Sin(2*math.Pi*700*float64(i)/rate))
	}
	peak := func() int16 {
		r.Say(tone)
		return slices.Max(r.listen(3 * time.Second))
	}
	r.SendLine(true)
	audiotest.Await(t, "the tone", func() bool { return peak() > 7000 })
	r.SendLine(false)
	if got := peak(); got != 0 {
		t.Errorf("%d came through a closed line", got)
	}
	r.Configure(audio.Settings{LineIn: "gone"})
	audiotest.Await(t, "the fault", func() bool { return r.Status().LineInFault != nil && r.Status().LineOutFault == nil })
}
