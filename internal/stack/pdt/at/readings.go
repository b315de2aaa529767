package at

import (
	"fmt"
	"math"
	"regexp"
	"sort"
	"strconv"

	"pdtdesk/internal/stack/pdt/content"
)

// What stands for a reading that is not known (tables 54 and 86).
const (
	Unknown      = 99
	UnknownNoise = 999
	UnknownBER   = 65535
)

const leastDBm, lastRSSI = -117, 33

// RSSI returns the code of a level (table 54).
func RSSI(dBm float64) int { return min(max(int(math.Round((dBm-leastDBm)/2)), 0), lastRSSI) }

// LevelDBm undoes RSSI.
func LevelDBm(code int) (dBm float64, known bool) {
	return float64(leastDBm + 2*code), code <= lastRSSI
}

// berSteps are where the classes of table 54 begin.
var berSteps = []float64{0, 0.0001, 0.001, 0.005, 0.01, 0.02, 0.04, 0.08}

// BERClass returns the class of a share of wrong bits. A negative one is not known.
func BERClass(ber float64) int {
	if ber < 0 {
		return Unknown
	}
	return sort.Search(len(berSteps), func(i int) bool { return berSteps[i] > ber }) - 1
}

// LeastBER returns where a class begins.
func LeastBER(class int) (ber float64, known bool) {
	if class >= len(berSteps) {
		return 0, false
	}
	return berSteps[class], true
}

// DescribeBER writes the span of a known class.
func DescribeBER(class int) string {
	switch class {
	case 0:
		return fmt.Sprintf("< %g%%", 100*berSteps[1])
	case len(berSteps) - 1:
		return fmt.Sprintf("> %g%%", 100*berSteps[class])
	default:
		return fmt.Sprintf("%g–%g%%", 100*berSteps[class], 100*berSteps[class+1])
	}
}

// DescribeBattery names a known level of table 53.
func DescribeBattery(level int) string {
	return [...]string{"flat", "too low to send", "level 0 of 3", "level 1 of 3", "level 2 of 3", "level 3 of 3"}[level]
}

// charges are the shares at which the levels of table 53 end. The text gives none.
var charges = []float64{0.02, 0.05, 0.25, 0.5, 0.75, 1}

// BatteryLevel returns the level of a share of the charge.
func BatteryLevel(share float64) int { return min(sort.SearchFloat64s(charges, share), len(charges)-1) }

// Charge returns the most that a level can stand for.
func Charge(level int) (share float64, known bool) {
	if level >= len(charges) {
		return 0, false
	}
	return charges[level], true
}

// Coordinates writes the latitude and longitude of table 82, in degrees and minutes.
func Coordinates(p content.Position) string {
	one := func(degrees float64, letters string, digits int) string {
		const perMinute = 10_000
		if degrees < 0 {
			letters = letters[1:]
		}
		n := int(math.Round(math.Abs(degrees) * 60 * perMinute))
		return fmt.Sprintf("%c:%0*d %02d.%04d", letters[0], digits, n/(60*perMinute), n/perMinute%60, n%perMinute)
	}
	return one(p.Lat, "NS", 2) + "," + one(p.Lon, "EW", 3)
}

// The table prints a blank as an underscore, which a radio may have taken literally.
var coordinate = regexp.MustCompile(`^([NSEW]) ?: ?(\d{1,3})[ _]+([0-5]?\d(?:\.\d+)?)$`)

// ReadCoordinates undoes Coordinates.
func ReadCoordinates(lat, lon string) (p content.Position, ok bool) {
	one := func(text, letters string, limit float64) (float64, bool) {
		parts := coordinate.FindStringSubmatch(Upper(text))
		if parts == nil {
			return 0, false
		}
		degrees, _ := strconv.ParseFloat(parts[2], 64) // the pattern takes only numbers
		minutes, _ := strconv.ParseFloat(parts[3], 64)
		if degrees += minutes / 60; parts[1] == letters[1:] {
			return -degrees, degrees <= limit
		}
		return degrees, degrees <= limit && parts[1] == letters[:1]
	}
	var latOK, lonOK bool
	p.Lat, latOK = one(lat, "NS", 90)
	p.Lon, lonOK = one(lon, "EW", 180)
	return p, latOK && lonOK
}
