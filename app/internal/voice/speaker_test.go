package voice

import (
	"path/filepath"
	"slices"
	"testing"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/dtmf"
	"pdtdesk/internal/audio/memory"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
)

// room is a sound system whose time the test steps.
type room struct {
	*memory.System
	engine *audio.Engine
}

func newRoom(t *testing.T) room {
	system := memory.New(vocoder.Rate)
	r := room{system, audio.NewEngine(system)}
	t.Cleanup(func() { _ = r.engine.Close() })
	r.engine.OpenMicrophone(true)
	audiotest.Await(t, "the devices", func() bool {
		input, output := r.Running()
		return input && output
	})
	return r
}

// listen does the work of a speaker's goroutine itself, so that nothing depends on the machine's pace.
func (r room) listen(t monitor.Transmission, opened bool, means Means) (sound []int16, keys string, why error) {
	s, p := &Speaker{}, &playing{decoder: newDecoder(Means{}, unhurried), out: r.engine.NewVoice()}
	s.Use(means)
	for _, frames := range t.Frames {
		s.play(p, &Burst{Talker: t.Talker, Frames: frames, Opened: opened})
		r.Step(burst.FrameTime)
	}
	p.out.Close()
	p.close()
	keys, why = s.Heard()
	return r.Played(), keys, why
}

func TestTheSpeakerPlaysWhatItHasTheKeyFor(t *testing.T) {
	speech, keyed := speechOf(t, "mayday"), Means{Keys: []string{"wrong", "right"}}
	deciphered, _ := vocoder.Clip("mayday", true)
	byRadio, lossy := onAir(pdu.Codec2, deciphered, ""), clip("mayday", "")
	byRadio.Encrypted = true
	clear(lossy.Frames[10][:])
	for name, c := range map[string]struct {
		monitor.Transmission
		opened bool
	}{"clear": {clip("mayday", ""), false}, "encrypted": {clip("mayday", "right"), false}, "deciphered": {byRadio, true}, "a burst lost": {lossy, false}} {
		t.Run(name, func(t *testing.T) {
			sound, _, why := newRoom(t).listen(c.Transmission, c.opened, keyed)
			if expectSpeech(t, speech, sound); why != nil {
				t.Error(why)
			}
		})
	}
}

func TestTheSpeakerIsSilentAndSaysWhy(t *testing.T) {
	audiotest.Codec2(t)
	for reason, talker := range map[string]monitor.Transmission{
		"none of your keys": clip("mayday", "right"),
		"licensed vocoder":  said(7, pdu.Native, foreignFrames(50)),
		"does not accept":   said(7, pdu.Codec2, foreignFrames(50)),
	} {
		sound, _, why := newRoom(t).listen(talker, false, Means{Keys: []string{"wrong"}})
		if expectReason(t, why, reason); slices.Max(sound) != 0 {
			t.Errorf("%s: there is sound", reason)
		}
	}
}

func TestTheSpeakerTellsTheKeysThatWerePressed(t *testing.T) {
	var tones []int16
	for _, key := range "119#" {
		press := make([]int16, 3*vocoder.BurstSamples)
		dtmf.Synthesise(press[:2*vocoder.BurstSamples], key, 0)
		tones = append(tones, press...)
	}
	talker := onAir(pdu.Codec2, audiotest.Encode(t, audiotest.Codec2(t), tones, false), "")
	if _, keys, _ := newRoom(t).listen(talker, false, Means{}); keys != "119#" {
		t.Errorf("the keys are %q", keys)
	}
}

func TestARunningSpeakerTakesANewKeyInMidCall(t *testing.T) {
	audiotest.Codec2(t)
	r, talker, sent := newRoom(t), clip("mayday", "right"), 0
	s := NewSpeaker(r.engine)
	defer s.Close()
	talk := func() (sounded bool, why error) {
		s.Play(Burst{Talker: talker.Talker, Frames: talker.Frames[sent%len(talker.Frames)]})
		sent++
		r.Step(burst.FrameTime)
		_, why = s.Heard()
		return slices.Max(r.Played()) > 0, why
	}
	audiotest.Await(t, "a reason", func() bool {
		sounded, why := talk()
		if sounded {
			t.Fatal("there is sound with no key")
		}
		return why != nil
	})
	s.Use(Means{Keys: []string{"right"}})
	audiotest.Await(t, "speech", func() bool {
		sounded, why := talk()
		return sounded && why == nil
	})
	s.Quiet()
	audiotest.Await(t, "silence", func() bool {
		r.Step(burst.FrameTime)
		return slices.Max(r.Played()) == 0
	})
}

func TestTheMicrophoneTakesAPluginThatStartsAndElseCodec2(t *testing.T) {
	m := NewMicrophone(nil)
	defer m.Close()
	if err := m.Use(audiotest.ExamplePlugin(t)); err != nil || m.Vocoder() != pdu.Native {
		t.Errorf("the plug-in is not in use: %v", err)
	}
	err := m.Use(filepath.Join(t.TempDir(), "absent"))
	if name, _ := m.Status(); err == nil || name != "Codec2" || m.Vocoder() != pdu.Codec2 {
		t.Errorf("%s is in use: %v", name, err)
	}
}

func TestWhatTheMicrophoneGivesCanBePlayed(t *testing.T) {
	speech, r := speechOf(t, "mayday"), newRoom(t)
	m := NewMicrophone(r.engine)
	defer m.Close()
	if err := m.Use(""); err != nil {
		t.Fatal(err)
	}
	r.Say(speech)
	talker := said(7, m.Vocoder(), nil)
	for range len(speech) / vocoder.BurstSamples {
		r.Step(burst.FrameTime)
		talker.Frames = append(talker.Frames, m.Capture(false))
	}
	heard, _ := Recording{talker}.Sound(t.Context(), Means{})
	expectSpeech(t, speech, heard)
}
