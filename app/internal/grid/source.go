// Package grid joins the power data radio to files, receivers, ports and real time.
package grid

import (
	"cmp"
	"math"

	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/profile"
	"pdtdesk/internal/textfile"
)

// A live receiver is tuned a quarter of its rate away, to keep its own spike off the carrier.
const liveRate = 1_024_000

// Source is samples with one power data carrier in them.
type Source struct {
	recording.Info
	Live bool
	// OffsetHz is the carrier's place in the band.
	OffsetHz float64

	read  func([]complex64) (n int, lost int64, err error)
	close func() error
}

// Open opens a recording, standard input or a live receiver. A carrier of zero is at the centre.
func Open(in workstation.Input, carrierHz float64) (*Source, error) {
	if live.IsLive(in.Name) {
		return openLive(in, cmp.Or(carrierHz, in.CentreHz))
	}
	open := func() (*recording.Recording, error) { return recording.Open(in.Name, in.Options) }
	if in.Name == workstation.StandardInput {
		open = func() (*recording.Recording, error) { return recording.OpenStream(in.Stdin, "stdin", in.Options) }
	}
	file, err := open()
	if err != nil {
		return nil, err
	}
	s := &Source{Info: file.Info(), close: file.Close, read: func(iq []complex64) (int, int64, error) {
		n, err := file.ReadIQ(iq)
		return n, 0, err
	}}
	if carrierHz != 0 {
		s.OffsetHz = carrierHz - s.CentreHz
	}
	switch {
	case s.Kind != recording.IQ:
		err = fault.New(recording.ErrWrongKind, "%s does not hold IQ samples, which the power data receivers need", s.Name)
	case s.Rate < burst.Narrow.SymbolRate():
		err = fault.New(recording.ErrLimit, "a power data carrier needs at least 25,000 samples a second, and %s has %.0f", s.Name, s.Rate)
	case math.Abs(s.OffsetHz) > s.Rate/2:
		err = fault.New(recording.ErrLimit, "the carrier lies outside the band of %s", s.Name)
	default:
		return s, nil
	}
	return nil, cmp.Or(err, file.Close())
}

func openLive(in workstation.Input, carrierHz float64) (*Source, error) {
	if carrierHz == 0 {
		return nil, fault.New(live.ErrSettings, "a live receiver needs the carrier's frequency, such as 230.3M")
	}
	rate := cmp.Or(in.Rate, liveRate)
	centre := cmp.Or(in.CentreHz, carrierHz+rate/4)
	if math.Abs(carrierHz-centre) > rate/2 {
		return nil, fault.New(recording.ErrLimit, "the carrier lies outside the band of %s", in.Name)
	}
	stream, err := live.Open(in.Name, live.Settings{CentreHz: centre, Rate: rate, GainDB: in.Dongle.GainDB, PPM: in.Dongle.PPM, BiasTee: in.Dongle.BiasTee})
	if err != nil {
		return nil, err
	}
	return &Source{Info: recording.Info{Name: in.Name, Rate: rate, CentreHz: centre, Length: -1}, Live: true, OffsetHz: carrierHz - centre, read: stream.Read, close: stream.Close}, nil
}

// Close releases it.
func (s *Source) Close() error { return s.close() }

// LoadProfile reads a user's profile, or with no path returns the stand-ins.
func LoadProfile(path string) (*profile.Profile, error) {
	if path == "" {
		return profile.Default(), nil
	}
	text, err := textfile.ReadTOML(path)
	if err != nil {
		return nil, err
	}
	return profile.Parse(text)
}
