package live

import (
	"math"
	"strconv"

	"pdtdesk/internal/fault"
)

// The limits of Settings. They span every tuner that librtlsdr drives, so one dongle may refuse more.
const (
	MinCentreHz = 500e3
	MaxCentreHz = 2200e6
	MinGainDB   = -10
	MaxGainDB   = 50
	// MaxPPM keeps within the RTL2832U's correction register.
	MaxPPM = 400
)

// Settings say how a dongle is tuned.
type Settings struct {
	CentreHz, Rate float64
	// GainDB is rounded to the tuner's nearest step. Nil is automatic.
	GainDB *float64
	// PPM corrects the dongle's crystal.
	PPM int
	// BiasTee puts power on the antenna socket.
	BiasTee bool
}

// Validate says what is out of range, if anything is.
func (s Settings) Validate() error {
	switch {
	case !within(s.Rate, 225_001, 300_000) && !within(s.Rate, 900_001, 3_200_000):
		return fault.New(ErrSettings, "an RTL-SDR has no sample rate of %s S/s; use 225001 to 300000 or 900001 to 3200000, such as 2.4M", plain(s.Rate))
	case !within(s.CentreHz, MinCentreHz, MaxCentreHz):
		return centreFault(s.CentreHz)
	case s.GainDB != nil && !within(*s.GainDB, MinGainDB, MaxGainDB):
		return fault.New(ErrSettings, "a gain of %s dB is outside the limits of %d to %d dB", plain(*s.GainDB), MinGainDB, MaxGainDB)
	case s.PPM < -MaxPPM || s.PPM > MaxPPM:
		return fault.New(ErrSettings, "a correction of %d ppm is outside the limits of ±%d ppm", s.PPM, MaxPPM)
	}
	return nil
}

// clone keeps the stream's gain apart from the caller's variable.
func (s Settings) clone() Settings {
	if s.GainDB != nil {
		s.GainDB = new(*s.GainDB)
	}
	return s
}

func centreFault(hz float64) error {
	return fault.New(ErrSettings, "the dongle cannot tune to %s MHz; most reach from 24 to 1766 MHz", plain(hz/1e6))
}

// within is false for NaN too.
func within(value, low, high float64) bool { return value >= low && value <= high }

func plain(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func tenths(db float64) int32 { return int32(math.Round(db * 10)) }

// tunerName names a value of librtlsdr's enum rtlsdr_tuner, which rtl_tcp sends too.
func tunerName(tuner uint32) string {
	names := [...]string{1: "E4000", "FC0012", "FC0013", "FC2580", "R820T", "R828D"}
	if tuner >= uint32(len(names)) {
		return ""
	}
	return names[tuner]
}
