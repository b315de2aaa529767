package handset

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/voice"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
)

const network = `title = "Handset"
network = { hang_time = 2, talk_limit = 10 }
sites = [{ name = "site", channels = [2191, 2203] }]
groups = [
  { name = "team", number = "32820901" }, { name = "other", number = "32820902" },
  { name = "duty", number = "32820903" }, { name = "news", number = "32820904" },
  { name = "staff", number = "32820905", closed = true },
]
terminals = [{ name = "desk", number = "328100" }]
radios = [
  { name = "me", number = "32820201", place = [1, 0], group = "team", may_select = ["other"], hears = ["duty"], background = ["news"], key = "ours", duplex = true },
  { name = "mate", number = "32820202", place = [0, 1], group = "team", key = "ours", duplex = true },
  { name = "stranger", number = "32820203", place = [1, 1], group = "other", key = "theirs", encrypt = true },
  { name = "flat", number = "32820204", place = [1, 2], battery = 0.05 },
]
`

// ear notes what a handset asks of the sound engine.
type ear struct {
	tones     []audio.Tone
	repeating map[audio.Tone]bool
	listening bool
	dtmf      string
}

func (e *ear) Tone(t audio.Tone)        { e.tones, e.repeating[t] = append(e.tones, t), true }
func (e *ear) StopTone(t audio.Tone)    { delete(e.repeating, t) }
func (e *ear) OpenMicrophone(open bool) { e.listening = open }
func (*ear) SendLine(bool)              {}
func (e *ear) SendDTMF(key rune)        { e.dtmf += string(key) }

// user holds a registered radio, in a network whose clock moves only while the user waits.
type user struct {
	*testing.T
	*Handset
	ear
	emulation *workstation.Emulation
	pipeline  *workstation.Pipeline
	arrived   []post.Piece
}

func newUser(t *testing.T) *user {
	path := filepath.Join(t.TempDir(), "network.toml")
	if err := os.WriteFile(path, []byte(network), 0o600); err != nil {
		t.Fatal(err)
	}
	source, err := workstation.Open(workstation.Input{Name: path, Endless: true})
	if err != nil {
		t.Fatal(err)
	}
	engine := audio.NewEngine(nil)
	speaker := voice.NewSpeaker(engine)
	t.Cleanup(func() {
		speaker.Close()
		_, _ = engine.Close(), source.Close()
	})
	u := &user{T: t, ear: ear{repeating: map[audio.Tone]bool{}}, emulation: source.Emulation, pipeline: workstation.NewPipeline(source, func(monitor.Event) {})}
	u.Handset = New(&u.ear, speaker, voice.NewMicrophone(engine))
	u.Arrive = func(p post.Piece) { u.arrived = append(u.arrived, p) }
	u.must(u.Take(u.emulation, "me"))
	u.wait(4 * time.Second)
	u.hear(audio.PowerOn, audio.RegisteredMutual)
	return u
}

func (u *user) must(err error) {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
}

func (u *user) tick() {
	u.must(u.pipeline.Step())
	u.Step(time.Unix(1e9, 0).Add(u.pipeline.Time()))
}

func (u *user) wait(d time.Duration) {
	for end := u.pipeline.Time() + d; u.pipeline.Time() < end; {
		u.tick()
	}
}

func (u *user) until(what string, so func(*State) bool) *State {
	u.Helper()
	for end := u.pipeline.Time() + time.Minute; u.pipeline.Time() < end; u.tick() {
		if s := u.State(); so(s) {
			return s
		}
	}
	u.Fatalf("%s never came: %+v, after the tones %v", what, u.State(), u.tones)
	return nil
}

func (u *user) reach(a mobile.Activity) *State {
	u.Helper()
	return u.until(string(a), func(s *State) bool { return s.Activity == a })
}

// hear waits for tones, in order, and forgets all up to the last.
func (u *user) hear(tones ...audio.Tone) {
	u.Helper()
	for _, tone := range tones {
		u.until("a tone", func(*State) bool { return slices.Contains(u.tones, tone) })
		u.tones = u.tones[slices.Index(u.tones, tone)+1:]
	}
}

func (u *user) do(step scenario.Step) {
	u.Helper()
	u.must(u.emulation.Do(step))
}

func address(number string) numbering.Address {
	a, _, _ := numbering.Parse(number)
	return a
}
