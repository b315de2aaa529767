package recording

import (
	"encoding/binary"
	"math"

	"pdtdesk/internal/radio/dsp"
)

// encode undoes decode for the formats that are written. Integers clip at full scale, and what
// the reader would refuse becomes zero.
func (e encoding) encode(raw []byte, samples []complex64) {
	values := dsp.Floats(samples)
	raw = raw[:len(values)*e.width]
	switch e {
	case unsigned8:
		for i, value := range values {
			raw[i] = uint8(quantise(value*127.5+128, 1<<8))
		}
	case signed8:
		for i, value := range values {
			raw[i] = uint8(quantise(value*(1<<7)+(1<<7+0.5), 1<<8)) ^ 1<<7
		}
	case signed16:
		for i, value := range values {
			binary.LittleEndian.PutUint16(raw[2*i:], uint16(quantise(value*(1<<15)+(1<<15+0.5), 1<<16))^1<<15)
		}
	default:
		for i, value := range values {
			if !usable(value) {
				value = 0
			}
			binary.LittleEndian.PutUint32(raw[4*i:], math.Float32bits(value))
		}
	}
}

// quantise rounds a level down to one of the codes, counted from 0. NaN takes the middle one.
func quantise(level, codes float32) int32 {
	switch {
	case level >= 0 && level < codes:
		return int32(level)
	case level < 0:
		return 0
	case level >= codes:
		return int32(codes) - 1
	}
	return int32(codes) / 2
}
