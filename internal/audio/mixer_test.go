package audio_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/memory"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/stack/coding/seeded"
)

func TestTonesDifferAndOnlyTwoRepeat(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	var sounds [][]int16
	for tone := audio.PowerOn; tone <= audio.RegisteredMutual; tone++ {
		r.Tone(tone)
		sound := r.listen(3 * time.Second)
		if silent(sound) || slices.ContainsFunc(sounds, func(other []int16) bool { return slices.Equal(other, sound) }) {
			t.Errorf("tone %d is silent, or like another", tone)
		}
		sounds = append(sounds, sound)
		if repeats := !silent(r.listen(3 * time.Second)); repeats != (tone == audio.Ringing || tone == audio.Alarm) {
			t.Errorf("tone %d repeats: %v", tone, repeats)
		}
		r.StopTone(tone)
	}
	r.Tone(audio.NoTone)
	r.Tone(200)
	r.StopTone(200)
	if !silent(r.listen(3 * time.Second)) {
		t.Error("something still sounds")
	}
}

func TestReplayAndVolume(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	r.Configure(audio.Settings{Volume: 0.5})
	r.Replay(slices.Repeat([]int16{16384}, vocoder.Rate))
	played := r.listen(250 * time.Millisecond)
	if at, length, playing := r.Replaying(); at != 250*time.Millisecond || length != time.Second || !playing {
		t.Errorf("%v of %v, %v", at, length, playing)
	}
	if level := r.Status().OutputLevel; played[0] != 4096 || math.Abs(level+18) > 0.1 {
		t.Errorf("it plays %d, and reads %.1f dBFS", played[0], level)
	}
	r.StopReplay()
	if _, _, playing := r.Replaying(); playing || !silent(r.listen(burstTime)) {
		t.Error("it plays on")
	}
}

func TestVoicesMixWithoutWrapping(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	for range 4 {
		r.NewVoice().Play(steady(20000))
	}
	if got := r.listen(burstTime)[400]; got < 30000 {
		t.Errorf("four loud voices give %d", got)
	}
}

func TestJitterCostsNoSpeechAndItsDelayIsShed(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	seeded.Check(t, func(t *rapid.T) {
		const jittery, bursts = 10, 50
		voice := r.NewVoice()
		var now time.Duration
		for i := range bursts {
			due := time.Duration(i) * burstTime
			if i < jittery {
				due += time.Duration(rapid.IntRange(0, 12).Draw(t, "late")) * memory.Block
			}
			r.Step(max(due-now, 0))
			now = max(now, due)
			voice.Play(steady(int16(100 * (i + 1))))
		}
		voice.End()
		voice.Close()
		played := r.listen(time.Second)
		for i := range jittery {
			if !slices.Contains(played, int16(100*(i+1))) {
				t.Fatalf("burst %d is lost", i)
			}
		}
		if delay := slices.Index(played, 100*bursts) - (bursts-1)*vocoder.BurstSamples; delay < 0 || delay > 160 {
			t.Fatalf("the last burst waits %d samples", delay)
		}
	})
}

func TestLossIsConcealedThenFades(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	vowel := make([]int16, 2*vocoder.BurstSamples)
	for i := range vowel {
		vowel[i] = int16(8000 * math.Sin(2*math.Pi*float64(i)/57))
	}
	voice := r.NewVoice()
	voice.Play((*vocoder.PCM)(vowel))
	for range 3 {
		voice.Conceal()
	}
	voice.Play(steady(777))
	voice.End()
	played := r.listen(time.Second)
	played = played[slices.Index(played, vowel[1])-1:]
	if !slices.Equal(played[480:640], vowel[480:640]) {
		t.Error("the vowel does not run on into the gap")
	}
	if !silent(played[1300:1920]) || played[1920] > 50 || played[2399] != 777 || !silent(played[2400:]) {
		t.Error("the gap does not fade out and in, or is not three bursts long")
	}
}

func TestCloseCutsAVoiceThatHasNotEnded(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	voice := r.NewVoice()
	voice.Play(steady(1000))
	voice.Close()
	voice.Play(steady(1000))
	if !silent(r.listen(time.Second)) {
		t.Error("it sounds")
	}
}

func TestBackgroundRepeatsOnlyWhileAVoicePlays(t *testing.T) {
	r := newRig(t, vocoder.Rate)
	voice := r.NewVoice()
	voice.SetBackground(audio.BackgroundCipher)
	if !silent(r.listen(time.Second)) {
		t.Error("it sounds before the speech")
	}
	for round := range 2 {
		for range 50 {
			voice.SetBackground(audio.BackgroundCipher)
			voice.Play(steady(0))
			r.Step(burstTime)
		}
		if played := r.Played(); silent(played[:8000]) || !silent(played[8000:]) {
			t.Errorf("round %d has no tone, or too much", round)
		}
	}
	r.listen(time.Second)
	if !silent(r.listen(4 * time.Second)) {
		t.Error("it sounds after the talker has gone")
	}
}
