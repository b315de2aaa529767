package device

import (
	"errors"
	"slices"
	"sync"
	"testing"
	"time"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/vocoder"
)

const words = "各组注意，河堤出现管涌"

func openEngine(t testing.TB, settings audio.Settings) *audio.Engine {
	engine := audio.NewEngine(PortAudio())
	t.Cleanup(func() {
		if err := engine.Close(); err != nil {
			t.Error(err)
		}
	})
	engine.Configure(settings)
	engine.OpenMicrophone(true)
	awaitSound(t, engine)
	return engine
}

func awaitSound(t testing.TB, engine *audio.Engine) {
	t.Helper()
	audiotest.Await(t, "both devices", func() bool {
		s := engine.Status()
		return s.InputOpen && s.OutputOpen && s.InputFault == nil && s.OutputFault == nil
	})
}

// relay passes speech from the microphone to the speaker, a burst at a time, through any codec.
func relay(t testing.TB, rig *audiotest.Rig, engine *audio.Engine, codec vocoder.Codec, speech []int16) (time.Duration, float64) {
	mouth, ear := rig.RecordMicrophone(), rig.Record()
	voice := engine.NewVoice()
	defer voice.Close()
	var playing sync.WaitGroup
	played := make(chan struct{})
	playing.Go(func() {
		defer close(played)
		rig.Play(slices.Concat(make([]int16, vocoder.Rate/2), speech, make([]int16, vocoder.Rate/2)))
	})
	defer playing.Wait()
	for next := time.Now(); ; next = next.Add(60 * time.Millisecond) {
		select {
		case <-played:
			return audiotest.Delay(speech, mouth, ear)
		case <-time.After(time.Until(next)):
		}
		var pcm vocoder.PCM
		engine.Capture(&pcm)
		if codec != nil {
			copy(pcm[:], audiotest.Decode(t, codec, audiotest.Encode(t, codec, pcm[:], false), false))
		}
		voice.Play(&pcm)
	}
}

// expectHeard tries again, since a machine that stalls for long enough breaks up real-time sound.
func expectHeard(t *testing.T, rig *audiotest.Rig, engine *audio.Engine) {
	t.Helper()
	speech, codec := audiotest.Speech(t, words), audiotest.Codec2(t)
	for range 5 {
		delay, likeness := relay(t, rig, engine, codec, speech)
		t.Logf("likeness %.2f after %v", likeness, delay)
		if likeness > audiotest.Alike {
			return
		}
	}
	t.Fatal("the speaker does not play what was said")
}

func TestSpeechCrossesRealDevices(t *testing.T) {
	rig := audiotest.Start(t)
	engine := openEngine(t, audio.Settings{Input: audiotest.Microphone, Output: audiotest.Speaker, Volume: 1, NoiseSuppression: true})
	status := engine.Status()
	if !slices.Contains(status.Inputs, audiotest.Microphone) || slices.Contains(status.Inputs, audiotest.Speaker) {
		t.Errorf("the inputs are %q", status.Inputs)
	}
	expectHeard(t, rig, engine)
}

func TestSoundReturnsWithTheDevices(t *testing.T) {
	rig := audiotest.Start(t)
	engine := openEngine(t, audio.Settings{Volume: 1})
	rig.Unplug()
	audiotest.Await(t, "the devices to leave the list", func() bool {
		s := engine.Status()
		return errors.Is(s.InputFault, audio.ErrDevice) && errors.Is(s.OutputFault, audio.ErrDevice) && !slices.Contains(s.Outputs, audiotest.Speaker)
	})
	rig.Plug()
	awaitSound(t, engine)
	expectHeard(t, rig, engine)
}

// BenchmarkDelay measures microphone to speaker, less the 60 ms that a burst takes to say.
func BenchmarkDelay(b *testing.B) {
	for _, name := range []string{"plain", "processed", "processed+codec2"} {
		b.Run(name, func(b *testing.B) {
			rig := audiotest.Start(b)
			engine := openEngine(b, audio.Settings{Volume: 1, NoiseSuppression: name != "plain"})
			speech := audiotest.Speech(b, words)
			var codec vocoder.Codec
			if name == "processed+codec2" {
				codec = audiotest.Codec2(b)
			}
			var delays []float64
			for b.Loop() {
				delay, likeness := relay(b, rig, engine, codec, speech)
				if likeness > audiotest.Alike {
					delays = append(delays, delay.Seconds()*1000-60)
				}
			}
			if len(delays) == 0 {
				b.Fatal("the speech was not heard")
			}
			slices.Sort(delays)
			b.ReportMetric(delays[0], "least-ms")
			b.ReportMetric(delays[len(delays)/2], "median-ms")
			b.ReportMetric(delays[len(delays)-1], "most-ms")
		})
	}
}
