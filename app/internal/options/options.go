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

// AddSourceFlags adds the flags that describe a source.
func AddSourceFlags(flags *pflag.FlagSet, o *recording.Options, profile *string) {
	flags.Var(format{&o.Format}, "format", "how the source is stored: "+strings.Join(recording.Formats(), ", "))
	flags.Var(hertz{&o.Rate, true}, "rate", "samples a second, such as 2048000 or 2.4M")
	flags.Var(hertz{&o.CentreHz, false}, "center", "the frequency that the source is tuned to, such as 382.0875M")
	flags.StringVar(profile, "profile", "", "pdt, dmr or a profile `FILE` (default: pdt from 350 to 390 MHz, else dmr)")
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
