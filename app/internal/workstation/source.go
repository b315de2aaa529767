// Package workstation joins sources, receivers, the monitor and the log. It owns the goroutines and
// real time, and knows nothing of the screens.
package workstation

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/profile"
	"pdtdesk/internal/storage"
	"pdtdesk/internal/textfile"
)

// StandardInput is the name of that source.
const StandardInput = "-"

// Input says what to decode, and how.
type Input struct {
	// Name is a path, StandardInput, a scenario, or live receivers parted by commas.
	Name string
	recording.Options
	Dongle Dongle
	// Profile is nil to choose by each carrier's frequency.
	Profile *profile.Profile
	// Plan is nil for ePDT's.
	Plan *plan.Plan
	// Endless keeps a scenario's network up after its steps.
	Endless bool
	Stdin   io.Reader
	// Shared is a class's network. Where it is set, the name only labels it.
	Shared *Emulation
}

// ChannelPlan returns the plan that applies.
func (i *Input) ChannelPlan() *plan.Plan {
	if i.Plan == nil {
		return plan.EPDT()
	}
	return i.Plan
}

// Source is an open input.
type Source struct {
	recording.Info
	Input Input
	Live  bool
	// Emulation is nil unless the source is a scenario.
	Emulation *Emulation

	// tuners is empty where the source is not IQ.
	tuners []tuner
	// file is nil for a scenario and for live receivers.
	file *recording.Recording
	// tuneOut is nil unless the source is shared.
	tuneOut func()
}

// tuner is one stream of IQ samples.
type tuner struct {
	name     string
	centreHz float64
	// read returns, beside the samples, how many were lost just before them.
	read func([]complex64) (n int, lost int64, err error)
	// stream is nil unless the tuner is live.
	stream *live.Stream
}

func (s *Source) addLossless(read func([]complex64) (int, error)) {
	s.tuners = append(s.tuners, tuner{name: s.Name, centreHz: s.CentreHz, read: func(iq []complex64) (int, int64, error) {
		n, err := read(iq)
		return n, 0, err
	}})
}

// Open opens an input.
func Open(input Input) (s *Source, err error) {
	s = &Source{Input: input}
	switch name, emulated := ScenarioOf(input.Name); {
	case input.Shared != nil:
		s.openShared(input.Shared)
		return s, nil
	case emulated:
		if err := s.openEmulation(name); err != nil {
			return nil, err
		}
		return s, nil
	case live.IsLive(input.Name):
		if err := s.openLive(); err != nil {
			return nil, errors.Join(err, s.Close())
		}
		return s, nil
	case input.Name == StandardInput:
		s.file, err = recording.OpenStream(input.Stdin, "stdin", input.Options)
	default:
		s.file, err = recording.Open(input.Name, input.Options)
	}
	if err != nil {
		return nil, err
	}
	if s.Info = s.file.Info(); s.Kind == recording.IQ {
		s.addLossless(s.file.ReadIQ)
	}
	return s, nil
}

// Close releases the source.
func (s *Source) Close() (err error) {
	if s.file != nil {
		return s.file.Close()
	} else if s.tuneOut != nil {
		s.tuneOut()
	}
	for _, t := range s.tuners {
		if t.stream != nil {
			err = errors.Join(err, t.stream.Close())
		}
	}
	return err
}

// setsPace reports whether the source comes in real time by itself, and so cannot wait.
func (s *Source) setsPace() bool { return s.Live || s.Input.Shared != nil }

// Duration returns the source's length, or 0 where that is unknown.
func (s *Source) Duration() time.Duration { return s.timeOf(max(s.Length, 0)) }

func (s *Source) timeOf(index int64) time.Duration {
	return time.Duration(float64(index) / s.Rate * float64(time.Second))
}

// LogSource describes the source to the log. A recording that does not say when it was made is
// dated by when it was decoded.
func (s *Source) LogSource() storage.Source {
	source := storage.Source{Name: s.Name, Simulated: s.Simulated, Start: s.Start}
	if source.Start.IsZero() {
		source.Start = time.Now()
	}
	return source
}

// Record returns the record of one of the source's events.
func (s *Source) Record(event monitor.Event) *report.Record {
	record := report.FromEvent(event)
	record.Simulated = s.Simulated
	return &record
}

// identity changes whenever decoding the recording again could give another result.
func (s *Source) identity() string {
	path, _ := filepath.Abs(s.Input.Name)
	var changed int64
	if info, err := os.Stat(path); err == nil {
		changed = info.ModTime().UnixNano()
	}
	dialect := ""
	if s.Input.Profile != nil {
		dialect = s.Input.Profile.Fingerprint()
	}
	return fmt.Sprint(path, "|", changed, s.Length, s.Rate, s.CentreHz, "|", s.Format, "|", dialect, "|", s.Input.ChannelPlan().Name())
}

// LoadProfile returns the profile that a user named: a built-in one, a file, or nil for the default.
func LoadProfile(name string) (*profile.Profile, error) {
	if p := profile.Named(strings.ToLower(name)); p != nil || name == "" {
		return p, nil
	}
	text, err := textfile.ReadTOML(name)
	if errors.Is(err, os.ErrNotExist) {
		return nil, fault.New(err, "there is no profile %s; --profile takes pdt, dmr or a file", name)
	} else if err != nil {
		return nil, err
	}
	p, err := profile.Parse(text)
	if err != nil {
		return nil, fault.New(err, "profile %s: %v", name, err)
	}
	return p, nil
}

// LoadPlan returns the channel plan that a user named, or nil for the default.
func LoadPlan(spec string) (*plan.Plan, error) {
	if spec == "" {
		return nil, nil
	}
	return plan.Load(spec)
}
