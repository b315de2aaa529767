package class

import (
	"encoding/binary"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
)

const (
	asHost          = "PDTDESK_TEST_HOST"
	teams, teamSize = 10, 10
)

var lessonTime = flag.Duration("lesson", 5*time.Minute, "how long the benchmark's calls last")

func teamNumber(team int) string { return fmt.Sprint(32820910 + team) }

// hostTheBenchmark prints its invitation, and once its input ends, how many bursts came too late.
func hostTheBenchmark(folder string) {
	config := Config{Folder: folder, Scenario: filepath.Join(folder, "long.toml"), Roster: scenario.Roster{Open: teams * teamSize}}
	for team := range teams {
		config.Roster.Groups = append(config.Roster.Groups, scenario.Listed{Name: fmt.Sprint("team ", team), Number: teamNumber(team)})
	}
	_ = os.WriteFile(config.Scenario, []byte("extends = 'classroom'\nnetwork = { call_limit = 3600 }"), 0o600)
	h, err := Hold(config)
	if err != nil {
		panic(err)
	}
	out := json.NewEncoder(os.Stdout)
	_ = out.Encode([]string{h.Status().Listening, h.Status().Code})
	_, _ = io.Copy(io.Discard, os.Stdin)
	_ = out.Encode(h.Status().Lost)
	_ = h.End()
}

// tally is a trainee whose every burst is numbered, so that each listener can tell a gap.
type tally struct {
	guest                  *Guest
	radio                  *workstation.Radio
	said, heard, disorders atomic.Int64
	last                   map[numbering.Address]uint64
}

func (*tally) Vocoder() pdu.Vocoder { return pdu.Native }
func (*tally) Quiet()               {}
func (*tally) Tell(*sim.Event)      {}

func (t *tally) Capture(bool) (frames link.VoiceFrames) {
	binary.BigEndian.PutUint64(frames[:], uint64(t.said.Add(1)))
	return frames
}

func (t *tally) Play(talker pdu.Voice, frames link.VoiceFrames) {
	if number := binary.BigEndian.Uint64(frames[:]); number != 0 {
		if t.heard.Add(1); number != t.last[talker.Src]+1 {
			t.disorders.Add(1)
		}
		t.last[talker.Src] = number
	}
}

func seatTheClass(b *testing.B, address, code string) (class []*tally) {
	for range teams * teamSize {
		g, err := Join(b.Context(), Invitation{Address: address, Code: code})
		if err != nil {
			b.Fatal(err)
		}
		b.Cleanup(func() { _ = g.Close() })
		t := &tally{guest: g, last: map[numbering.Address]uint64{}}
		t.radio, _ = g.Lesson().Emulation.Operate(g.Lesson().Radio, t)
		class = append(class, t)
	}
	for i, t := range class {
		group, _, _ := numbering.Parse(teamNumber(i / teamSize))
		eventually(b, "a radio is in its team", func() bool {
			t.radio.With(func(m *mobile.Mobile) {
				if m.State().Activity == mobile.Idle && m.Selected != group {
					m.Select(group)
				}
			})
			return t.radio.State().Selected == group
		})
	}
	return class
}

// BenchmarkClass keeps ten group calls going among 100 trainees. The host has a process of its own.
func BenchmarkClass(b *testing.B) {
	const turn, pause = 14 * time.Second, time.Second
	host := exec.CommandContext(b.Context(), os.Args[0])
	host.Env, host.Stderr = append(os.Environ(), asHost+"="+b.TempDir()), os.Stderr
	in, _ := host.StdinPipe()
	out, _ := host.StdoutPipe()
	var invitation []string
	replies, started := json.NewDecoder(out), time.Now()
	if err := host.Start(); err != nil || replies.Decode(&invitation) != nil {
		b.Fatal("the host did not start:", err)
	}
	class := seatTheClass(b, invitation[0], invitation[1])
	eachTeam := func(member int, do func(*mobile.Mobile)) {
		for team := range teams {
			class[team*teamSize+member%teamSize].radio.With(do)
		}
	}
	seated := time.Since(started)
	eachTeam(0, func(m *mobile.Mobile) { m.Call(dial.Party{Address: m.Selected, Group: true}, service.Setup{}) })
	for _, t := range class {
		eventually(b, "the call has reached a radio", func() bool { return t.radio.State().Activity == mobile.InCall })
	}
	talking := time.Now()
	for member := 0; time.Since(talking) < *lessonTime; member++ {
		eachTeam(member, (*mobile.Mobile).Press)
		time.Sleep(turn)
		eachTeam(member, (*mobile.Mobile).Release)
		time.Sleep(pause)
	}
	time.Sleep(pause)
	var said, heard, disorders, late, away int64
	for _, t := range class {
		if said, heard, disorders = said+t.said.Load(), heard+t.heard.Load(), disorders+t.disorders.Load(); t.guest.Attendance().Trouble != nil {
			away++
		}
	}
	if _ = in.Close(); replies.Decode(&late) != nil || host.Wait() != nil {
		b.Fatal("the host did not end cleanly")
	}
	// All of the host's time is charged to the calls, though the seating took some.
	cores := (host.ProcessState.UserTime() + host.ProcessState.SystemTime()).Seconds() / time.Since(talking).Seconds()
	missed, busy := said*(teamSize-1)-heard, float64(said)*burst.FrameTime.Seconds()/time.Since(talking).Seconds()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(cores, "host-cores")
	b.ReportMetric(float64(missed), "lost-bursts")
	b.Logf("seated in %v; %d bursts spoken, by %.1f talkers at a time; %d heard, %d out of turn, %d too late", seated.Round(time.Second), said, busy, heard, disorders, late)
	if missed != 0 || disorders+late+away > 0 || cores >= 1 || busy < 0.85*teams {
		b.Errorf("the targets are no lost burst, %d calls at once, and less than one core; %d trainees were away", teams, away)
	}
}
