package pdu

import (
	"fmt"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/power/burst"
)

// Address is a terminal's, a group's or a gateway's (tables 1 and 3).
type Address uint32

// The range of terminals and groups, the gateways, and the address of everybody.
const (
	FirstAddress Address = 0x100000
	LastAddress  Address = 0xFF7FFF

	AIEKI     Address = 0xFFFCE0
	ESNI      Address = 0xFFFCE2
	E2EEDI    Address = 0xFFFCFB
	CKI       Address = 0xFFFCFC
	PDDI      Address = 0xFFFD01
	PDUI      Address = 0xFFFD02
	GAI       Address = 0xFFFEBE
	LII       Address = 0xFFFEBF
	IPI       Address = 0xFFFEC3
	SUPLI     Address = 0xFFFEC4
	SDMI      Address = 0xFFFEC5
	REGI      Address = 0xFFFEC6
	MSI       Address = 0xFFFEC7
	EWPNI     Address = 0xFFFEC8
	TSI       Address = 0xFFFECA
	DISPATI   Address = 0xFFFECB
	AUTHI     Address = 0xFFFECD
	GPI       Address = 0xFFFECE
	KILLI     Address = 0xFFFECF
	ALLMSI    Address = 0xFFFED4
	Everybody Address = 0xFFFFFF
)

var gateways = map[Address]string{
	AIEKI: "AIEKI", ESNI: "ESNI", E2EEDI: "E2EEDI", CKI: "CKI", PDDI: "PDDI", PDUI: "PDUI", GAI: "GAI", LII: "LII", IPI: "IPI", SUPLI: "SUPLI",
	SDMI: "SDMI", REGI: "REGI", MSI: "MSI", EWPNI: "EWPNI", TSI: "TSI", DISPATI: "DISPATI", AUTHI: "AUTHI", GPI: "GPI", KILLI: "KILLI", ALLMSI: "ALLMSI",
}

// IsGateway reports whether the address is of the system, and so is reached at the base station.
func (a Address) IsGateway() bool { return gateways[a] != "" }

// String returns a gateway's name, or else the address in hexadecimal, as the standard writes it.
func (a Address) String() string {
	if a.IsGateway() {
		return gateways[a]
	}
	return fmt.Sprintf("%06X", uint32(a))
}

// Matches reports whether two addresses agree in the low bits that a MASK names (table 96).
func (a Address) Matches(other Address, mask uint8) bool {
	return mask > 24 || (a^other)&(1<<mask-1) == 0
}

// Parties ends most PDUs.
type Parties struct{ To, From Address }

func (p *Parties) layoutParties(f *bits.Fields) {
	bits.Uint(f, "TADDR", 24, &p.To)
	bits.Uint(f, "SADDR", 24, &p.From)
}

// Service is SK (table 108).
type Service uint8

// The services.
const (
	UnicastData      Service = 2
	MulticastData    Service = 3
	UnicastMessage   Service = 4
	MulticastMessage Service = 5
	PositionPoll     Service = 6
	Supplementary    Service = 13
	Registration     Service = 14
	Cancel           Service = 15
)

func (s Service) String() string {
	return nameOr(s, map[Service]string{2: "IND_D_SRV", 3: "GRP_D_SRV", 4: "IND_SD_SRV", 5: "GRP_SD_SRV", 6: "SD_P_SRV", 13: "SUPG_SRV", 14: "REG_SRV", 15: "CAN_SRV"})
}

func nameOr[T ~uint8](code T, names map[T]string) string {
	if name, ok := names[code]; ok {
		return name
	}
	return fmt.Sprintf("0x%02X", uint8(code))
}

// Options is SO, or its mirror (tables 109 and 110). Each service has its own few.
type Options struct {
	Emergency, Sealed                          bool
	Priority, PollFormat                       uint8
	Periodic, Secure, Has25, Has50, Has100, On bool
}

func (o *Options) layoutOptions(f *bits.Fields, s Service) {
	switch s {
	case Registration:
		f.Bool("PR", &o.Periodic)
		f.Bool("SECDEV", &o.Secure)
		f.Bool("CH25", &o.Has25)
		f.Bool("CH50", &o.Has50)
		f.Bool("CH100", &o.Has100)
		f.Reserved(1)
		f.Bool("DREG", &o.On)
	case UnicastData, MulticastData, UnicastMessage, MulticastMessage, PositionPoll:
		f.Bool("EMG", &o.Emergency)
		f.Bool("E2EE", &o.Sealed)
		switch s {
		case UnicastData, MulticastData:
			f.Reserved(3)
			bits.Uint(f, "PL", 2, &o.Priority)
		case PositionPoll:
			f.Reserved(1)
			bits.Uint(f, "POL_FMT", 4, &o.PollFormat)
		default:
			f.Reserved(5)
		}
	default:
		f.Reserved(7)
	}
}

// Reason is ARC (table 69).
type Reason uint8

// The reasons that the stations give. All of the table's have names.
const (
	Accepted               Reason = 0x60
	Registered             Reason = 0x62
	Authenticated          Reason = 0x63
	RegisteredWithoutGroup Reason = 0x64
	NotSupported           Reason = 0x20
	NotAuthorised          Reason = 0x21
	CalledNotRegistered    Reason = 0x24
	Unreachable            Reason = 0x25
	Overloaded             Reason = 0x27
	RegistrationDenied     Reason = 0x2B
	CallerNotRegistered    Reason = 0x2D
	NoSuchUser             Reason = 0x2F
	SystemUnproven         Reason = 0x30
	TerminalUnproven       Reason = 0x31
	Resynchronising        Reason = 0x32
	Queued                 Reason = 0xA0
	Wait                   Reason = 0xE0
	TerminalAccepts        Reason = 0x44
	TerminalCannot         Reason = 0x00
	TerminalRefuses        Reason = 0x14
)

var reasons = map[Reason]string{
	0x60: "TS_MA", 0x62: "TS_RA", 0x63: "TS_AP", 0x64: "TS_RAGR", 0x20: "TS_NS", 0x21: "TS_PUR", 0x22: "TS_TUR", 0x23: "TS_TSR", 0x24: "TS_NMR",
	0x25: "TS_MR", 0x27: "TS_SBR", 0x28: "TS_SNR", 0x29: "TS_CCR", 0x2A: "TS_RR", 0x2B: "TS_RD", 0x2C: "TS_ICF", 0x2D: "TS_NR", 0x2E: "TS_BSY",
	0x2F: "TS_NE", 0x30: "TS_AFM", 0x31: "TS_AFT", 0x32: "TS_AS", 0x3F: "TS_ND", 0xA0: "TS_QC", 0xA1: "TS_QB", 0xE0: "TS_WT",
	0x44: "MS_MA", 0x00: "MS_NS", 0x12: "MS_SFR", 0x13: "MS_EBR", 0x14: "MS_RR", 0x15: "MS_CR",
}

func (r Reason) String() string { return nameOr(r, reasons) }

// Good reports whether it is an acceptance.
func (r Reason) Good() bool { return r>>6 == 1 }

// Interim reports whether a final answer is still to come.
func (r Reason) Interim() bool { return r>>6 >= 2 }

// BackoffFrames decodes Backoff (table 71).
func BackoffFrames(code uint8) int {
	return [16]int{1, 1, 2, 3, 4, 5, 8, 11, 15, 20, 26, 33, 41, 50, 70, 100}[code&15]
}

// WaitTime decodes WT (table 121).
func WaitTime(code uint8) time.Duration {
	return burst.FrameTime * [16]time.Duration{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 24}[code&15]
}

// RegistrationPeriod decodes REG_WINDOW (table 104). Zero is never.
func RegistrationPeriod(code uint8) time.Duration {
	return time.Second / 2 * [16]time.Duration{0, 1, 2, 4, 10, 20, 40, 60, 200, 600, 2e3, 6e3, 2e4, 6e4, 2e5, 4e5}[code&15]
}

// Copies decodes RT (table 77).
func Copies(code uint8) int { return [4]int{1, 2, 3, 5}[code&3] }

// Absolute is CG_AP, MV_AP, BC_AP or PC_AP: a channel by its frequencies (tables 18, 20, 23, 49 and 80).
type Absolute struct {
	Opcode, Colour, Type                    uint8
	Channel, TxMHz, TxSteps, RxMHz, RxSteps uint16
}

// Resolve returns the channel that a PDU names, with or without this block.
func (a *Absolute) Resolve(channel uint16) uint16 {
	if a != nil && channel == 1023 {
		return a.Channel
	}
	return channel
}

func layoutAbsolute(f *bits.Fields, block **Absolute) {
	optional(f, block, func(a *Absolute) {
		f.Shown("PF", 1)
		bits.Uint(f, "CSBKO", 6, &a.Opcode)
		f.Reserved(4)
		bits.Uint(f, "CC", 4, &a.Colour)
		bits.Uint(f, "CHT", 4, &a.Type)
		f.Reserved(2)
		bits.Uint(f, "CHAN", 10, &a.Channel)
		f.Reserved(2)
		bits.Uint(f, "TXMHZ", 10, &a.TxMHz)
		bits.Uint(f, "TXKHZ", 13, &a.TxSteps)
		bits.Uint(f, "RXMHZ", 10, &a.RxMHz)
		bits.Uint(f, "RXKHZ", 13, &a.RxSteps)
	})
}
