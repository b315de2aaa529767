// Package options holds the flags and the data folder that both programs share.
package options

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/text/width"

	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/recording"
)

// LogFile is the name of the log in a data folder.
const LogFile = "log.db"

// DataDir returns the folder for the log and the settings where the user names none.
func DataDir() string {
	dir, err := os.UserConfigDir()
	if err != nil {
		dir = "."
	}
	return filepath.Join(dir, "pdtdesk")
}

// Source holds the flags that describe a source.
type Source struct {
	Input         workstation.Input
	Profile, Plan string
}

// AddFlags adds them to a command.
func (s *Source) AddFlags(flags *pflag.FlagSet) {
	in := &s.Input
	flags.Var(format{&in.Format}, "format", "how the source is stored: "+strings.Join(recording.Formats(), ", "))
	flags.Var(hertz{&in.Rate, true}, "rate", "samples a second, such as 2048000 or 2.4M")
	flags.Var(hertz{&in.CentreHz, false}, "center", "the frequency that the source is tuned to, such as 382.0875M")
	flags.StringVar(&s.Profile, "profile", "", "pdt, dmr or a profile `FILE` (default: pdt from 350 to 390 MHz, else dmr)")
	flags.StringVar(&s.Plan, "plan", "", "the channel `PLAN`: epdt, BASE:STEP[:FIRST[:COUNT]] or a CSV file")
	flags.Var(gain{&in.Dongle.GainDB}, "gain", "a live receiver's gain in dB, or auto")
	flags.IntVar(&in.Dongle.PPM, "ppm", 0, "a live receiver's frequency correction")
	flags.BoolVar(&in.Dongle.BiasTee, "bias-tee", false, "put power on a live receiver's antenna socket")
}

// Load returns the input of a name, with its profile and its plan read.
func (s *Source) Load(name string) (input workstation.Input, err error) {
	input = s.Input
	input.Name = name
	if input.Profile, err = workstation.LoadProfile(s.Profile); err == nil {
		input.Plan, err = workstation.LoadPlan(s.Plan)
	}
	return input, err
}

// AllLive reports whether every name is a live receiver's. Only those can be given together.
func AllLive(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !live.IsLive(name) })
}

// ParseGain reads a gain in decibels. It is nil for automatic gain.
func ParseGain(text string) (*float64, error) {
	text = strings.TrimSpace(strings.TrimSuffix(strings.ToLower(width.Fold.String(text)), "db"))
	if text == "" || text == "auto" {
		return nil, nil
	}
	db, err := strconv.ParseFloat(text, 64)
	if err != nil || !(db >= live.MinGainDB && db <= live.MaxGainDB) {
		return nil, fault.New(live.ErrSettings, "the gain is auto, or from %d to %d dB", live.MinGainDB, live.MaxGainDB)
	}
	return &db, nil
}

type gain struct{ db **float64 }

func (gain) String() string { return "auto" }

func (gain) Type() string { return "DB" }

func (g gain) Set(text string) (err error) {
	*g.db, err = ParseGain(text)
	return err
}

type format struct{ name *string }

func (f format) String() string { return *f.name }

func (format) Type() string { return "F" }

func (f format) Set(text string) error {
	if *f.name = strings.ToLower(text); !slices.Contains(recording.Formats(), *f.name) {
		return fmt.Errorf("the formats are %s", strings.Join(recording.Formats(), ", "))
	}
	return nil
}

type hertz struct {
	value    *float64
	positive bool
}

func (h hertz) String() string { return strconv.FormatFloat(*h.value, 'f', -1, 64) }

func (hertz) Type() string { return "HZ" }

func (h hertz) Set(text string) (err error) {
	if *h.value, err = recording.ParseHz(text); err == nil && h.positive && *h.value == 0 {
		return fmt.Errorf("%s is not above zero", text)
	}
	return err
}
