package station

import (
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/pdu"
)

// Cause says why, or how, an event came about. Scenarios and scripts rely on these words.
type Cause string

// The causes that no acknowledgement carries.
const (
	NoService    Cause = "no service"
	NoAnswer     Cause = "no answer"
	NotAuthentic Cause = "not authentic"
	Replayed     Cause = "replayed"
	Disabled     Cause = "radio disabled"
	Busy         Cause = "busy"
	NoCall       Cause = "no such call"
	NoSuchUser   Cause = "no such user"
	NoAuthority  Cause = "no authority"
	NoFix        Cause = "no position fix"
	NoKey        Cause = "no key"
	NotHere      Cause = "not in this mode"
	Undisturbed  Cause = "do not disturb"

	Open     Cause = "no authentication"
	Mutual   Cause = "mutual authentication"
	FailSoft Cause = "fail-soft authentication"

	LateEntry Cause = "late entry"
	Merged    Cause = "merged"
	Ambient   Cause = "ambient listening"
	Monitored Cause = "monitoring"
	Duplex    Cause = "duplex"
	Packet    Cause = "packet data"
	Circuit   Cause = "circuit data"

	HungUp      Cause = "hung up"
	Released    Cause = "released"
	Silence     Cause = "hang time over"
	TimeLimit   Cause = "time limit"
	PreEmpted   Cause = "pre-empted"
	Forced      Cause = "forced release"
	Interrupted Cause = "interrupted"
	SignalLost  Cause = "signal lost"
	Withdrawn   Cause = "withdrawn"

	PowerOff     Cause = "switched off"
	NoHeartbeat  Cause = "no heartbeat"
	Interference Cause = "interference"
	Roamed       Cause = "roamed to another network"

	Finished Cause = "finished"
	Differs  Cause = "read back differently"

	// These are of a radio on a cable.
	Unplugged   Cause = "no word from the radio"
	Unsendable  Cause = "text that the radio cannot carry"
	NotSent     Cause = "the radio could not send it"
	Rejected    Cause = "refused by the radio"
	NoChannel   Cause = "no free channel"
	WantsCipher Cause = "the called party needs encryption"
)

// CauseOf returns the cause that an acknowledgement gives.
func CauseOf(reason pdu.Reason) Cause {
	if reason == pdu.MobileUndisturbed {
		return Undisturbed
	}
	return Cause(reason.String())
}

// Causes returns every cause.
func Causes() []Cause {
	causes := []Cause{
		NoService, NoAnswer, NotAuthentic, Replayed, Disabled, Busy, NoCall, NoSuchUser, NoAuthority, NoFix, NoKey, NotHere,
		Open, Mutual, FailSoft, LateEntry, Merged, Ambient, Monitored, Duplex, Packet, Circuit,
		HungUp, Released, Silence, TimeLimit, PreEmpted, Forced, Interrupted, SignalLost, Withdrawn, PowerOff, NoHeartbeat, Interference, Roamed,
		Finished, Differs, Unplugged, Unsendable, NotSent, Rejected, NoChannel, WantsCipher, Cause(otap.ReadFailed.String()),
	}
	for result := otap.BadVersion; result <= otap.OutOfRange; result++ {
		causes = append(causes, Cause(result.String()))
	}
	for code := range 256 {
		if cause := CauseOf(pdu.Reason(code)); cause != "unknown" {
			causes = append(causes, cause)
		}
	}
	return causes
}
