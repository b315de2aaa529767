package pdu

import (
	"math"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/power/burst"
)

// positionFields is table 114's two blocks.
var positionFields = [2][]parameter{
	{{"C", 1}, {"NS", 1}, {"EW", 1}, {"Q", 1}, {"SPEED", 7}, {"NDEG", 7}, {"NMINmm", 6}, {"NMINF", 14}, {"EDEG", 8}, {"EMINmm", 6}, {"EMINF", 14}, {"SPARE1", 14}},
	{{"UTChh", 5}, {"UTCmm", 6}, {"UTCss", 6}, {"UTCdd", 5}, {"UTCmo", 4}, {"UTCyy", 6}, {"AZM", 7}, {"AZMF", 6}, {"SPARE", 35}},
}

const (
	// stepsInDegree is in ten-thousandths of a minute. An azimuth goes in 64ths of three degrees.
	stepsInDegree = 600_000
	azimuthStep   = 3.0 / 64
)

// Position is a terminal's fix.
type Position struct {
	Lat, Lon, Knots, Azimuth float64
	Fixed                    bool
	Time                     time.Time
}

func (v *Values) layoutPosition(f *bits.Fields) {
	v.layout(f, positionFields[0])
	v.layout(f, positionFields[1])
}

// Bytes returns the two blocks. Each value is held within its field's range.
func (p Position) Bytes() []byte {
	flag := map[bool]uint32{true: 1}
	within := func(value, most float64) uint32 {
		if !(value > 0) {
			return 0
		}
		return uint32(math.Round(min(value, most)))
	}
	lat, lon := within(math.Abs(p.Lat)*stepsInDegree, 90*stepsInDegree-1), within(math.Abs(p.Lon)*stepsInDegree, 180*stepsInDegree-1)
	t, azimuth := p.Time.UTC(), within(p.Azimuth/azimuthStep, 360/azimuthStep-1)
	v := Values{
		"NS": flag[p.Lat >= 0], "EW": flag[p.Lon >= 0], "Q": flag[p.Fixed], "SPEED": within(p.Knots, 126), "AZM": azimuth / 64, "AZMF": azimuth % 64,
		"NDEG": lat / stepsInDegree, "NMINmm": lat / 1e4 % 60, "NMINF": lat % 1e4, "EDEG": lon / stepsInDegree, "EMINmm": lon / 1e4 % 60, "EMINF": lon % 1e4,
		"UTChh": uint32(t.Hour()), "UTCmm": uint32(t.Minute()), "UTCss": uint32(t.Second()),
		"UTCdd": uint32(t.Day()), "UTCmo": uint32(t.Month()), "UTCyy": within(float64(t.Year()-2000), 63),
	}
	data := make([]byte, 2*burst.BlockBytes)
	_ = bits.Layout(v.layoutPosition).Encode(data) // every value fits
	return data
}

// ParsePosition fails on data that is short, enciphered or off the globe.
func ParsePosition(data []byte) (Position, bool) {
	var v Values
	if bits.Layout(v.layoutPosition).Decode(data) != nil {
		return Position{}, false
	}
	angle := func(sign, prefix string) float64 {
		return (2*float64(v[sign]) - 1) * float64(v[prefix+"DEG"]*stepsInDegree+v[prefix+"MINmm"]*1e4+v[prefix+"MINF"]) / stepsInDegree
	}
	p := Position{
		Lat: angle("NS", "N"), Lon: angle("EW", "E"), Knots: float64(v["SPEED"]), Azimuth: float64(v["AZM"]*64+v["AZMF"]) * azimuthStep, Fixed: v["Q"] == 1,
		Time: time.Date(2000+int(v["UTCyy"]), time.Month(v["UTCmo"]), int(v["UTCdd"]), int(v["UTChh"]), int(v["UTCmm"]), int(v["UTCss"]), 0, time.UTC),
	}
	return p, v["C"] == 0 && math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180
}
