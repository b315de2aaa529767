package numbering

import "slices"

// Channel is the 12-bit channel number of a grant.
type Channel uint16

// AbsoluteChannel means that the frequencies follow in another block.
const AbsoluteChannel Channel = 0xFFF

// Plan gives channel n the downlink frequency BaseHz + n × StepHz. The zero Plan knows none.
type Plan struct {
	BaseHz, StepHz int64
}

// EPDT is the plan of YJ/T 43.1 7.2.
var EPDT = Plan{BaseHz: 358_000_000, StepHz: 12_500}

// Downlink returns a channel's frequency, if the plan knows it.
func (p Plan) Downlink(channel Channel) (hz int64, ok bool) {
	if p.StepHz == 0 || channel == 0 || channel >= AbsoluteChannel {
		return 0, false
	}
	return p.BaseHz + int64(channel)*p.StepHz, true
}

// EmergencyChannels returns the 39 channels of YJ/T 43.1 table A.1.
func EmergencyChannels() []Channel { return slices.Clone(emergencyChannels) }

var emergencyChannels = []Channel{
	1927, 1928, 1941, 1967, 1968, 1969, 1971, 1985, 1989, 2005, 2008, 2019, 2023,
	2025, 2027, 2041, 2042, 2045, 2054, 2055, 2057, 2059, 2061, 2063, 2092, 2096,
	2117, 2119, 2128, 2149, 2179, 2180, 2191, 2194, 2203, 2205, 2207, 2221, 2225,
}
