package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Separator stands between phrases. A phrase is fixed words, or one fixed word and a value, so that
// the window can translate it.
const Separator = " · "

// Label returns a party as users know it.
func Label(address *uint32, number string) string {
	if address == nil {
		return ""
	}
	return cmp.Or(number, strconv.FormatUint(uint64(*address), 10))
}

// From returns the source as users know it.
func (r *Record) From() string { return Label(r.Src, r.SrcNumber) }

// To returns the destination as users know it.
func (r *Record) To() string { return Label(r.Dst, r.DstNumber) }

// TalkerNames returns who spoke in a call, as users know them.
func (c *CallKeys) TalkerNames() []string {
	names := slices.Clone(c.TalkerNumbers)
	for _, talker := range c.Talkers[min(len(names), len(c.Talkers)):] {
		names = append(names, Label(&talker, ""))
	}
	return names
}

// Seconds returns the time within the source, or 0 for a carrier's totals.
func (r *Record) Seconds() float64 {
	if r.T == nil {
		return 0
	}
	return *r.T
}

// SlotName writes the slot, or a dash where the signal does not tell.
func (r *Record) SlotName() string {
	if r.Slot == nil || *r.Slot == 0 {
		return "–"
	}
	return strconv.Itoa(int(*r.Slot))
}

// offsetLimit is above half the widest sample rate, and below any band in use.
const offsetLimit = 6_000_000

// Frequency writes hertz as megahertz, or an offset from an unknown centre as kilohertz.
func Frequency(hz int64) string {
	if hz < offsetLimit {
		return strconv.FormatFloat(float64(hz)/1e3, 'f', -1, 64) + " kHz"
	}
	return strings.TrimSuffix(fmt.Sprintf("%.5f", float64(hz)/1e6), "0") + " MHz"
}

// Coordinates writes a position.
func Coordinates(lat, lon float64) string {
	hemisphere := func(degrees float64, letters string) string {
		if degrees < 0 {
			letters = letters[1:]
		}
		return fmt.Sprintf("%.5f°%c", math.Abs(degrees), letters[0])
	}
	return hemisphere(lat, "NS") + " " + hemisphere(lon, "EW")
}

// Printable puts received text on one line, so that it cannot steer a terminal or forge a line.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return ' '
		}
		return r
	}, text)
}

// Title names the event: the PDU, or the kind of call.
func (r *Record) Title() string {
	switch {
	case r.Event == PDU:
		return r.Name
	case r.Event == Message && r.Status != nil:
		return "status"
	case r.CallKeys == nil:
		return r.Event
	case r.Data:
		return "data call"
	case r.Broadcast:
		return "broadcast call"
	case r.Group != nil && *r.Group:
		return "group call"
	default:
		return "individual call"
	}
}

// Phrases tells the rest of the event. Received text is not among them: see Words.
func (r *Record) Phrases() []string {
	var phrases []string
	add := func(wanted bool, format string, values ...any) {
		if wanted {
			phrases = append(phrases, fmt.Sprintf(format, values...))
		}
	}
	if r.Event == PDU {
		add(r.Check == "bad", "failed its check")
		if r.Summary != "" {
			phrases = append(phrases, strings.Split(r.Summary, Separator)...)
		}
		return phrases
	}
	if c := r.CallKeys; c != nil {
		add(c.Emergency, "EMERGENCY")
		add(c.Heard, "%.1f s", c.Duration)
		add(!c.Heard, "grant only")
		add(c.Encrypted, "encrypted")
		add(c.LateEntry, "late entry")
		add(c.Channel != 0, "channel %d", c.Channel)
		add(len(c.Talkers) > 1, "talkers %d", len(c.Talkers))
	}
	if r.Status != nil {
		add(true, "status %d", *r.Status)
	}
	add(r.SOS, "SOS")
	add(r.Bearer != "", "BeiDou")
	add(r.Own && r.Bearer == "", "own radio")
	if r.Lat != nil && r.Lon != nil {
		phrases = append(phrases, Coordinates(*r.Lat, *r.Lon))
	}
	if s := r.SiteKeys; s != nil {
		phrases = append(phrases, fmt.Sprintf("code 0x%04X", s.SystemCode), fmt.Sprintf("LAI 0x%03X", s.LAI), fmt.Sprintf("zone %d", s.Zone))
		add(s.Restricted, "restricted access")
	}
	if r.Colour != nil {
		add(true, "colour %d", *r.Colour)
	}
	if c := r.CarrierKeys; c != nil {
		add(true, "bursts %d", c.Bursts)
		add(true, "BER %.2f%%", 100*c.BER)
		if c.FreqErrorHz != nil && c.DeviationHz != nil {
			add(true, "error %+.0f Hz", *c.FreqErrorHz)
			add(true, "deviation %.0f Hz", *c.DeviationHz)
		}
		add(c.Inverted, "inverted")
	}
	return phrases
}

// Words returns what the sender wrote: a message, or a caller's alias.
func (r *Record) Words() string {
	if r.CallKeys != nil {
		return Printable(r.Alias)
	}
	return Printable(r.Text)
}

// Line returns the record for a terminal.
func (r *Record) Line() string {
	when, slot := "", ""
	if r.LogKeys != nil {
		when = r.Time.Local().Format("2006-01-02 15:04:05.000")
	} else if r.T != nil {
		when = fmt.Sprintf("%.3f", *r.T)
	}
	if r.Slot != nil && *r.Slot != 0 {
		slot = fmt.Sprintf("TS%d", *r.Slot)
	}
	var parts []string
	if r.Dst != nil {
		parts = append(parts, r.From()+" → "+r.To())
	} else if r.Src != nil {
		parts = append(parts, r.From())
	}
	parts = append(parts, r.Phrases()...)
	if words := r.Words(); words != "" {
		parts = append(parts, "“"+words+"”")
	}
	if r.Event == PDU && r.Check != "ok" && r.Check != "bad" {
		parts = append(parts, r.Check)
	}
	if r.LogKeys != nil && r.Repeats > 1 {
		parts = append(parts, fmt.Sprintf("×%d", r.Repeats))
	}
	if r.Simulated {
		slot = fmt.Sprintf("%-3s SIM", slot)
	}
	return strings.TrimRight(fmt.Sprintf("%8s  %13s  %-3s  %-18s  %s", when, Frequency(r.Freq), slot, r.Title(), strings.Join(parts, Separator)), " ")
}
