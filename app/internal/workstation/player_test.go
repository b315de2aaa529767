package workstation

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"go.uber.org/goleak"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/live/livetest"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/storage"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// await polls a player. Its limit is only there to end a test that has failed.
func await(t *testing.T, p *Player, what string, done func(*State) bool) *State {
	t.Helper()
	for limit := time.Now().Add(time.Minute); time.Now().Before(limit); time.Sleep(5 * time.Millisecond) {
		if state := p.State(); done(state) {
			return state
		}
	}
	t.Fatal("gave up waiting for", what)
	return nil
}

func play(t *testing.T, input Input, log *storage.DB) *Player {
	t.Helper()
	p, err := Play(input, log)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := p.Close(); err != nil {
			t.Error(err)
		}
	})
	return p
}

func grants(lines []Line) (count int) {
	for _, line := range lines {
		if line.Record.Name == "PD_GRANT" {
			count++
		}
	}
	return count
}

func TestSeekingAndReplayingRepeatNothing(t *testing.T) {
	input := Input{Name: reference.Path(t, "captures/dmr_tier3_control_48k.sigmf-meta")}
	log, err := storage.Open(filepath.Join(t.TempDir(), "log.db"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = log.Close() })
	ended := func(s *State) bool { return s.Ended && s.Logging == 1 }

	p := play(t, input, log)
	if s := await(t, p, "the end", ended); grants(s.Signalling) != 4 || s.Fault != nil || s.StorageFault != nil {
		t.Errorf("%d grants, %v, %v", grants(s.Signalling), s.Fault, s.StorageFault)
	}
	p.Pause(true)
	p.SeekTo(time.Second)
	await(t, p, "the first two grants alone", func(s *State) bool { return !s.Ended && s.Elapsed >= time.Second && grants(s.Signalling) == 2 })
	time.Sleep(100 * time.Millisecond)
	if s := p.State(); s.Time > 1100*time.Millisecond {
		t.Errorf("a paused player has reached %v", s.Time)
	}
	p.Pause(false)
	if s := await(t, p, "the end", ended); grants(s.Signalling) != 4 || len(s.Traffic) != 2 {
		t.Errorf("%d grants and %d calls after a seek", grants(s.Signalling), len(s.Traffic))
	}

	await(t, play(t, input, log), "a second opening", func(s *State) bool { return s.Logging == 1 })
	calls := 0
	err = log.Search(t.Context(), storage.Query{Kinds: []string{report.Call}}, func(storage.Row) error { calls++; return nil })
	if calls != 2 || err != nil {
		t.Errorf("the log holds %d calls: %v", calls, err)
	}
}

func TestTheLastSecondsAreSavedAsSimulated(t *testing.T) {
	p := play(t, Input{Name: Demo, Endless: true}, nil)
	p.Watch(385_387_500)
	await(t, p, "a second", func(s *State) bool { return s.Time > time.Second })
	var frame Frame
	if p.Update(&frame); len(frame.Rows) == 0 || len(frame.Traces) != TracesKept {
		t.Errorf("the plots have %d rows and %d bursts", len(frame.Rows), len(frame.Traces))
	}
	paths, err := p.SaveRecent(filepath.Join(t.TempDir(), "recent"))
	if err != nil {
		t.Fatal(err)
	}
	source, err := Open(Input{Name: paths[0]})
	if err != nil {
		t.Fatal(err)
	}
	defer source.Close()
	var sites []int64
	err = NewPipeline(source, func(e monitor.Event) {
		if site, ok := e.(*monitor.Site); ok {
			sites = append(sites, site.Freq)
		}
	}).Run(func() error { return nil })
	if err != nil || !slices.Equal(slices.Sorted(slices.Values(sites)), []int64{385_387_500, 385_425_000}) || !source.Simulated {
		t.Errorf("sites %v, simulated %v, %v", sites, source.Simulated, err)
	}
}

func TestADeadServerIsToldOfAndResumes(t *testing.T) {
	stream, pending := scene.Scene{Rate: testRate, Carriers: []scene.Carrier{base(listed[0], 0)}}.Start(), new(bytes.Buffer)
	server := livetest.NewServer(t, livetest.Config{Rate: testRate, Source: livetest.Func(func(p []byte) {
		for pending.Len() < len(p) {
			_ = stream.WriteCU8(pending, 20*time.Millisecond)
		}
		_, _ = io.ReadFull(pending, p)
	})})
	p := play(t, Input{Name: server.URL(), Options: recording.Options{Rate: testRate, CentreHz: testCentreHz}}, nil)
	await(t, p, "a carrier", func(s *State) bool { return len(s.Carriers) == 1 })

	server.Stop()
	down := await(t, p, "a warning", func(s *State) bool { return len(s.Warnings) > 0 && s.Warnings[0].Kind == Disconnected })
	if !errors.Is(down.Tuners[0].Trouble, live.ErrConnection) || down.Ended {
		t.Errorf("the trouble is %v", down.Tuners[0].Trouble)
	}
	server.Start()
	up := await(t, p, "more bursts", func(s *State) bool { return s.Carriers[0].Bursts() > down.Carriers[0].Bursts()+20 })
	if len(up.Carriers) != 1 || up.Tuners[0].Trouble != nil || up.Tuners[0].Outages != 1 {
		t.Errorf("%d carriers, and the tuner is %+v", len(up.Carriers), up.Tuners[0])
	}
}
