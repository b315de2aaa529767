package recording

import (
	"encoding/binary"
	"math"
	"slices"

	"pdtdesk/internal/radio/dsp"
)

// encoding is the way that one real value is stored.
type encoding struct {
	width int
	// An integer becomes (value - zero) / fullScale. It is unsigned where zero is not 0.
	zero, fullScale  float32
	float, bigEndian bool
}

var (
	// An RTL-SDR's zero lies between two codes, while that of an 8-bit WAV is a code.
	unsigned8    = encoding{width: 1, zero: 127.5, fullScale: 127.5}
	unsigned8WAV = encoding{width: 1, zero: 1 << 7, fullScale: 1 << 7}
	unsigned16   = encoding{width: 2, zero: 1 << 15, fullScale: 1 << 15}
	unsigned32   = encoding{width: 4, zero: 1 << 31, fullScale: 1 << 31}
	signed8      = encoding{width: 1, fullScale: 1 << 7}
	signed16     = encoding{width: 2, fullScale: 1 << 15}
	signed24     = encoding{width: 3, fullScale: 1 << 23}
	signed24In32 = encoding{width: 4, fullScale: 1 << 23}
	signed32     = encoding{width: 4, fullScale: 1 << 31}
	floating32   = encoding{width: 4, float: true}
	floating64   = encoding{width: 8, float: true}
)

// frame is the layout of one sample or burst.
type frame struct {
	encoding
	channels int
}

func (f frame) bytes() int { return f.width * f.channels }

// decode converts every value in raw, which it may reorder.
func (e encoding) decode(values []float32, raw []byte) {
	values = values[:len(raw)/e.width]
	if e.bigEndian {
		for i := range values {
			slices.Reverse(raw[i*e.width:][:e.width])
		}
	}
	if e.float {
		e.decodeFloats(values, raw)
	} else {
		e.decodeIntegers(values, raw)
	}
}

func (e encoding) decodeFloats(values []float32, raw []byte) {
	if e.width == 4 {
		for i := range values {
			values[i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:]))
		}
		return
	}
	for i := range values {
		value := math.Float64frombits(binary.LittleEndian.Uint64(raw[8*i:]))
		// A finite value must stay finite: plainlyNotFloats counts those.
		if math.Abs(value) > math.MaxFloat32 && !math.IsInf(value, 0) {
			value = math.MaxFloat32
		}
		values[i] = float32(value)
	}
}

func (e encoding) decodeIntegers(values []float32, raw []byte) {
	scale, signed := 1/e.fullScale, e.zero == 0
	// Flipping the top bit makes an unsigned value signed.
	var flip uint32
	if !signed {
		flip = 1 << (8*e.width - 1)
	}
	switch {
	case e.width == 1 && signed:
		dsp.WidenSigned8(values, raw, scale)
	case e.width == 1:
		dsp.WidenUnsigned8(values, raw, e.zero, scale)
	case e.width == 2 && signed:
		dsp.WidenSigned16(values, raw, scale)
	case e.width == 2:
		for i := range values {
			values[i] = float32(int16(binary.LittleEndian.Uint16(raw[2*i:])^uint16(flip))) * scale
		}
	case e.width == 3:
		for i := range values {
			values[i] = float32(int32(binary.LittleEndian.Uint16(raw[3*i:]))|int32(int8(raw[3*i+2]))<<16) * scale
		}
	default:
		for i := range values {
			values[i] = float32(int32(binary.LittleEndian.Uint32(raw[4*i:])^flip)) * scale
		}
	}
}

// maxMagnitude leaves room for floats that were saved on the scale of 32-bit integers.
const maxMagnitude = 1e12

// usable is false for NaN too, which fails every comparison.
func usable(value float32) bool { return value >= -maxMagnitude && value <= maxMagnitude }

// plainlyNotFloats reports whether a block is other data misread as floats. A third of random
// bit patterns are absurd yet finite, while a faulty recorder writes NaN and infinity.
func (e encoding) plainlyNotFloats(block []byte) bool {
	values := make([]float32, len(block)/e.width)
	e.decode(values, slices.Clone(block))
	absurd := 0
	for _, value := range values {
		if size := math.Abs(float64(value)); size > maxMagnitude && !math.IsInf(size, 0) {
			absurd++
		}
	}
	return absurd >= max(8, len(values)/8)
}
