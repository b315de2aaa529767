package words

import (
	"pdtdesk/app/internal/coverage"
	"pdtdesk/app/internal/report"
)

// Battery names a level of GA/T 1366 table 53.
func Battery(level int) string {
	const firstGrade = 2
	if level < firstGrade {
		return [...]string{T("Flat"), T("Too low to send")}[level]
	}
	return F("Battery %d of 3", level-firstGrade)
}

// SurveySource names what a survey measured, and says so where that was a drill's.
func SurveySource(s coverage.Survey) string {
	if s.Simulated {
		return Join(T("SIM"), report.Printable(s.Source))
	}
	return report.Printable(s.Source)
}
