// Package numbering turns air addresses into ePDT numbers and back, and reads system codes and
// channel numbers (YJ/T 43.1 clauses 7 and 8, GA/T 1366 annex B).
package numbering

import (
	"errors"
	"fmt"
	"strconv"
)

// Address is a 24-bit air interface address (UID). Individuals and groups each have their own
// space, so an address names somebody only together with that flag.
type Address uint32

// MaxAddress is the highest address.
const MaxAddress Address = 0xFFFFFF

// ErrNumber means that digits are no ePDT number.
var ErrNumber = errors.New("not an ePDT number")

const (
	shortBits = 15
	// prefixOffset is NP less NAI (YJ/T 43.1 8.2.2).
	prefixOffset        = 296
	firstArea, lastArea = 32, 510
)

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
	area, short := int(a>>shortBits), int(a&(1<<shortBits-1))
	if area < firstArea || area > lastArea {
		return "", false
	}
	for _, b := range blocks {
		index := short - b.firstShort
		if b.group != group || index < 0 || index >= b.fleets*b.units {
			continue
		}
		number := strconv.Itoa(area + prefixOffset)
		if b.firstFleet != fleetless {
			number += strconv.Itoa(b.firstFleet + index/b.units)
		}
		return number + strconv.Itoa(b.firstUnit+index%b.units), true
	}
	return "", false
}

// Parse returns the address of a full ePDT number, and whether it is a group's.
func Parse(number string) (address Address, group bool, err error) {
	if _, err := strconv.ParseUint(number, 10, 32); err != nil || len(number) < 6 || len(number) > 8 {
		return 0, false, fmt.Errorf("%q is %w: it needs 6 to 8 digits", number, ErrNumber)
	}
	prefix, _ := strconv.Atoi(number[:3])
	unit, _ := strconv.Atoi(number[3:])
	area, fleet := prefix-prefixOffset, fleetless
	if area < firstArea || area > lastArea {
		return 0, false, fmt.Errorf("%q is %w: the prefix runs from 328 to 806", number, ErrNumber)
	}
	if len(number) == 8 {
		fleet, unit = unit/1000, unit%1000
	}
	for _, b := range blocks {
		fleetIndex, unitIndex := fleet-b.firstFleet, unit-b.firstUnit
		if number[3] != '0' && fleetIndex >= 0 && fleetIndex < b.fleets && unitIndex >= 0 && unitIndex < b.units {
			return Address(area<<shortBits + b.firstShort + fleetIndex*b.units + unitIndex), b.group, nil
		}
	}
	return 0, false, fmt.Errorf("%q is %w: no fleet and unit are numbered %s", number, ErrNumber, number[3:])
}
