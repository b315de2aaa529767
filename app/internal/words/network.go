package words

import (
	"cmp"

	"pdtdesk/internal/sim/scenario"
)

// Either chooses between two wordings that a scenario gives. The Chinese may be empty.
func Either(english, chinese string) string {
	if inChinese.Load() {
		return cmp.Or(chinese, english)
	}
	return english
}

// ScenarioTitle returns a scenario's title.
func ScenarioTitle(s *scenario.Scenario) string { return Either(s.Title, s.TitleZH) }

// Phrases translates each phrase, and sets them in a row.
func Phrases(phrases []string) string {
	translated := make([]string, len(phrases))
	for i, phrase := range phrases {
		translated[i] = Phrase(phrase)
	}
	return Join(translated...)
}

// Right explains one of exchange.RightNames.
func Right(name string) string {
	return cmp.Or(map[string]string{
		"individual": T("Individual calls"), "group": T("Group calls"), "emergency": T("Emergency calls"), "phone": T("Telephone calls"),
		"message": T("Short messages"), "data": T("Data calls"), "incoming": T("Incoming calls"), "include": T("Including others"),
		"broadcast": T("Broadcast calls"), "all-call": T("All-calls"), "priority": T("Priority calls"), "forward-others": T("Forwarding others' calls"),
		"listen": T("Listening in"), "intervene": T("Intervening in calls"), "command": T("Commanding radios"), "manage": T("Managing the network"),
	}[name], name)
}

// Setting explains one of scenario.Settings, with its unit.
func Setting(name string) string {
	return cmp.Or(map[string]string{
		"hang_time": T("Hang time, s"), "talk_limit": T("Talk limit, s"), "call_limit": T("Call limit, s"), "ring_time": T("Ringing time, s"),
		"queue_time": T("Queueing time, s"), "heartbeat": T("Heartbeat, s"), "queue_length": T("Queue length"),
	}[name], name)
}
