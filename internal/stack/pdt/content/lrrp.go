package content

import (
	"encoding/binary"
	"math"
	"slices"
)

// The LRRP documents that answer a request for a position, or report one unasked.
var lrrpReports = []byte{0x06, 0x07, 0x0C, 0x0D}

// readLRRP reads Motorola's location report: `document:8 length:8`, then tokens. Only a request's
// identity, a time and a success may come before the shape, which starts with its centre.
func readLRRP(data []byte) *Position {
	if len(data) < 2 || !slices.Contains(lrrpReports, data[0]) {
		return nil
	}
	for tokens := data[2:]; len(tokens) > 1; {
		size := 0
		switch tokens[0] {
		case 0x22: // an identity, after its length
			size = 1 + int(tokens[1])
		case 0x23: // an identity of one byte
			size = 1
		case 0x34: // a time
			size = 5
		case 0x38: // success
		case 0x51, 0x54, 0x55, 0x66, 0x69, 0x6A: // circles and points
			return lrrpCentre(tokens[1:])
		default:
			return nil
		}
		tokens = tokens[min(1+size, len(tokens)):]
	}
	return nil
}

// lrrpCentre reads a latitude in sign and magnitude, and a longitude in two's complement.
func lrrpCentre(data []byte) *Position {
	if len(data) < 8 {
		return nil
	}
	lat, lon := binary.BigEndian.Uint32(data), int32(binary.BigEndian.Uint32(data[4:]))
	p := Position{Lat: math.Ldexp(180*float64(lat&math.MaxInt32), -32), Lon: math.Ldexp(360*float64(lon), -32)}
	if lat > math.MaxInt32 {
		p.Lat = -p.Lat
	}
	return p.fix()
}
