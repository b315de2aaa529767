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

	"pdtdesk/app/internal/demo"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/profile"
	"pdtdesk/internal/storage"
	"pdtdesk/internal/textfile"
)

// StandardInput is the name of that source.
const StandardInput = "-"

// Input says what to decode, and how.
type Input struct {
	// Name is a path, StandardInput or the demo's name.
	Name string
	recording.Options
	// Profile is nil to choose by each carrier's frequency.
	Profile *profile.Profile
	// Endless repeats the demo.
	Endless bool
	Stdin   io.Reader
}

// Source is an open input.
type Source struct {
	recording.Info
	Input     Input
	Simulated bool

	iq interface {
		ReadIQ([]complex64) (int, error)
	}
	// file is nil for the demo.
	file *recording.Recording
}

// Open opens an input.
func Open(input Input) (s *Source, err error) {
	s = &Source{Input: input}
	switch {
	case input.Name == demo.Name:
		site := demo.New(input.Endless)
		s.Info, s.iq, s.Simulated = site.Info(), site, true
		return s, nil
	case strings.HasPrefix(input.Name, "rtlsdr://"), strings.HasPrefix(input.Name, "rtl_tcp://"):
		return nil, fault.New(errors.ErrUnsupported,
			"%s: this version has no live sources; pipe rtl_sdr into pdtctl decode --format cu8 --rate HZ -", input.Name)
	case input.Name == StandardInput:
		s.file, err = recording.OpenStream(input.Stdin, "stdin", input.Options)
	default:
		s.file, err = recording.Open(input.Name, input.Options)
	}
	if err != nil {
		return nil, err
	}
	s.Info, s.iq = s.file.Info(), s.file
	return s, nil
}

// Close releases the source.
func (s *Source) Close() error {
	if s.file == nil {
		return nil
	}
	return s.file.Close()
}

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
	return fmt.Sprint(path, "|", changed, s.Length, s.Rate, s.CentreHz, "|", s.Format, "|", dialect)
}

// LoadProfile returns the profile that a user named: a built-in one, a file, or nil for the default.
func LoadProfile(name string) (*profile.Profile, error) {
	if p := profile.Named(strings.ToLower(name)); p != nil || name == "" {
		return p, nil
	}
	text, err := textfile.Read(name)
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
