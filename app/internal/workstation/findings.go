package workstation

import (
	"slices"

	"pdtdesk/app/internal/report"
)

// maxFindings bounds the traffic that a report lists.
const maxFindings = 500

// Findings is what a site report tells.
type Findings struct {
	Survey
	Spectra []Spectrum
	Traffic
}

// Traffic is the latest calls, messages and positions, oldest first.
type Traffic struct {
	Records []*report.Record
	// Earlier counts those left out.
	Earlier int
}

// Note takes a record, if it is traffic.
func (t *Traffic) Note(r *report.Record) {
	if r.Event != report.Call && r.Event != report.Message && r.Event != report.Position {
		return
	}
	if len(t.Records) == maxFindings {
		t.Records = slices.Delete(t.Records, 0, 1)
		t.Earlier++
	}
	t.Records = append(t.Records, r)
}

// Findings returns all but the traffic, which the pipeline does not keep.
func (p *Pipeline) Findings() *Findings {
	return &Findings{Survey: p.Survey(Whole), Spectra: p.Spectra()}
}
