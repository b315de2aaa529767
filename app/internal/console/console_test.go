package console

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/device"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/storage"
)

const (
	words = "各组注意，河堤出现管涌"
	// Every station of this network has the real modulator and receiver.
	network = `title = "Voice"
network = { air = "iq", hang_time = 30 }
sites = [{ name = "site", channels = [2191] }]
groups = [{ name = "team", number = "32820901" }]
radios = [
  { name = "talker", number = "32820201", place = [1, 0], group = "team", key = "ours" },
  { name = "friend", number = "32820202", place = [0, 2], group = "team", key = "ours" },
  { name = "stranger", number = "32820203", place = [2, 1], group = "team", key = "theirs" },
]
`
	// tries allows for a machine that stalls for long enough to break up real-time sound.
	tries = 8
)

// stage is a running network, and a virtual microphone and speaker.
type stage struct {
	testing.TB
	rig    *audiotest.Rig
	player *workstation.Player
	speech []int16
}

func (s *stage) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func newStage(t testing.TB) *stage {
	audiotest.Codec2(t)
	s := &stage{TB: t, rig: audiotest.Start(t), speech: audiotest.Speech(t, words)}
	path := filepath.Join(t.TempDir(), "network.toml")
	s.must(os.WriteFile(path, []byte(network), 0o600))
	var err error
	s.player, err = workstation.Play(workstation.Input{Name: path, Endless: true}, nil)
	s.must(err)
	t.Cleanup(func() { s.must(s.player.Close()) })
	return s
}

// join gives a console a radio, or with no name only the Monitor.
func (s *stage) join(radio string, sound settings.Sound) *Console {
	db, err := storage.Open(filepath.Join(s.TempDir(), "log.db"))
	s.must(err)
	contacts, err := book.Open(db)
	s.must(err)
	c := Open(device.PortAudio(), db, contacts, sound)
	s.Cleanup(func() {
		s.must(c.Close())
		s.must(db.Close())
	})
	c.Follow(s.player)
	if s.must(c.Take(radio)); radio != "" {
		s.reach(c, mobile.Idle)
	}
	return c
}

func (s *stage) reach(c *Console, a mobile.Activity) {
	s.Helper()
	audiotest.Await(s, string(a), func() bool {
		c.Pull()
		return c.Radio.Activity == a
	})
}

// talker has the rig's microphone, and its own tones turned down.
func (s *stage) talker(sound settings.Sound) *Console {
	sound.Volume = new(0)
	return s.join("talker", sound)
}

// say speaks into the microphone with PTT held, and tells what came out of the speaker.
func (s *stage) say(talker *Console) (delay time.Duration, likeness float64) {
	talker.Handset.Push(handset.Keyboard, true)
	s.reach(talker, mobile.Talking)
	mouth, ear := s.rig.RecordMicrophone(), s.rig.Record()
	s.rig.Play(slices.Concat(make([]int16, vocoder.Rate), s.speech, make([]int16, vocoder.Rate*3/4)))
	talker.Handset.Push(handset.Keyboard, false)
	s.reach(talker, mobile.InCall)
	return audiotest.Delay(s.speech, mouth, ear)
}

func (s *stage) expectHeard(talker *Console) {
	s.Helper()
	for range tries {
		delay, likeness := s.say(talker)
		if s.Logf("likeness %.2f after %v", likeness, delay); likeness > audiotest.Alike {
			return
		}
	}
	s.Fatal("the speaker does not play what was said")
}

func (s *stage) expectUnheard(talker *Console) {
	s.Helper()
	if _, likeness := s.say(talker); likeness > audiotest.Alike/2 {
		s.Fatalf("the speech is heard, with a likeness of %.2f", likeness)
	}
}

func TestSpeechReachesTheListenerOnlyWithTheKey(t *testing.T) {
	s := newStage(t)
	talker, listener := s.talker(settings.Sound{}), s.join("stranger", settings.Sound{})
	s.expectHeard(talker)

	talker.Handset.Encrypt(true)
	s.expectUnheard(talker)
	s.must(listener.Take("friend"))
	s.expectHeard(talker)
}

func TestTheMonitorPlaysWithTheUsersKeys(t *testing.T) {
	s := newStage(t)
	talker, monitor := s.talker(settings.Sound{}), s.join("", settings.Sound{Keys: []string{"theirs"}})
	talker.Handset.Encrypt(true)
	s.expectUnheard(talker)
	if _, why := monitor.Loudspeaker.Heard(); why == nil {
		t.Error("the Monitor gives no reason for its silence")
	}
	monitor.Configure(settings.Sound{Keys: []string{"theirs", "ours"}})
	s.expectHeard(talker)
}

func TestSpeechCrossesThroughAPlugIn(t *testing.T) {
	s := newStage(t)
	plugin := settings.Sound{Plugin: audiotest.ExamplePlugin(t)}
	talker, listener := s.talker(plugin), s.join("friend", settings.Sound{})
	audiotest.Await(t, "the plug-in", func() bool {
		name, _ := talker.Microphone.Status()
		return name != "" && name != "Codec2"
	})
	s.expectUnheard(talker)
	listener.Configure(plugin)
	s.expectHeard(talker)
}

func TestMessagesGoOnWithoutSoundWhichReturnsWithTheDevices(t *testing.T) {
	s := newStage(t)
	talker, listener := s.talker(settings.Sound{}), s.join("friend", settings.Sound{})
	s.rig.Unplug()
	audiotest.Await(t, "the fault", func() bool { return listener.Sound.Status().OutputFault != nil })
	s.must(talker.Dial("*033*202#"))
	audiotest.Await(t, "the status", func() bool {
		sent, heard := talker.Post.Summary().Conversations, listener.Post.Summary().Conversations
		return len(sent) == 1 && sent[0].Last.State == post.Delivered && len(heard) == 1 && *heard[0].Last.Status == 33
	})
	s.rig.Plug()
	audiotest.Await(t, "the speaker", func() bool { return listener.Sound.Status().OutputOpen })
	s.expectHeard(talker)
}

// BenchmarkMouthToEar times speech from one radio's virtual microphone to another's virtual speaker.
func BenchmarkMouthToEar(b *testing.B) {
	const target = 300 * time.Millisecond
	for _, encrypted := range []bool{false, true} {
		b.Run(fmt.Sprint("encrypted=", encrypted), func(b *testing.B) {
			s := newStage(b)
			talker := s.talker(settings.Sound{})
			s.join("friend", settings.Sound{})
			talker.Handset.Encrypt(encrypted)
			var delays []time.Duration
			for b.Loop() {
				delay, likeness := s.say(talker)
				if likeness < audiotest.Alike {
					b.Fatalf("the speech was not heard: its likeness is %.2f", likeness)
				}
				delays = append(delays, delay)
			}
			slices.Sort(delays)
			median := delays[len(delays)/2]
			b.ReportMetric(float64(delays[0].Milliseconds()), "least-ms")
			b.ReportMetric(float64(median.Milliseconds()), "median-ms")
			b.ReportMetric(float64(delays[len(delays)-1].Milliseconds()), "most-ms")
			if median >= target {
				b.Errorf("mouth to ear takes %v, and the target is %v", median, target)
			}
		})
	}
}
