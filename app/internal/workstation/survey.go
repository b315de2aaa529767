package workstation

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/profile"
)

// Survey is what is known of a band at one moment. It shares nothing that later changes.
type Survey struct {
	Source recording.Info
	Live   bool
	// Elapsed is how much of the source was decoded, which ends at Time.
	Time, Elapsed time.Duration
	Span          Span
	Plan          *plan.Plan
	// Carriers are by frequency.
	Carriers []Carrier
	Tuners   []Tuner
	// Uncovered lists the plan's channels that no tuner takes in, where PlanApplies.
	Uncovered   []plan.Channel
	PlanApplies bool
	// Warnings are those of the tuners, and then of the carriers.
	Warnings []Warning
}

// Tuner is the state of one stream of IQ samples.
type Tuner struct {
	Name, Hardware string
	CentreHz       float64
	// PPM is by how much carriers appear too high, where PPMKnown is set.
	PPM      float64
	PPMKnown bool
	// Lost counts the samples that came faster than they were taken.
	Lost    int64
	Outages int
	// Trouble is why a live tuner is not sending.
	Trouble error
}

// Lost returns the samples lost by all tuners.
func (s *Survey) Lost() (samples int64) {
	for _, t := range s.Tuners {
		samples += t.Lost
	}
	return samples
}

// Span says which bursts the figures and warnings are judged on.
type Span bool

// The spans.
const (
	Whole  Span = false
	Lately Span = true
)

// Tuners returns the state of each tuner.
func (p *Pipeline) Tuners() (tuners []Tuner) {
	for _, f := range p.feeds {
		t := Tuner{Name: f.name, CentreHz: f.centreHz, PPM: f.drift.ppm, PPMKnown: f.drift.known}
		if f.stream != nil {
			status := f.stream.Status()
			t.Hardware, t.Lost, t.Outages = status.Hardware, status.Lost, status.Outages
			if !status.Connected {
				t.Trouble = status.Trouble
			}
		}
		tuners = append(tuners, t)
	}
	return tuners
}

// Survey returns the state of the band.
func (p *Pipeline) Survey(span Span) Survey {
	s := Survey{Source: p.source.Info, Live: p.source.Live, Time: p.Time(), Elapsed: p.Time() - p.start, Span: span, Plan: p.plan, Tuners: p.Tuners()}
	for i, f := range p.feeds {
		s.Warnings = append(s.Warnings, f.warnings(s.Tuners[i], span)...)
	}
	for _, c := range p.carriers {
		state := c.Carrier
		state.Status, state.History.Steps = c.follower.Status(), slices.Clone(c.History.Steps)
		if c.feed != nil {
			state.TunerHz, state.TunerKnown = c.feed.drift.errorAt(float64(c.Freq)), c.feed.drift.known
		}
		state.Warnings = state.warnings(span, p.planApplies(float64(c.Freq)))
		s.Carriers = append(s.Carriers, state)
	}
	slices.SortFunc(s.Carriers, func(a, b Carrier) int { return cmp.Compare(a.Freq, b.Freq) })
	for i := range s.Carriers {
		s.Warnings = append(s.Warnings, s.Carriers[i].Warnings...)
	}
	if s.PlanApplies = len(p.feeds) > 0 && p.planApplies(p.source.CentreHz); s.PlanApplies {
		s.Uncovered = slices.DeleteFunc(p.plan.Channels(), func(channel plan.Channel) bool {
			return slices.ContainsFunc(p.feeds, func(f *feed) bool { return plan.Covers(f.centreHz, f.rate, channel.DownlinkHz) })
		})
	}
	return s
}

// planApplies is false where frequencies are unknown, or the default plan is another band's.
func (p *Pipeline) planApplies(hz float64) bool {
	return p.source.CentreHz != 0 && p.plan.Len() > 0 && (p.source.Input.Plan != nil || profile.InPDTBand(hz))
}
