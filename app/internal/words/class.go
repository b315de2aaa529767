package words

import (
	"strings"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/sim"
)

// Outcome tells how a task stands, or a rule.
func Outcome(outcome sim.Outcome, rule bool) string {
	switch outcome {
	case sim.Current:
		return T("To do now")
	case sim.Done:
		return Either("Done", "完成")
	case sim.Missed:
		return T("Out of time")
	case sim.Wrong:
		return T("Wrong")
	case sim.Broken:
		return T("Broken")
	}
	if rule {
		return T("Kept")
	}
	return T("Not done")
}

// Change tells of a trainee's coming or going, from the word in a class's record.
func Change(change string) string {
	if text, known := map[string]string{
		"joined": Either("Joined", "已加入"), "left": Either("Left", "已离开"), "dropped out": T("Dropped out"), "roamed": T("Roaming"), "removed": T("Removed"),
		"restarting": T("Rejoining"), "replaced": T("Rejoining"),
		"cut off: too slow": T("Cut off: too slow"), "cut off: flooding": T("Cut off: flooding"),
		"cut off: garbled": T("Cut off: garbled"), "cut off: borrowed identity": T("Cut off: borrowed identity"),
	}[change]; known {
		return text
	}
	return change
}

// EventTitle names an event of an emulated network.
func EventTitle(h *report.Happening) string {
	title := []rune(strings.NewReplacer("ptt", "PTT", "beidou", "BeiDou").Replace(T(h.Title())))
	return strings.ToUpper(string(title[:min(len(title), 1)])) + string(title[min(len(title), 1):])
}
