package workstation

import (
	"errors"
	"math"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/stack/pdt/burst"
)

// WarningKind names a fault. Scripts see these words.
type WarningKind string

// The kinds of warning.
const (
	OffFrequency   WarningKind = "off_frequency"
	WrongDeviation WarningKind = "wrong_deviation"
	HighBER        WarningKind = "high_ber"
	Unlisted       WarningKind = "unlisted_channel"
	Clipping       WarningKind = "clipping"
	LostSamples    WarningKind = "lost_samples"
	SlowDisk       WarningKind = "slow_disk"
	TunerOff       WarningKind = "tuner_off_frequency"
	Disconnected   WarningKind = "disconnected"
)

// Warning is a fault in plain words.
type Warning struct {
	Kind WarningKind
	// Subject is the carrier's frequency or the tuner's name.
	Subject string
	Text    error
}

func (w Warning) String() string { return w.Subject + ": " + w.Text.Error() }

// The limits are this program's own. An RTL-SDR is not a calibrated test set.
const (
	// fewestBursts keeps one poor burst from raising a warning.
	fewestBursts = 10
	// maxErrorHz is 2 ppm at 400 MHz. Where the tuner's own error is unknown, it gets 1 ppm more.
	maxErrorHz, maxUncorrectedHz = 800, 1200
	maxDeviationError            = 0.1
	maxBER                       = 0.02
	maxClipped                   = 0.002
	maxTunerPPM                  = 3
)

var errWarning = errors.New("warning")

// OwnErrorHz returns a frequency error without the tuner's part, where that is known.
func (c *Carrier) OwnErrorHz(m Measures) float64 { return m.ErrorHz() - c.TunerHz }

func (c *Carrier) warnings(span Span, planApplies bool) (list []Warning) {
	if c.Bursts() < fewestBursts {
		return nil
	}
	warn := func(kind WarningKind, text error) { list = append(list, Warning{kind, report.Frequency(c.Freq), text}) }
	m := c.Over(span)
	switch off := c.OwnErrorHz(m); {
	case c.TunerKnown && math.Abs(off) > maxErrorHz:
		warn(OffFrequency, fault.New(errWarning, "off frequency by %+.0f Hz against the other base stations; check its reference oscillator", off))
	case math.Abs(off) > maxUncorrectedHz:
		warn(OffFrequency, fault.New(errWarning, "off frequency by %+.0f Hz; the fault may be the transmitter's or this receiver's", off))
	}
	// Noise flattens what a discriminator shows, so a poor signal's deviation is not judged.
	if m.BER() > maxBER {
		warn(HighBER, fault.New(errWarning, "high bit error rate, %.1f%%; the signal is weak, distorted or interfered with", 100*m.BER()))
	} else if c.FromIQ && math.Abs(m.DeviationHz()/modem.DeviationHz-1) > maxDeviationError {
		warn(WrongDeviation, fault.New(errWarning, "wrong deviation, %.0f Hz where %d Hz is right; align the transmitter's modulation", m.DeviationHz(), modem.DeviationHz))
	}
	// A plan lists downlinks, which is not where mobiles send.
	if planApplies && !c.Listed && c.Origin == burst.Base {
		warn(Unlisted, fault.New(errWarning, "a base station on a channel that the plan does not list"))
	}
	return list
}

func (f *feed) warnings(t Tuner, span Span) (list []Warning) {
	warn := func(kind WarningKind, text error) { list = append(list, Warning{kind, t.Name, text}) }
	if t.Trouble != nil {
		warn(Disconnected, t.Trouble)
	}
	clipped := f.clipping.total
	if span == Lately {
		clipped = f.clipping.recent
	}
	if clipped.value() > maxClipped {
		warn(Clipping, fault.New(errWarning, "clipping in %.1f%% of the samples; lower the gain", 100*clipped.value()))
	}
	if t.Lost > 0 {
		warn(LostSamples, fault.New(errWarning, "%d samples (%.2f s) were lost; close other programs, or lower the sample rate", t.Lost, float64(t.Lost)/f.rate))
	}
	if unsaved := f.unsaved(); unsaved > 0 {
		warn(SlowDisk, fault.New(errWarning, "the disk was too slow for %.2f s of samples, which are a gap in what is saved; use a faster disk, or lower the sample rate", float64(unsaved)/f.rate))
	}
	if math.Abs(t.PPM) > maxTunerPPM {
		warn(TunerOff, fault.New(errWarning, "the receiver shows carriers %+.1f ppm off; channels are named with that taken out", t.PPM))
	}
	return list
}
