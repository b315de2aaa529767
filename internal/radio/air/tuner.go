package air

import "math"

// Tuner holds the faults of a receiver's front end. The zero value has none.
type Tuner struct {
	// DC is the spike at the centre of the band.
	DC complex64
	// Swapped exchanges I and Q, which turns the band upside down.
	Swapped bool
}

// Apply adds the faults in place.
func (t Tuner) Apply(iq []complex64) {
	if t == (Tuner{}) {
		return
	}
	for i, sample := range iq {
		re, im := real(sample)+real(t.DC), imag(sample)+imag(t.DC)
		if t.Swapped {
			re, im = im, re
		}
		iq[i] = complex(re, im)
	}
}

// AppendCU8 appends samples as an RTL-SDR gives them: unsigned bytes, which clip at ±1.
func AppendCU8(raw []byte, iq []complex64) []byte {
	code := func(value float32) byte { return byte(max(0, min(int(value*127.5+128), math.MaxUint8))) }
	for _, sample := range iq {
		raw = append(raw, code(real(sample)), code(imag(sample)))
	}
	return raw
}
