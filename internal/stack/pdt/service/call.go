package service

import (
	"strings"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

// Mode is what a call carries.
type Mode uint8

// The modes.
const (
	Simplex Mode = iota
	Duplex
	Packet
	Circuit
)

// IsData reports whether the mode carries no speech.
func (m Mode) IsData() bool { return m >= Packet }

// Cause names the mode in an event. It is empty for an ordinary call.
func (m Mode) Cause() station.Cause {
	return [...]station.Cause{Duplex: station.Duplex, Packet: station.Packet, Circuit: station.Circuit}[m]
}

// PreEmptive is the priority that takes a channel from a lower one (GA/T 1366 table 19).
const PreEmptive = 3

// Setup describes a call that is asked for, or offered.
type Setup struct {
	pdu.Parties
	pdu.CallOptions
	Mode Mode
	// Hook makes the called party ring and answer (FOACSU).
	Hook     bool
	TwoSlots bool
}

// Beside DMR's option bits. Speech and data use the same two for different things.
const (
	optionHookOrCircuit  = 0x10
	optionOpenOrTwoSlots = 0x04
	optionPriority       = 0x03
)

func flag(set bool, bit uint8) uint8 {
	if set {
		return bit
	}
	return 0
}

// Bits returns the service and the options of the call's request and its ahoy.
func (s *Setup) Bits() (pdu.Service, uint8) {
	options := flag(s.Emergency, pdu.OptionEmergency) | flag(s.Encrypted, pdu.OptionPrivacy) |
		flag(s.Broadcast, pdu.OptionBroadcast) | s.Priority&optionPriority
	if s.Mode.IsData() {
		options |= flag(s.Mode == Circuit, optionHookOrCircuit) | flag(s.TwoSlots, optionOpenOrTwoSlots)
		return pdu.IndividualPacket + pdu.Service(flag(s.Group, 1)), options
	}
	options |= flag(s.Hook, optionHookOrCircuit) | flag(s.OpenVoice, optionOpenOrTwoSlots)
	if s.Mode == Duplex {
		return pdu.DuplexVoice, options
	}
	return pdu.IndividualVoice + pdu.Service(flag(s.Group, 1)), options
}

// ReadSetup undoes Bits. It fails for a service that is no call.
func ReadSetup(kind pdu.Service, options uint8, parties pdu.Parties) (Setup, bool) {
	s := Setup{Parties: parties, CallOptions: pdu.CallOptions{
		Emergency: options&pdu.OptionEmergency != 0, Encrypted: options&pdu.OptionPrivacy != 0, Priority: options & optionPriority,
	}}
	s.Group = kind == pdu.GroupVoice || kind == pdu.GroupPacket
	first, second := options&optionHookOrCircuit != 0, options&optionOpenOrTwoSlots != 0
	switch kind {
	case pdu.IndividualVoice, pdu.GroupVoice, pdu.DuplexVoice:
		s.Hook, s.OpenVoice, s.Broadcast = first, second, s.Group && options&pdu.OptionBroadcast != 0
		s.Mode = Mode(flag(kind == pdu.DuplexVoice, uint8(Duplex)))
	case pdu.IndividualPacket, pdu.GroupPacket:
		s.Mode, s.TwoSlots = Packet+Mode(flag(first, 1)), first && second
	default:
		return s, false
	}
	return s, true
}

// GrantKind returns the kind of the call's grant.
func (s *Setup) GrantKind() pdu.GrantKind {
	return pdu.GrantKind(flag(s.Group, uint8(pdu.GroupGrant)) | flag(s.Broadcast, uint8(pdu.BroadcastGrant)) |
		flag(s.Mode.IsData(), uint8(pdu.DataGrant)) | flag(s.Mode == Duplex, uint8(pdu.DuplexGrant)))
}

// The short group identities of the home all-calls (GA/T 1366 tables B.10 to B.12).
const (
	shortMask   = 0x7FFF
	homeAllCall = 0x7FFF
	ownAllCall  = 0x7FFE
)

// IsAllCall reports whether a group address is one of those of GA/T 1366 B.2.4.
func IsAllCall(group numbering.Address) bool {
	if group&shortMask >= ownAllCall || Profile.AllCalls.Name(uint32(group)) != "" {
		return true
	}
	number, ok := group.Number(true)
	return ok && strings.HasSuffix(number, "999")
}

// AllCalls lists the all-calls that a radio answers. Province and ministry are prefixes, or zero.
func AllCalls(radio numbering.Address, province, ministry int) []numbering.Address {
	const prefixOffset, shortBits, fullLength = 296, 15, 8
	area := radio &^ shortMask
	calls := []numbering.Address{area | homeAllCall, area | ownAllCall}
	for _, prefix := range []int{province, ministry} {
		if prefix > prefixOffset {
			calls = append(calls, numbering.Address(prefix-prefixOffset)<<shortBits|homeAllCall)
		}
	}
	for _, name := range []string{"ALL_CUSTOM", "ALL_SITE", "ALL_LOCAL", "ALL_ZONE", "ALL_NETWORK"} {
		code, _ := Profile.AllCalls.Code(name)
		calls = append(calls, numbering.Address(code))
	}
	if number, _ := radio.Number(false); len(number) == fullLength {
		fleet, _, _ := numbering.Parse(number[:fullLength-3] + "999")
		calls = append(calls, fleet)
	}
	return calls
}
