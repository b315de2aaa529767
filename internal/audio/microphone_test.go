package audio_test

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/memory"
	"pdtdesk/internal/audio/speex"
	"pdtdesk/internal/audio/vocoder"
)

func TestCaptureStartsWithTheNewestAndRunsOn(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	r.Say(ramp(0, 20000))
	r.Step(100 * time.Millisecond)
	if got := r.capture(); !slices.Equal(got, ramp(320, 480)) {
		t.Fatalf("the first burst starts at %d", got[0])
	}
	r.Step(3 * burstTime)
	if got := slices.Concat(r.capture(), r.capture(), r.capture()); !slices.Equal(got, ramp(800, 1440)) {
		t.Fatal("a caller that was held up loses sound")
	}
	r.Step(500 * time.Millisecond)
	if got := r.capture(); !slices.Equal(got, ramp(5760, 480)) {
		t.Fatalf("after a pause the burst starts at %d", got[0])
	}
}

func TestCaptureShedsDelay(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	r.Say(ramp(0, 20000))
	r.talk(1)
	r.Step(100 * time.Millisecond)
	captured := r.talk(20)
	if behind := 21*480 + 800 - 1 - int(captured[len(captured)-1]); behind > 80 {
		t.Errorf("capture is %d samples behind", behind)
	}
}

func TestAClosedMicrophoneHearsNothing(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	r.Say(slices.Repeat([]int16{16384, -16384}, 4000))
	r.Step(burstTime)
	if level := r.Status().InputLevel; math.Abs(level+6) > 0.1 {
		t.Errorf("half of full scale reads %.1f dBFS", level)
	}
	r.OpenMicrophone(false)
	if !silent(r.talk(2)) || r.Status().InputLevel != audio.Silence {
		t.Error("sound is captured")
	}
	r.awaitRunning(t, false, true)
}

func TestVoiceDetection(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	speech := audiotest.Speech(t, "两名伤员，正在靠岸")
	sound := noise(2*vocoder.Rate+len(speech), 300)
	for i, sample := range speech {
		sound[vocoder.Rate+i] += sample
	}
	r.Say(sound)
	for at := 80; at < len(sound); at += 80 {
		r.Step(memory.Block)
		into, detected := at-vocoder.Rate, r.Status().Speech
		if detected && (into < 0 || into > len(speech)+3200) || !detected && into > 1600 && into < len(speech)/3 {
			t.Fatalf("%d ms into the speech, the verdict is %v", into/8, detected)
		}
	}
}

func TestKeysReplaceSpeechAndSoundLocally(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	r.Say(noise(2*vocoder.Rate, 3000))
	for _, key := range "11x#" {
		r.SendDTMF(key)
	}
	if got := string(new(audio.DTMFDetector).Feed(r.talk(9))); got != "11#" {
		t.Errorf("sent %q", got)
	}
	if got := string(new(audio.DTMFDetector).Feed(r.Played())); got != "#" {
		t.Errorf("sounded %q", got)
	}
	if decibels(r.talk(1)) < 60 {
		t.Error("speech does not resume")
	}
}

func (r rig) process(t *testing.T, settings audio.Settings) {
	settings.Volume = 1
	r.Configure(settings)
	if err := r.Status().ProcessingFault; err != nil {
		t.Skip(err)
	}
}

func TestNoiseIsSuppressedAndSpeechIsNot(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	r.process(t, audio.Settings{NoiseSuppression: true})
	hiss, speech := noise(50*vocoder.BurstSamples, 300), audiotest.Speech(t, "两名伤员，正在靠岸")
	r.Say(slices.Concat(hiss, speech))
	r.talk(30)
	removed := decibels(hiss) - decibels(r.talk(20))
	lost := decibels(speech) - decibels(r.talk(len(speech)/vocoder.BurstSamples))
	if t.Logf("noise falls by %.1f dB, and speech by %.1f", removed, lost); removed < 10 || lost > 3 {
		t.Fail()
	}
}

func TestEchoIsCancelled(t *testing.T) {
	far := slices.Repeat(audiotest.Speech(t, "救护车已出发，正在通过南桥"), 3)
	var levels []float64
	for _, cancel := range []bool{false, true} {
		r := newRig(t, vocoder.Rate)
		r.process(t, audio.Settings{EchoCancellation: cancel})
		r.Replay(far)
		r.Say(make([]int16, 400))
		for _, sample := range far {
			r.Say([]int16{sample / 2})
		}
		captured := r.talk(len(far) / vocoder.BurstSamples)
		levels = append(levels, decibels(captured[len(captured)*2/3:]))
	}
	if t.Logf("the echo falls by %.1f dB", levels[0]-levels[1]); levels[0]-levels[1] < 20 {
		t.Fail()
	}
}

func TestCaptureWorksWithoutSpeex(t *testing.T) {
	t.Setenv(speex.LibraryVariable, filepath.Join(t.TempDir(), "absent"))
	r := newRig(t, vocoder.Rate)
	r.Configure(audio.Settings{NoiseSuppression: true})
	r.Say(ramp(0, 480))
	if err := r.Status().ProcessingFault; !errors.Is(err, speex.ErrNoLibrary) || !slices.Equal(r.talk(1), ramp(0, 480)) {
		t.Errorf("the fault is %v, or the sound is changed", err)
	}
	if r.Configure(audio.Settings{}); r.Status().ProcessingFault != nil {
		t.Error("the fault outlives the setting")
	}
}
