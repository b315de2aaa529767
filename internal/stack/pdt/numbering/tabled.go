package numbering

import (
	"slices"

	"pdtdesk/internal/fault"
)

// The two digits that stand for a fleet in a level group (GA/T 1366 table B.19).
const (
	DepartmentLevel = 90
	CityLevel       = 97
	ProvinceLevel   = 98
	MinistryLevel   = 99
)

const firstCPSXPrefix = 200

// IsCPSX reports whether a whole number has a prefix of the older MPT1327 networks.
func IsCPSX(number string) bool {
	prefix, _, _, err := split(number)
	return err == nil && prefix >= firstCPSXPrefix && prefix < FirstPrefix
}

// Tabled reports whether a whole number is a level group or a CPSX number. Neither has an address
// formula, so a table must give their addresses.
func Tabled(number string) bool {
	_, fleet, _, _ := split(number)
	return IsCPSX(number) || slices.Contains([]int{DepartmentLevel, CityLevel, ProvinceLevel, MinistryLevel}, fleet)
}

// ParseTabled checks a number of which Tabled is true, and reports whether it is a group's.
func ParseTabled(number string) (group bool, err error) {
	prefix, fleet, unit, err := split(number)
	if err != nil {
		return false, err
	}
	if !IsCPSX(number) {
		return true, CheckPrefix(prefix)
	}
	// GA/T 1366 table B.20 and B.3.3.2.1.
	switch digits := number[3:]; {
	case len(digits) == 3 && (unit < 100 || unit > 191):
		return false, fault.New(ErrNumber, "%s is no dispatcher of a CPSX prefix (100 to 191)", digits)
	case len(digits) == 4 && (unit < 9600 || unit > 9699):
		return false, outsideBlocks(digits, fleet)
	case len(digits) == 5 && (fleet < 20 || unit < 200 || digits > "79916"):
		return false, fault.New(ErrNumber, "%s is no CPSX fleet and unit: they run from 20200 to 79916, with units from 200", digits)
	}
	return fleet != fleetless && unit >= 900, nil
}
