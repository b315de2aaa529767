package at

import (
	"cmp"
	"strconv"

	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// The services of a call (table 63).
const (
	Speech = iota
	HalfRateData
	_
	FullRateData
	PacketData
)

// The kinds of number (table 58).
const (
	TSI  = 0
	PABX = 3
	PSTN = 4
)

// The comms types (table 58).
const (
	Individual = iota
	Group
	AcknowledgedGroup
	Broadcast
)

// The call statuses (table 63).
const (
	Proceeding = iota
	Queued
	Paging
)

// Emergency is the highest priority (table 58).
const Emergency = 4

// The supplementary services (table 58).
const (
	Include = iota + 1
	Transfer
	_
	OpenChannel
)

// CommsType returns that of a call.
func CommsType(s *service.Setup) int {
	switch {
	case s.Group && s.Broadcast:
		return Broadcast
	case s.Group:
		return Group
	default:
		return Individual
	}
}

// Priority returns that of a call.
func Priority(s *service.Setup) int {
	if s.Emergency {
		return Emergency
	}
	return int(s.Priority)
}

// ID returns an address's number and the kind of that. A telephone's number does not come over the air.
func ID(address numbering.Address, group bool) (kind int, number string) {
	const firstNumbered = 0x100000
	switch party := dial.Describe(service.Profile, address, group); {
	case party.Kind == dial.PABX:
		return PABX, ""
	case party.Kind == dial.PSTN:
		return PSTN, ""
	case party.Number == "" && address < firstNumbered:
		return TSI, strconv.Itoa(int(address))
	default:
		return TSI, cmp.Or(party.Number, dial.Engineering(address, group))
	}
}

// ReadID undoes ID. Whoever cannot be told is the system's own gateway.
func ReadID(home dial.Home, kind int, number string) dial.Party {
	if gateway := map[int]numbering.Address{PABX: service.PABX, PSTN: service.PSTN}[kind]; gateway != 0 {
		return dial.Party{Address: gateway}
	}
	if party, err := dial.ParseParty(service.Profile, home, number); err == nil && party.Address != 0 && party.Digits == "" {
		return party
	}
	address, err := strconv.ParseUint(number, 10, 24)
	if err != nil || address == 0 {
		return dial.Party{Address: service.System}
	}
	return dial.Party{Address: numbering.Address(address)}
}

// causes are those of table 66. A host takes each for its first.
var causes = map[int][]station.Cause{
	1:  {station.HungUp},
	2:  {station.CauseOf(pdu.CalledBusy), station.CauseOf(pdu.MobileBusy)},
	3:  {station.CauseOf(pdu.CalledAway), station.CauseOf(pdu.CalledUnregistered)},
	4:  {station.CauseOf(pdu.NetworkBusy)},
	5:  {station.Busy, station.CauseOf(pdu.Transient), station.CauseOf(pdu.NotReady)},
	6:  {station.NoChannel},
	7:  {station.NoSuchUser},
	8:  {station.NoAnswer},
	9:  {station.CauseOf(pdu.MobileRefused), station.Undisturbed, station.CauseOf(pdu.MobileCallBack), station.CauseOf(pdu.MobileNoDuplex)},
	12: {station.Busy},
	13: {station.TimeLimit, station.Silence},
	14: {station.Released, station.Forced, station.PreEmpted},
	16: {station.SignalLost, station.NoService, station.PowerOff},
	18: {station.WantsCipher},
	20: {station.Merged},
	21: {station.TimeLimit},
	22: {station.CauseOf(pdu.CallerUnregistered)},
	23: {station.NoKey},
	24: {station.Withdrawn},
}

// DisconnectCode returns the lowest code of table 66 for a cause, or 0.
func DisconnectCode(cause station.Cause) (code int) {
	for candidate, list := range causes {
		for _, one := range list {
			if one == cause && (code == 0 || candidate < code) {
				code = candidate
			}
		}
	}
	return code
}

// DisconnectCause returns the cause of a code, or "".
func DisconnectCause(code int) station.Cause {
	if list := causes[code]; list != nil {
		return list[0]
	}
	return ""
}
