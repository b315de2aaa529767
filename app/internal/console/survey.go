package console

import (
	"math"
	"slices"
	"time"

	"pdtdesk/app/internal/coverage"
	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/stack/pdt/mobile"
)

// SurveyRadio starts a survey of what the radio in hand receives. It logs nothing of any other.
func (c *Console) SurveyRadio() error {
	first := c.Radio
	s := coverage.Survey{Unit: coverage.DBm, Simulated: true}
	if first.Cable != nil {
		s = first.Cable.Survey()
	} else if first.Spec != nil {
		s.Source = first.Spec.Party.Number
	}
	return c.Survey.Start(s, func() (coverage.Reading, bool) {
		radio := c.Handset.State()
		r := coverage.Reading{Position: c.position(s.Simulated), Level: radio.Level(), BER: c.bitErrors(radio)}
		return r, radio.Held() && radio.Spec == first.Spec && radio.Simulated == s.Simulated && radio.Activity != mobile.Off
	})
}

// bitErrors prefers a running test's reading, which is finer than a cabled radio's class.
func (c *Console) bitErrors(radio *handset.State) *float64 {
	readings, superframes := c.Handset.BER()
	if n := len(readings); n > 0 && readings[n-1].BER != mobile.Unmeasured && time.Since(readings[n-1].At) < time.Duration(superframes)*mobile.SuperframeTime*3/2 {
		return &readings[n-1].BER
	} else if radio.BER != mobile.Unmeasured {
		return &radio.BER
	}
	return nil
}

// SurveyCarrier starts a survey of one carrier of the open source, for as long as that runs.
func (c *Console) SurveyCarrier(hz int64) error {
	// A control channel never pauses, so one that has been quiet for so long is not heard here.
	const quiet, nearHz = time.Second, 1000
	player := c.player
	s := coverage.Survey{Source: report.Frequency(hz), Unit: coverage.DBFS, Simulated: player.State().Source.Simulated}
	var last time.Duration
	return c.Survey.Start(s, func() (r coverage.Reading, there bool) {
		state := player.State()
		r.Position, there, last = c.position(s.Simulated), state.Time != last, state.Time
		i := slices.IndexFunc(state.Carriers, func(one workstation.Carrier) bool { return math.Abs(float64(one.Freq-hz)) < nearHz })
		if i >= 0 && state.Time-state.Carriers[i].LastHeard < quiet {
			recent := state.Carriers[i].Recent
			r.Level, r.BER = new(recent.LevelDBFS()), new(recent.BER())
		}
		return r, there
	})
}
