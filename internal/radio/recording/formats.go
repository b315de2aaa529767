package recording

import (
	"path/filepath"
	"strings"

	"pdtdesk/internal/fault"
)

const (
	formatDisc   = "disc"
	formatBursts = "bursts"

	burstBytes = 33
	// burstRate is that of one timeslot.
	burstRate = 1 / 0.06
	// disRate is the rate that the extension .dis implies.
	disRate = 48000
)

// sampleType is what a recording holds and how each item is stored.
type sampleType struct {
	name  string
	kind  Kind
	frame frame
}

// rawTypes are the values of --format.
var rawTypes = []sampleType{
	{"cu8", IQ, frame{unsigned8, 2}},
	{"cs8", IQ, frame{signed8, 2}},
	{"cs16", IQ, frame{signed16, 2}},
	{"cf32", IQ, frame{floating32, 2}},
	{formatDisc, Audio, frame{signed16, 1}},
	{formatBursts, Bursts, frame{encoding{width: burstBytes}, 1}},
}

var formatByExtension = map[string]string{
	".cu8": "cu8", ".complex16u": "cu8",
	".cs8": "cs8", ".ci8": "cs8", ".sc8": "cs8", ".complex16s": "cs8",
	".cs16": "cs16", ".ci16": "cs16", ".sc16": "cs16", ".complex32s": "cs16",
	".cf32": "cf32", ".fc32": "cf32", ".cfile": "cf32", ".complex": "cf32",
	".dis": formatDisc, ".bursts": formatBursts,
}

// Formats returns the values that Options.Format takes.
func Formats() []string {
	names := make([]string, len(rawTypes))
	for i, t := range rawTypes {
		names[i] = t.name
	}
	return names
}

func rawType(format string) (sampleType, bool) {
	for _, t := range rawTypes {
		if t.name == format {
			return t, true
		}
	}
	return sampleType{}, false
}

func formatList() string { return strings.Join(Formats(), ", ") }

// normalised returns the options with their format checked and in lower case.
func (o Options) normalised(path string) (Options, error) {
	format := strings.ToLower(strings.TrimSpace(o.Format))
	if _, known := rawType(format); !known && format != "" {
		return o, fault.New(ErrNeedsFormat, "%s cannot be read as %q: --format is one of %s", path, o.Format, formatList())
	}
	o.Format = format
	return o, nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }
