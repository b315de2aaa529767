package recording

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// nameFacts is what a file's name says. A zero field is one that it does not give.
type nameFacts struct {
	format         string
	rate, centreHz float64
	start          time.Time
	// audio marks a recorder's demodulated output, which is often stereo.
	audio bool
}

// The patterns match names in lower case.
var (
	gqrxName     = regexp.MustCompile(`gqrx_(\d{8}_\d{6})_(\d+)(?:_(\d+)_fc|\.wav$)`)
	sdrSharpName = regexp.MustCompile(`sdrsharp_(\d{8}_\d{6})(z?)_([\d.]+[km]?hz)`)
	sdrPlusName  = regexp.MustCompile(`(baseband|audio)_(\d+)hz_(\d\d-\d\d-\d\d_\d\d-\d\d-\d{4})`)
	rtl433Name   = regexp.MustCompile(`(?:^|[^a-z\d.])(\d+(?:\.\d+)?m)_(\d+(?:\.\d+)?k)(?:$|[^a-z\d])`)
	quantity     = regexp.MustCompile(`^\d+(?:\.\d+)?(?:[kmg]?(sps|hz)|m)$`)
	nameWord     = regexp.MustCompile(`(?:\d+\.\d|[a-z\d])+`)
)

func formatFromName(path string) string {
	return cmp.Or(formatByExtension[extension(path)], parseName(path).format)
}

func parseName(path string) nameFacts {
	name := strings.ToLower(filepath.Base(path))
	facts := parseRecorderName(name)
	facts.audio = facts.audio || strings.HasSuffix(name, "_af.wav")
	for _, word := range nameWord.FindAllString(name, -1) {
		m := quantity.FindStringSubmatch(word)
		switch {
		case m == nil:
		case m[1] == "sps":
			facts.rate = cmp.Or(facts.rate, hertz(word))
		case hertz(word) > maxIQRate:
			// Anything lower, such as 48kHz or 2.4M, may as well be a rate or a bandwidth.
			facts.centreHz = cmp.Or(facts.centreHz, hertz(word))
		}
	}
	return facts
}

func parseRecorderName(name string) nameFacts {
	const compactTime = "20060102_150405"
	if m := gqrxName.FindStringSubmatch(name); m != nil {
		facts := nameFacts{centreHz: hertz(m[2]), start: timeIn(compactTime, m[1], time.UTC), audio: m[3] == ""}
		if !facts.audio {
			facts.format, facts.rate = "cf32", hertz(m[3])
		}
		return facts
	}
	if m := sdrSharpName.FindStringSubmatch(name); m != nil {
		zone := time.Local
		if m[2] != "" {
			zone = time.UTC
		}
		return nameFacts{centreHz: hertz(m[3]), start: timeIn(compactTime, m[1], zone)}
	}
	if m := sdrPlusName.FindStringSubmatch(name); m != nil {
		return nameFacts{centreHz: hertz(m[2]), start: timeIn("15-04-05_02-01-2006", m[3], time.Local), audio: m[1] == "audio"}
	}
	if m := rtl433Name.FindStringSubmatch(name); m != nil {
		return nameFacts{centreHz: hertz(m[1]), rate: hertz(m[2])}
	}
	return nameFacts{}
}

// hertz and timeIn return zero, which means unknown, for what they cannot read.
func hertz(text string) float64 {
	hz, _ := ParseHz(text)
	return hz
}

func timeIn(pattern, text string, zone *time.Location) time.Time {
	t, _ := time.ParseInLocation(pattern, text, zone)
	return t
}
