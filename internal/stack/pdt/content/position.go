package content

import (
	"fmt"
	"math"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/pdu"
)

// Position is in degrees north and east.
type Position struct {
	Lat, Lon float64
}

func (p Position) valid() bool { return math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180 }

// fix returns nil for a position off the globe, or for the zeroes that a radio without a fix sends.
func (p Position) fix() *Position {
	if !p.valid() || p == (Position{}) {
		return nil
	}
	return &p
}

// angle is whole degrees, minutes, and ten-thousandths of a minute.
type angle struct {
	degrees, minutes, fraction uint16
}

const fractionsPerMinute = 10_000

func newAngle(degrees float64) angle {
	total := int(math.Round(math.Abs(degrees) * 60 * fractionsPerMinute))
	return angle{uint16(total / fractionsPerMinute / 60), uint16(total / fractionsPerMinute % 60), uint16(total % fractionsPerMinute)}
}

func (a *angle) layout(f *bits.Fields, degreeBits int) {
	bits.Uint(f, "degrees", degreeBits, &a.degrees)
	bits.Uint(f, "minutes", 6, &a.minutes)
	bits.Uint(f, "fraction", 14, &a.fraction)
}

func (a angle) value(positive bool) float64 {
	if a.minutes >= 60 || a.fraction >= fractionsPerMinute {
		return math.NaN()
	}
	degrees := float64(a.degrees) + (float64(a.minutes)+float64(a.fraction)/fractionsPerMinute)/60
	if !positive {
		return -degrees
	}
	return degrees
}

// nmeaFix is the start of a UDT position, which its short and long forms share.
type nmeaFix struct {
	encrypted, north, east, fixed bool
	knots                         uint8
	lat, lon                      angle
}

func (n *nmeaFix) layout(f *bits.Fields) {
	f.Bool("encrypted", &n.encrypted)
	f.Bool("north", &n.north)
	f.Bool("east", &n.east)
	f.Bool("fixed", &n.fixed)
	bits.Uint(f, "knots", 7, &n.knots)
	n.lat.layout(f, 7)
	n.lon.layout(f, 8)
}

func readNMEA(data []byte) *Position {
	var fix nmeaFix
	if bits.Layout(fix.layout).Decode(data) != nil || fix.encrypted || !fix.fixed {
		return nil
	}
	return Position{fix.lat.value(fix.north), fix.lon.value(fix.east)}.fix()
}

// NMEAPosition returns a fix as the one-block payload of the UDT format NMEA.
func NMEAPosition(p Position, utc time.Time) (pdu.Payload, error) {
	if !p.valid() {
		return pdu.Payload{}, fmt.Errorf("position %v: %w", p, bits.ErrRange)
	}
	fix := nmeaFix{north: p.Lat >= 0, east: p.Lon >= 0, fixed: true, lat: newAngle(p.Lat), lon: newAngle(p.Lon)}
	hour, minute, tens := uint8(utc.Hour()), uint8(utc.Minute()), uint8(utc.Second()/10)
	data := make([]byte, 10)
	return pdu.Whole(data), bits.Layout(func(f *bits.Fields) {
		fix.layout(f)
		bits.Uint(f, "hour", 5, &hour)
		bits.Uint(f, "minute", 6, &minute)
		bits.Uint(f, "tens_of_seconds", 3, &tens)
	}).Encode(data)
}

// readLIP reads the start of a short location report (ETSI TS 100 392-18-1).
func readLIP(data []byte) *Position {
	var kind uint8
	var p Position
	err := bits.Layout(func(f *bits.Fields) {
		bits.Uint(f, "type", 2, &kind)
		f.Shown("age", 2)
		f.Scaled("lon", 25, 360, &p.Lon)
		f.Scaled("lat", 24, 180, &p.Lat)
	}).Decode(data)
	if err != nil || kind != 0 {
		return nil
	}
	return p.fix()
}
