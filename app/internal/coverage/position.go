package coverage

import (
	"io/fs"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/content"
)

var decimalDegrees = regexp.MustCompile(`^([-+]?\d+(?:\.\d+)?)°? ?([NS]?)[,;、\s]+([-+]?\d+(?:\.\d+)?)°? ?([EW]?)$`)

// ParsePosition reads a latitude and a longitude in decimal degrees, as people type them and as the Map writes them.
func ParsePosition(text string) (*content.Position, error) {
	if parts := decimalDegrees.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(width.Fold.String(text)))); parts != nil {
		degrees := func(number, letter string) float64 {
			value, _ := strconv.ParseFloat(number, 64) // one that is too great is refused below
			if letter == "S" || letter == "W" {
				return -value
			}
			return value
		}
		if p := (content.Position{Lat: degrees(parts[1], parts[2]), Lon: degrees(parts[3], parts[4])}); max(p.Lat, -p.Lat) <= 90 && max(p.Lon, -p.Lon) <= 180 {
			return &p, nil
		}
	}
	return nil, fault.New(fs.ErrInvalid, "give the latitude and then the longitude in degrees, as in 30.5728, 104.0668")
}
