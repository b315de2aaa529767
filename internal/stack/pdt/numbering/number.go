// Package numbering turns air addresses into ePDT numbers and back, and reads system codes and
// channel numbers (YJ/T 43.1 clauses 7 and 8, GA/T 1366 annex B).
package numbering

import (
	"errors"
	"strconv"

	"pdtdesk/internal/fault"
)

// ErrNumber means that digits are no ePDT number.
var ErrNumber = errors.New("not an ePDT number")

// block is a run of short identities (SSI or SGI) that are dialled as a fleet and a unit.
type block struct {
	group              bool
	firstShort         int
	firstFleet, fleets int
	firstUnit, units   int
}

// fleetless marks the blocks whose numbers are the prefix and the unit alone.
const fleetless = 0

var blocks = []block{
	{false, 1, 20, 22, 200, 700},            // YJ/T 43.1 formula 4
	{false, 15401, 42, 48, 200, 350},        // formula 5
	{true, 1, 20, 70, 900, 100},             // formula 6
	{false, 32481, fleetless, 1, 100, 30},   // dispatchers and services: GA/T 1366 tables B.1 and B.2
	{false, 32511, fleetless, 1, 9600, 100}, // lines: table B.3
}

// Number returns the full ePDT number of an address, if it has one.
func (a Address) Number(group bool) (string, bool) {
	prefix, ok := a.Prefix()
	if !ok {
		return "", false
	}
	for _, b := range blocks {
		index := a.Short() - b.firstShort
		if b.group != group || index < 0 || index >= b.fleets*b.units {
			continue
		}
		number := strconv.Itoa(prefix)
		if b.firstFleet != fleetless {
			number += strconv.Itoa(b.firstFleet + index/b.units)
		}
		return number + strconv.Itoa(b.firstUnit+index%b.units), true
	}
	return "", false
}

// Parse returns the address of a full ePDT number, and whether it is a group's.
func Parse(number string) (address Address, group bool, err error) {
	prefix, fleet, unit, err := split(number)
	if err != nil {
		return 0, false, err
	}
	if err := CheckPrefix(prefix); err != nil {
		return 0, false, err
	}
	for _, b := range blocks {
		fleetIndex, unitIndex := fleet-b.firstFleet, unit-b.firstUnit
		if number[3] != '0' && fleetIndex >= 0 && fleetIndex < b.fleets && unitIndex >= 0 && unitIndex < b.units {
			return InPrefix(prefix, b.firstShort+fleetIndex*b.units+unitIndex), b.group, nil
		}
	}
	return 0, false, outsideBlocks(number[3:], fleet)
}

func split(number string) (prefix, fleet, unit int, err error) {
	if _, err := strconv.ParseUint(number, 10, 32); err != nil || len(number) < 6 || len(number) > 8 {
		return 0, 0, 0, fault.New(ErrNumber, "a whole number has 6 to 8 digits, and %.40q does not", number)
	}
	prefix, _ = strconv.Atoi(number[:3])
	unit, _ = strconv.Atoi(number[3:])
	if len(number) == 8 {
		return prefix, unit / 1000, unit % 1000, nil
	}
	return prefix, fleetless, unit, nil
}

// outsideBlocks says what is wrong with the digits after a prefix.
func outsideBlocks(digits string, fleet int) error {
	switch len(digits) {
	case 3:
		return fault.New(ErrNumber, "%s is no dispatcher (100 to 109) or service (110 to 129)", digits)
	case 4:
		return fault.New(ErrNumber, "%s is no line (9600 to 9699)", digits)
	}
	for _, b := range blocks {
		if b.firstFleet != fleetless && fleet >= b.firstFleet && fleet < b.firstFleet+b.fleets {
			return fault.New(ErrNumber, "fleet %d has no unit %s: its individuals are %d to %d, and its groups 900 to 999",
				fleet, digits[2:], b.firstUnit, b.firstUnit+b.units-1)
		}
	}
	return fault.New(ErrNumber, "there is no fleet %s: fleets are 20 to 89, and 90, 97, 98 and 99 hold level groups", digits[:2])
}
