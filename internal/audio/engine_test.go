package audio_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/memory"
	"pdtdesk/internal/audio/resample"
	"pdtdesk/internal/audio/vocoder"
)

func TestSpeechCrossesDevicesOfAnyRate(t *testing.T) {
	speech := audiotest.Speech(t, "一组收到，马上出发")
	for _, rate := range []int{8000, 44100, 48000} {
		r := newRig(t, rate)
		r.Say(resample.New(vocoder.Rate, rate).Append(nil, speech))
		voice := r.NewVoice()
		for range len(speech)/vocoder.BurstSamples + 4 {
			voice.Play((*vocoder.PCM)(r.talk(1)))
		}
		likeness, delay := audiotest.Match(speech, resample.New(rate, vocoder.Rate).Append(nil, r.Played()))
		if likeness < 0.95 || delay-burstTime > 25*time.Millisecond {
			t.Errorf("%d Hz: likeness %.2f after %v of stepped time", rate, likeness, delay)
		}
	}
}

func TestEverythingWorksWithNoSystem(t *testing.T) {
	engine := audio.NewEngine(nil)
	defer engine.Close()
	engine.OpenMicrophone(true)
	pcm := steady(5)
	engine.Capture(pcm)
	if s := engine.Status(); !silent(pcm[:]) || !errors.Is(s.InputFault, audio.ErrDevice) || !errors.Is(s.OutputFault, audio.ErrDevice) || s.InputLevel != audio.Silence {
		t.Errorf("the status is %+v", s)
	}
	engine.Replay(make([]int16, 800))
	audiotest.Await(t, "the replay to end", func() bool {
		at, _, playing := engine.Replaying()
		return !playing && at == 100*time.Millisecond
	})
}

func TestSoundReturnsWithTheDevice(t *testing.T) {
	system := memory.New(vocoder.Rate)
	system.Plug(false)
	defer system.Run()()
	engine := audio.NewHastyEngine(system)
	defer engine.Close()
	engine.OpenMicrophone(true)
	engine.Tone(audio.Alarm)
	for range 2 {
		audiotest.Await(t, "faults", func() bool {
			s := engine.Status()
			return s.InputFault != nil && s.OutputFault != nil && len(s.Outputs) == 0
		})
		system.Played()
		system.Plug(true)
		audiotest.Await(t, "sound", func() bool {
			s := engine.Status()
			return s.InputFault == nil && s.OutputFault == nil && s.InputOpen && decibels(system.Played()) > 60
		})
		system.Plug(false)
	}
}

func TestAMissingMicrophoneDoesNotInterruptTheSpeaker(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	recording := ramp(0, 4000)
	r.Replay(recording)
	r.Configure(audio.Settings{Input: "Headset", Volume: 1})
	audiotest.Await(t, "the fault", func() bool {
		err := r.Status().InputFault
		return err != nil && strings.Contains(err.Error(), "Headset")
	})
	r.Rescan()
	for range 50 {
		time.Sleep(time.Millisecond)
		r.Step(memory.Block)
	}
	if !slices.Equal(r.Played(), recording) {
		t.Error("the replay was interrupted")
	}
	r.Configure(audio.Settings{Input: memory.Microphone})
	r.awaitRunning(t, true, true)
}

// stuckSystem is a driver that hangs.
type stuckSystem struct {
	audio.System
	entered, release chan struct{}
}

func (s stuckSystem) OpenOutput(name string) (audio.Stream, error) {
	close(s.entered)
	<-s.release
	return s.System.OpenOutput(name)
}

func TestNothingWaitsForAStuckDriver(t *testing.T) {
	system := stuckSystem{memory.New(vocoder.Rate), make(chan struct{}), make(chan struct{})}
	engine := audio.NewPatientEngine(system)
	defer engine.Close()
	defer close(system.release)
	<-system.entered
	voice := engine.NewVoice()
	for i := range 100 {
		engine.Configure(audio.Settings{Volume: 1})
		engine.OpenMicrophone(i%2 == 0)
		engine.Capture(new(vocoder.PCM))
		voice.Play(steady(1))
	}
	if engine.Status().Dropped == 0 {
		t.Error("the voice's queue has no bound")
	}
}

func TestWriteWAV(t *testing.T) {
	var file bytes.Buffer
	const want = "RIFF\x28\x00\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1f\x00\x00\x80\x3e\x00\x00\x02\x00\x10\x00data\x04\x00\x00\x00\x01\x00\xfe\xff"
	if err := audio.WriteWAV(&file, []int16{1, -2}); err != nil || file.String() != want {
		t.Errorf("%q, %v", file.String(), err)
	}
}
