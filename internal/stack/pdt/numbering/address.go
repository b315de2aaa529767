package numbering

import "pdtdesk/internal/fault"

// Address is a 24-bit air interface address (UID). Individuals and groups each have their own
// space, so an address names somebody only together with that flag.
type Address uint32

// The limits of an address and of its parts (YJ/T 43.1 8.2.1 and 8.2.2).
const (
	MaxAddress  Address = 0xFFFFFF
	MaxArea             = 511
	MaxShort            = 1<<shortBits - 1
	FirstPrefix         = 328
	LastPrefix          = 806
)

// The short group identities of the home all-calls (GA/T 1366 tables B.10 to B.12).
const (
	// HomeAllCall reaches a prefix's radios, and under a province or the ministry all below it too.
	HomeAllCall = 0x7FFF
	// OfficeAllCall reaches only the radios that have a province's or the ministry's own prefix.
	OfficeAllCall = 0x7FFE
)

// The addresses of the special groups *2000 to *2999 (GA/T 1366 table B.4).
const (
	FirstSpecialGroup Address = 0xFFEC18
	LastSpecialGroup  Address = 0xFFEFFF
)

const (
	shortBits = 15
	// prefixOffset is NP less NAI (YJ/T 43.1 8.2.2).
	prefixOffset = 296
)

// InArea returns the address of a short identity (SSI or SGI) in an area (NAI).
func InArea(area, short int) Address { return Address(area<<shortBits | short) }

// InPrefix returns the address of a short identity under a prefix (NP).
func InPrefix(prefix, short int) Address { return InArea(prefix-prefixOffset, short) }

// Area returns the NAI.
func (a Address) Area() int { return int(a >> shortBits) }

// Short returns the SSI or SGI.
func (a Address) Short() int { return int(a & MaxShort) }

// Prefix returns the NP, which reserved areas and the gateways' area lack.
func (a Address) Prefix() (int, bool) {
	prefix := a.Area() + prefixOffset
	return prefix, prefix >= FirstPrefix && prefix <= LastPrefix
}

// IsHomeAllCall reports whether a group address is one of a prefix's two all-calls.
func (a Address) IsHomeAllCall() bool {
	_, ok := a.Prefix()
	return ok && a.Short() >= OfficeAllCall
}

// IsSpecialGroup reports whether a group address is one of *2000 to *2999.
func (a Address) IsSpecialGroup() bool { return a >= FirstSpecialGroup && a <= LastSpecialGroup }

// CheckPrefix refuses what is no ePDT prefix.
func CheckPrefix(prefix int) error {
	if prefix < FirstPrefix || prefix > LastPrefix {
		return fault.New(ErrNumber, "there is no prefix %03d: ePDT prefixes are 328 to 806", prefix)
	}
	return nil
}
