package words

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/radio/recording"
)

// Unknown stands where there is no value.
const Unknown = "–"

// Reading is one measured figure of a carrier.
type Reading struct {
	Title string
	// Warning is the kind that the figure can raise, if any.
	Warning workstation.WarningKind

	needsIQ, needsSamples bool
	format                string
	value                 func(*workstation.Carrier, workstation.Measures) float64
}

// Readings returns the level, frequency error, deviation, FSK error and BER.
func Readings() []Reading {
	type carrier = *workstation.Carrier
	type measures = workstation.Measures
	return []Reading{
		{T("Level, dBFS"), "", true, true, "%.1f", func(_ carrier, m measures) float64 { return m.LevelDBFS() }},
		{T("Freq. error"), workstation.OffFrequency, true, true, "%+.0f Hz", func(c carrier, m measures) float64 { return report.Round(c.OwnErrorHz(m), 0) }},
		{T("Deviation"), workstation.WrongDeviation, true, true, "%.0f Hz", func(_ carrier, m measures) float64 { return m.DeviationHz() }},
		{T("FSK error"), "", false, true, "%.1f%%", func(_ carrier, m measures) float64 { return 100 * m.FSKError() }},
		{T("BER"), workstation.HighBER, false, false, "%.2f%%", func(_ carrier, m measures) float64 { return 100 * m.BER() }},
	}
}

// Of writes the figure, or Unknown where the input cannot show it.
func (r Reading) Of(s *workstation.Survey, c *workstation.Carrier) string {
	if r.needsIQ && !c.FromIQ || r.needsSamples && s.Source.Kind == recording.Bursts {
		return Unknown
	}
	return fmt.Sprintf(r.format, r.value(c, c.Over(s.Span)))
}

// Faulty reports whether the figure has raised a warning.
func (r Reading) Faulty(c *workstation.Carrier) bool {
	return slices.ContainsFunc(c.Warnings, func(w workstation.Warning) bool { return w.Kind == r.Warning })
}

// Channel writes a carrier's number and name in the plan. It is empty where the plan has neither.
func Channel(c plan.Channel) string {
	if c.Number == 0 {
		return report.Printable(c.Name)
	}
	return strings.TrimSpace(strconv.Itoa(c.Number) + " " + report.Printable(c.Name))
}

// Warning writes a warning with its subject.
func Warning(w workstation.Warning) string { return F("%s: %s", w.Subject, Error(w.Text)) }

// Tuner says where a tuner lies, and what has been learnt of it.
func Tuner(t *workstation.Tuner, rate float64) string {
	parts := []string{F("centre unknown, %g kS/s", rate/1e3)}
	if t.CentreHz != 0 {
		parts[0] = F("tuned to %s, %g kS/s", report.Frequency(int64(t.CentreHz)), rate/1e3)
	}
	if t.PPMKnown {
		parts = append(parts, F("error %+.1f ppm, learnt from base stations", t.PPM))
	}
	if t.Hardware != "" {
		parts = append(parts, t.Hardware)
	}
	if t.Outages > 0 {
		parts = append(parts, F("outages %d", t.Outages))
	}
	return F("%s: %s", t.Name, strings.Join(parts, report.Separator))
}

// Coverage says how much of the plan the tuners take in, and lists the rest.
func Coverage(s *workstation.Survey) string {
	if !s.PlanApplies {
		return T("No channel plan applies to this source.")
	}
	total := s.Plan.Len()
	if len(s.Uncovered) == 0 {
		return F("All %d channels of the plan %s are covered.", total, s.Plan.Name())
	}
	return F("%d of %d channels of the plan %s are covered. Not covered: %s.", total-len(s.Uncovered), total, s.Plan.Name(), gaps(s))
}

// gaps joins channels that follow one another in the plan.
func gaps(s *workstation.Survey) string {
	var ranges []string
	all, missed := s.Plan.Channels(), s.Uncovered
	for len(missed) > 0 {
		first, n := slices.Index(all, missed[0]), 1
		for n < len(missed) && all[first+n] == missed[n] {
			n++
		}
		text := report.Frequency(missed[n-1].DownlinkHz)
		if n > 1 {
			text = F("%s to %s (%d channels)", plan.Megahertz(missed[0].DownlinkHz), text, n)
		}
		ranges, missed = append(ranges, text), missed[n:]
	}
	return strings.Join(ranges, T(", "))
}
