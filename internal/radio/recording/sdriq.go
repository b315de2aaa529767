package recording

import (
	"encoding/binary"
	"hash/crc32"
	"time"

	"pdtdesk/internal/fault"
)

// SDRangel's header: rate, centre, start in ms, sample bits, a filler, and a CRC of those.
const sdriqHeaderBytes = 32

var sdriqTypes = map[uint32]sampleType{
	16: {"s16", IQ, frame{signed16, 2}},
	24: {"s24", IQ, frame{signed24In32, 2}},
}

func isSDRIQ(in *input, o Options) bool {
	named := extension(in.path) == ".sdriq"
	// With --format, a damaged header is still skipped, so that the samples can be rescued.
	if named && o.Format != "" && refuseForeign(in) == nil {
		return true
	}
	if named || (o.Format == "" && formatFromName(in.path) == "") {
		in.peek(0, sdriqHeaderBytes)
	}
	return validSDRIQ(in.arrived(0, sdriqHeaderBytes))
}

func validSDRIQ(header []byte) bool {
	if len(header) < sdriqHeaderBytes {
		return false
	}
	_, known := sdriqTypes[binary.LittleEndian.Uint32(header[20:])]
	return known && crc32.ChecksumIEEE(header[:28]) == binary.LittleEndian.Uint32(header[28:])
}

func parseSDRIQ(in *input, o Options) (layout, error) {
	l := layout{container: "SDRangel", spans: []span{{sdriqHeaderBytes, unknown}}}
	switch header := in.peek(0, sdriqHeaderBytes); {
	case len(header) < sdriqHeaderBytes:
		return l, cutHeaderFault(in.path)
	case validSDRIQ(header):
		l.sampleType = sdriqTypes[binary.LittleEndian.Uint32(header[20:])]
		l.rate = float64(binary.LittleEndian.Uint32(header))
		l.centreHz = float64(binary.LittleEndian.Uint64(header[4:]))
		if ms := binary.LittleEndian.Uint64(header[12:]); ms > 0 && ms < 1<<43 {
			l.start = time.UnixMilli(int64(ms)).UTC()
		}
	case o.Format == "":
		return l, fault.New(ErrWrongKind, "%s has a damaged SDRangel header; to read the samples after it, give --format cs16 and --rate", in.path)
	}
	l.sampleType = overridden(l.sampleType, o)
	return l, nil
}
